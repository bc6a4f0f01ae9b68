package proxy

import (
	"context"
	"slices"

	"fairmile/internal/alloc/game"
)

// Blend is the weighted mean of the shares of [Moat] and [Depot].
func Blend(ctx context.Context, g *game.Game, opts game.Options, res game.Resources) (game.Allocation, error) {
	moat, err := Moat(ctx, g, opts, res)
	if err != nil {
		return game.Allocation{}, err
	}
	depot, err := Depot(ctx, g, opts, res)
	if err != nil {
		return game.Allocation{}, err
	}
	shares := make([]float64, g.Len())
	for stop := range shares {
		fromMoat := float64(opts.BlendWeight * moat.Shares[stop])
		fromDepot := float64((1 - opts.BlendWeight) * depot.Shares[stop])
		shares[stop] = fromMoat + fromDepot
	}
	return game.Allocation{Shares: shares, Proven: true, Notes: slices.Concat(moat.Notes, depot.Notes)}, nil
}
