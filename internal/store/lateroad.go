package store

import (
	"context"
	"fmt"

	"fairmile/internal/model"
)

// A late road is one that a road server found after it had answered that there was none.
// The first answer can't be replaced, because earlier runs rest on it. So late roads are
// further rows of road_legs, with a prefix before the router's name. No router's own name
// can be mistaken for one of these, since it starts with its engine.

// lateName is for every late road of a router.
func lateName(router string) string { return "late " + router }

// usedName is for the late roads that one route of one run was computed with.
func usedName(runID int64, route RouteKey, router string) string {
	return fmt.Sprintf("run %d route %d %s", runID, route, router)
}

// UsedRoads are the late roads that a route was computed with.
type UsedRoads struct {
	Router string
	Roads  []model.Road
}

// LateRoads returns a road server's late roads that start and end among the positions.
func (s *Reader) LateRoads(ctx context.Context, router string, among []model.Position) ([]model.Road, error) {
	return s.Roads(ctx, lateName(router), among)
}

// AddLateRoads stores a road server's late roads. Where a pair has one already, that one stays.
func (s *Store) AddLateRoads(ctx context.Context, router string, roads []model.Road) error {
	return s.AddRoads(ctx, lateName(router), roads)
}

// LateRoadsOf is LateRoads for only those that a task was computed with.
func (s *Reader) LateRoadsOf(ctx context.Context, task RouteTask, router string, among []model.Position) ([]model.Road, error) {
	return s.Roads(ctx, usedName(task.RunID, task.Key, router), among)
}

func (tx Tx) addUsedRoads(ctx context.Context, runID int64, outcomes []RouteOutcome) error {
	for _, o := range outcomes {
		used := o.LateRoads
		if len(used.Roads) == 0 {
			continue
		}
		if err := tx.AddRoads(ctx, usedName(runID, o.Route, used.Router), used.Roads); err != nil {
			return err
		}
	}
	return nil
}
