package store

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// sums are the columns of customer_totals after its key. They read a stop's own columns, its route r,
// that route's row rr of run_routes, and the stop's cost c. The same SQL fills the table
// and later verifies it, so a change to it needs a migration.
const sums = `
	count(*)::int AS stops, (count(*) - count(c.travel))::int AS unallocated_stops,
	coalesce(sum(c.travel), 0)::bigint AS travel, coalesce(sum(c.detour), 0)::bigint AS detour,
	coalesce(sum(c.vehicle), 0)::bigint AS vehicle, coalesce(sum(c.service), 0)::bigint AS service,
	coalesce(sum(c.adjustment), 0)::bigint AS adjustment,
	coalesce(sum(c.amount_low), 0)::bigint AS amount_low, coalesce(sum(c.amount_high), 0)::bigint AS amount_high,
	sum(quantity) AS quantity, sum(round(revenue, decimals)) AS revenue,
	count(revenue + c.amount) = count(*) AS has_margin,
	coalesce(bool_or(c.estimate), false) AS estimate, coalesce(bool_and(c.proven), false) AS proven,
	left(string_agg(DISTINCT ` + sourceName + `, ', '), 400) AS distances, -- an index's row is bounded
	(count(*) FILTER (WHERE rr.warnings IS NOT NULL))::int AS warned_stops,
	sum(round(goods, decimals)) FILTER (WHERE revenue IS NOT NULL) AS goods, count(revenue + goods)::int AS goods_stops,
	(count(*) FILTER (WHERE r.planned))::int AS planned_stops`

// sumRun works out the customer_totals of the run $1. OFFSET 0 keeps it going route by route.
const sumRun = `
	SELECT run.id, customer, ` + sums + `
	FROM runs run JOIN run_routes rr ON rr.run_id = run.id,
		LATERAL (SELECT distances, matrix_id, router, planned FROM routes WHERE id = rr.route_id OFFSET 0) r,
		LATERAL (
			SELECT customer, quantity, revenue, goods, a.*
			FROM stops LEFT JOIN (SELECT *, rr.estimate, rr.proven FROM allocations a WHERE (a.run_id, a.route_id) = (run.id, rr.route_id)) a USING (seq)
			WHERE stops.route_id = rr.route_id OFFSET 0
		) c
	WHERE run.id = $1 GROUP BY run.id, customer`

func (tx Tx) addTotals(ctx context.Context, runID int64) error {
	return tx.to(model.Compute).exec(ctx, `INSERT INTO customer_totals `+sumRun, planEachTime, runID)
}

// WrongTotals names up to limit customers whose stored totals in a finished run aren't the sums of their stops.
func (s *Reader) WrongTotals(ctx context.Context, runID int64, limit int) ([]string, error) {
	return all(ctx, s, pgx.RowTo[string], `
		SELECT customer FROM (`+sumRun+`) summed FULL JOIN (SELECT * FROM customer_totals WHERE run_id = $1) stored USING (customer)
		WHERE summed::text IS DISTINCT FROM stored::text ORDER BY customer LIMIT $2`, planEachTime, runID, limit)
}

// total is a subject's sums in one run.
type total struct {
	run                     int64
	stops, unallocatedStops int
	cost                    model.Components
	low, high               model.Money
	quantity                *decimal.Decimal
	revenue                 *model.Money
	// hasMargin is set where every stop has a revenue and a cost.
	hasMargin        bool
	estimate, proven bool
	distances        string
	warnedStops      int
	// goods are those of the goodsStops, which have both a revenue and goods in their files.
	goods      model.Money
	goodsStops int
	// plannedStops are on routes that were planned, not driven.
	plannedStops int
}

// plus adds up the totals of two merged customers in one run. It gives what [sums] would for all of their stops.
func (t total) plus(u total) total {
	if t.stops == 0 {
		return u
	}
	sum := total{
		run:              t.run,
		stops:            t.stops + u.stops,
		unallocatedStops: t.unallocatedStops + u.unallocatedStops,
		cost:             t.cost.Plus(u.cost),
		low:              t.low + u.low,
		high:             t.high + u.high,
		quantity:         cmp.Or(t.quantity, u.quantity),
		revenue:          cmp.Or(t.revenue, u.revenue),
		hasMargin:        t.hasMargin && u.hasMargin,
		estimate:         t.estimate || u.estimate,
		proven:           (t.proven || u.proven) && !t.hasUnprovenTour() && !u.hasUnprovenTour(),
		distances:        joinSources(t.distances, u.distances),
		warnedStops:      t.warnedStops + u.warnedStops,
		goods:            t.goods + u.goods,
		goodsStops:       t.goodsStops + u.goodsStops,
		plannedStops:     t.plannedStops + u.plannedStops,
	}
	if t.quantity != nil && u.quantity != nil {
		sum.quantity = new(t.quantity.Add(*u.quantity))
	}
	if t.revenue != nil && u.revenue != nil {
		sum.revenue = new(*t.revenue + *u.revenue)
	}
	return sum
}

// hasUnprovenTour is false for a total whose routes all failed, since those have no tour to prove.
func (t total) hasUnprovenTour() bool { return !t.proven && t.unallocatedStops < t.stops }

// joinSources joins two lists of where distances came from, and names each source once.
func joinSources(a, b string) string {
	if a == b {
		return a
	}
	sources := strings.Split(a+", "+b, ", ")
	slices.Sort(sources)
	return strings.Join(slices.Compact(sources), ", ")
}

// eachTotal reads a subject's totals in some runs. A customer's by each run's own basis are stored, and any others are summed now.
// Stored totals know nothing of merges, so a run may have one for each of the customer's ids.
func (s *Reader) eachTotal(ctx context.Context, own subjectStops, basis model.Basis, runs []int64, do func(total)) error {
	source := `SELECT * FROM (SELECT * FROM customer_totals s WHERE ` + own.condition() + ` OFFSET 0) in_every_run WHERE run_id = ANY(@runs)`
	if own.location != "" || basis != "" {
		source = `
			SELECT run.id AS run_id, ` + sums + ` FROM ` + stopsWithRuns + ` JOIN runs run ON run.id = run_id ` + stopCost + `
			WHERE ` + own.condition() + ` AND rr.run_id = ANY(@runs) GROUP BY run.id`
	}
	var t total
	return each(ctx, s, []any{
		&t.run, &t.stops, &t.unallocatedStops, (*int64)(&t.cost.Travel), (*int64)(&t.cost.Detour), (*int64)(&t.cost.Vehicle),
		(*int64)(&t.cost.Service), (*int64)(&t.cost.Adjustment), (*int64)(&t.low), (*int64)(&t.high),
		&t.quantity, &t.revenue, &t.hasMargin, &t.estimate, &t.proven, &t.distances, &t.warnedStops, (*int64)(&t.goods), &t.goodsStops,
		&t.plannedStops,
	}, func() { do(t) }, `
		SELECT run_id, stops, unallocated_stops, travel, detour, vehicle, service, adjustment, amount_low, amount_high,
			quantity::text,
			replace(revenue::text, '.', '')::bigint, -- in minor units, since it has exactly the currency's decimal places
			has_margin, estimate, proven, distances, warned_stops, coalesce(replace(goods::text, '.', '')::bigint, 0), goods_stops,
			planned_stops
		FROM (`+source+`) totals`, pgx.NamedArgs{"subject": own.ids(), "basis": string(basis), "runs": runs})
}
