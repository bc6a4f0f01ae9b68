package shapley

import (
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// surrogate is a game that is close to the real one and has a Shapley value in
// closed form: a weighted sum of the master tours' fixed-order games, plus a cost per stop.
// It is the sampler's control variate.
type surrogate struct {
	perTour, perStop []float64
}

// cost is the surrogate's cost of a coalition, given its costs along the master tours.
func (u *surrogate) cost(set game.Coalition, masterCosts []tsp.Cost) float64 {
	total := 0.0
	for k, cost := range masterCosts {
		total += float64(u.perTour[k] * float64(cost))
	}
	for stop := range set.Members() {
		total += u.perStop[stop]
	}
	return total
}

// values is the surrogate's Shapley value, moved equally so that it adds up to total.
// That move is the Shapley value's term for the residual of the full route.
func (u *surrogate) values(m *tsp.Matrix, masterTours []tsp.Tour, total tsp.Cost) []float64 {
	values := slices.Clone(u.perStop)
	for k, tour := range masterTours {
		for stop, value := range FixedOrderValues(m, tour) {
			values[stop] += float64(u.perTour[k] * value)
		}
	}
	rest := float64(total)
	for _, value := range values {
		rest -= value
	}
	for stop := range values {
		values[stop] += rest / float64(len(values))
	}
	return values
}

// observation is a row of the pilot: a coalition's cost along each master tour, 1 or
// 0 for each stop, and last its searched cost.
type observation []float64

func newObservation(set game.Coalition, stops int, masterCosts []tsp.Cost, cost tsp.Cost) observation {
	row := make(observation, len(masterCosts)+stops+1)
	for k, along := range masterCosts {
		row[k] = float64(along)
	}
	for stop := range set.Members() {
		row[len(masterCosts)+stop] = 1
	}
	row[len(row)-1] = float64(cost)
	return row
}

// fitSurrogate fits the pilot by least squares. Each group has one size, and
// is centred, since what depends on size alone moves every stop alike.
func fitSurrogate(groups [][]observation, masterTours, stops int) surrogate {
	width := masterTours + stops + 1
	rows := 0
	for _, group := range groups {
		rows += len(group)
	}
	columns := make([][]float64, width)
	for j := range columns {
		columns[j] = make([]float64, 0, rows)
		for _, group := range groups {
			mean := 0.0
			for _, row := range group {
				mean += row[j]
			}
			mean /= float64(len(group))
			for _, row := range group {
				columns[j] = append(columns[j], row[j]-mean)
			}
		}
	}
	weights := leastSquares(columns[:width-1], columns[width-1])
	return surrogate{perTour: weights[:masterTours], perStop: weights[masterTours:]}
}
