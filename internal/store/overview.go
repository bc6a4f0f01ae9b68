package store

import (
	"context"
	"math"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// CustomerCost is a customer's allocated stops in one run.
type CustomerCost struct {
	ID, Name string
	Stops    int
	Amount   model.Money
	// Earnings are those of the stops that have a revenue.
	Earnings model.Earnings
	Estimate bool
	// Warned is set where a stop is on a route with warnings.
	Warned bool
	// PlannedStops are on routes that were planned, not driven.
	PlannedStops int
}

// HasMargin reports whether every stop has a revenue.
func (c CustomerCost) HasMargin() bool { return c.Earnings.Drops == c.Stops }

// PerStop is the mean cost of a stop, rounded.
func (c CustomerCost) PerStop() model.Money {
	return model.Money(math.Round(float64(c.Amount) / float64(c.Stops)))
}

// TotalCost sums the stops, costs and earnings of some customers.
func TotalCost(customers []CustomerCost) CustomerCost {
	var total CustomerCost
	for _, c := range customers {
		total.Stops += c.Stops
		total.Amount += c.Amount
		total.Earnings = total.Earnings.Plus(c.Earnings)
	}
	return total
}

// CustomerCosts sums a run's allocations by whole customer, in no order.
func (s *Reader) CustomerCosts(ctx context.Context, run RunHead) ([]CustomerCost, error) {
	names, err := s.customerNames(ctx)
	if err != nil {
		return nil, err
	}
	return all(ctx, s, func(row pgx.CollectableRow) (c CustomerCost, err error) {
		targets := []any{&c.ID, &c.Stops, (*int64)(&c.Amount), &c.Estimate, &c.Warned, &c.PlannedStops}
		err = row.Scan(append(targets, earningsTargets(&c.Earnings)...)...)
		c.Earnings = s.countStated(c.Earnings)
		c.Name = names[c.ID]
		return c, err
	}, `
		SELECT `+wholeCustomer+`, count(*), sum(s.amount)::bigint, bool_or(estimate), bool_or(rr.warnings IS NOT NULL),
			count(*) FILTER (WHERE planned), `+earningsSums+`
		FROM run_routes rr, LATERAL (SELECT planned FROM routes WHERE id = rr.route_id OFFSET 0) r, `+stopsOfRunRoute+`
		WHERE run_id = @run AND status = 'allocated' GROUP BY 1`,
		planEachTime, pgx.NamedArgs{"run": run.ID, "decimals": run.Decimals, "goods_fraction": s.goodsFraction(), "merges_at": s.mergesAt})
}

// WeekCost is a week's cost in its current run.
type WeekCost struct {
	Week     model.Week   `json:"week"`
	Run      int64        `json:"run"`
	Amount   model.Amount `json:"amount"`
	Currency string       `json:"currency"`
	Closed   bool         `json:"closed"`
	model.PlanMark
}

// WeekCosts lists the cost of each week of a period that has a finished run, oldest first.
func (s *Reader) WeekCosts(ctx context.Context, period model.Period) ([]WeekCost, error) {
	return all(ctx, s, func(row pgx.CollectableRow) (c WeekCost, err error) {
		var plannedStops, stops int
		err = row.Scan(&c.Week, &c.Run, &c.Amount, &c.Currency, &c.Closed, &plannedStops, &stops)
		c.PlanMark = model.MarkPlanned(plannedStops, stops)
		return c, err
	}, `
		SELECT week, run_id, (SELECT major_units(sum(amount), decimals) FROM run_routes WHERE run_id = run.run_id), currency, closed,
			planned_stops, stops
		FROM current_runs('infinity') run,
			LATERAL (SELECT planned_stops, stops FROM runs JOIN revisions v ON v.id = revision_id WHERE runs.id = run.run_id) v
		WHERE week BETWEEN $1 AND $2 ORDER BY week`, period.First, period.Last)
}

// Trace is a route's way across the map: its start and then its stops, as first visited.
type Trace struct {
	Depot   string
	Frame   model.Frame
	X, Y    []float64
	Planned bool
}

// Traces lists those of a run's routes whose places all have positions.
func (s *Reader) Traces(ctx context.Context, runID int64) ([]Trace, error) {
	return all(ctx, s, pgx.RowToStructByPos[Trace], `
		SELECT start_location, start_frame, start_x || xs, start_y || ys, planned
		FROM run_routes JOIN routes r ON r.id = route_id, LATERAL (
			SELECT array_agg(x ORDER BY seq) AS xs, array_agg(y ORDER BY seq) AS ys, bool_and(frame = start_frame) AS whole
			FROM stops WHERE stops.route_id = r.id
		) s
		WHERE run_id = $1 AND start_frame <> '' AND whole ORDER BY date, name`, planEachTime, runID)
}
