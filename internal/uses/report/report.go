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

	Pricing      *Pricing            `json:"pricing,omitempty"`
	Range        *NegotiatingRange   `json:"range,omitempty"`
	RulesOfThumb []RuleOfThumb       `json:"rules_of_thumb,omitempty" doc:"The one in use today first."`
	Peers        *PeerGroup          `json:"peers,omitempty"`
	Neighbours   []model.Coordinates `json:"neighbours,omitempty" doc:"The other stops on its routes in the latest week."`

	Caveats []string `json:"caveats" nullable:"false" doc:"What to know before relying on the figures."`
	Reliance
}

// builder holds what the parts of a report are made from.
type builder struct {
	Request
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

// Build makes a customer's report. progress, unless nil, is told of each step, by one goroutine at a time.
func (rep Reporter) Build(ctx context.Context, req Request, progress func(done, total int)) (Report, error) {
	req, covered, err := rep.prepare(ctx, req)
	if err != nil {
		return Report{}, err
	}
	b := &builder{
		Request:   req,
		coverage:  covered,
		store:     rep.Store.Reader,
		auditor:   rep.Auditor,
		analyst:   rep.Analyst,
		distances: runs.Distances{Store: rep.Store},
		threads:   rep.Threads,
	}
	b.analyst.Fleet = *req.Fleet
	name, err := b.store.DisplayName(ctx, req.Customer)
	if err != nil {
		return Report{}, err
	}

	// What the customer must not see is never worked out, so no format can show it.
	parts := []part{b.explainChange, b.priceFewerVisits, b.priceRecruiting, b.findDepots}
	if !req.ForCustomer {
		parts = append(parts, b.applyRules, b.findPeers, b.findNeighbours)
	}
	b.progress = parallel.NewProgress(len(b.runs)+len(parts), progress)
	if err := b.loadWeeks(ctx); err != nil {
		return Report{}, err
	}
	r := Report{
		Customer:    req.Customer,
		Name:        name,
		ForCustomer: req.ForCustomer,
		Scope:       b.scope(),
		Total:       figuresOf(b.total, b.currency),
		Weeks:       b.weekFigures(),
		Locations:   b.locationFigures(),
		Trend:       b.trend(),
	}
	if !req.ForCustomer {
		r.Pricing = pricingOf(b.total, b.TargetMargin, b.currency)
		r.Range = b.negotiatingRange()
		r.Levers.DropSize = b.dropSize()
	}
	err = b.each(ctx, len(parts), func(ctx context.Context, i int) error { return parts[i](ctx, &r) })
	if err != nil {
		return Report{}, err
	}
	r.Reliance = b.reliance()
	r.Caveats = b.caveats(r)
	return r, nil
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
