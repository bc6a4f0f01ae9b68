package runs

import (
	"context"
	"errors"

	"fairmile/internal/plan"
	"fairmile/internal/store"
)

// State is how a week's figures stand against its routes and rates.
type State string

// The states of a week.
const (
	// Changed weeks have no run of their latest routes and rates. The schedule computes them.
	Changed State = "changed"
	// Unpriced weeks have a route that no rate card fits.
	Unpriced   State = "unpriced"
	Running    State = "running"
	Incomplete State = "incomplete"
	Current    State = "current"
)

// Week is a week's latest revision and latest run.
type Week struct {
	Week     plan.Week   `json:"week"`
	Revision int         `json:"revision"`
	Routes   int         `json:"routes"`
	Stops    int         `json:"stops"`
	State    State       `json:"state" enum:"changed,unpriced,running,incomplete,current"`
	Run      int64       `json:"run,omitempty"`
	Amount   plan.Amount `json:"amount,omitempty" doc:"The week's cost in that run, once finished."`
	Currency string      `json:"currency,omitempty"`
	Problem  string      `json:"problem,omitempty" doc:"Why the week is unpriced."`
}

// Weeks lists the weeks that have routes, oldest first.
func Weeks(ctx context.Context, s *store.Store, p store.Paging) (store.Page[Week], error) {
	revisions, err := s.LatestRevisions(ctx, p)
	if err != nil {
		return store.Page[Week]{}, err
	}
	page := store.Page[Week]{Items: make([]Week, len(revisions.Items)), Next: revisions.Next}
	for i, revision := range revisions.Items {
		if page.Items[i], err = weekOf(ctx, s, revision); err != nil {
			return store.Page[Week]{}, err
		}
	}
	return page, nil
}

func weekOf(ctx context.Context, s *store.Store, revision store.Revision) (Week, error) {
	week := Week{Week: revision.Week, Revision: revision.Number, Routes: revision.Routes, Stops: revision.Stops}
	latest, err := s.LatestRun(ctx, revision.Week)
	if err != nil && !errors.Is(err, plan.ErrNotFound) {
		return Week{}, err
	}
	if week.Run = latest.ID; latest.Status == store.Finished {
		week.Amount, week.Currency = latest.Amount, latest.Currency
	}

	switch priced, err := price(ctx, s, revision); {
	case errors.Is(err, plan.ErrInvalid):
		week.State, week.Problem = Unpriced, err.Error()
	case err != nil:
		return Week{}, err
	case !upToDate(latest, priced.Inputs):
		week.State = Changed
	case latest.Status == store.Running:
		week.State = Running
	case !latest.Complete:
		week.State = Incomplete
	default:
		week.State = Current
	}
	return week, nil
}
