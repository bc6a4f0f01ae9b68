package whatif

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// draftWeek is a week as a scenario changes it. Only one goroutine uses it.
type draftWeek struct {
	*baseline
	legFinder *legFinder
	solver    *runs.Solver
	fleet     model.Fleet
	// fleetNotes say so if those limits aren't the configured ones.
	fleetNotes []string

	// routes starts as a copy of storedRoutes, and keeps its indexes. New routes follow.
	routes []*draftRoute
	// repriced is what each stored route comes to at the scenario's rates, where those differ.
	repriced map[*store.Record]model.Split
	// repricedRoutes are those routes, with their stored stops and their new rates.
	repricedRoutes map[*store.Record]*draftRoute
	// solved caches the routes whose cheapest trips have been found.
	solved map[*draftRoute]*solvedRoute
	// shared is nil unless other drafts have the same week, rates and limits.
	shared *sharedTimetables
	// notes go into the outcome, each once.
	notes []string
	// warned has the changed routes that look wrong.
	warned model.WarnedRoutes
}

// solvedRoute is a route with its game and its cheapest trip.
type solvedRoute struct {
	game *model.Game
	model.Cheapest
	// estimated is set where a leg that its matrix lacks was estimated.
	estimated bool
	// timetable, and a stored route's leeway, are nil until windows call for them.
	timetable *timetable
	leeway    *leeway
}

func (a Analyst) newDraft(b *baseline, finder *legFinder, fleet model.Fleet, fleetNotes []string) *draftWeek {
	return &draftWeek{
		baseline:   b,
		legFinder:  finder,
		solver:     a.Solver,
		fleet:      fleet,
		fleetNotes: fleetNotes,
		routes:     slices.Clone(b.storedRoutes),
		repriced:   map[*store.Record]model.Split{},
		solved:     map[*draftRoute]*solvedRoute{},

		repricedRoutes: map[*store.Record]*draftRoute{},
	}
}

// overLimitsf refuses a visit that no vehicle can make. A refusal has no notes, so it says itself whose limits those are.
func (d *draftWeek) overLimitsf(f field, format string, args ...any) error {
	sentences := append([]string{fmt.Sprintf(format, args...)}, d.fleetNotes...)
	return f.invalidf("%s", strings.TrimSuffix(strings.Join(sentences, ". "), "."))
}

func (d *draftWeek) note(note string) {
	if !slices.Contains(d.notes, note) {
		d.notes = append(d.notes, note)
	}
}

// newGame returns a route's game, with its cheapest trip not yet found.
func (d *draftWeek) newGame(ctx context.Context, r *draftRoute) (*solvedRoute, error) {
	legs, estimated, err := d.legFinder.legs(ctx, r)
	if err != nil {
		return nil, err
	}
	game, err := model.NewGame(r.Route, legs, r.card, d.run.Settings.SpeedKmh)
	if err != nil {
		return nil, err
	}
	return &solvedRoute{game: game, estimated: estimated}, nil
}

// solve finds a route's cheapest trip. A route without stops isn't driven, and costs nothing.
func (d *draftWeek) solve(ctx context.Context, r *draftRoute) (*solvedRoute, error) {
	if len(r.Stops) == 0 {
		return &solvedRoute{}, nil
	}
	if s, ok := d.solved[r]; ok {
		return s, nil
	}
	if s, ok := d.shared.load(r); ok {
		d.solved[r] = &s
		return &s, nil
	}
	s, err := d.newGame(ctx, r)
	if err != nil {
		return nil, err
	}
	if s.Cheapest, err = s.game.Cheapest(ctx); err != nil {
		return nil, err
	}
	d.solved[r] = s
	return s, nil
}

// splitBefore returns a stored route's split at the scenario's rates, with nobody added or removed.
func (d *draftWeek) splitBefore(r *draftRoute) model.Split {
	if split, ok := d.repriced[r.record]; ok {
		return split
	}
	return r.record.Split
}

// repricedOriginal returns a stored route at the scenario's rates, with nobody added or removed.
func (d *draftWeek) repricedOriginal(r *draftRoute) *draftRoute {
	if repriced, ok := d.repricedRoutes[r.record]; ok {
		return repriced
	}
	return d.original(r)
}

// heldCosts returns what a changed route costs beyond its cheapest trip. A stored route keeps its detour and its adjustment
// whoever joins or leaves it, as long as it is driven. Only the part of the detour that windows force moves with the stops.
func (d *draftWeek) heldCosts(ctx context.Context, r *draftRoute) (model.Components, error) {
	forced, err := d.windowsDetour(ctx, r)
	if !r.hasPast() || len(r.Stops) == 0 {
		return model.Components{Detour: forced}, err
	}
	cost := d.splitBefore(r).Cost
	return model.Components{Detour: cost.Detour + forced, Adjustment: cost.Adjustment}, err
}

// cost is a route's whole cost.
func (d *draftWeek) cost(ctx context.Context, r *draftRoute) (model.Money, error) {
	if r.asStored {
		return d.splitBefore(r).Cost.Total(), nil
	}
	s, err := d.solve(ctx, r)
	if err != nil {
		return 0, err
	}
	held, err := d.heldCosts(ctx, r)
	return s.Cost + held.Total(), err
}

// extraCost returns how much more a route costs with some stops than without them.
func (d *draftWeek) extraCost(ctx context.Context, with, without *draftRoute) (model.Money, error) {
	costWith, err := d.cost(ctx, with)
	if err != nil {
		return 0, err
	}
	costWithout, err := d.cost(ctx, without)
	if err != nil {
		return 0, err
	}
	return costWith - costWithout, nil
}

// split divides a route's cost by the run's own method and seed, and so with the same random draws.
// A route whose game is still the stored one keeps its stored shares.
func (d *draftWeek) split(ctx context.Context, r *draftRoute, held model.Held) (model.Split, error) {
	s, ok := d.solved[r]
	if !ok {
		var err error
		if s, err = d.newGame(ctx, r); err != nil {
			return model.Split{}, err
		}
	}
	if s.estimated {
		d.note("Distances that were never measured are estimates: " +
			"straight lines, lengthened by as much as that route's own roads are.")
	}

	unchanged, err := d.isStoredGame(ctx, r, s.game)
	if err != nil {
		return model.Split{}, err
	}
	if unchanged {
		stored := model.ResultOf(r.record.Route, r.record.Split)
		return s.game.SplitHolding(stored, held)
	}

	result, err := d.solver.Result(ctx, s.game, d.run.Settings)
	if err != nil {
		return model.Split{}, fmt.Errorf("route %q of %s, as changed: %w", r.ID, r.Date, err)
	}
	split, err := s.game.SplitHolding(result, held)
	if err != nil {
		return model.Split{}, err
	}
	d.recordWarnings(r, s.game, split)
	return split, nil
}

// isStoredGame reports whether a route's game is the one that the run solved for it.
func (d *draftWeek) isStoredGame(ctx context.Context, r *draftRoute, game *model.Game) (bool, error) {
	if r.isNew() || len(r.Stops) != len(r.record.Route.Stops) {
		return false, nil
	}
	stored, err := d.newGame(ctx, d.original(r))
	if err != nil {
		return false, err
	}
	return stored.game.KeyFor(d.run.Settings) == game.KeyFor(d.run.Settings), nil
}
