package audit

import (
	"cmp"
	"context"
	"math"
	"slices"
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

	ID              string        `json:"id" doc:"The customer or the location. For a merged customer, it is the one that it is merged into."`
	Name            string        `json:"name" doc:"Its id, if it has no name."`
	OwnerChanges    []OwnerChange `json:"owner_changes,omitempty" doc:"Its locations that passed from one customer to another."`
	Notes           []string      `json:"notes,omitempty"`
	CausesEstimated bool          `json:"causes_estimated,omitempty" doc:"Another version computed the figures, so only the change as a whole is exact."`
	Staleness
	PlannedSides
}

// Part is what one cause did to the cost.
type Part struct {
	Cause  Cause        `json:"cause" enum:"visits,rates,service,neighbours,distances,detour,adjustment,method"`
	Amount model.Amount `json:"amount"`
	Uncertainty
	Details []string      `json:"details" nullable:"false" doc:"What happened, the weightiest first."`
	Rates   []ChangedRate `json:"rates,omitempty" doc:"Each rate that changed, once for each pair of cards, the weightiest pair first."`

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
	noise float64
	reason
	// otherVersion is set where the amount may hold a difference between this program's mathematics and a run's.
	otherVersion bool
}

// Explain finds the causes of a change by recomputing with one thing changed at a time.
func (a Auditor) Explain(ctx context.Context, q ExplainQuery) (Explanation, error) {
	s, err := a.Store.HoldMergesAt(ctx, q.KnownAt)
	if err != nil {
		return Explanation{}, err
	}
	subject, err := findSubject(ctx, s, q.Subject)
	if err != nil {
		return Explanation{}, err
	}
	q.Subject = subject.Subject
	before, err := loadSubjectRun(ctx, s, q, q.From, "from")
	if err != nil {
		return Explanation{}, err
	}
	after, err := loadSubjectRun(ctx, s, q, q.To, "to")
	if err != nil {
		return Explanation{}, err
	}
	currency, err := oneCurrency(before.run, after.run)
	if err != nil {
		return Explanation{}, err
	}

	names, err := loadNames(ctx, s, before, after)
	if err != nil {
		return Explanation{}, err
	}
	owners, err := findOwnerChanges(ctx, s, q.Subject, before, after, names)
	if err != nil {
		return Explanation{}, err
	}
	stale, staleNotes, err := StalenessOf(ctx, s, []store.RunHead{before.run, after.run})
	if err != nil {
		return Explanation{}, err
	}
	visits := matchVisits(before, after)
	effects, noise, err := a.effectsBetween(ctx, visits, names, subject.movingVisits(owners))
	if err != nil {
		return Explanation{}, err
	}

	from, to := before.total(), after.total()
	change := to - from
	planned := plannedSides(before.countStops(), after.countStops())
	if err := planned.countUnserved(ctx, s, q.Subject, []int64{before.run.ID}, []int64{after.run.ID}); err != nil {
		return Explanation{}, err
	}
	e := Explanation{
		FromWeek:     before.run.Week,
		ToWeek:       after.run.Week,
		FromRun:      before.run.ID,
		ToRun:        after.run.ID,
		Currency:     currency.Code,
		FromAmount:   currency.Format(from),
		ToAmount:     currency.Format(to),
		Change:       currency.Format(change),
		Uncertainty:  uncertainty(change, noise, currency),
		Parts:        partsOf(effects, currency),
		Warnings:     append(after.warned(), before.warned()...).Describe(),
		ID:           subject.id,
		Name:         subject.name,
		OwnerChanges: owners,
		Notes:        slices.Concat(subject.notes, staleNotes, planned.notes(), visits.windowNotes(names), versionNotes(effects)),
		Staleness:    stale,
		PlannedSides: planned,

		CausesEstimated: byOtherVersion(effects),
	}
	e.Sentence = sentence(change, e, currency)
	return e, nil
}

// effectsBetween lists what each cause did on each route, and returns the sampling error of the whole change.
func (a Auditor) effectsBetween(ctx context.Context, visits matching, n names, owners []OwnerChange) (effects []effect, noise float64, err error) {
	unmatched := visits.unmatchedEffects(n, owners)
	pairs := visits.routePairs(n)
	for _, e := range unmatched {
		noise += e.noise
	}
	for _, pair := range pairs {
		noise += pair.noise()
	}

	byPair := make([][]effect, len(pairs))
	err = parallel.Each(ctx, a.Solver.Threads, len(pairs), func(ctx context.Context, i int) (err error) {
		byPair[i], err = pairs[i].decompose(ctx, a.distances(), a.Solver)
		return err
	})
	if err != nil {
		return nil, 0, err
	}
	return append(unmatched, slices.Concat(byPair...)...), noise, nil
}

func byOtherVersion(effects []effect) bool {
	return slices.ContainsFunc(effects, func(e effect) bool { return e.otherVersion })
}

func versionNotes(effects []effect) []string {
	if !byOtherVersion(effects) {
		return nil
	}
	return []string{"These figures were computed by another version of Fairmile. The change is exact, but its split into causes is an estimate."}
}

// partsOf sums effects by cause, the largest first, and leaves out the causes that moved nothing.
func partsOf(effects []effect, currency model.Currency) []Part {
	// Sorting the effects puts each part's weightiest details first.
	slices.SortStableFunc(effects, func(a, b effect) int { return cmp.Compare(abs(b.amount), abs(a.amount)) })
	parts := []Part{}
	for _, cause := range []Cause{Visits, Rates, Service, Neighbours, Distances, Detour, Adjustment, Method} {
		if part := partFor(cause, effects, currency); part.amount != 0 {
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(abs(b.amount), abs(a.amount)) })
	return parts
}

func partFor(cause Cause, effects []effect, currency model.Currency) Part {
	part := Part{Cause: cause, Details: []string{}}
	noise := 0.0
	for _, e := range effects {
		if e.cause != cause || e.amount == 0 {
			continue
		}
		part.amount += e.amount
		noise += e.noise
		for _, detail := range e.details {
			if !slices.Contains(part.Details, detail) {
				part.Details = append(part.Details, detail)
			}
		}
		for _, rate := range e.rates {
			if !slices.ContainsFunc(part.Rates, rate.sameAs) {
				part.Rates = append(part.Rates, rate)
			}
		}
	}
	part.Amount = currency.Format(part.amount)
	part.Uncertainty = uncertainty(part.amount, noise, currency)
	return part
}

func abs(m model.Money) model.Money { return max(m, -m) }
