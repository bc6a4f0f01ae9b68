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

// Has reports whether a stop is one of the subject's.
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
	// KnownAt, unless zero, gives the history as it stood at that moment.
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
	Margin           *model.Amount `json:"margin,omitempty" doc:"Revenue less amount, where every stop has both."`
	Currency         string        `json:"currency"`
	Estimate         bool          `json:"estimate" doc:"A share was sampled."`
	Closed           bool          `json:"closed" doc:"The run is the week's run of record."`
	Basis            model.Basis   `json:"basis" table:"-"`
	OptimalProven    bool          `json:"optimal_proven" table:"-"`
	Distances        string        `json:"distances" table:"-" doc:"Where the distances came from."`
	UnallocatedStops int           `json:"unallocated_stops" table:"-" doc:"Stops that the amount leaves out, because their route failed or lacks this basis."`
	WarnedStops      int           `json:"warned_stops" table:"-" doc:"Stops on routes that look wrong, or whose results do."`
	Warnings         []string      `json:"warnings,omitempty" table:"-" doc:"The first few of those routes' warnings, and a count of the rest."`
}

// stopsOutward joins stops s to their routes r, in each run rr that has them. OFFSET 0
// makes the planner start from one subject's few stops, and not from years of routes.
const stopsOutward = `stops s
	CROSS JOIN LATERAL (SELECT run_id, method, estimate, proven, warnings FROM run_routes WHERE route_id = s.route_id OFFSET 0) rr
	CROSS JOIN LATERAL (SELECT distances, matrix_id, router FROM routes WHERE id = s.route_id OFFSET 0) r`

// History lists the weeks in which a subject was served, oldest first.
func (s *Store) History(ctx context.Context, q HistoryQuery, p Paging) (Page[HistoryWeek], error) {
	if !q.From.IsZero() && !q.To.IsZero() && q.From.Compare(q.To) > 0 {
		return Page[HistoryWeek]{}, model.Errorf(model.ErrInvalid, "%s is after %s; swap from and to", q.From, q.To)
	}
	page, err := paginate(p, func(w HistoryWeek) string { return w.Week.String() }, func(after string, _ *int) ([]HistoryWeek, error) {
		return s.history(ctx, q, after)
	})
	if err == nil && len(page.Items) == 0 {
		_, _, err = s.subjectFilter(ctx, q.Subject)
	}
	return page, err
}

// history joins the weeks to the totals itself. The planner can't tell that both
// have a row a week, and would go through one of them for each row of the other.
func (s *Store) history(ctx context.Context, q HistoryQuery, after string) ([]HistoryWeek, error) {
	var (
		weeks    = []HistoryWeek{}
		decimals []int32
		head     HistoryWeek
		places   int32
	)
	err := each(ctx, s, []any{&head.Week, &head.Run, &head.Closed, &head.Currency, &places, &head.Basis}, func() {
		weeks = append(weeks, head)
		decimals = append(decimals, places)
	}, `
		SELECT week, run_id, closed, currency, decimals, coalesce(nullif(@basis, ''), basis) FROM current_runs(`+knownAt+`)
		WHERE week > @after AND week BETWEEN coalesce(@from, week) AND coalesce(@to, week) ORDER BY week`,
		pgx.NamedArgs{"basis": string(q.Basis), "from": q.From, "to": q.To, "known_at": nullIfZero(q.KnownAt), "after": after})
	if err != nil {
		return nil, err
	}

	runs := column(weeks, func(w HistoryWeek) int64 { return w.Run })
	err = s.eachTotal(ctx, q.Subject, q.Basis, runs, func(t total) {
		i := slices.Index(runs, t.run)
		weeks[i].fill(t, model.Currency{Code: weeks[i].Currency, Decimals: decimals[i]})
	})
	if err != nil {
		return nil, err
	}
	weeks = slices.DeleteFunc(weeks, func(w HistoryWeek) bool { return w.Stops == 0 })
	return weeks, s.addHistoryWarnings(ctx, q.Subject, weeks)
}

func (w *HistoryWeek) fill(t total, currency model.Currency) {
	w.Stops = t.stops
	w.UnallocatedStops = t.unallocatedStops
	w.Quantity = t.quantity
	w.Revenue = t.revenue
	w.Margin = t.margin
	w.Breakdown = currency.Breakdown(t.cost)
	w.AmountLow = currency.Format(t.low)
	w.AmountHigh = currency.Format(t.high)
	w.Estimate = t.estimate
	w.OptimalProven = t.proven
	w.Distances = t.distances
	w.WarnedStops = t.warnedStops
}

// subjectFilter checks that a subject exists, and returns the condition on stops s that finds it by @subject.
func (s *Store) subjectFilter(ctx context.Context, subject Subject) (filter, id string, err error) {
	if subject.Location != "" {
		_, err = s.Location(ctx, subject.Location)
	} else {
		_, err = s.Customer(ctx, subject.Customer)
	}
	filter, id = subject.filter()
	return filter, id, err
}

func (s Subject) filter() (condition, id string) {
	if s.Location != "" {
		return `s.location = @subject`, s.Location
	}
	return `s.customer = @subject`, s.Customer
}
