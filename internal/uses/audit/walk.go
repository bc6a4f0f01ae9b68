package audit

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// state is all that a route's split depends on. A walk changes it one cause at
// a time, from the route as it was to the route as it is. Both ends are the
// stored figures, so the steps add up to the change whatever lies between.
type state struct {
	route model.Route
	legs  model.Legs
	card  model.RateCard
	speed float64
	// method holds the settings that steer a method, and versions those of the mathematics.
	method   model.Settings
	versions model.Versions
	held     model.Held
}

// walker takes a pair's route through its states.
type walker struct {
	pair
	distances runs.Distances
	solver    *runs.Solver
	// known spares solving a game whose shares are stored, or were found a step ago.
	known map[model.Digest]alloc.Result

	now     state
	split   model.Split
	effects []effect
	// err ends the walk: the steps after it do nothing.
	err error
}

// walk returns the effect of each cause on the pair's visits. docs/audit.md gives the order.
func (p pair) walk(ctx context.Context, distances runs.Distances, solver *runs.Solver) ([]effect, error) {
	w := &walker{pair: p, distances: distances, solver: solver, known: map[model.Digest]alloc.Result{}, split: p.before.Split}
	start, end := w.stored(ctx, p.from, p.before), w.stored(ctx, p.to, p.after)
	w.now = start
	if w.err != nil {
		return nil, w.err
	}
	// An actual cost that stayed the same is an input like any other. One that
	// changed belongs to a later step, so until then its effect is held still.
	if !sameCost(start.route, end.route) {
		w.now.held.Adjustment = &p.before.Split.Cost.Adjustment
	}
	// Another route has its own vehicle, detour and actual cost, and they come with the move.
	move := p.isMove()

	w.step(ctx, Method, describeMethod(p.from, p.to), func(s *state) {
		s.method = end.method
		s.versions = end.versions
	})
	if !move || start.route.Vehicle == end.route.Vehicle {
		w.step(ctx, Rates, describeRates(p.before, p.after), func(s *state) { s.card = end.card })
	}
	w.step(ctx, Service, p.describeService(), func(s *state) { s.route = p.withNewService(s.route) })
	w.step(ctx, Distances, p.describeDistances(), func(s *state) {
		s.legs = w.newDistances(ctx, start, end)
		s.speed = end.speed
		s.route.SpeedFactor = end.route.SpeedFactor
	})

	// The routes from here on were never driven, so they keep the detour of the last one that was.
	w.now.held.Detour = new(w.split.Cost.Detour)
	w.step(ctx, Visits, nil, func(s *state) { s.route, s.legs = s.route.Without(s.legs, among(p.dropped)) })
	w.step(ctx, Neighbours, p.describeNeighbours(), func(s *state) {
		s.route, s.legs = end.route.Without(end.legs, among(p.added))
		if move {
			s.card = end.card
			s.held = model.Held{Detour: &p.after.Split.Cost.Detour}
		}
	})
	w.step(ctx, Visits, nil, func(s *state) {
		s.route = end.route
		s.legs = end.legs
	})
	w.step(ctx, Detour, p.describeDetour(), func(s *state) { s.held.Detour = nil })
	if w.err == nil {
		w.arrive(Adjustment, p.describeAdjustment(), end, p.after.Split)
	}
	return w.effects, w.err
}

func among(locations []string) func(model.Stop) bool {
	return func(stop model.Stop) bool { return slices.Contains(locations, stop.ID) }
}

func sameCost(a, b model.Route) bool {
	return a.Cost.Valid == b.Cost.Valid && a.Cost.Decimal.Equal(b.Cost.Decimal)
}

// stored returns the state behind a stored split, and remembers its shares.
func (w *walker) stored(ctx context.Context, run store.RunHead, record *store.Record) state {
	s := state{route: record.Route, card: record.Card, speed: run.Settings.SpeedKmh, method: methodSettings(run), versions: run.Versions()}
	if w.err != nil {
		return s
	}
	if s.legs, _, w.err = w.distances.LegsAsComputed(ctx, s.route, run.Settings, record.RouteTask); w.err != nil {
		return s
	}
	var game *model.Game
	if game, w.err = model.NewGame(s.route, s.legs, s.card, s.speed); w.err == nil {
		w.known[s.key(game)] = model.ResultOf(s.route, record.Split)
	}
	return s
}

// methodSettings blanks those of a run's settings that belong to other causes, or to none.
func methodSettings(run store.RunHead) model.Settings {
	settings := run.Settings
	settings.Circuity = 0
	settings.SpeedKmh = 0
	settings.ProxySamples = 0
	return settings
}

