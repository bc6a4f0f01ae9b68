package store

import (
	"context"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Subject is whose figures are asked for: a customer's or a location's.
type Subject struct {
	Customer, Location string
}

// Has reports whether a stop is one of the subject's. It follows no merge, so both must name the whole customer.
func (s Subject) Has(stop model.Stop) bool {
	if s.Location != "" {
		return stop.ID == s.Location
	}
	return stop.Customer == s.Customer
}

// HistoryQuery asks for a subject's cost week by week. Zero weeks leave that end open.
type HistoryQuery struct {
	Subject
	From, To model.Week
	Basis    model.Basis
	// KnownAt, unless zero, gives the history as it stood at that moment, with the merges of that time.
	KnownAt time.Time
}

// HistoryWeek is a subject's cost in one week's current run.
type HistoryWeek struct {
	Week     model.Week       `json:"week"`
	Run      int64            `json:"run"`
	Stops    int              `json:"stops"`
	Quantity *decimal.Decimal `json:"quantity,omitempty"`
	model.Breakdown
	// Routes that recur share their draws and so their errors, which is why the bounds are summed.
	AmountLow        model.Amount  `json:"amount_low" doc:"The sum of the stops' lower 95% bounds."`
	AmountHigh       model.Amount  `json:"amount_high" doc:"The sum of the stops' upper 95% bounds."`
	Revenue          *model.Amount `json:"revenue,omitempty"`
	Margin           *model.Amount `json:"margin,omitempty" doc:"Revenue less the cost of goods less amount, where every stop has a revenue and an amount. See margin_kind."`
	Currency         string        `json:"currency"`
	Estimate         bool          `json:"estimate" doc:"A share was sampled."`
	Closed           bool          `json:"closed" doc:"The run is the week's run of record."`
	Basis            model.Basis   `json:"basis" table:"-"`
	OptimalProven    bool          `json:"optimal_proven" table:"-"`
	Distances        string        `json:"distances" table:"-" doc:"Where the distances came from."`
	UnallocatedStops int           `json:"unallocated_stops" table:"-" doc:"Stops that the amount leaves out, because their route failed or lacks this basis."`
	WarnedStops      int           `json:"warned_stops" table:"-" doc:"Stops on routes that look wrong, or whose results do."`
	Warnings         []string      `json:"warnings,omitempty" table:"-" doc:"The first few of those routes' warnings, and a count of the rest."`
	model.GoodsFigures
	model.Freshness
	model.PlanMark

	// Earnings lie behind the margin, and are zero where there is none.
	Earnings model.Earnings `json:"-"`
	currency model.Currency
}

// Money is the currency of the week's amounts.
func (w *HistoryWeek) Money() model.Currency { return w.currency }

func (w *HistoryWeek) setEarnings(e model.Earnings) {
	w.Earnings = e
	w.Margin = new(w.currency.Format(e.Margin()))
	w.GoodsFigures = w.currency.GoodsFigures(e)
}

// stopsWithRuns joins each stop s to its route r, and to that route's row rr in every run that has it.
// OFFSET 0 makes the planner start from one subject's few stops, and not from years of routes.
const stopsWithRuns = `stops s
	CROSS JOIN LATERAL (SELECT run_id, method, estimate, proven, warnings FROM run_routes WHERE route_id = s.route_id OFFSET 0) rr
	CROSS JOIN LATERAL (SELECT distances, matrix_id, router, planned FROM routes WHERE id = s.route_id OFFSET 0) r`

// History lists the weeks in which a subject was served, oldest first.
// For a customer that is merged, those are the weeks of the whole.
func (s *Reader) History(ctx context.Context, q HistoryQuery, p Paging) (Page[HistoryWeek], error) {
	if !q.From.IsZero() && !q.To.IsZero() && q.From.Compare(q.To) > 0 {
		return Page[HistoryWeek]{}, model.Errorf(model.ErrInvalid, "%s is after %s; swap from and to", q.From, q.To)
	}
	own, err := s.WithMergesAt(q.KnownAt).stopsOf(ctx, q.Subject)
	if err != nil {
		return Page[HistoryWeek]{}, err
	}
	return paginate(p, func(w HistoryWeek) string { return w.Week.String() }, func(after string, limit *int) ([]HistoryWeek, error) {
		return s.history(ctx, q, own, after, limit)
	})
}

// history lists the weeks after a given one in which the subject was served: at least limit of them, if there are so many.
func (s *Reader) history(ctx context.Context, q HistoryQuery, own subjectStops, after string, limit *int) ([]HistoryWeek, error) {
	runs, err := s.historyRuns(ctx, q, after)
	if err != nil {
		return nil, err
	}
	// The subject may not be served every week, so a page can need more runs than it has rows.
	batchSize := len(runs)
	if limit != nil {
		batchSize = 2 * *limit
	}
	weeks := []HistoryWeek{}
	for len(runs) > 0 && (limit == nil || len(weeks) < *limit) {
		batch := runs[:min(batchSize, len(runs))]
		served, err := s.servedWeeks(ctx, own, q.Basis, batch)
		if err != nil {
			return nil, err
		}
		weeks = append(weeks, served...)
		runs = runs[len(batch):]
		batchSize *= 2
	}
	if err := s.addStatedGoods(ctx, own, weeks); err != nil {
		return nil, err
	}
	if err := s.addHistoryFreshness(ctx, weeks); err != nil {
		return nil, err
	}
	if err := s.addHistoryUnserved(ctx, q, weeks); err != nil {
		return nil, err
	}
	return weeks, s.addHistoryWarnings(ctx, own, weeks)
}

// historyRun is a week's current run.
type historyRun struct {
	week     model.Week
	id       int64
	closed   bool
	currency model.Currency
	basis    model.Basis
}

func (s *Reader) historyRuns(ctx context.Context, q HistoryQuery, after string) ([]historyRun, error) {
	var runs []historyRun
	var run historyRun
	targets := []any{&run.week, &run.id, &run.closed, &run.currency.Code, &run.currency.Decimals, &run.basis}
	err := each(ctx, s, targets, func() { runs = append(runs, run) }, `
		SELECT week, run_id, closed, currency, decimals, coalesce(nullif(@basis, ''), basis) FROM current_runs(`+knownAt+`)
		WHERE week > @after AND week BETWEEN coalesce(@from, week) AND coalesce(@to, week) ORDER BY week`,
		pgx.NamedArgs{"basis": string(q.Basis), "from": q.From, "to": q.To, "known_at": nullIfZero(q.KnownAt), "after": after})
	return runs, err
}

// servedWeeks joins runs to the subject's totals. The join is here and not in SQL, because the planner can't tell
// that both sides have one row a week, and would scan one side for each row of the other.
func (s *Reader) servedWeeks(ctx context.Context, own subjectStops, basis model.Basis, runs []historyRun) ([]HistoryWeek, error) {
	ids := mapSlice(runs, func(run historyRun) int64 { return run.id })
	totals := make([]total, len(runs))
	err := s.eachTotal(ctx, own, basis, ids, func(t total) {
		i := slices.Index(ids, t.run)
		totals[i] = totals[i].plus(t)
	})
	weeks := make([]HistoryWeek, 0, len(runs))
	for i, t := range totals {
		if t.stops > 0 {
			weeks = append(weeks, historyWeek(runs[i], t))
		}
	}
	return weeks, err
}

func historyWeek(run historyRun, t total) HistoryWeek {
	week := HistoryWeek{
		Week:             run.week,
		Run:              run.id,
		Closed:           run.closed,
		Basis:            run.basis,
		Currency:         run.currency.Code,
		Stops:            t.stops,
		UnallocatedStops: t.unallocatedStops,
		WarnedStops:      t.warnedStops,
		Quantity:         t.quantity,
		Breakdown:        run.currency.Breakdown(t.cost),
		AmountLow:        run.currency.Format(t.low),
		AmountHigh:       run.currency.Format(t.high),
		Estimate:         t.estimate,
		OptimalProven:    t.proven,
		Distances:        t.distances,
		PlanMark:         model.MarkPlanned(t.plannedStops, t.stops),
		currency:         run.currency,
	}
	if t.revenue != nil {
		week.Revenue = new(run.currency.Format(*t.revenue))
	}
	if t.hasMargin {
		week.setEarnings(model.Earnings{Revenue: *t.revenue, Goods: t.goods, Cost: t.cost.Total(), Drops: t.stops, FiledDrops: t.goodsStops})
	}
	return week
}
