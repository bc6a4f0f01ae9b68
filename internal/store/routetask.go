package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// RouteTask is a route of a run, with all that it takes to compute it.
type RouteTask struct {
	RunID int64
	Game  GameKey
	Key   RouteKey
	Route model.Route
	Card  model.RateCard
	// Pending is set until the route has an outcome.
	Pending bool
	// Allocated is set once the route has an outcome that isn't a failure.
	Allocated bool
	// Owed lists the costly methods still to be added.
	Owed []alloc.Method
}

// RouteTasks loads the given routes of a run, or all if keys is nil, by date and id.
func (s *Reader) RouteTasks(ctx context.Context, runID int64, keys []RouteKey) ([]RouteTask, error) {
	if keys == nil {
		// This is a query of its own so that Postgres can keep one plan for the next, which every job runs.
		everyKey, err := all(ctx, s, pgx.RowTo[RouteKey], `SELECT route_id FROM run_routes WHERE run_id = $1`, runID)
		if err != nil {
			return nil, err
		}
		keys = everyKey
	}
	tasks, err := all(ctx, s, func(row pgx.CollectableRow) (t RouteTask, err error) {
		t.RunID = runID
		err = row.Scan(&t.Key, &t.Game, &t.Card.ID, &t.Pending, &t.Allocated, &t.Owed, &t.Route.File, &t.Route.Row)
		return t, err
	}, `
		SELECT task.route_id, game_id, rate_card_id, status = 'pending', status = 'allocated',
			ARRAY(SELECT method FROM pending_alternatives WHERE run_id = $1 AND route_id = task.route_id ORDER BY method DESC), file, file_row
		FROM unnest($2::bigint[]) wanted (key), LATERAL (
			SELECT route_id, game_id, rate_card_id, status, file, file_row, date, name
			FROM run_routes JOIN revision_routes USING (route_id) JOIN routes ON id = route_id
			WHERE run_id = $1 AND route_id = key AND revision_id = (SELECT revision_id FROM runs WHERE id = $1) OFFSET 0
		) task
		ORDER BY date, name`, runID, keys)
	if err != nil {
		return nil, err
	}
	routes, err := s.Routes(ctx, mapSlice(tasks, func(t RouteTask) RouteKey { return t.Key }))
	if err != nil {
		return nil, err
	}

	cards := map[int64]model.RateCard{}
	for i, task := range tasks {
		if _, ok := cards[task.Card.ID]; !ok {
			card, err := s.RateCard(ctx, task.Card.ID)
			if err != nil {
				return nil, err
			}
			cards[card.ID] = card.Card()
		}
		route := *routes[task.Key]
		route.File = task.Route.File
		route.Row = task.Route.Row
		tasks[i].Route = route
		tasks[i].Card = cards[task.Card.ID]
	}
	return tasks, nil
}
