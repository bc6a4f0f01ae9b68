package report

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/whatif"
)

const (
	maxTargetMargin = 99
	defaultWeeks    = 52
	maxWeeks        = 5*52 + 1
)

// Reporter makes reports.
type Reporter struct {
	Store *store.Store
	// Auditor explains how the cost changed, and Analyst prices the levers.
	Auditor audit.Auditor
	Analyst whatif.Analyst
	Threads int

	// TargetMargin and RuleOfThumb are the configured defaults.
	TargetMargin float64
	RuleOfThumb  model.Basis
}

// Request asks for a report on one customer. Zero values mean the defaults.
type Request struct {
	Customer string `json:"customer"`
	// Period may leave either end zero: it then ends with the latest computed week, and covers at most a year.
	Period model.Period `json:"period,omitzero"`
	// KnownAt, unless zero, gives the figures as they stood at that moment.
	KnownAt     time.Time `json:"known_at,omitzero"`
	ForCustomer bool      `json:"for_customer,omitempty"`
	// TargetMargin is in percent of revenue.
	TargetMargin float64 `json:"target_margin,omitempty"`
	// RuleOfThumb is how cost is split today. The default is by quantity, or else equally.
	RuleOfThumb model.Basis `json:"rule_of_thumb,omitempty"`
	// Fleet is filled in with the configured limits where the report was asked for, since a worker's settings may differ.
	Fleet *model.Fleet `json:"fleet,omitempty"`
}

// Prepare checks a request and fills in its defaults, so that it can wait in a queue without failing late.
func (rep Reporter) Prepare(ctx context.Context, req Request) (Request, error) {
	if _, err := rep.Store.Customer(ctx, req.Customer); err != nil {
		return Request{}, err
	}
	req, _, err := rep.prepare(ctx, req)
	return req, err
}

func (rep Reporter) prepare(ctx context.Context, req Request) (Request, span, error) {
	target, err := rep.targetMargin(req.TargetMargin)
	if err != nil {
		return Request{}, span{}, err
	}
	req.TargetMargin = target
	req.Fleet = cmp.Or(req.Fleet, &rep.Analyst.Fleet)
	req.RuleOfThumb = cmp.Or(req.RuleOfThumb, rep.RuleOfThumb)
	if req.RuleOfThumb == model.Shapley {
		return Request{}, span{}, model.Errorf(model.ErrInvalid, "the Shapley value is no rule of thumb; name a proxy, such as quantity or equal")
	}
	covered, err := findSpan(ctx, rep.Store.Reader, req.Period, req.KnownAt)
	req.Period = covered.period
	return req, covered, err
}

func (rep Reporter) targetMargin(percent float64) (float64, error) {
	if !(percent >= 0 && percent <= maxTargetMargin) {
		return 0, model.Errorf(model.ErrInvalid, "the target margin is %v; it must be a percentage of revenue, above 0 and at most %d", percent, maxTargetMargin)
	}
	return cmp.Or(percent, rep.TargetMargin), nil
}

// Scope is what a report covers.
type Scope struct {
	From     model.Week `json:"from"`
	To       model.Week `json:"to"`
	AsOf     time.Time  `json:"as_of" doc:"When the newest of its runs finished."`
	Currency string     `json:"currency"`
}

// span is a period with the current runs of its weeks, of which there is at least one.
type span struct {
	period   model.Period
	runs     []store.Standing
	currency model.Currency
}

func findSpan(ctx context.Context, s *store.Reader, period model.Period, knownAt time.Time) (span, error) {
	runs, err := s.Standings(ctx, knownAt)
	switch {
	case err != nil:
		return span{}, err
	case len(runs) == 0 && !knownAt.IsZero():
		return span{}, model.Errorf(model.ErrNotFound, "no week had a finished run at %s", knownAt.Format(time.RFC3339))
	case len(runs) == 0:
		return span{}, model.Errorf(model.ErrNotFound, "no week has a finished run yet; import routes, and compute them with: fairmile run")
	}
	period = closeEnds(period, runs[0].Week, runs[len(runs)-1].Week)
	runs = slices.DeleteFunc(runs, func(run store.Standing) bool {
		return run.Week.Compare(period.First) < 0 || run.Week.Compare(period.Last) > 0
	})
	switch {
	case period.First.Compare(period.Last) > 0:
		return span{}, model.Errorf(model.ErrInvalid, "%s is after %s; swap from and to", period.First, period.Last)
	case period.Weeks() > maxWeeks:
		return span{}, model.Errorf(model.ErrInvalid, "%s is %d weeks, and a report covers at most %d", period, period.Weeks(), maxWeeks)
	case len(runs) == 0:
		return span{}, model.Errorf(model.ErrNotFound, "no week of %s has a finished run", period)
	}
	for _, run := range runs {
		if run.Money() != runs[0].Money() {
			return span{}, model.Errorf(model.ErrInvalid, "%s is in %s and %s in %s, which can't be added up; choose a period in one currency",
				runs[0].Week, runs[0].Currency, run.Week, run.Currency)
		}
	}
	return span{period, runs, runs[0].Money()}, nil
}

// closeEnds fills in the ends that a period leaves open, given the first and the last computed week.
func closeEnds(period model.Period, first, last model.Week) model.Period {
	if period.Last.IsZero() {
		period.Last = last
		if !period.First.IsZero() && period.First.Compare(last) > 0 {
			period.Last = period.First
		}
	}
	if period.First.IsZero() {
		period.First = period.Last.AddWeeks(1 - defaultWeeks)
		if period.First.Compare(first) < 0 && first.Compare(period.Last) <= 0 {
			period.First = first
		}
	}
	return period
}

func (s span) scope() Scope {
	newest := slices.MaxFunc(s.runs, func(a, b store.Standing) int { return a.EndedAt.Compare(*b.EndedAt) })
	return Scope{From: s.period.First, To: s.period.Last, AsOf: newest.EndedAt.UTC(), Currency: s.currency.Code}
}

func runIDs(runs []store.Standing) []int64 {
	ids := make([]int64, len(runs))
	for i, run := range runs {
		ids[i] = run.ID
	}
	return ids
}
