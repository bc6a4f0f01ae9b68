package proxy

import (
	"context"

	"fairmile/internal/alloc/game"
)

// Moat packs moats of the greatest total width around the stops, and shares each
// moat's width equally among the stops within it (Faigle, Fekete, Hochstättler
// and Kern 1998). Under the triangle inequality, no group pays more than 3/2 of its own trip.
func Moat(ctx context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	widths, err := moatWidths(ctx, g)
	if err != nil {
		return game.Allocation{}, err
	}
	a := game.Proportional(widths, "widths of the moats")
	noteSymmetrised(&a, g, "Moats")
	return a, nil
}

// moatWidths is each stop's part of the moats around it.
func moatWidths(ctx context.Context, g *game.Game) ([]float64, error) {
	moats, err := g.Moats(ctx)
	if err != nil {
		return nil, err
	}
	widths := make([]float64, g.Len())
	for _, moat := range moats {
		for _, node := range moat.Nodes {
			widths[node-1] += moat.Width / float64(len(moat.Nodes))
		}
	}
	return widths, nil
}
