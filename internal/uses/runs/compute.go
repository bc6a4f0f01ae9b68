package runs

import (
	"context"
	"slices"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// Computer solves the games of runs, of whatever kind, and stores their outcomes. The queue's workers call it.
type Computer struct {
	Store  *store.Store
	Solver *Solver
	// Router is the configured road server, or nil.
	Router *roads.Router
	// RouterWait is how long after its start a run waits for a road server that is down.
	RouterWait time.Duration
	// CacheBytes bounds the coalition cache. 0 turns it off.
	CacheBytes int64
}

func (c Computer) distances() Distances { return Distances{Store: c.Store, Router: c.Router} }

// Solve solves pending games and stores their outcomes. A game that can't be
// computed has an outcome too; an error means that it is worth trying again.
func (c Computer) Solve(ctx context.Context, run store.RunHead, games []store.GameTask) error {
	outcomes := make([]store.GameOutcome, len(games))
	for i, game := range games {
		outcome, err := c.solveGame(ctx, run, game)
		if err != nil {
			return err
		}
		outcomes[i] = outcome
	}
	return c.Store.SaveOutcomes(ctx, run, outcomes)
}

// solveGame solves one game by its kind. A panic fails that game, and nothing else.
func (c Computer) solveGame(ctx context.Context, run store.RunHead, game store.GameTask) (outcome store.GameOutcome, err error) {
	kind, err := kindNamed(game.Kind)
	if err != nil {
		return store.GameOutcome{}, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			outcome = failedGame(game, c.Solver.panicked(ctx, "the "+string(game.Kind), cause))
			err = nil
		}
	}()
	return kind.solve(ctx, c, run, game)
}

// Abandon fails pending games that the queue has given up on. The schedule will try their week again.
func (c Computer) Abandon(ctx context.Context, run store.RunHead, games []store.GameTask, cause error) error {
	outcomes := make([]store.GameOutcome, len(games))
	for i, game := range games {
		outcomes[i] = failedGame(game, cause)
		for k := range game.Routes {
			outcomes[i].Routes[k].Temporary = true
		}
	}
	return c.Store.SaveOutcomes(ctx, run, outcomes)
}

// AddOwed computes and stores the costly alternatives that a run still owes for a game.
func (c Computer) AddOwed(ctx context.Context, run store.RunHead, game store.GameTask) error {
	kind, err := kindNamed(game.Kind)
	if err != nil {
		return err
	}
	// One method at a time, so that a worker that is stopped keeps those that it has done.
	for _, method := range owedMethods(game) {
		splits, err := kind.split(ctx, c, run, game, []alloc.Method{method})
		if err != nil {
			return err
		}
		for i, route := range game.Routes {
			if err := c.Store.AddLateAlternative(ctx, run.ID, route.Key, splits[i][0]); err != nil {
				return err
			}
		}
	}
	return nil
}

// AbandonOwed records that the alternatives still owed for a game won't come.
func (c Computer) AbandonOwed(ctx context.Context, run store.RunHead, game store.GameTask, cause error) error {
	for _, route := range game.Routes {
		for _, method := range route.Owed {
			failure := store.Alternative{Asked: method, Failure: cause.Error()}
			if err := c.Store.AddLateAlternative(ctx, run.ID, route.Key, failure); err != nil {
				return err
			}
		}
	}
	return nil
}

// owedMethods lists the methods that any of a game's routes still lacks.
func owedMethods(game store.GameTask) []alloc.Method {
	var methods []alloc.Method
	for _, route := range game.Routes {
		for _, method := range route.Owed {
			if !slices.Contains(methods, method) {
				methods = append(methods, method)
			}
		}
	}
	return methods
}

// Recompute splits an allocated game by some methods as its run did, but from the stored inputs alone: it reads
// no cache, asks no road server and stores nothing. It uses one thread. The result is indexed by route, and then by method.
func Recompute(ctx context.Context, s *store.Store, solver *Solver, run store.RunHead, game store.GameTask, methods []alloc.Method) ([][]store.Alternative, error) {
	kind, err := kindNamed(game.Kind)
	if err != nil {
		return nil, err
	}
	return kind.split(ctx, Computer{Store: s, Solver: solver.oneThread()}, run, game, methods)
}

// outcomeOf is the outcome of a game whose total is the sum of its routes' costs, component by component.
func outcomeOf(game store.GameTask, routes ...store.RouteOutcome) store.GameOutcome {
	outcome := store.GameOutcome{Key: game.Key, Kind: game.Kind, Routes: routes}
	for _, route := range routes {
		outcome.Total = outcome.Total.Plus(route.Cost)
	}
	return outcome
}

func failedGame(game store.GameTask, cause error) store.GameOutcome {
	routes := make([]store.RouteOutcome, len(game.Routes))
	for i, route := range game.Routes {
		routes[i] = failed(route, nil, cause)
	}
	return outcomeOf(game, routes...)
}
