package store

import (
	"context"
	"math"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Holding says that a location belongs to a customer, or once did. The customer is as stored, and follows no merge.
type Holding struct {
	Customer, Location string
	// Since is the date of the first route that said so. It is today's if only a list of locations has.
	Since model.Date
	// Order is lower for what was imported earlier.
	Order int64
	// Position is where the location is today.
	Position model.Position
	// Gone is set if only withdrawn or replaced routes had the customer, and no week shows its figures any more.
	Gone bool
	// TakenBack is set if only such routes gave this location to the customer.
	TakenBack bool
}

// Holdings lists every location with each customer that it has had, in no order.
func (s *Reader) Holdings(ctx context.Context) ([]Holding, error) {
	return all(ctx, s, func(row pgx.CollectableRow) (h Holding, err error) {
		err = row.Scan(&h.Customer, &h.Location, &h.Since, &h.Order, &h.Position.Frame, &h.Position.X, &h.Position.Y, &h.Gone, &h.TakenBack)
		return h, err
	}, `
		WITH standing AS MATERIALIZED (
			SELECT id FROM latest_revisions UNION SELECT revision_id FROM runs JOIN current_runs('infinity') ON run_id = id
		), said AS (
			-- Only a pairing whose first route no longer stands needs a search of its customer's stops.
			SELECT location, customer, first_route, coalesce(kept.route_id, (
				SELECT s.route_id FROM stops s
				WHERE s.customer = first.customer AND s.location = first.location AND s.route_id > first_route AND EXISTS (
					SELECT FROM revision_routes WHERE route_id = s.route_id AND revision_id = ANY(array(SELECT id FROM standing)) OFFSET 0)
				ORDER BY s.route_id LIMIT 1)) AS standing_route
			FROM location_customers first
				LEFT JOIN (SELECT DISTINCT route_id FROM revision_routes JOIN standing ON id = revision_id) kept ON route_id = first_route
			UNION ALL SELECT id, customer, NULL, NULL FROM locations WHERE customer IS NOT NULL AND NOT withdrawn
		), held AS (
			SELECT location, customer, coalesce(min(standing_route), min(first_route)) AS first_route,
				bool_and(first_route IS NOT NULL AND standing_route IS NULL) AS taken_back
			FROM said GROUP BY location, customer
		)
		SELECT held.customer, location, coalesce(r.date, current_date), coalesce(first_route, $1), frame, x, y,
			held.customer IN (
				SELECT id FROM customers c WHERE withdrawn AND NOT EXISTS (
					SELECT FROM customer_totals WHERE customer = c.id AND run_id IN (SELECT run_id FROM current_runs('infinity')) OFFSET 0)),
			taken_back
		FROM held JOIN locations l ON l.id = location LEFT JOIN routes r ON r.id = first_route`, planEachTime, math.MaxInt64)
}

// DismissedTwins lists the pairs of customers that a person has said are different. A pair's order means nothing.
func (s *Reader) DismissedTwins(ctx context.Context) ([]MergePair, error) {
	return all(ctx, s, pgx.RowToStructByPos[MergePair], `SELECT customer, other FROM dismissed_twins`)
}

// DismissTwins notes that the two customers of each pair are different.
func (tx Tx) DismissTwins(ctx context.Context, pairs []MergePair) error {
	return tx.to(model.Import).exec(ctx, `
		INSERT INTO dismissed_twins (customer, other, created_by)
		SELECT customer, other, $3 FROM unnest($1::text[], $2::text[]) pair (customer, other) ON CONFLICT DO NOTHING`,
		mapSlice(pairs, func(p MergePair) string { return min(p.From, p.Into) }),
		mapSlice(pairs, func(p MergePair) string { return max(p.From, p.Into) }), tx.who.Actor)
}
