package audit

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// StabilityQuery picks one route's shares in a finished run.
type StabilityQuery struct {
	Run   int64
	Route string
	// Date may be zero where the route's id alone settles it.
	Date model.Date
	// Basis is the run's own if it is empty.
	Basis model.Basis
}

// Stability checks a route's stored shares against the core.
func (a Auditor) Stability(ctx context.Context, q StabilityQuery) (model.Stability, error) {
	run, err := a.Store.FinishedRun(ctx, store.RunQuery{ID: q.Run})
	if err != nil {
		return model.Stability{}, err
	}
	route, err := a.Store.RunRoute(ctx, run.ID, q.Date, q.Route)
	if err != nil {
		return model.Stability{}, err
	}
	splits, err := a.Store.SharesOf(ctx, run.ID, route.Key)
	if err != nil {
		return model.Stability{}, err
	}
	basis := cmp.Or(q.Basis, run.Basis)
	i := slices.IndexFunc(splits, func(s store.Shares) bool { return s.Basis == basis })
	if i < 0 {
		return model.Stability{}, model.Errorf(model.ErrNotFound, "run %d has no shares by %s for route %q", run.ID, basis, q.Route)
	}

	tasks, err := a.Store.RouteTasks(ctx, run.ID, []store.RouteKey{route.Key})
	if err != nil {
		return model.Stability{}, err
	}
	game, err := a.distances().RouteGame(ctx, tasks[0], run.Settings)
	if err != nil {
		return model.Stability{}, err
	}
	stability, err := game.Stability(ctx, splits[i].Shares, alloc.Resources{Memory: a.Solver.Memory})
	stability.PlanMark = route.Mark()
	return stability, err
}
