package shapley

import (
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// Sampling keeps Shapley's axioms only on average. Where the legs show that the axiom
// of symmetry or of the null player applies, the estimate is made to keep it exactly.

// symmetricStops groups the stops that can be swapped without changing any leg, such as
// two at one address. Their Shapley values are equal, so their estimates should be.
func symmetricStops(g *game.Game) [][]int {
	var groups [][]int
	for stop := range g.Len() {
		at := slices.IndexFunc(groups, func(group []int) bool {
			return interchangeable(g.Matrix(), group[0]+1, stop+1)
		})
		if at >= 0 {
			groups[at] = append(groups[at], stop)
		} else {
			groups = append(groups, []int{stop})
		}
	}
	return groups
}

// interchangeable reports whether swapping two nodes leaves the matrix as it is.
func interchangeable(m *tsp.Matrix, a, b int) bool {
	for other := range m.Len() {
		if other == a || other == b {
			continue
		}
		if m.At(a, other) != m.At(b, other) || m.At(other, a) != m.At(other, b) {
			return false
		}
	}
	return m.At(a, b) == m.At(b, a)
}

// averageOver gives each of some stops the mean of their values.
func averageOver(stops []int, values []float64) {
	sum := 0.0
	for _, stop := range stops {
		sum += values[stop]
	}
	for _, stop := range stops {
		values[stop] = sum / float64(len(stops))
	}
}

// nullStops marks the stops that change no coalition's cost, such as one at the depot.
func nullStops(g *game.Game) []bool {
	isNull := make([]bool, g.Len())
	for stop := range isNull {
		isNull[stop] = freeToVisitFirst(g.Matrix(), stop+1) && !isShortcut(g.Matrix(), stop+1)
	}
	return isNull
}

// freeToVisitFirst reports whether going to a node first adds nothing to any trip.
func freeToVisitFirst(m *tsp.Matrix, node int) bool {
	for next := range m.Len() {
		if next != node && m.Detour(0, node, next) > 0 {
			return false
		}
	}
	return true
}

// isShortcut reports whether some leg costs more than the way through a node.
func isShortcut(m *tsp.Matrix, node int) bool {
	for from := range m.Len() {
		for to := range m.Len() {
			if m.Detour(from, node, to) < 0 {
				return true
			}
		}
	}
	return false
}

// clearNull sets the null stops' shares to zero, and divides what they had equally among the others.
func clearNull(isNull []bool, shares []float64) {
	removed := 0.0
	others := 0.0
	for stop, null := range isNull {
		if null {
			removed += shares[stop]
			shares[stop] = 0
		} else {
			others++
		}
	}
	for stop, null := range isNull {
		if !null {
			shares[stop] += removed / others
		}
	}
}
