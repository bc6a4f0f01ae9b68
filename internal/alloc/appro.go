package alloc

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/solve/tsp"
)

// approShapley is the paper's Algorithm 1 (Castro, Gómez and Tejada 2009): the
// mean marginal cost of each stop as the stops join in random orders.
func (g *Game) approShapley(ctx context.Context, opts Options, res Resources) (Result, error) {
	s, err := g.simulateOnOptimalTours(ctx, opts, res, g.Len(), drawOrder)
	if err != nil {
		return Result{}, err
	}
	return s.result(nil), nil
}

// drawOrder has the stops join in the order of their keys.
func drawOrder(keys []uint64, cost func(stopSet) tsp.Cost, values []float64) {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	var joined stopSet
	var before tsp.Cost
	for _, stop := range order {
		joined = joined.with(stop)
		after := cost(joined)
		values[stop] = float64(after - before)
		before = after
	}
}

// christofides is approShapley with Christofides tours in place of optimal ones.
func (g *Game) christofides(ctx context.Context, opts Options, res Resources) (Result, error) {
	matrix := g.matrix.Symmetrised()
	pricers := hire(res, roundIterations, func() pricer {
		return &christofidesPricer{matrix: matrix, builder: tsp.NewChristofides(matrix)}
	})
	total, _ := pricers[0].price(ctx, g.everyStop())
	s, err := g.simulate(ctx, opts, pricers, total, drawOrder)
	if err != nil {
		return Result{}, err
	}
	r := s.result(nil)
	g.noteSymmetrised(&r, "Christofides tours")
	return r, nil
}

type christofidesPricer struct {
	matrix  *tsp.Matrix
	builder *tsp.Christofides
	nodes   []int
}

func (*christofidesPricer) forget() {}

func (p *christofidesPricer) price(_ context.Context, set stopSet) (tsp.Cost, bool) {
	p.nodes = set.appendNodes(p.nodes[:0])
	return p.matrix.Length(p.builder.Tour(p.nodes)), true
}
