package store

import (
	"context"
	"slices"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// GameKey identifies a game within its run. It is the key of the game's first route, by date and id.
type GameKey int64

// NewGame is a game of a run that is being started.
type NewGame struct {
	Kind model.GameKind
	// Routes are in order of date and id, and there is at least one.
	Routes []PricedRoute
}

// Key identifies the game within its run.
func (g NewGame) Key() GameKey { return GameKey(g.Routes[0].Key) }

// Stops counts the stops of all its routes.
func (g NewGame) Stops() int {
	stops := 0
	for _, route := range g.Routes {
		stops += route.Stops
	}
	return stops
}

func (tx Tx) addGames(ctx context.Context, runID int64, games []NewGame) error {
	var routeRows, gameRows [][]any
	for _, game := range games {
		gameRows = append(gameRows, []any{runID, int64(game.Key()), string(game.Kind)})
		for _, route := range game.Routes {
			routeRows = append(routeRows, []any{runID, int64(route.Key), int64(game.Key()), route.Card.ID})
		}
	}
	conn := tx.to(model.Compute)
	if err := conn.copy(ctx, "run_routes", []string{"run_id", "route_id", "game_id", "rate_card_id"}, routeRows); err != nil {
		return err
	}
	return conn.copy(ctx, "games", []string{"run_id", "id", "kind"}, gameRows)
}

// GameHead is a stored game without its routes.
type GameHead struct {
	Key  GameKey
	Kind model.GameKind
	// Pending is set until the game has an outcome. Total and Sealed are empty until then.
	Pending bool
	// Failed is set if the outcome leaves the game's total unallocated.
	Failed bool
	Total  model.Components
	// Sealed is the digest that the outcome was stored with.
	Sealed []byte
}

// GameTask is a game of a run, with all that it takes to solve it.
type GameTask struct {
	GameHead
	// Routes are in order of date and id.
	Routes []RouteTask
}

// GameTasks loads some games of a run, in order of their first routes' date and id.
func (s *Reader) GameTasks(ctx context.Context, runID int64, keys []GameKey) ([]GameTask, error) {
	heads, routeKeys, err := s.gameHeads(ctx, runID, keys)
	if err != nil {
		return nil, err
	}
	routes, err := s.RouteTasks(ctx, runID, routeKeys)
	if err != nil {
		return nil, err
	}
	routesOf := map[GameKey][]RouteTask{}
	for _, route := range routes {
		routesOf[route.Game] = append(routesOf[route.Game], route)
	}
	return mapSlice(heads, func(head GameHead) GameTask { return GameTask{head, routesOf[head.Key]} }), nil
}

// GameRecord is a game as it is stored: what went in, and what came out.
type GameRecord struct {
	GameHead
	// Routes are in order of date and id, and have their alternatives.
	Routes []*Record
}

// GameRecords loads all of a run's games, in order of their first routes' date and id.
func (s *Reader) GameRecords(ctx context.Context, runID int64) ([]GameRecord, error) {
	keys, err := all(ctx, s, pgx.RowTo[GameKey], `SELECT id FROM games WHERE run_id = $1`, runID)
	if err != nil {
		return nil, err
	}
	heads, _, err := s.gameHeads(ctx, runID, keys)
	if err != nil {
		return nil, err
	}
	records, err := s.Records(ctx, runID, nil)
	if err != nil {
		return nil, err
	}
	if err := s.LoadAlternatives(ctx, runID, records); err != nil {
		return nil, err
	}
	routesOf := map[GameKey][]*Record{}
	for _, record := range records {
		routesOf[record.Game] = append(routesOf[record.Game], record)
	}
	return mapSlice(heads, func(head GameHead) GameRecord { return GameRecord{head, routesOf[head.Key]} }), nil
}

// Task returns what went into the game.
func (g GameRecord) Task() GameTask {
	return GameTask{g.GameHead, mapSlice(g.Routes, func(r *Record) RouteTask { return r.RouteTask })}
}

// SealHolds reports whether the game's outcome, as it stands, still has the digest that it was stored with.
func (g GameRecord) SealHolds(scheme DigestScheme) bool {
	routes := mapSlice(g.Routes, func(r *Record) sealedRoute {
		// Late alternatives have a seal of their own.
		prompt := slices.DeleteFunc(slices.Clone(r.Alternatives), func(a StoredAlternative) bool { return a.Late })
		return sealedRoute{split: r.Split, failed: r.Failure != "", alternatives: prompt, legsDigest: r.LegsDigest}
	})
	return gameDigest(scheme, g.Kind, g.Total, routes).Is(g.Sealed)
}

// gameHeads loads some games of a run, with the keys of all their routes.
func (s *Reader) gameHeads(ctx context.Context, runID int64, keys []GameKey) ([]GameHead, []RouteKey, error) {
	allRoutes := []RouteKey{}
	scan := func(row pgx.CollectableRow) (GameHead, error) {
		var g GameHead
		var routes []RouteKey
		err := row.Scan(&g.Key, &g.Kind, &g.Pending, &g.Failed, &g.Sealed, &routes,
			&g.Total.Travel, &g.Total.Detour, &g.Total.Vehicle, &g.Total.Service, &g.Total.Adjustment)
		allRoutes = append(allRoutes, routes...)
		return g, err
	}
	// OFFSET 0 keeps the query going game by game, whatever the statistics say.
	// A forged game may have no first route, and is listed all the same, for verify to find.
	heads, err := all(ctx, s, scan, `
		SELECT game.id, kind, status = 'pending', status = 'failed', digest,
			ARRAY(SELECT route_id FROM run_routes WHERE run_id = $1 AND game_id = game.id),
			travel, detour, vehicle, service, adjustment
		FROM unnest($2::bigint[]) wanted (key)
			CROSS JOIN LATERAL (SELECT * FROM games WHERE run_id = $1 AND id = key OFFSET 0) game
			LEFT JOIN LATERAL (SELECT date, name FROM routes WHERE id = key OFFSET 0) first_route ON true
		ORDER BY date, name`, runID, keys)
	return heads, allRoutes, err
}
