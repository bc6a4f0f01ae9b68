package audit

import (
	"context"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// routeInputs is all that a route's split depends on.
type routeInputs struct {
	route    model.Route
	legs     model.Legs
	card     model.RateCard
	speedKmh float64
	// methodOf is the run whose method, settings and versions find the shares.
	methodOf store.RunHead
	held     model.Held
}

func (in routeInputs) game() (*model.Game, error) {
	return model.NewGame(in.route, in.legs, in.card, in.speedKmh)
}

// decomposition splits the change on a pair of routes into causes. It changes the inputs one cause at a time,
// from the earlier route's to the later one's, and splits the route again after each step.
// Both ends are the stored figures, so the steps add up to the change whatever lies between.
type decomposition struct {
	routePair
	distances runs.Distances
	solver    *runs.Solver
	// shares has the games whose shares are stored, or were found in an earlier step, so that none is solved again.
	shares map[model.Digest]alloc.Result

	// inputs and split are where the last step left the route.
	inputs  routeInputs
	split   model.Split
	effects []effect
	// otherVersion is set once a step has been solved by this program in place of the version that a run had.
	otherVersion bool
	// err is the first error of any step. The steps after it do nothing.
	err error
}

// decompose returns the effect of each cause on the pair's visits. docs/audit.md gives the order of the causes.
func (p routePair) decompose(ctx context.Context, distances runs.Distances, solver *runs.Solver) ([]effect, error) {
	d := &decomposition{
		routePair: p,
		distances: distances,
		solver:    solver,
		shares:    map[model.Digest]alloc.Result{},
		split:     p.before.Split,
	}
	start, err := d.storedInputs(ctx, p.fromRun, p.before)
	if err != nil {
		return nil, err
	}
	end, err := d.storedInputs(ctx, p.toRun, p.after)
	if err != nil {
		return nil, err
	}

	d.inputs = start
	// An actual cost that stayed the same is an input like any other. One that
	// changed belongs to the last step, so until then the adjustment is held fixed.
	if !sameActualCost(start.route, end.route) {
		d.inputs.held.Adjustment = &p.before.Split.Cost.Adjustment
	}
	d.changeEarlierRoute(ctx, start, end)
	d.changeStops(ctx, end)
	d.step(ctx, Detour, because(p.describeDetour()), func(in *routeInputs) { in.held.Detour = nil })
	if d.err != nil {
		return nil, d.err
	}
	d.record(Adjustment, because(p.describeAdjustment()), end, p.after.Split)
	return d.effects, nil
}

// changeEarlierRoute takes the steps that keep the earlier route's stops: method, rates, service and distances.
func (d *decomposition) changeEarlierRoute(ctx context.Context, start, end routeInputs) {
	var game *model.Game
	if game, d.err = start.game(); d.err != nil {
		return
	}
	d.step(ctx, Method, because(describeMethod(game, d.fromRun, d.toRun)...), func(in *routeInputs) { in.methodOf = end.methodOf })
	if !d.movesToOtherVehicle() {
		d.step(ctx, Rates, d.describeRates(), func(in *routeInputs) { in.card = end.card })
	}
	d.step(ctx, Service, because(d.describeService()...), func(in *routeInputs) { in.route = d.withLaterService(in.route) })
	if d.err != nil {
		return
	}

	var legs model.Legs
	legs, d.err = d.laterLegs(ctx, start, end)
	d.step(ctx, Distances, because(d.describeDistances()...), func(in *routeInputs) {
		in.legs = legs
		in.speedKmh = end.speedKmh
		in.route.SpeedFactor = end.route.SpeedFactor
	})
}

// changeStops takes the steps to the later route's stops: the subject's lost visits, the neighbours, and its new visits.
func (d *decomposition) changeStops(ctx context.Context, end routeInputs) {
	// The routes in between were never driven, so they keep the detour of the last one that was.
	d.inputs.held.Detour = new(d.split.Cost.Detour)

	d.step(ctx, Visits, reason{}, func(in *routeInputs) {
		in.route, in.legs = in.route.Without(in.legs, among(d.dropped))
	})
	d.step(ctx, Neighbours, d.describeNeighbours(), func(in *routeInputs) {
		in.route, in.legs = end.route.Without(end.legs, among(d.added))
		// Another route has its own vehicle, detour and actual cost, and they come with the move.
		if d.isMove() {
			in.card = end.card
			in.held = model.Held{Detour: &d.after.Split.Cost.Detour}
		}
	})
	d.step(ctx, Visits, reason{}, func(in *routeInputs) {
		in.route, in.legs = end.route, end.legs
	})
}

// storedInputs returns the inputs behind a stored split, and remembers its shares.
func (d *decomposition) storedInputs(ctx context.Context, run store.RunHead, record *store.Record) (routeInputs, error) {
	legs, _, err := d.distances.LegsAsComputed(ctx, record.Route, run.Settings, record.RouteTask)
	if err != nil {
		return routeInputs{}, err
	}
	in := routeInputs{
		route:    record.Route,
		legs:     legs,
		card:     record.Card,
		speedKmh: run.Settings.SpeedKmh,
		methodOf: run,
	}
	game, err := in.game()
	if err != nil {
		return routeInputs{}, err
	}
	key := recipeFor(game, run.Settings, run.Versions()).sharesKey(game)
	d.shares[key] = model.ResultOf(record.Route, record.Split)
	return in, nil
}

// step changes the inputs, and records what that does to the subject's cost as the effect of a cause.
func (d *decomposition) step(ctx context.Context, cause Cause, why reason, change func(*routeInputs)) {
	if d.err != nil {
		return
	}
	next := d.inputs
	change(&next)
	split, err := d.splitFor(ctx, next)
	if err != nil {
		d.err = err
		return
	}
	d.record(cause, why, next, split)
}

// record moves on to the next inputs and their split, and puts the change in the subject's cost down to a cause.
func (d *decomposition) record(cause Cause, why reason, next routeInputs, split model.Split) {
	e := effect{cause: cause, reason: why, otherVersion: d.otherVersion}
	for _, v := range d.visits {
		id := v.before.stop.ID
		was := d.split.Allocations[d.inputs.route.StopIndex(id)]
		is := split.Allocations[next.route.StopIndex(id)]
		e.amount += is.Total() - was.Total()
		e.noise += noiseBetween(was, is)
	}
	d.effects = append(d.effects, e)
	d.inputs = next
	d.split = split
}

func (d *decomposition) splitFor(ctx context.Context, in routeInputs) (model.Split, error) {
	game, err := in.game()
	if err != nil {
		return model.Split{}, err
	}
	result, err := d.sharesFor(ctx, game, in.methodOf)
	if err != nil {
		return model.Split{}, err
	}
	return game.SplitHolding(result, in.held)
}

// sharesFor finds a game's shares by a run's method. If that can't take the game, as exact can't take a long route,
// it uses the earlier run's.
func (d *decomposition) sharesFor(ctx context.Context, game *model.Game, run store.RunHead) (alloc.Result, error) {
	if method := run.Settings.Method; game.Check(method, run.Settings.Options(method)) != nil {
		run = d.fromRun
	}
	recipe := recipeFor(game, run.Settings, run.Versions())
	key := recipe.sharesKey(game)
	if result, known := d.shares[key]; known {
		return result, nil
	}
	result, err := d.solver.Result(ctx, game, run.Settings)
	if err != nil {
		return alloc.Result{}, err
	}
	d.shares[key] = result
	d.otherVersion = d.otherVersion || !recipe.reproducible()
	return result, nil
}

// withLaterService gives the pair's own stops their later fees, time and quantity.
func (p routePair) withLaterService(route model.Route) model.Route {
	route.Stops = slices.Clone(route.Stops)
	for _, v := range p.visits {
		stop := &route.Stops[route.StopIndex(v.before.stop.ID)]
		later := v.after.stop
		stop.Fees = later.Fees
		stop.ServiceMinutes = later.ServiceMinutes
		stop.Quantity = later.Quantity
	}
	return route
}

func among(locations []string) func(model.Stop) bool {
	return func(stop model.Stop) bool { return slices.Contains(locations, stop.ID) }
}

func sameActualCost(a, b model.Route) bool {
	return a.Cost.Valid == b.Cost.Valid && a.Cost.Decimal.Equal(b.Cost.Decimal)
}
