package shapley

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// Appro is ApproShapley (Castro, Gómez and Tejada 2009), the paper's Algorithm 1: the
// mean marginal cost of each stop as the stops join in random orders. It solves up
// to n tours in each of opts.Samples iterations.
func Appro(ctx context.Context, g *game.Game, opts game.Options, res game.Resources) (game.Allocation, error) {
	mc, err := sampleOptimalTours(ctx, g, opts, res, g.Len(), permutationMargins)
	if err != nil {
		return game.Allocation{}, err
	}
	return mc.allocation(nil), nil
}

// ApproWith is Appro with the coalition costs of some oracles, by which all stops together cost total.
func ApproWith(ctx context.Context, g *game.Game, opts game.Options, oracles []Oracle, total tsp.Cost) (game.Allocation, error) {
	mc, err := runMonteCarlo(ctx, g, opts, oracles, total, permutationMargins)
	if err != nil {
		return game.Allocation{}, err
	}
	return mc.allocation(nil), nil
}

// permutationMargins is the estimator in which the stops join in the order of their keys.
func permutationMargins(keys []uint64, cost func(game.Coalition) tsp.Cost, values []float64) {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	var joined game.Coalition
	var before tsp.Cost
	for _, stop := range order {
		joined = joined.With(stop)
		after := cost(joined)
		values[stop] = float64(after - before)
		before = after
	}
}
