package runs

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Step is what an outdated week needs next.
type Step string

// The steps, in order. An open week is current as soon as its new run has finished.
const (
	// Compute is for a week that has no run of today's inputs.
	Compute Step = "compute"
	// Await is for a week whose new run is under way.
	Await Step = "await"
	// Restate is for a closed week whose new run has finished, or that was withdrawn and needs none.
	Restate Step = "restate"
)

// OutdatedWeek is a week whose figures aren't those of today's routes, rates and settings.
type OutdatedWeek struct {
	Week       model.Week    `json:"week"`
	Run        int64         `json:"run" doc:"The run whose figures the week shows."`
	OutdatedBy []model.Input `json:"outdated_by" enum:"routes,rates,settings" nullable:"false"`
	Closed     bool          `json:"closed"`
	Next       Step          `json:"next" enum:"compute,await,restate" doc:"What it needs next."`
	NewRun     int64         `json:"new_run,omitempty" doc:"Its run of today's inputs, once started. A withdrawn week gets none."`
	Routes     int           `json:"routes,omitempty" doc:"The routes of the new run."`
	RoutesDone int           `json:"routes_done,omitempty"`
}

// OutdatedWeeks lists the weeks whose figures are outdated, oldest first.
func OutdatedWeeks(ctx context.Context, s *store.Reader) ([]OutdatedWeek, error) {
	shown, err := s.OutdatedRuns(ctx)
	if err != nil {
		return nil, err
	}
	latestRuns := make([]int64, len(shown))
	for i, run := range shown {
		latestRuns[i] = run.Latest
	}
	freshness, err := s.Freshness(ctx, latestRuns...)
	if err != nil {
		return nil, err
	}

	weeks := make([]OutdatedWeek, len(shown))
	for i, run := range shown {
		weeks[i] = OutdatedWeek{Week: run.Week, Run: run.Run, OutdatedBy: run.OutdatedBy, Closed: run.Closed, Next: Compute}
		if run.Withdrawn {
			weeks[i].Next = Restate
			continue
		}
		if freshness[run.Latest].Outdated {
			continue
		}
		progress, err := s.Progress(ctx, run.Latest)
		if err != nil {
			return nil, err
		}
		weeks[i].follow(run.Latest, progress)
	}
	return weeks, nil
}

// follow notes how far a week's run of today's inputs has come.
func (w *OutdatedWeek) follow(newRun int64, progress store.Progress) {
	w.NewRun = newRun
	w.Routes = progress.Routes
	w.RoutesDone = progress.RoutesDone
	w.Next = Await
	if w.Closed && progress.Status == store.Finished {
		w.Next = Restate
	}
}

// StartOutdated starts a run of every week whose figures are outdated, and returns those with the ones already started.
// Each keeps the settings that were asked for its old run alone, unless overrides replace them.
// A closed week gets a run too, and shows it once it is restated.
// A week that can't be priced doesn't hold up the others: it is named in the error, which matches model.ErrInvalid.
func (r Runner) StartOutdated(ctx context.Context, overrides model.Overrides) ([]store.Run, error) {
	if err := r.Settings.With(overrides).Validate(); err != nil {
		return nil, err
	}
	shown, err := r.Store.OutdatedRuns(ctx)
	if err != nil {
		return nil, err
	}
	requests := make([]Request, len(shown))
	for i, old := range shown {
		kept, err := r.Store.RunOverrides(ctx, old.Run)
		if err != nil {
			return nil, err
		}
		requests[i] = Request{Week: old.Week, Overrides: overrides.Or(kept)}
	}
	return r.startEach(ctx, requests)
}
