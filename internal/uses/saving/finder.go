// Package saving sets driven days beside a fresh plan of the same orders: the saving that is on the table.
//
// Both sides serve the same orders, and are priced by the run's rate cards and distances. Whatever can't be had
// on both sides is on neither, or is the same on both. Nothing is stored.
package saving

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// Finder plans the days of finished runs again.
type Finder struct {
	Store *store.Store
	// Router is the configured road server, or nil.
	Router *roads.Router
	// Fleet is the configured limits. They apply only where a run has none of its own.
	Fleet   model.Fleet
	Threads int
}

// Request says which days to plan again, and how.
type Request struct {
	// Run and Week are set by [Finder.Prepare].
	Run  int64      `json:"run"`
	Week model.Week `json:"week"`
	// Date is zero for every day of the week.
	Date model.Date `json:"date,omitzero"`
	planning.Options
}

// Prepare picks the run, by default the current one of the date's week, and refuses a request that
// [Finder.Find] would, so that a task isn't queued only to fail.
func (f Finder) Prepare(ctx context.Context, query store.RunQuery, req Request) (Request, error) {
	if err := req.Validate(); err != nil {
		return Request{}, err
	}
	if query.Week.IsZero() && query.ID == 0 && !req.Date.IsZero() {
		query.Week = req.Date.Week()
	}
	run, err := f.Store.FinishedRun(ctx, query)
	if err != nil {
		return Request{}, err
	}
	req.Run = run.ID
	req.Week = run.Week
	_, err = f.load(ctx, req)
	return req, err
}

// PrepareTask is [Finder.Prepare] for a request that others on the server would wait behind.
func (f Finder) PrepareTask(ctx context.Context, query store.RunQuery, req Request) (Request, error) {
	if err := req.ValidateForTask(model.Wording{Commands: "fairmile saving"}); err != nil {
		return Request{}, err
	}
	return f.Prepare(ctx, query, req)
}

// Find plans the days of a prepared request. progress counts orders, and its calls don't overlap.
func (f Finder) Find(ctx context.Context, req Request, progress func(done, total int)) (Saving, error) {
	driven, err := f.load(ctx, req)
	if err != nil {
		return Saving{}, err
	}
	days := driven.days
	search := planning.NewSearch(req.Options, driven.run.Settings, f.Threads)
	orders := 0
	for _, day := range days {
		orders += len(day.Orders)
	}
	search.Progress = func(state planning.Progress) { progress(int(state.Done*float64(orders)), orders) }

	replanned := make([]replannedDay, len(days))
	err = planning.EachDay(ctx, days, search, func(ctx context.Context, i int, search planning.Search) error {
		network, err := f.network(ctx, days[i], driven.run.Settings)
		if err != nil {
			return err
		}
		replanned[i], err = replan(ctx, days[i], network, search)
		search.Progress(planning.Progress{Done: 1})
		return err
	})
	if err != nil {
		return Saving{}, err
	}
	return newSaving(driven, replanned, search)
}

// network finds a day's legs in the source that its routes were costed by.
func (f Finder) network(ctx context.Context, day planning.Day, settings model.Settings) (*roads.Network, error) {
	resolver := roads.Resolver{Circuity: settings.Circuity, Router: f.Router, Known: f.Store}
	area := day.Area()
	if day.Distances.Kind == model.FromMatrix {
		var err error
		if resolver.Matrix, err = f.Store.MatrixAmong(ctx, day.Distances.Matrix, area.IDs()); err != nil {
			return nil, err
		}
	}
	return resolver.Network(ctx, area)
}
