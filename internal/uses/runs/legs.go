package runs

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// Legs returns a stored route's legs as they are known today, with any notes on them.
func (c *Computer) Legs(ctx context.Context, route model.Route, settings model.Settings) (model.Legs, []string, error) {
	return c.legsFrom(ctx, c.Store, route, settings)
}

// StoredLegs is Legs without asking a road server: a leg that it never gave is an error.
func (c *Computer) StoredLegs(ctx context.Context, route model.Route, settings model.Settings) (model.Legs, []string, error) {
	return c.cold().Legs(ctx, route, settings)
}

// LegsAsComputed is StoredLegs with only the late roads that some tasks were computed with.
// So a road that has been found since doesn't change the figures of their runs.
func (c *Computer) LegsAsComputed(ctx context.Context, route model.Route, settings model.Settings, tasks ...store.RouteTask) (model.Legs, []string, error) {
	return c.cold().legsFrom(ctx, asComputed{c.Store, tasks}, route, settings)
}

func (c *Computer) legsFrom(ctx context.Context, known roads.LegStore, route model.Route, settings model.Settings) (model.Legs, []string, error) {
	resolver := roads.Resolver{Circuity: settings.Circuity, Router: c.Router, Known: known}
	if route.Distances.Kind == model.FromMatrix {
		var err error
		if resolver.Matrix, err = c.Store.MatrixFor(ctx, route.Distances.Matrix, route); err != nil {
			return nil, nil, err
		}
	}
	return resolver.Legs(ctx, route)
}

// lateRoadRecorder notes the late roads that go into a route's legs, to be stored with its outcome.
type lateRoadRecorder struct {
	*store.Store
	used store.UsedRoads
}

// LateRoads keeps the last reading, which is the one that the legs are made from.
func (r *lateRoadRecorder) LateRoads(ctx context.Context, router string, among []model.Position) ([]model.Road, error) {
	late, err := r.Store.LateRoads(ctx, router, among)
	r.used = store.UsedRoads{Router: router, Roads: late}
	return late, err
}

// asComputed knows only the late roads that were stored with some tasks' outcomes.
type asComputed struct {
	*store.Store
	tasks []store.RouteTask
}

// LateRoads returns those that any of the tasks used.
func (a asComputed) LateRoads(ctx context.Context, router string, among []model.Position) ([]model.Road, error) {
	var late []model.Road
	for _, task := range a.tasks {
		used, err := a.LateRoadsOf(ctx, task, router, among)
		if err != nil {
			return nil, err
		}
		late = append(late, used...)
	}
	return late, nil
}
