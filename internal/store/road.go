package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Roads returns a road server's stored answers that start and end among the positions.
func (s *Reader) Roads(ctx context.Context, router string, among []model.Position) ([]model.Road, error) {
	// Pair by pair, because a depot has a leg to every customer.
	return all(ctx, s, func(row pgx.CollectableRow) (road model.Road, err error) {
		road.From.Frame, road.To.Frame = model.Geographic, model.Geographic
		err = row.Scan(&road.From.X, &road.From.Y, &road.To.X, &road.To.Y, &road.Reachable, &road.Km, &road.Minutes)
		return road, err
	}, `
		WITH places AS (SELECT DISTINCT * FROM unnest($2::float8[], $3::float8[]) p (lon, lat))
		SELECT a.lon, a.lat, b.lon, b.lat, km IS NOT NULL, coalesce(km, 0), coalesce(minutes, 0)
		FROM places a, places b, LATERAL (
			SELECT km, minutes FROM road_legs
			WHERE (router, from_lon, from_lat, to_lon, to_lat) = ($1, a.lon, a.lat, b.lon, b.lat) OFFSET 0
		) leg`, planEachTime, router,
		mapSlice(among, func(p model.Position) float64 { return p.X }), mapSlice(among, func(p model.Position) float64 { return p.Y }))
}

// AddRoads stores a road server's answers. Where a pair has one already, that one stays.
func (s *Store) AddRoads(ctx context.Context, router string, roads []model.Road) error {
	// In order of key, so that two workers with overlapping routes can't deadlock.
	return s.to(model.AskRoadServer).exec(ctx, `
		INSERT INTO road_legs
		SELECT $1, from_lon, from_lat, to_lon, to_lat, CASE WHEN reachable THEN km END, CASE WHEN reachable THEN minutes END
		FROM unnest($2::float8[], $3::float8[], $4::float8[], $5::float8[], $6::bool[], $7::float8[], $8::float8[])
			road (from_lon, from_lat, to_lon, to_lat, reachable, km, minutes)
		ORDER BY from_lon, from_lat, to_lon, to_lat
		ON CONFLICT DO NOTHING`, router,
		mapSlice(roads, func(r model.Road) float64 { return r.From.X }), mapSlice(roads, func(r model.Road) float64 { return r.From.Y }),
		mapSlice(roads, func(r model.Road) float64 { return r.To.X }), mapSlice(roads, func(r model.Road) float64 { return r.To.Y }),
		mapSlice(roads, func(r model.Road) bool { return r.Reachable }),
		mapSlice(roads, func(r model.Road) float64 { return r.Km }), mapSlice(roads, func(r model.Road) float64 { return r.Minutes }))
}
