package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/plan"
)

// Spend is a customer's or a location's cost in some runs, and in some others.
type Spend struct {
	ID, Name           string
	From, To           plan.Money
	FromStops, ToStops int
	// Estimate is set where a share was sampled.
	Estimate bool
	// Incomplete is set where a stop is on a route that failed.
	Incomplete bool
}

// SpendQuery asks for the cost of everyone served in either of two sets of runs.
type SpendQuery struct {
	From, To   []int64
	ByLocation bool
	// Depot, unless empty, counts only the routes that start there.
	Depot string
}

// Spends answers a SpendQuery, in no order.
func (s *Store) Spends(ctx context.Context, q SpendQuery) ([]Spend, error) {
	subject, directory := "customer", "customers"
	if q.ByLocation {
		subject, directory = "location", "locations"
	}
	return all(ctx, s, func(row pgx.CollectableRow) (p Spend, err error) {
		err = row.Scan(&p.ID, &p.Name, (*int64)(&p.From), (*int64)(&p.To), &p.FromStops, &p.ToStops, &p.Estimate, &p.Incomplete)
		return p, err
	}, `
		SELECT id, coalesce(name, ''), spend.from_amount, spend.to_amount, from_stops, to_stops, estimate, incomplete
		FROM (
			SELECT s.`+subject+` AS id,
				coalesce(sum(amount) FILTER (WHERE run_id = ANY($1)), 0)::bigint AS from_amount,
				coalesce(sum(amount) FILTER (WHERE run_id = ANY($2)), 0)::bigint AS to_amount,
				count(*) FILTER (WHERE run_id = ANY($1)) AS from_stops,
				count(*) FILTER (WHERE run_id = ANY($2)) AS to_stops,
				bool_or(estimate) AS estimate,
				bool_or(amount IS NULL) AS incomplete
			FROM (
				SELECT run_id, route_id, estimate FROM run_routes JOIN routes ON id = route_id
				WHERE run_id = ANY($1::bigint[] || $2::bigint[]) AND $3 IN ('', start_location)
			) rr, LATERAL (
				SELECT customer, location, amount
				FROM stops LEFT JOIN (SELECT * FROM allocations a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id) a USING (seq)
				WHERE stops.route_id = rr.route_id
				OFFSET 0 -- route by route, whatever the statistics say: the tables hold years, and this is weeks
			) s
			GROUP BY 1
		) spend LEFT JOIN (SELECT id, name FROM `+directory+` WHERE name <> '') named USING (id)`, planEachTime, q.From, q.To, q.Depot)
}
