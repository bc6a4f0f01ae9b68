package runs

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// Distances finds the legs of stored routes. Each method also returns any notes on them.
type Distances struct {
	Store *store.Store
	// Router is asked for the legs that aren't stored yet. Without one, such a leg is an error.
	Router *roads.Router
}

// Known is where a road server's answers are kept.
func (d Distances) Known() roads.LegStore { return d.Store }

// Legs returns a route's legs as they are known today.
func (d Distances) Legs(ctx context.Context, route model.Route, settings model.Settings) (model.Legs, []string, error) {
	return d.legsFrom(ctx, d.Store, route, settings)
}

// LegsAsComputed returns a route's legs as some allocated routes knew them. It asks no road server, and uses only the
// late roads that those routes were computed with, so a road that has been found since doesn't change their figures.
func (d Distances) LegsAsComputed(ctx context.Context, route model.Route, settings model.Settings, tasks ...store.RouteTask) (model.Legs, []string, error) {
	d.Router = nil
	return d.legsFrom(ctx, asComputed{d.Store, tasks}, route, settings)
}

// RouteGame makes the game of one route of a run. An allocated route gets the legs that it was allocated with.
func (d Distances) RouteGame(ctx context.Context, task store.RouteTask, settings model.Settings) (*model.Game, error) {
	var legs model.Legs
	var err error
	if task.Allocated {
		legs, _, err = d.LegsAsComputed(ctx, task.Route, settings, task)
	} else {
		legs, _, err = d.Legs(ctx, task.Route, settings)
	}
	if err != nil {
		return nil, err
	}
	return model.NewGame(task.Route, legs, task.Card, settings.SpeedKmh)
}

func (d Distances) legsFrom(ctx context.Context, known roads.LegStore, route model.Route, settings model.Settings) (model.Legs, []string, error) {
	resolver := roads.Resolver{Circuity: settings.Circuity, Router: d.Router, Known: known}
	if route.Distances.Kind == model.FromMatrix {
		matrix, err := d.Store.MatrixFor(ctx, route.Distances.Matrix, route)
		if err != nil {
			return nil, nil, err
		}
		resolver.Matrix = matrix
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
