// Package adhoc splits the routes of a file on the spot, and stores nothing.
package adhoc

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/roads"
	"fairmile/internal/uses/intake"
)

// Request is some files and how to split their routes.
type Request struct {
	Input         ingest.Input
	Read          ingest.Options
	DistancesFrom roads.Preference
	// Router is the configured road server, and Known its earlier answers. Either may be nil.
	Router *roads.Router
	Known  roads.LegStore

	Settings model.Settings
	// Rates turn shares into money. With the zero RateCard there is none.
	Rates     model.RateCard
	Stability bool

	Threads int
	Memory  *alloc.Memory
	// Progress, if set, is told each time a route is done. Calls don't overlap.
	Progress func(done, routes int)
}

// Loaded is a route that is ready to be split.
type Loaded struct {
	Route model.Route
	Game  *model.Game
	notes []string
}

// Load reads the routes and makes their games. It reports all that would stop
// any of them together, before the first is solved.
func Load(ctx context.Context, req Request) ([]Loaded, []model.Problem, error) {
	batch, err := req.read(ctx)
	if err != nil {
		return nil, nil, err
	}
	return req.loadAll(ctx, batch)
}

func (req Request) read(ctx context.Context) (ingest.Batch, error) {
	if err := req.Settings.Validate(); err != nil {
		return ingest.Batch{}, err
	}
	return ingest.ReadRoutes(ctx, req.Input, req.Read)
}

// loadAll binds the batch's routes to their sources of distances, and makes their games.
func (req Request) loadAll(ctx context.Context, batch ingest.Batch) ([]Loaded, []model.Problem, error) {
	chooser := roads.Chooser{Prefer: req.DistancesFrom, Given: roads.StoredMatrix{Matrix: batch.Matrix}}
	if req.Router != nil {
		chooser.Router = req.Router.Name()
	}
	var notices, problems model.Problems
	if err := chooser.Bind(batch.Routes, &notices); err != nil {
		return nil, nil, err
	}

	resolver := roads.Resolver{Circuity: req.Settings.Circuity, Matrix: batch.Matrix, Router: req.Router, Known: req.Known}
	loaded := make([]Loaded, len(batch.Routes))
	for i, route := range batch.Routes {
		if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
		var err error
		loaded[i], err = req.load(ctx, resolver, route)
		if errors.Is(err, model.ErrInvalid) {
			problems.Add(route.Problem(err.Error()))
		} else if err != nil {
			return nil, nil, err
		}
	}
	return loaded, slices.Concat(batch.Notices, notices.Capped()), problems.Err()
}

func (req Request) load(ctx context.Context, resolver roads.Resolver, route model.Route) (Loaded, error) {
	legs, notes, err := resolver.Legs(ctx, route)
	if err != nil {
		return Loaded{}, err
	}
	game, err := model.NewGame(route, legs, req.Rates, req.Settings.SpeedKmh)
	if err != nil {
		return Loaded{}, err
	}
	if err := game.Check(req.Settings.Method, req.Settings.Options(req.Settings.Method)); err != nil {
		return Loaded{}, model.Errorf(model.ErrInvalid, "%w", err)
	}
	return Loaded{Route: route, Game: game, notes: notes}, nil
}

// Allocate splits every route, or none.
func Allocate(ctx context.Context, req Request) (FileSplit, error) {
	batch, err := req.read(ctx)
	if err != nil {
		return FileSplit{}, err
	}
	loaded, notices, err := req.loadAll(ctx, batch)
	if err != nil {
		return FileSplit{}, err
	}
	report := FileSplit{
		Currency: req.Rates.Currency.Code,
		Routes:   make([]RouteSplit, len(loaded)),
		Notices:  append([]model.Problem{}, notices...),
		PlanMark: model.MarkRoutes(batch.Routes...),
	}

	order := longestFirst(loaded)
	checked := make([]intake.Checked, len(loaded))
	progress := parallel.NewProgress(len(order), req.Progress)
	err = parallel.Each(ctx, req.Threads, len(order), func(ctx context.Context, started int) error {
		i := order[started]
		route := loaded[i]
		loaded[i] = Loaded{} // so that its legs can be freed once it is split
		// The last routes get the threads that there are no other routes for.
		remaining := len(order) - started
		resources := alloc.Resources{Threads: max(1, req.Threads/remaining), Memory: req.Memory}
		split, err := req.split(ctx, route, resources)
		if err != nil {
			return cmp.Or(ctx.Err(), model.Errorf(model.ErrInvalid, "%s", route.Route.Problem(err.Error())))
		}
		for k, stop := range split.Stops {
			split.Stops[k].CustomerName = batch.CustomerNames[stop.Customer]
		}
		report.Routes[i] = split
		resultWarnings := split.Warnings[len(route.Route.Warnings):]
		checked[i] = intake.Checked{Driven: route.Game.Driven(), Warnings: resultWarnings}
		progress.Add(1)
		return nil
	})
	if err != nil {
		return FileSplit{}, err
	}
	report.Review = intake.NewReview(batch, checked)
	return report, nil
}

// longestFirst lists the routes' indexes by their number of stops, so that no long route is left to be solved last.
func longestFirst(loaded []Loaded) []int {
	order := make([]int, len(loaded))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(loaded[b].Game.Len(), loaded[a].Game.Len()) })
	return order
}

func (req Request) split(ctx context.Context, l Loaded, resources alloc.Resources) (RouteSplit, error) {
	result, err := l.Game.Allocate(ctx, req.Settings.Method, req.Settings.Options(req.Settings.Method), resources)
	if err != nil {
		return RouteSplit{}, err
	}
	split, err := l.Game.Split(result)
	if err != nil {
		return RouteSplit{}, err
	}
	split.Notes = slices.Concat(l.notes, split.Notes)
	route := describe(l.Route, split, req.Rates.Currency)
	route.Warnings = slices.Concat(l.Route.Warnings, l.Game.Warnings(split))
	if !req.Stability {
		return route, nil
	}
	stability, err := l.Game.Stability(ctx, split.Shares(), resources)
	switch {
	case errors.Is(err, model.ErrInvalid):
		route.Notes = append(route.Notes, "Stability wasn't checked: "+err.Error()+".")
	case err != nil:
		return RouteSplit{}, err
	default:
		stability.PlanMark = model.MarkRoutes(l.Route)
		route.Stability = &stability
	}
	return route, nil
}
