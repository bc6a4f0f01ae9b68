package audit

import (
	"context"
	"math"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
)

// Cause is a reason for a change in cost.
type Cause string

// The causes. docs/audit.md says what each covers.
const (
	Visits     Cause = "visits"
	Rates      Cause = "rates"
	Service    Cause = "service"
	Neighbours Cause = "neighbours"
	Distances  Cause = "distances"
	Detour     Cause = "detour"
	Adjustment Cause = "adjustment"
	Method     Cause = "method"
)

// ExplainQuery asks why a subject's cost differs between two runs. Each side is one week or one run.
type ExplainQuery struct {
	store.Subject
	From, To Side
	KnownAt  time.Time
}

// Explanation splits a change in cost into causes that add up to it exactly.
type Explanation struct {
	FromWeek   model.Week   `json:"from_week"`
	ToWeek     model.Week   `json:"to_week"`
	FromRun    int64        `json:"from_run"`
	ToRun      int64        `json:"to_run"`
	Currency   string       `json:"currency"`
	FromAmount model.Amount `json:"from_amount"`
	ToAmount   model.Amount `json:"to_amount"`
	Change     model.Amount `json:"change"`
	Uncertainty
	Sentence string   `json:"sentence"`
	Parts    []Part   `json:"parts" nullable:"false" doc:"The causes that moved the cost, the largest first."`
	Warnings []string `json:"warnings,omitempty" doc:"The first few warnings of its routes on either side, and a count of the rest."`
}

// Part is what one cause did to the cost.
type Part struct {
	Cause  Cause        `json:"cause" enum:"visits,rates,service,neighbours,distances,detour,adjustment,method"`
	Amount model.Amount `json:"amount"`
	Uncertainty
	Details []string `json:"details" nullable:"false" doc:"What happened, the weightiest first."`

	amount model.Money
}

// Uncertainty says how much of a change could be the noise of sampling.
type Uncertainty struct {
	SamplingError       model.Amount `json:"sampling_error,omitempty" doc:"The half-width of the change's 95% interval, where it is an estimate."`
	WithinSamplingError bool         `json:"within_sampling_error,omitempty" doc:"The change can't be told from none."`
}

func uncertainty(change model.Money, noise float64, currency model.Currency) Uncertainty {
	if noise == 0 {
		return Uncertainty{}
	}
	bound := model.Money(math.Ceil(noise))
	return Uncertainty{SamplingError: currency.Format(bound), WithinSamplingError: -bound <= change && change <= bound}
}

// effect is what one cause did on one route.
type effect struct {
	cause  Cause
	amount model.Money
	// noise is the half-width of the amount's 95% interval.
	noise   float64
	details []string
}

// Explain finds the causes of a change by recomputing with one thing changed at a time.
func (a Auditor) Explain(ctx context.Context, q ExplainQuery) (Explanation, error) {
	before, err := loadService(ctx, a.Store.Reader, q, q.From, "from")
	if err != nil {
		return Explanation{}, err
	}
	after, err := loadService(ctx, a.Store.Reader, q, q.To, "to")
	if err != nil {
		return Explanation{}, err
	}
	currency, err := oneCurrency(before.run, after.run)
	if err != nil {
		return Explanation{}, err
	}

	pairs, effects := pairVisits(before, after)
	noise := 0.0
	for _, e := range effects {
		noise += e.noise
	}
	walked := make([][]effect, len(pairs))
	for _, pair := range pairs {
		noise += pair.noise()
	}
	err = parallel.Each(ctx, a.Solver.Threads, len(pairs), func(ctx context.Context, i int) (err error) {
		walked[i], err = pairs[i].walk(ctx, a.distances(), a.Solver)
		return err
	})
	if err != nil {
		return Explanation{}, err
	}
	for _, more := range walked {
		effects = append(effects, more...)
	}

	from, to := before.total(), after.total()
	e := Explanation{
		FromWeek: before.run.Week, ToWeek: after.run.Week, FromRun: before.run.ID, ToRun: after.run.ID, Currency: currency.Code,
		FromAmount: currency.Format(from), ToAmount: currency.Format(to), Change: currency.Format(to - from),
		Uncertainty: uncertainty(to-from, noise, currency), Parts: partsOf(effects, currency),
	}
	e.Warnings = append(after.warned(), before.warned()...).Describe()
	e.Sentence = sentence(to-from, e, currency)
	return e, nil
}
