package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Visit is what one route says about a location. A route says only where its depots are, and gives them no name or customer.
type Visit struct {
	model.Location
	Route RouteKey
	Date  model.Date
}

// AsDepot reports whether the route starts or ends at the location, rather than stops there.
func (v Visit) AsDepot() bool { return v.Customer == "" }

// LatestVisits returns, for each of some locations, its latest visit as a stop and its latest as a depot.
// Only the routes that weeks have today count. The visits are in order of date, and then of import.
func (s *Reader) LatestVisits(ctx context.Context, ids []string) ([]Visit, error) {
	scan := func(row pgx.CollectableRow) (v Visit, err error) {
		err = row.Scan(&v.ID, &v.Name, &v.Customer, &v.Position.Frame, &v.Position.X, &v.Position.Y, &v.Route, &v.Date)
		return v, err
	}
	return all(ctx, s, scan, `
		WITH standing AS MATERIALIZED (
			SELECT id, date, start_location, start_frame, start_x, start_y, end_location, end_frame, end_x, end_y FROM standing_routes
		), as_stop AS (
			SELECT DISTINCT ON (location) location, name, customer, frame, x, y, id, date
			FROM stops JOIN standing ON id = route_id
			WHERE location = ANY($1) ORDER BY location, date DESC, id DESC
		), as_depot AS (
			SELECT DISTINCT ON (location) location, '', '', frame, x, y, id, date
			FROM standing, LATERAL (
				VALUES (start_location, start_frame, start_x, start_y), (end_location, end_frame, end_x, end_y)
			) depot (location, frame, x, y)
			WHERE location = ANY($1) ORDER BY location, date DESC, id DESC
		)
		SELECT * FROM as_stop UNION ALL SELECT * FROM as_depot ORDER BY date, id`, planEachTime, ids)
}

// LastVisits returns the date of the latest standing route through each of the given locations.
func (s *Reader) LastVisits(ctx context.Context, ids []string) (map[string]model.Date, error) {
	dates := map[string]model.Date{}
	if len(ids) == 0 {
		return dates, nil
	}
	visits, err := s.LatestVisits(ctx, ids)
	for _, visit := range visits {
		dates[visit.ID] = visit.Date
	}
	return dates, err
}

// WithdrawLocations takes locations out of every list. A later import that names one brings it back.
func (tx Tx) WithdrawLocations(ctx context.Context, ids []string) error {
	return tx.to(model.Import).exec(ctx, `UPDATE locations SET withdrawn = true WHERE id = ANY($1)`, planEachTime, ids)
}

// SettleCustomers decides anew which of some customers are withdrawn, and counts those that leave the lists.
// A customer stays while it has a location, a stop on a route that stands, or a person's word: a name, or a stated location.
func (tx Tx) SettleCustomers(ctx context.Context, ids []string) (withdrawn int, err error) {
	return one(ctx, tx.to(model.Import), pgx.RowTo[int], `
		WITH doubtful AS MATERIALIZED (
			SELECT id FROM customers WHERE id = ANY($1) AND (name = '' OR named_on IS NOT NULL)
			EXCEPT SELECT customer FROM locations WHERE NOT withdrawn
			EXCEPT SELECT customer FROM stated_locations
		), gone AS (
			SELECT id FROM doubtful
			EXCEPT SELECT customer FROM stops JOIN standing_routes r ON r.id = route_id WHERE customer IN (SELECT id FROM doubtful)
		), changed AS (
			UPDATE customers SET withdrawn = NOT withdrawn
			WHERE id = ANY($1) AND withdrawn <> (id IN (SELECT id FROM gone)) RETURNING withdrawn
		)
		SELECT count(*) FROM changed WHERE withdrawn`, planEachTime, ids)
}
