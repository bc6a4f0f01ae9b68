// Package report makes the documents that people take into a negotiation: a
// report on one customer, and a ranking of all. Each is first a model, which is
// also its JSON, and is then written as a PDF, a workbook or a page.
package report

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

// Report is what one customer cost to serve over a period. A part is absent
// where the data can't support it, or where the customer must not see it.
type Report struct {
	Customer    string `json:"customer"`
	Name        string `json:"name"`
	ForCustomer bool   `json:"for_customer" doc:"The edition to hand over: nothing of other customers, of margins or of the negotiating range."`
	Scope

	Total     Figures           `json:"total"`
	Weeks     []WeekFigures     `json:"weeks" nullable:"false" doc:"Every week of the period, oldest first."`
	Locations []LocationFigures `json:"locations" nullable:"false" doc:"The costliest first."`
	Trend     *Trend            `json:"trend,omitempty"`
	Change    *CostChange       `json:"change,omitempty"`
	Levers    Levers            `json:"levers"`
	Depots    []model.Place     `json:"depots,omitempty"`

	Pricing      *Pricing            `json:"pricing,omitempty" doc:"Absent if the goods of only some drops are known."`
	Range        *NegotiatingRange   `json:"range,omitempty"`
	RulesOfThumb []RuleOfThumb       `json:"rules_of_thumb,omitempty" doc:"The one in use today first."`
	Peers        *PeerGroup          `json:"peers,omitempty"`
	Neighbours   []model.Coordinates `json:"neighbours,omitempty" doc:"The other stops on its routes in the latest week."`

	Caveats []string `json:"caveats" nullable:"false" doc:"What to know before relying on the figures."`
	Reliance

	Merged []string        `json:"merged,omitempty" doc:"The ids of the customers that are merged into this one, and that the figures include."`
	Year   *Year           `json:"year,omitempty" doc:"An extrapolation. Absent if no week with a delivery is whole."`
	Rates  []store.CardUse `json:"rates,omitempty" doc:"The cards that priced the customer's routes."`
}

// builder holds what the parts of a report are made from.
type builder struct {
	Request
	whole     store.WholeCustomer
	store     *store.Reader
	auditor   audit.Auditor
	analyst   whatif.Analyst
	distances runs.Distances
	threads   int
	coverage
	// weeks is indexed like the coverage's runs.
	weeks []servedWeek
	total store.Tally

	progress *parallel.Progress
}

// part works out one part of a report, and sets only that part.
type part func(context.Context, *Report) error

// newBuilder checks a request, and finds its customer and its runs.
func (rep Reporter) newBuilder(ctx context.Context, req Request) (*builder, error) {
	req, err := rep.withDefaults(req)
	if err != nil {
		return nil, err
	}
	if rep, err = rep.reading(ctx, req.KnownAt, req.GrossMargin); err != nil {
		return nil, err
	}
	whole, err := rep.Store.FindCustomer(ctx, req.Customer)
	if err != nil {
		return nil, err
	}
	covered, err := findCoverage(ctx, rep.Store.Reader, store.Subject{Customer: whole.ID}, req.Period, req.KnownAt)
	if err != nil {
		return nil, err
	}
	req.Customer = whole.ID
	req.Period = covered.period
	rep.Analyst.Fleet = *req.Fleet
	return &builder{
		Request:   req,
		whole:     whole,
		coverage:  covered,
		store:     rep.Store.Reader,
		auditor:   rep.Auditor,
		analyst:   rep.Analyst,
		distances: runs.Distances{Store: rep.Store},
		threads:   rep.Threads,
	}, nil
}

// Build makes a customer's report. progress, unless nil, is told of each step, by one goroutine at a time.
func (rep Reporter) Build(ctx context.Context, req Request, progress func(done, total int)) (Report, error) {
	b, err := rep.newBuilder(ctx, req)
	if err != nil {
		return Report{}, err
	}

	// What the customer must not see is never worked out, so no format can show it.
	parts := []part{b.explainChange, b.priceFewerVisits, b.priceFortnight, b.priceRecruiting, b.findDepots, b.findRates}
	if !b.ForCustomer {
		parts = append(parts, b.applyRules, b.findPeers, b.findNeighbours)
	}
	b.progress = parallel.NewProgress(len(b.runs)+len(parts), progress)
	if err := b.loadWeeks(ctx); err != nil {
		return Report{}, err
	}
	r := b.sums()
	r.Company = rep.Company
	err = b.each(ctx, len(parts), func(ctx context.Context, i int) error { return parts[i](ctx, &r) })
	if err != nil {
		return Report{}, err
	}
	otherOwners, err := b.findOtherOwners(ctx)
	if err != nil {
		return Report{}, err
	}
	r.Reliance = b.reliance(append(weekGaps(sourcesOf(r.Weeks)), otherOwners...))
	r.PlanCaveat = planCaveat(sourcesOf(r.Weeks), r.Total)
	r.Caveats = b.caveats(r)
	return r, nil
}

// sums starts a report with the parts that follow from its loaded weeks alone.
func (b *builder) sums() Report {
	r := Report{
		Customer:    b.Customer,
		Name:        b.whole.Name,
		Merged:      b.whole.Merged,
		ForCustomer: b.ForCustomer,
		Scope:       b.scope(b.total),
		Total:       figuresOf(b.total, b.currency),
		Weeks:       b.weekFigures(),
		Locations:   b.locationFigures(),
		Trend:       b.trend(),
		Year:        b.year(),
		Levers:      Levers{WeeksAYear: b.servedWeeksAYear()},
	}
	if !b.ForCustomer {
		r.Pricing = pricingOf(b.total, b.TargetMargin, b.currency)
		r.Range = b.negotiatingRange()
		r.Levers.DropSize = b.dropSize()
	}
	return r
}

func (b *builder) findRates(ctx context.Context, r *Report) (err error) {
	r.Rates, err = b.store.CardsUsed(ctx, runIDs(b.runs), b.whole.IDs()...)
	return err
}

// onlyOmitsPart reports whether an error should leave one part out of the report, rather than fail all of it.
func onlyOmitsPart(err error) bool {
	return model.IsUsersToMend(err) || errors.Is(err, roads.ErrUnavailable)
}

// each takes n steps side by side, and reports the progress.
func (b *builder) each(ctx context.Context, n int, step func(ctx context.Context, i int) error) error {
	return parallel.Each(ctx, b.threads, n, func(ctx context.Context, i int) error {
		if err := step(ctx, i); err != nil {
			return err
		}
		b.progress.Add(1)
		return nil
	})
}
