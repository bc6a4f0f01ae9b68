package whatif

import (
	"cmp"
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// A replan reports its progress in percent. The search takes most of it, and splitting the routes' costs the rest.
const (
	progressTotal    = 100
	progressOfSearch = 95
)

// ReplanRequest asks what a scenario would do if the days that it affects were planned again.
type ReplanRequest struct {
	Run      int64            `json:"run"`
	Scenario Scenario         `json:"scenario"`
	Options  planning.Options `json:"options"`
	// Fleet is the configured limits where the replan was asked for, since a worker's settings may differ.
	Fleet model.Fleet `json:"fleet"`
}

// PrepareReplan makes a request for a finished run. It checks all that it quickly can, so that a queued task rarely fails later.
func (a Analyst) PrepareReplan(ctx context.Context, query store.RunQuery, s Scenario, options planning.Options) (ReplanRequest, error) {
	if err := options.Validate(); err != nil {
		return ReplanRequest{}, err
	}
	s.GrossMargin = s.GrossMargin.Or(a.Store.GrossMargin())
	d, _, err := a.startDraft(ctx, query, s, options)
	if err != nil {
		return ReplanRequest{}, err
	}
	if err := d.checkSomeDayBounded(); err != nil {
		return ReplanRequest{}, err
	}
	return ReplanRequest{Run: d.run.ID, Scenario: s, Options: options, Fleet: a.Fleet.Finite()}, nil
}

// PrepareReplanTask is [Analyst.PrepareReplan] for a request that others on the server would wait behind.
func (a Analyst) PrepareReplanTask(ctx context.Context, query store.RunQuery, s Scenario, options planning.Options) (ReplanRequest, error) {
	if err := options.ValidateForTask(model.Wording{Commands: "fairmile whatif --replan"}); err != nil {
		return ReplanRequest{}, err
	}
	return a.PrepareReplan(ctx, query, s, options)
}

// checkSomeDayBounded refuses a week of which no day could be planned again, whichever the scenario affects.
func (d *draftWeek) checkSomeDayBounded() error {
	var routes []model.Route
	for _, r := range d.routes {
		routes = append(routes, r.Route)
	}
	var first error
	for _, day := range planning.DaysOf(routes, d.fleet, func(model.Route) *model.RateCard { return nil }) {
		err := day.CheckBounded()
		if err == nil {
			return nil
		}
		first = cmp.Or(first, err)
	}
	return first
}

// Replan plans each day that a scenario affects twice, without its changes and with them, and compares the two plans.
// What a plan saves on the routes as driven is reported apart, and is no part of the change.
func (a Analyst) Replan(ctx context.Context, req ReplanRequest, progress func(done, total int)) (Outcome, error) {
	if err := req.Options.Validate(); err != nil {
		return Outcome{}, err
	}
	a.Fleet = req.Fleet
	d, c, err := a.startDraft(ctx, store.RunQuery{ID: req.Run}, req.Scenario, req.Options)
	if err != nil {
		return Outcome{}, err
	}
	// An ordinary what-if gives the planner its start, and says which visits can't be made at all.
	chosenDays := d.chooseDays(c.added)
	if _, err := d.apply(ctx, req.Scenario.Rates, c); err != nil {
		return Outcome{}, err
	}
	d.notes = chosenDays

	search := planning.NewSearch(req.Options, d.run.Settings, a.Solver.Threads)
	days := d.affectedDays()
	for i, day := range days {
		report := func(done float64) {
			progress(int(progressOfSearch*(float64(i)+done)/float64(len(days))), progressTotal)
		}
		if err := d.planDay(ctx, day, req.Scenario.Rates, exchange{search: search, progress: report}); err != nil {
			return Outcome{}, err
		}
	}
	progress(progressOfSearch, progressTotal)

	planned, err := d.replaceDays(ctx, days, req.Scenario.Rates, c)
	if err != nil {
		return Outcome{}, err
	}
	outcome, err := planned.outcome(ctx, c, search)
	progress(progressTotal, progressTotal)
	return outcome, err
}
