package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// CustomerCost is a customer's allocated stops in one run.
type CustomerCost struct {
	ID, Name string
	Stops    int
	Amount   model.Money
	// Revenue is nil unless every stop has one.
	Revenue  *model.Money
	Estimate bool
	// Warned is set where a stop is on a route with warnings.
	Warned bool
}

// CustomerCosts sums a run's allocations by customer, in no order.
func (s *Store) CustomerCosts(ctx context.Context, run RunHead) ([]CustomerCost, error) {
	names, err := s.names(ctx, "customers")
	if err != nil {
		return nil, err
	}
	return all(ctx, s, func(row pgx.CollectableRow) (c CustomerCost, err error) {
		err = row.Scan(&c.ID, &c.Stops, (*int64)(&c.Amount), &c.Revenue, &c.Estimate, &c.Warned)
		c.Name = names[c.ID]
		return c, err
	}, `
		SELECT customer, count(*), sum(s.amount)::bigint,
			CASE WHEN count(revenue) = count(*) THEN sum(round(revenue * power(10::numeric, $2::int)))::bigint END, bool_or(estimate),
			bool_or(warnings IS NOT NULL)
		FROM run_routes rr, `+routeByRoute+`
		WHERE run_id = $1 AND status = 'allocated' GROUP BY customer`, planEachTime, run.ID, run.Decimals)
}

// WeekCost is a week's cost in its current run.
type WeekCost struct {
	Week     model.Week   `json:"week"`
	Run      int64        `json:"run"`
	Amount   model.Amount `json:"amount"`
	Currency string       `json:"currency"`
	Closed   bool         `json:"closed"`
}

// WeekCosts lists the cost of each week of a period that has a finished run, oldest first.
func (s *Store) WeekCosts(ctx context.Context, period model.Period) ([]WeekCost, error) {
	return all(ctx, s, pgx.RowToStructByPos[WeekCost], `
		SELECT week, run_id, (SELECT major_units(sum(amount), decimals) FROM run_routes WHERE run_id = run.run_id), currency, closed
		FROM current_runs('infinity') run WHERE week BETWEEN $1 AND $2 ORDER BY week`, period.First, period.Last)
}

// Trace is a route's way across the map: its start and then its stops, as first visited.
type Trace struct {
	Depot string
	Frame model.Frame
	X, Y  []float64
}

// Traces lists those of a run's routes whose places all have positions.
func (s *Store) Traces(ctx context.Context, runID int64) ([]Trace, error) {
	return all(ctx, s, pgx.RowToStructByPos[Trace], `
		SELECT start_location, start_frame, start_x || xs, start_y || ys
		FROM run_routes JOIN routes r ON r.id = route_id, LATERAL (
			SELECT array_agg(x ORDER BY seq) AS xs, array_agg(y ORDER BY seq) AS ys, bool_and(frame = start_frame) AS whole
			FROM stops WHERE stops.route_id = r.id
		) s
		WHERE run_id = $1 AND start_frame <> '' AND whole ORDER BY date, name`, planEachTime, runID)
}
