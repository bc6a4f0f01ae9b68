package runs

import (
	"context"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// kind is all that a run needs to know of one kind of game. Storing, queueing, sealing and verifying are the same for every kind.
type kind struct {
	// group divides a week's routes into games. They are given in order of date and id, and each game keeps that order.
	group func(routes []store.PricedRoute) [][]store.PricedRoute
	// solve works out a pending game's total and its routes' outcomes. A game that
	// can't be computed has an outcome too; an error means that it is worth trying again.
	solve func(ctx context.Context, c Computer, run store.RunHead, game store.GameTask) (store.GameOutcome, error)
	// split splits an allocated game by some methods. The result is indexed by route, and then by method.
	split func(ctx context.Context, c Computer, run store.RunHead, game store.GameTask, methods []alloc.Method) ([][]store.Alternative, error)
}

// kinds has a line for each kind of game.
var kinds = map[model.GameKind]kind{
	model.RouteGame: {group: eachRouteAlone, solve: solveRouteGame, split: splitRouteGame},
}

func kindNamed(name model.GameKind) (kind, error) {
	k, known := kinds[name]
	if !known {
		return kind{}, model.Errorf(model.ErrInvalid, "%q is not a kind of game that this version knows", name)
	}
	return k, nil
}
