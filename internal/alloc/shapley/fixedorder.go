package shapley

import (
	"slices"

	"fairmile/internal/solve/tsp"
)

// FixedOrderValues is the Shapley value when a coalition costs the given tour
// of all stops with the others skipped (Levinger, Hazon and Azaria's SHAPO).
//
// The leg a→b is driven exactly when its ends are in the coalition and the m
// stops between them are not. With e the number of its ends that are stops, each
// such end gains d(a,b) / (e·C(e+m, e)), and the skipped stops share the loss of
// that same total equally. O(n²).
func FixedOrderValues(m *tsp.Matrix, tour tsp.Tour) []float64 {
	n := len(tour)
	path := slices.Concat([]int{0}, tour, []int{0})
	gains := make([]float64, n+2)
	// lossSteps is a difference array: a position's loss is the sum of the steps up to it.
	lossSteps := make([]float64, n+2)
	for a := range n + 1 {
		for b := a + 1; b <= n+1; b++ {
			skipped := b - a - 1
			ends := 2.0
			divisor := float64((skipped + 1) * (skipped + 2)) // e·C(e+m, e)
			if a == 0 || b == n+1 {
				ends = 1
				divisor = float64(skipped + 1)
			}
			gain := float64(m.At(path[a], path[b])) / divisor
			gains[a] += gain
			gains[b] += gain
			if skipped > 0 {
				loss := ends * gain / float64(skipped)
				lossSteps[a+1] += loss
				lossSteps[b] -= loss
			}
		}
	}
	values := make([]float64, n)
	loss := 0.0
	for at, node := range tour {
		loss += lossSteps[at+1]
		values[node-1] = gains[at+1] - loss
	}
	return values
}
