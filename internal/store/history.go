package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/plan"
)

// Subject is whose figures are asked for: a customer's or a location's.
type Subject struct {
	Customer, Location string
}

// Has reports whether a stop is one of the subject's.
func (s Subject) Has(stop plan.Stop) bool {
	if s.Location != "" {
		return stop.ID == s.Location
	}
	return stop.Customer == s.Customer
}

// HistoryQuery asks for a subject's cost week by week. Zero weeks leave that end open.
type HistoryQuery struct {
	Subject
	From, To plan.Week
	Basis    plan.Basis
	// KnownAt, unless zero, gives the history as it stood at that moment.
	KnownAt time.Time
}

// HistoryWeek is a subject's cost in one week's current run.
type HistoryWeek struct {
	Week     plan.Week        `json:"week"`
	Run      int64            `json:"run"`
	Stops    int              `json:"stops"`
	Quantity *decimal.Decimal `json:"quantity,omitempty"`
	plan.Breakdown
	// Routes that recur share their draws and so their errors, which is why the bounds are summed.
	AmountLow        plan.Amount  `json:"amount_low" doc:"The sum of the stops' lower 95% bounds."`
	AmountHigh       plan.Amount  `json:"amount_high" doc:"The sum of the stops' upper 95% bounds."`
	Revenue          *plan.Amount `json:"revenue,omitempty"`
	Margin           *plan.Amount `json:"margin,omitempty" doc:"Revenue less amount, where every stop has both."`
	Currency         string       `json:"currency"`
	Estimate         bool         `json:"estimate" doc:"A share was sampled."`
	Closed           bool         `json:"closed" doc:"The run is the week's run of record."`
	Basis            plan.Basis   `json:"basis" table:"-"`
	OptimalProven    bool         `json:"optimal_proven" table:"-"`
	Distances        string       `json:"distances" table:"-" doc:"Where the distances came from."`
	UnallocatedStops int          `json:"unallocated_stops" table:"-" doc:"Stops that the amount leaves out, because their route failed or lacks this basis."`
}

// stopsOutward joins stops s to their routes r, in each run rr that has them. OFFSET 0
// makes the planner start from one subject's few stops, and not from years of routes.
const stopsOutward = `stops s
	CROSS JOIN LATERAL (SELECT run_id, method, estimate, proven FROM run_routes WHERE route_id = s.route_id OFFSET 0) rr
	CROSS JOIN LATERAL (SELECT distances, matrix_id, router FROM routes WHERE id = s.route_id OFFSET 0) r`

// History lists the weeks in which a subject was served, oldest first.
func (s *Store) History(ctx context.Context, q HistoryQuery, p Paging) (Page[HistoryWeek], error) {
	filter, id, err := s.subjectFilter(ctx, q.Subject)
	if err != nil {
		return Page[HistoryWeek]{}, err
	}
	if !q.From.IsZero() && !q.To.IsZero() && q.From.Compare(q.To) > 0 {
		return Page[HistoryWeek]{}, plan.Errorf(plan.ErrInvalid, "%s is after %s; swap from and to", q.From, q.To)
	}
	return paginate(p, func(w HistoryWeek) string { return w.Week.String() }, func(after string, limit *int) ([]HistoryWeek, error) {
		return all(ctx, s, pgx.RowToStructByName[HistoryWeek], `
			WITH current AS (SELECT * FROM current_runs(`+knownAt+`))
			SELECT run.week, run.id AS run, run.id IN (SELECT run_id FROM current WHERE closed) AS closed,
				currency, coalesce(nullif(@basis, ''), run.basis) AS basis,
				count(*) AS stops, count(*) - count(c.amount) AS unallocated_stops, sum(quantity) AS quantity,
				major_units(coalesce(sum(c.travel), 0), decimals) AS travel,
				major_units(coalesce(sum(c.detour), 0), decimals) AS detour,
				major_units(coalesce(sum(c.vehicle), 0), decimals) AS vehicle,
				major_units(coalesce(sum(c.service), 0), decimals) AS service,
				major_units(coalesce(sum(c.adjustment), 0), decimals) AS adjustment,
				major_units(coalesce(sum(c.amount), 0), decimals) AS amount,
				major_units(coalesce(sum(amount_low), 0), decimals) AS amount_low,
				major_units(coalesce(sum(amount_high), 0), decimals) AS amount_high,
				sum(round(revenue, decimals))::text AS revenue,
				CASE WHEN count(revenue + c.amount) = count(*)
					THEN (sum(round(revenue, decimals)) - major_units(sum(c.amount), decimals)::numeric)::text END AS margin,
				coalesce(bool_or(c.estimate), false) AS estimate, coalesce(bool_and(c.proven), false) AS optimal_proven,
				string_agg(DISTINCT `+sourceName+`, ', ') AS distances
			FROM `+stopsOutward+` JOIN runs run ON run.id = run_id `+stopCost+`
			WHERE `+filter+` AND run.week > @after AND run.week BETWEEN coalesce(@from, run.week) AND coalesce(@to, run.week)
				AND rr.run_id = ANY(ARRAY(SELECT run_id FROM current)) -- as a join, it is worked out again for each stop
			GROUP BY run.id
			ORDER BY run.week LIMIT @limit`,
			pgx.NamedArgs{
				"subject": id, "basis": string(q.Basis), "from": q.From, "to": q.To, "known_at": nullIfZero(q.KnownAt),
				"after": after, "limit": limit,
			})
	})
}

// subjectFilter checks that a subject exists, and returns the condition on stops s that finds it by @subject.
func (s *Store) subjectFilter(ctx context.Context, subject Subject) (filter, id string, err error) {
	if subject.Location != "" {
		_, err = s.Location(ctx, subject.Location)
		return `s.location = @subject`, subject.Location, err
	}
	_, err = s.Customer(ctx, subject.Customer)
	return `s.customer = @subject`, subject.Customer, err
}
