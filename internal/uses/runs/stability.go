package runs

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Stability checks one route's stored shares against the core: those by a basis, or the run's own if that is empty.
func (c *Computer) Stability(ctx context.Context, run store.RunHead, date model.Date, routeID string, basis model.Basis) (model.Stability, error) {
	route, err := c.Store.RunRoute(ctx, run.ID, date, routeID)
	if err != nil {
		return model.Stability{}, err
	}
	splits, err := c.Store.SharesOf(ctx, run.ID, route.Key)
	if err != nil {
		return model.Stability{}, err
	}
	basis = cmp.Or(basis, run.Basis)
	i := slices.IndexFunc(splits, func(s store.Shares) bool { return s.Basis == basis })
	if i < 0 {
		return model.Stability{}, model.Errorf(model.ErrNotFound, "run %d has no shares by %s for route %q", run.ID, basis, routeID)
	}
	tasks, err := c.Store.RouteTasks(ctx, run.ID, []store.RouteKey{route.Key})
	if err != nil {
		return model.Stability{}, err
	}
	game, _, err := c.Game(ctx, tasks[0], run.Settings)
	if err != nil {
		return model.Stability{}, err
	}
	return game.Stability(ctx, splits[i].Shares, alloc.Resources{Memory: c.Memory})
}
