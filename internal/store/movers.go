package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Spend is a customer's or a location's cost in some runs, and in some others.
type Spend struct {
	ID, Name           string
	From, To           model.Money
	FromStops, ToStops int
	// FromPlanned and ToPlanned count those of the stops that are on planned routes.
	FromPlanned, ToPlanned int
	// Estimate is set where a share was sampled.
	Estimate bool
	// Incomplete is set where a stop is on a route that failed.
	Incomplete bool
	// Warned is set where a stop is on a route with warnings.
	Warned bool
}

// SpendQuery asks for the cost of everyone served in either of two sets of runs.
type SpendQuery struct {
	From, To   []int64
	ByLocation bool
	// Depot, unless empty, counts only the routes that start there.
	Depot string
}

// Spends answers a SpendQuery, in no order. It counts merged customers as one.
func (s *Reader) Spends(ctx context.Context, q SpendQuery) ([]Spend, error) {
	subject := wholeCustomer
	loadNames := s.customerNames
	if q.ByLocation {
		subject = "location"
		loadNames = s.locationNames
	}
	source := `
		SELECT run_id, ` + subject + `, 1, amount, estimate, amount IS NULL, warned, planned::int FROM (
			SELECT run_id, route_id, estimate, run_routes.warnings IS NOT NULL AS warned, planned FROM run_routes JOIN routes ON id = route_id
			WHERE run_id = ANY(@from::bigint[] || @to::bigint[]) AND @depot IN ('', start_location)
		) rr, ` + stopsOfRunRoute
	if !q.ByLocation && q.Depot == "" {
		source = `
			SELECT run_id, ` + subject + `, stops, travel + detour + vehicle + service + adjustment,
				estimate, unallocated_stops > 0, warned_stops > 0, planned_stops
			FROM customer_totals WHERE run_id = ANY(@from::bigint[] || @to::bigint[])`
	}
	names, err := loadNames(ctx)
	if err != nil {
		return nil, err
	}
	return all(ctx, s, func(row pgx.CollectableRow) (p Spend, err error) {
		err = row.Scan(&p.ID, (*int64)(&p.From), (*int64)(&p.To), &p.FromStops, &p.ToStops, &p.FromPlanned, &p.ToPlanned,
			&p.Estimate, &p.Incomplete, &p.Warned)
		p.Name = names[p.ID]
		return p, err
	}, `
		SELECT id,
			coalesce(sum(amount) FILTER (WHERE run_id = ANY(@from)), 0)::bigint, coalesce(sum(amount) FILTER (WHERE run_id = ANY(@to)), 0)::bigint,
			coalesce(sum(stops) FILTER (WHERE run_id = ANY(@from)), 0), coalesce(sum(stops) FILTER (WHERE run_id = ANY(@to)), 0),
			coalesce(sum(planned) FILTER (WHERE run_id = ANY(@from)), 0), coalesce(sum(planned) FILTER (WHERE run_id = ANY(@to)), 0),
			bool_or(estimate), bool_or(incomplete), bool_or(warned)
		FROM (`+source+`) source (run_id, id, stops, amount, estimate, incomplete, warned, planned)
		GROUP BY id`, planEachTime, pgx.NamedArgs{"from": q.From, "to": q.To, "depot": q.Depot, "merges_at": s.mergesAt})
}

// stopsOfRunRoute joins the route rr of a run to its stops s, whose amount is null if it failed.
// OFFSET 0 makes the planner go route by route. The tables hold years, and these questions are about a few weeks.
const stopsOfRunRoute = `LATERAL (
	SELECT customer, location, revenue, goods, amount
	FROM stops LEFT JOIN (SELECT * FROM allocations a WHERE a.run_id = rr.run_id AND a.route_id = rr.route_id) a USING (seq)
	WHERE stops.route_id = rr.route_id OFFSET 0
) s`

// locationNames maps the id of every location that has a name to that name.
func (s *Reader) locationNames(ctx context.Context) (map[string]string, error) {
	return s.pairs(ctx, `SELECT id, name FROM locations WHERE name <> ''`)
}
