package runs

import (
	"context"
	"errors"
	"slices"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// In the route game every route is a game of its own, so each function here gets a game of exactly one route.

func eachRouteAlone(routes []store.PricedRoute) [][]store.PricedRoute {
	return slices.Collect(slices.Chunk(routes, 1))
}

func solveRouteGame(ctx context.Context, c Computer, run store.RunHead, game store.GameTask) (store.GameOutcome, error) {
	outcome, err := c.solveRoute(ctx, run, game.Routes[0])
	return outcomeOf(game, outcome), err
}

func splitRouteGame(ctx context.Context, c Computer, run store.RunHead, task store.GameTask, methods []alloc.Method) ([][]store.Alternative, error) {
	if len(task.Routes) != 1 { // as in a database that was tampered with
		return nil, model.Errorf(model.ErrInvalid, "it has %d routes, and a route game has one", len(task.Routes))
	}
	game, err := c.distances().RouteGame(ctx, task.Routes[0], run.Settings)
	if err != nil {
		return nil, err
	}
	solved, err := c.solve(ctx, game, run.Settings, methods)
	if err != nil {
		return nil, err
	}
	splits := make([]store.Alternative, len(methods))
	for i, method := range methods {
		splits[i] = solved.split(game, method)
	}
	return [][]store.Alternative{splits}, nil
}

// solveRoute finds a route's legs, and splits its cost.
func (c Computer) solveRoute(ctx context.Context, run store.RunHead, task store.RouteTask) (store.RouteOutcome, error) {
	recorder := &lateRoadRecorder{Store: c.Store}
	legs, notes, err := c.distances().legsFrom(ctx, recorder, task.Route, run.Settings)
	routerDown := errors.Is(err, roads.ErrUnavailable)
	waitedEnough := routerDown && time.Since(run.CreatedAt) > c.RouterWait
	switch {
	case errors.Is(err, model.ErrInvalid) || waitedEnough:
		outcome := failed(task, nil, err)
		outcome.Temporary = routerDown
		return outcome, nil
	case err != nil:
		return store.RouteOutcome{}, err
	}

	game, err := model.NewGame(task.Route, legs, task.Card, run.Settings.SpeedKmh)
	if err != nil {
		return failed(task, nil, err), nil
	}
	outcome, err := c.splitRoute(ctx, task, game, run.Settings)
	if err != nil || outcome.Failure != "" {
		return outcome, err
	}

	outcome.Notes = append(notes, outcome.Notes...)
	outcome.LateRoads = recorder.used
	if task.Route.Distances.Kind == model.FromRouter {
		digest := task.Route.LegsDigest(legs)
		outcome.LegsDigest = digest[:]
	}
	return outcome, nil
}

// splitRoute splits a route's cost by the run's own method, and by every alternative that is cheap.
func (c Computer) splitRoute(ctx context.Context, task store.RouteTask, game *model.Game, settings model.Settings) (store.RouteOutcome, error) {
	if err := game.Check(settings.Method, settings.Options(settings.Method)); err != nil {
		return failed(task, game, err), nil
	}
	now, later := methodsFor(game, settings)
	solved, err := c.solve(ctx, game, settings, now)
	if err != nil {
		return store.RouteOutcome{}, err
	}
	own := solved.split(game, settings.Method)
	if own.Failure != "" {
		return failed(task, game, errors.New(own.Failure)), nil
	}

	outcome := store.RouteOutcome{Route: task.Key, Split: own.Split, Reused: solved.reused, CacheHits: solved.hits, Owed: later}
	checked := []model.Split{own.Split}
	for _, method := range now[1:] {
		alternative := solved.split(game, method)
		outcome.Alternatives = append(outcome.Alternatives, alternative)
		// A proxy such as an equal split can hide an impossible result that the Shapley value would show.
		if method.IsShapley() {
			checked = append(checked, alternative.Split)
		}
	}
	outcome.Warnings = slices.Concat(task.Route.Warnings, game.Warnings(checked...))
	return outcome, nil
}

// methodsFor lists the methods by which a route is split at once, the run's own
// first, and the costly ones that wait until the run has finished.
func methodsFor(game *model.Game, settings model.Settings) (now, later []alloc.Method) {
	now = []alloc.Method{settings.Method}
	if !settings.Method.IsShapley() {
		now = append(now, alloc.Auto)
	}
	for _, proxy := range alloc.Proxies() {
		switch {
		case proxy == settings.Method:
		case game.Costly(proxy, settings.Options(proxy)):
			later = append(later, proxy)
		default:
			now = append(now, proxy)
		}
	}
	return now, later
}

// failed is the outcome of a route that can't be split. game is nil if its distances are unknown.
func failed(task store.RouteTask, game *model.Game, cause error) store.RouteOutcome {
	outcome := store.RouteOutcome{Route: task.Key, Failure: task.Route.Problem(cause.Error()).String()}
	var cost model.Components
	var err error
	if game != nil {
		cost, err = game.UnallocatedCost()
		outcome.Warnings = slices.Concat(task.Route.Warnings, game.Warnings())
	} else {
		outcome.Warnings = task.Route.Warnings
		cost, err = task.Card.CostWithoutDistances(task.Route)
		outcome.Notes = []string{"Without distances, the cost leaves out the driving unless the route's actual cost was given."}
	}
	if err != nil {
		outcome.Notes = []string{"The route's cost is unknown: " + err.Error() + "."}
		return outcome
	}
	outcome.Cost = cost
	return outcome
}
