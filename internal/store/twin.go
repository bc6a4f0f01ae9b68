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
}

// Holdings lists every location with each customer that it has had, in no order.
func (s *Reader) Holdings(ctx context.Context) ([]Holding, error) {
	return all(ctx, s, func(row pgx.CollectableRow) (h Holding, err error) {
		err = row.Scan(&h.Customer, &h.Location, &h.Since, &h.Order, &h.Position.Frame, &h.Position.X, &h.Position.Y, &h.Gone)
		return h, err
	}, `
		SELECT held.customer, location, coalesce(r.date, current_date), coalesce(first_route, $1), frame, x, y,
			held.customer IN (
				SELECT id FROM customers c WHERE withdrawn AND NOT EXISTS (
					SELECT FROM customer_totals WHERE customer = c.id AND run_id IN (SELECT run_id FROM current_runs('infinity')) OFFSET 0))
		FROM (
			SELECT location, customer, min(first_route) AS first_route FROM (
				SELECT location, customer, first_route FROM location_customers
				UNION ALL SELECT id, customer, NULL FROM locations WHERE customer IS NOT NULL AND NOT withdrawn
			) said GROUP BY location, customer
		) held JOIN locations l ON l.id = location LEFT JOIN routes r ON r.id = first_route`, planEachTime, math.MaxInt64)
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
