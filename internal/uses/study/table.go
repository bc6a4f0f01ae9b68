package study

import (
	"maps"
	"math"
	"slices"

	"fairmile/internal/alloc"
)

// Row is a line of the paper's Table 1: one proxy's measures, averaged over
// games. Each SD is the sample standard deviation among those games.
type Row struct {
	// Stops is 0 in a row that covers all sizes.
	Stops  int          `json:"stops,omitempty"`
	Method alloc.Method `json:"method"`
	Games  int          `json:"games"`
	// RootSquares is the table's "RMSE".
	RootSquares   float64 `json:"root_squares"`
	RootSquaresSD float64 `json:"root_squares_sd"`
	Tau           float64 `json:"tau"`
	TauSD         float64 `json:"tau_sd"`
	// FindsCostliest is the fraction of games in which the proxy finds the costliest stop.
	FindsCostliest float64 `json:"finds_costliest"`
	MeanRelative   float64 `json:"mean_relative"`
}

func tabulate(outcomes []outcome) (rows, overall []Row) {
	bySize := map[int][]outcome{}
	for _, o := range outcomes {
		bySize[len(o.shapley)] = append(bySize[len(o.shapley)], o)
	}
	for _, stops := range slices.Sorted(maps.Keys(bySize)) {
		rows = append(rows, summarise(bySize[stops], stops)...)
	}
	return rows, summarise(outcomes, 0)
}

// summarise makes a row for each proxy that applied to any of the games.
func summarise(outcomes []outcome, stops int) []Row {
	var rows []Row
	for _, method := range alloc.Proxies() {
		var roots, taus, relatives []float64
		found := 0.0
		for _, o := range outcomes {
			if shares, ok := o.proxies[method]; ok {
				d := alloc.Compare(o.shapley, shares)
				roots = append(roots, d.RootSquares)
				taus = append(taus, d.Tau)
				relatives = append(relatives, d.MeanRelative)
				if d.FindsCostliest {
					found++
				}
			}
		}
		if games := len(roots); games > 0 {
			rows = append(rows, Row{
				Stops: stops, Method: method, Games: games,
				RootSquares: mean(roots), RootSquaresSD: deviation(roots), Tau: mean(taus), TauSD: deviation(taus),
				FindsCostliest: found / float64(games), MeanRelative: mean(relatives),
			})
		}
	}
	return rows
}

// mean and deviation add in a fixed order; gonum's kernels round differently from CPU to CPU.
func mean(xs []float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	return sum / float64(len(xs))
}

func deviation(xs []float64) float64 {
	centre := mean(xs)
	sum := 0.0
	for _, x := range xs {
		sum += float64((x - centre) * (x - centre))
	}
	return math.Sqrt(sum / float64(max(1, len(xs)-1)))
}
