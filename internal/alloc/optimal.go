package alloc

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/solve/tsp"
)

// tourWork limits the search for the trip through all stops: some fifteen seconds.
const tourWork = 10_000_000_000

// Optimal returns the stops in the order of the cheapest trip found through
// them all, and whether it is proven that none is cheaper. Every method's
// Result.Order is this one.
func (g *Game) Optimal(ctx context.Context) (order []int, proven bool, err error) {
	best, err := g.best(ctx)
	if err != nil {
		return nil, false, err
	}
	return stopsOf(best.Tour), best.Proven, nil
}

// Recall spares the game the search for its optimal tour, by taking it from a
// result of Equal on a game with the same Key. It ignores a result that doesn't fit.
func (g *Game) Recall(r Result) {
	tour := make(tsp.Tour, len(r.Order))
	for i, stop := range r.Order {
		tour[i] = stop + 1
	}
	if r.Method != Equal || !slices.Equal(slices.Sorted(slices.Values(tour)), g.allNodes()) {
		return
	}
	cost := g.matrix.Length(tour)
	bound := math.Ldexp(r.Bound, g.matrix.Shift())
	if bound >= 0 && bound <= float64(cost) && r.Proven == (bound == float64(cost)) {
		g.optimal = &tsp.Solution{Tour: tour, Cost: cost, Bound: tsp.Cost(bound), Proven: r.Proven}
	}
}

// best is the memoised trip through all stops. The caller must not change its tour.
func (g *Game) best(ctx context.Context) (tsp.Solution, error) {
	if g.optimal == nil {
		found := tsp.NewSolver(g.matrix).SolveContext(ctx, g.allNodes(), nil, tourWork)
		if err := ctx.Err(); err != nil {
			return tsp.Solution{}, err
		}
		found.Work = 0 // A recalled tour has none, and must be the same.
		g.optimal = &found
	}
	return *g.optimal, nil
}

// allNodes lists the matrix's node for every stop.
func (g *Game) allNodes() []int {
	nodes := make([]int, g.Len())
	for i := range nodes {
		nodes[i] = i + 1
	}
	return nodes
}

func stopsOf(tour tsp.Tour) []int {
	stops := make([]int, len(tour))
	for i, node := range tour {
		stops[i] = node - 1
	}
	return stops
}
