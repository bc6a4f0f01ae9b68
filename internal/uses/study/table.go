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
		bySize[o.stops()] = append(bySize[o.stops()], o)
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
		foundCostliest := 0
		for _, o := range outcomes {
			shares, applied := o.proxies[method]
			if !applied {
				continue
			}
			comparison := alloc.Compare(o.shapley, shares)
			roots = append(roots, comparison.RootSquares)
			taus = append(taus, comparison.Tau)
			relatives = append(relatives, comparison.MeanRelative)
			if comparison.FindsCostliest {
				foundCostliest++
			}
		}
		games := len(roots)
		if games == 0 {
			continue
		}
		rows = append(rows, Row{
			Stops:          stops,
			Method:         method,
			Games:          games,
			RootSquares:    mean(roots),
			RootSquaresSD:  deviation(roots),
			Tau:            mean(taus),
			TauSD:          deviation(taus),
			FindsCostliest: float64(foundCostliest) / float64(games),
			MeanRelative:   mean(relatives),
		})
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

// deviation is the sample standard deviation.
func deviation(xs []float64) float64 {
	centre := mean(xs)
	sum := 0.0
	for _, x := range xs {
		sum += float64((x - centre) * (x - centre)) // The conversion forbids a fused multiply-add, which some CPUs lack.
	}
	return math.Sqrt(sum / float64(max(1, len(xs)-1)))
}
