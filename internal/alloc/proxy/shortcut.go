package proxy

import (
	"context"
	"slices"

	"fairmile/internal/alloc/game"
)

// Shortcut splits in proportion to what skipping each stop would save on the
// optimal tour. O(n), once that tour is known.
func Shortcut(ctx context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	best, err := g.BestTour(ctx)
	if err != nil {
		return game.Allocation{}, err
	}
	path := slices.Concat([]int{0}, best.Tour, []int{0})
	savings := make([]float64, g.Len())
	for i, node := range best.Tour {
		before, after := path[i], path[i+2]
		savings[node-1] = float64(g.Matrix().Detour(before, node, after))
	}
	return game.Proportional(savings, "savings from skipping each stop"), nil
}