func (s state) key(game *model.Game) model.Digest {
	h := model.NewHasher("shares").Int(int64(s.versions.Engine))
	for _, method := range alloc.Methods() {
		h.Int(int64(s.versions.Of(method)))
	}
	return h.Digest(game.KeyFor(s.method)).Sum()
}

// step changes the state, and credits what that does to the subject's cost to a cause.
func (w *walker) step(ctx context.Context, cause Cause, details []string, change func(*state)) {
	if w.err != nil {
		return
	}
	next := w.now
	change(&next)
	if w.err != nil {
		return
	}
	var split model.Split
	if split, w.err = w.evaluate(ctx, next); w.err == nil {
		w.arrive(cause, details, next, split)
	}
}

func (w *walker) evaluate(ctx context.Context, s state) (model.Split, error) {
	game, err := model.NewGame(s.route, s.legs, s.card, s.speed)
	if err != nil {
		return model.Split{}, err
	}
	key := s.key(game)
	result, ok := w.known[key]
	if !ok {
		if result, err = w.solve(ctx, game, s.method); err != nil {
			return model.Split{}, err
		}
		w.known[key] = result
	}
	return game.SplitHolding(result, s.held)
}

// solve falls back on the earlier method where the later one can't take the earlier route, as exact can't a long one.
func (w *walker) solve(ctx context.Context, game *model.Game, method model.Settings) (alloc.Result, error) {
	if game.Check(method.Method, method.Options(method.Method)) != nil {
		method = w.from.Settings
	}
	return w.solver.Result(ctx, game, method)
}

func (w *walker) arrive(cause Cause, details []string, next state, split model.Split) {
	e := effect{cause: cause, details: details}
	for _, v := range w.visits {
		id := v[0].stop.ID
		was := w.split.Allocations[w.now.route.StopIndex(id)]
		is := split.Allocations[next.route.StopIndex(id)]
		e.amount += is.Total() - was.Total()
		e.noise += noiseBetween(was, is)
	}
	w.effects = append(w.effects, e)
	w.now = next
	w.split = split
}

// withNewService gives the pair's own stops their later fees, time and quantity.
func (p pair) withNewService(route model.Route) model.Route {
	route.Stops = slices.Clone(route.Stops)
	for _, v := range p.visits {
		stop := &route.Stops[route.StopIndex(v[0].stop.ID)]
		later := v[1].stop
		stop.Fees = later.Fees
		stop.ServiceMinutes = later.ServiceMinutes
		stop.Quantity = later.Quantity
	}
	return route
}

// newDistances returns the earlier route's legs as the later run would have had them.
func (w *walker) newDistances(ctx context.Context, start, end state) model.Legs {
	// A file's own legs measure the later route alone. Where its stops are others, so are its estimates,
	// and that is the doing of those who came and went. Only the legs that both routes drove count here then.
	ownLegs := end.route.Distances.Kind == model.FromOwnLegs
	if ownLegs && (start.route.Distances != end.route.Distances || sameStops(start.route, end.route)) {
		return sharedLegs(start, end)
	}
	later := end.route.Places()
	moved := start.route.Relocated(func(place model.Location) model.Position {
		if k := slices.IndexFunc(later, func(l model.Location) bool { return l.ID == place.ID }); k >= 0 {
			return later[k].Position
		}
		return place.Position
	})
	moved.Distances = end.route.Distances
	moved.OwnLegs = remeasured(start.route.OwnLegs, end.route.OwnLegs)
	switch legs, gaps, err := w.distances.LegsAsComputed(ctx, moved, w.to.Settings, w.before.RouteTask, w.after.RouteTask); {
	case err == nil && (len(gaps) == 0 || moved.Distances == start.route.Distances):
		return legs
	case err != nil && !errors.Is(err, model.ErrInvalid):
		w.err = err
	}
	return sharedLegs(start, end)
}

// sharedLegs serves where the later source lacks a place that has since left:
// the legs that both routes have are the later ones, and the rest stay as they were.
func sharedLegs(start, end state) model.Legs {
	twin := []int{-1} // of each earlier place, among the later ones
	if start.route.Start.ID == end.route.Start.ID {
		twin[0] = 0
	}
	for _, stop := range start.route.Stops {
		twin = append(twin, cmp.Or(end.route.StopIndex(stop.ID)+1, -1))
	}
	twin = append(twin, -1)
	if start.route.End != nil && end.route.End != nil && start.route.End.ID == end.route.End.ID {
		twin[len(twin)-1] = len(end.legs) - 1
	}

	legs := make(model.Legs, len(start.legs))
	for i := range legs {
		legs[i] = slices.Clone(start.legs[i])
		for j := range legs[i] {
			if twin[i] >= 0 && twin[j] >= 0 {
				legs[i][j] = end.legs[twin[i]][twin[j]]
			}
		}
	}
	return legs
}
