package proxy

import (
	"context"

	"fairmile/internal/alloc/game"
)

// Equal gives every stop the same share.
func Equal(_ context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	return game.Allocation{Shares: game.EqualShares(g.Len()), Proven: true}, nil
}
