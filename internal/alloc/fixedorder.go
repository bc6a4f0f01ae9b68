package alloc

import (
	"context"

	"fairmile/internal/solve/tsp"
)

// fixedOrder is the Shapley value of the game in which every coalition keeps
// to the order of the optimal tour.
func (g *Game) fixedOrder(ctx context.Context) (Result, error) {
	best, err := g.best(ctx)
	if err != nil {
		return Result{}, err
	}
	return sharesOf(fixedOrderValues(g.matrix, best.Tour), best.Cost, "fixed-order values"), nil
}

// fixedOrderValues is the Shapley value when a coalition costs the given tour
// of all stops with the others skipped (Levinger, Hazon and Azaria's SHAPO).
//
// The leg a→b is driven exactly when its ends are in the coalition and the m
// stops between them are not. With e the number of its ends that are stops, each
// such end gains d(a,b) / (e·C(e+m, e)), and the skipped stops share the loss of
// that same total equally. O(n²).
func fixedOrderValues(m *tsp.Matrix, tour tsp.Tour) []float64 {
	n := len(tour)
	path := append(append([]int{0}, tour...), 0)
	gains := make([]float64, n+2)
	lossSteps := make([]float64, n+2) // differences of the loss along the path
	for a := range n + 1 {
		for b := a + 1; b <= n+1; b++ {
			skipped := b - a - 1
			ends := 2.0
			orders := float64((skipped + 1) * (skipped + 2))
			if a == 0 || b == n+1 {
				ends = 1
				orders = float64(skipped + 1)
			}
			gain := float64(m.At(path[a], path[b])) / orders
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
