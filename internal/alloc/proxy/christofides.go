package proxy

import (
	"context"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/shapley"
	"fairmile/internal/solve/tsp"
)

// Christofides is [shapley.Appro] with Christofides tours in place of optimal ones.
// It builds up to n tours in each of opts.Samples iterations.
func Christofides(ctx context.Context, g *game.Game, opts game.Options, res game.Resources) (game.Allocation, error) {
	matrix := g.Matrix().Symmetrised()
	oracles := shapley.NewOracles(res, func() shapley.Oracle {
		return &christofidesOracle{matrix: matrix, builder: tsp.NewChristofides(matrix)}
	})
	total, _ := oracles[0].Cost(ctx, g.GrandCoalition())
	a, err := shapley.ApproWith(ctx, g, opts, oracles, total)
	if err != nil {
		return game.Allocation{}, err
	}
	noteSymmetrised(&a, g, "Christofides tours")
	return a, nil
}

// christofidesOracle gives a coalition the cost of its Christofides tour.
type christofidesOracle struct {
	matrix  *tsp.Matrix
	builder *tsp.Christofides
	nodes   []int
}

func (*christofidesOracle) Reset() {}

func (o *christofidesOracle) Cost(_ context.Context, set game.Coalition) (tsp.Cost, bool) {
	o.nodes = set.AppendNodes(o.nodes[:0])
	tour := o.builder.Tour(o.nodes)
	return o.matrix.Length(tour), true
}
