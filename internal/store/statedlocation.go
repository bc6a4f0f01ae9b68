package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// StatedLocation is what a person said about a location other than through a route. What they left out is empty.
type StatedLocation struct {
	model.Location
	// AfterRoute is the last route that was stored by then.
	AfterRoute RouteKey
}

// StatedLocations lists what was stated about some locations, oldest first.
func (s *Reader) StatedLocations(ctx context.Context, ids []string) ([]StatedLocation, error) {
	scan := func(row pgx.CollectableRow) (l StatedLocation, err error) {
		err = row.Scan(&l.ID, &l.Name, &l.Customer, &l.Position.Frame, &l.Position.X, &l.Position.Y, &l.AfterRoute)
		return l, err
	}
	return all(ctx, s, scan, `
		SELECT location, name, customer, frame, x, y, after_route FROM stated_locations
		WHERE location = ANY($1) ORDER BY id`, planEachTime, ids)
}

// StateLocations keeps what a person says about stored locations. It drops each earlier statement
// that the new one covers in full, so that sending the same list every night doesn't grow the table.
func (tx Tx) StateLocations(ctx context.Context, locations []model.Location) error {
	return tx.to(model.Import).exec(ctx, `
		WITH said AS (SELECT * FROM `+unnestLocations+`),
		covered AS (
			DELETE FROM stated_locations old USING said
			WHERE old.location = said.id AND (old.name = '' OR said.name <> '')
				AND (old.customer = '' OR said.customer <> '') AND (old.frame = '' OR said.frame <> '')
		)
		INSERT INTO stated_locations (location, after_route, name, customer, frame, x, y)
		SELECT id, (SELECT coalesce(max(id), 0) FROM routes), name, customer, frame, x, y FROM said`,
		locationArgs(locations)...)
}
