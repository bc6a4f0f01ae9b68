package runs

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// State is how a week's figures stand against its routes and rates.
type State string

// The states of a week.
const (
	// Changed weeks have no run of their latest routes and rates. The schedule computes them.
	Changed State = "changed"
	// Unpriced weeks have a route that no rate card fits.
	Unpriced State = "unpriced"
	// Running weeks have a run of their latest routes and rates under way.
	Running State = "running"
	// Incomplete weeks have such a run, finished, in which a route failed.
	Incomplete State = "incomplete"
	// Current weeks have such a run, with every route allocated.
	Current State = "current"
	// Closed weeks keep their run of record, and the schedule leaves them alone.
	Closed State = "closed"
	// Outdated weeks are closed, but their routes or rates have changed since. Only a restatement changes their figures.
	Outdated State = "closed-outdated"
)

// Week is a week's latest revision, and its run of record or else its latest run.
type Week struct {
	Week     model.Week   `json:"week"`
	Revision int          `json:"revision"`
	Routes   int          `json:"routes"`
	Stops    int          `json:"stops"`
	State    State        `json:"state" enum:"changed,unpriced,running,incomplete,current,closed,closed-outdated"`
	Run      int64        `json:"run,omitempty"`
	Amount   model.Amount `json:"amount,omitempty" doc:"The week's cost in that run, once finished."`
	Currency string       `json:"currency,omitempty"`
	Problem  string       `json:"problem,omitempty" doc:"Why the week is unpriced."`

	RoutesWarned int `json:"routes_warned" table:"-" doc:"Routes of that run that look wrong, or whose results do."`
	model.Freshness
	// PlanMark is that of the amount or, where there is none, of the routes.
	model.PlanMark
}

// Weeks lists the weeks that have routes or are closed, oldest first.
func Weeks(ctx context.Context, s *store.Reader, p store.Paging) (store.Page[Week], error) {
	revisions, err := s.LatestRevisions(ctx, p)
	if err != nil {
		return store.Page[Week]{}, err
	}
	page := store.Page[Week]{Items: make([]Week, len(revisions.Items)), Next: revisions.Next}
	for i, revision := range revisions.Items {
		if page.Items[i], err = WeekOf(ctx, s, revision); err != nil {
			return store.Page[Week]{}, err
		}
	}
	return page, nil
}

// WeekOf describes the week of a latest revision.
func WeekOf(ctx context.Context, s *store.Reader, revision store.Revision) (Week, error) {
	week := Week{Week: revision.Week, Revision: revision.Number, Routes: revision.Routes, Stops: revision.Stops}
	closing, err := s.Closing(ctx, revision.Week)
	if err != nil {
		return Week{}, err
	}
	var run store.Run
	if closing.ID != 0 {
		run, err = s.Run(ctx, closing.Run)
	} else {
		run, err = s.LatestRun(ctx, revision.Week)
	}
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return Week{}, err
	}
	week.Run = run.ID
	week.PlanMark = revision.Mark()
	if run.Status == store.Finished {
		week.Amount = run.Amount
		week.Currency = run.Currency
		week.RoutesWarned = run.RoutesWarned
		week.Freshness = run.Freshness
		week.PlanMark = run.PlanMark
	}

	priced, err := price(ctx, s, revision)
	if errors.Is(err, model.ErrInvalid) {
		week.Problem = err.Error()
	} else if err != nil {
		return Week{}, err
	}
	current := err == nil && priced.upToDate(run)
	switch {
	case closing.ID != 0 && current:
		week.State = Closed
	case closing.ID != 0:
		week.State = Outdated
	case err != nil:
		week.State = Unpriced
	case !current:
		week.State = Changed
	case run.Status == store.Running:
		week.State = Running
	case !run.Complete:
		week.State = Incomplete
	default:
		week.State = Current
	}
	return week, nil
}

// Latest returns a week's latest run, provided that it is of the week's latest routes and rates.
func Latest(ctx context.Context, s *store.Reader, week model.Week) (store.Run, error) {
	revision, err := s.RevisionToCompute(ctx, week)
	if err != nil {
		return store.Run{}, err
	}
	priced, err := price(ctx, s, revision)
	if err != nil {
		return store.Run{}, err
	}
	run, err := s.LatestRun(ctx, week)
	if errors.Is(err, model.ErrNotFound) || err == nil && !priced.inputs.Is(run.InputsDigest) {
		return store.Run{}, model.Errorf(model.ErrConflict, "%s has no run of its latest routes and rates; compute it %s", week, model.Wording{
			Commands: "with: fairmile run --week " + week.String(),
			Pages:    "on the week's page",
		})
	}
	return run, err
}
