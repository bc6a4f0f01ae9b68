package whatif

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
)

// MaxRanked is the most prospects that one ranking takes.
const MaxRanked = 10_000

// RankRequest asks which prospects are worth most, each recruited alone.
type RankRequest struct {
	Run       int64      `json:"run"`
	Prospects []Prospect `json:"prospects"`
	// By is "margin", "fair-margin" or "relief".
	By string `json:"by"`
	// Customer, unless empty, ranks by relief to that customer, and lists only the prospects that share a route with it.
	Customer string `json:"customer"`
	NewDistances
	// Fleet is the configured limits where the ranking was asked for, since a worker's settings may differ.
	Fleet model.Fleet `json:"fleet"`
	// Notices are from reading the list, for the ranking to pass on.
	Notices []model.Problem `json:"notices"`
	// GrossMargin stands in for the goods of prospects that have none. It too is that of where the ranking was asked for.
	GrossMargin model.GrossMargin `json:"gross_margin,omitempty"`
}

// RankRequest asks to rank a scenario's prospects, each recruited alone. Its other changes play no part.
func (s Scenario) RankRequest(by, customer string) RankRequest {
	return RankRequest{Prospects: s.Add, NewDistances: s.NewDistances, GrossMargin: s.GrossMargin, By: by, Customer: customer}
}

// Validate checks all that can be checked without a week.
func (req RankRequest) Validate() error {
	if len(req.Prospects) > MaxRanked {
		return model.Errorf(model.ErrTooLarge, "%d prospects are more than the %d that one ranking takes; split the list",
			len(req.Prospects), MaxRanked)
	}
	return cmp.Or(req.GrossMargin.Check(), req.checkLegs(), checkProspects(req.Prospects))
}

// PrepareRanking completes a request for a finished run. It checks all that it can now, so that a queued task rarely fails later.
func (a Analyst) PrepareRanking(ctx context.Context, query store.RunQuery, req RankRequest) (RankRequest, error) {
	run, err := a.Store.FinishedRun(ctx, query)
	if err != nil {
		return RankRequest{}, err
	}
	req.Run = run.ID
	req.Fleet = a.Fleet
	req.GrossMargin = req.GrossMargin.Or(a.Store.GrossMargin())
	return req, req.Validate()
}

// Rank prices each prospect alone on its cheapest feasible routes. One that can't be priced doesn't stop the rest.
func (a Analyst) Rank(ctx context.Context, req RankRequest, progress func(done, total int)) (Ranking, error) {
	if err := req.Validate(); err != nil {
		return Ranking{}, err
	}
	b, err := a.baseline(ctx, store.RunQuery{ID: req.Run}, req.GrossMargin)
	if err != nil {
		return Ranking{}, err
	}
	if req.Customer, err = b.customerToRelieve(ctx, req.Customer); err != nil {
		return Ranking{}, err
	}

	fleet, fleetNotes := b.fleet(req.Fleet)
	ranking := newRanking(b, req, fleetNotes)
	var c changes
	for i, p := range req.Prospects {
		added, err := b.newAddition(prospectField(i, p), p, false)
		if err != nil {
			ranking.fail(p, err)
			continue
		}
		c.added = append(c.added, added)
	}
	if err := b.completeFromStore(ctx, c.added); err != nil {
		return Ranking{}, err
	}
	finder, err := a.newLegFinder(ctx, b, req.NewDistances, c.locationsToPlace(b))
	if err != nil {
		return Ranking{}, err
	}

	timetables := newSharedTimetables()
	var mu sync.Mutex // guards ranking
	done := parallel.NewProgress(len(c.added), progress)
	err = parallel.Each(ctx, a.Solver.Threads, len(c.added), func(ctx context.Context, i int) error {
		defer done.Add(1)
		draft := a.newDraft(b, finder, fleet, fleetNotes)
		draft.shared = timetables
		ranked, err := draft.priceAlone(ctx, c.added[i], req.Customer)
		mu.Lock()
		defer mu.Unlock()
		if errors.Is(err, model.ErrInvalid) {
			ranking.fail(c.added[i].Prospect, err)
			return nil
		}
		if ranked != nil {
			ranking.Prospects = append(ranking.Prospects, *ranked)
		}
		return err
	})
	if err != nil {
		return Ranking{}, err
	}
	ranking.sort(req)
	ranking.Notes = append(ranking.Notes, ranking.prospectNotes(b, req)...)
	ranking.Warnings = slices.Concat(b.territory.doubts(c.added), b.run.Warnings)
	return ranking, nil
}

// customerToRelieve returns the id of the customer that a ranking is for, which is empty if it is for none.
func (b *baseline) customerToRelieve(ctx context.Context, idOrName string) (string, error) {
	if idOrName == "" {
		return "", nil
	}
	f := field{path: "customer", label: "Customer"}
	id, err := b.customerCalled(ctx, idOrName)
	if errors.Is(err, errNotServed) {
		return "", f.invalidf("%s didn't serve %q", b.run.Week, idOrName)
	}
	return id, f.wrap(err)
}

// priceAlone adds one prospect to the week and prices it. It returns nil if a customer is given and the two share no route.
func (d *draftWeek) priceAlone(ctx context.Context, prospect *addition, customer string) (*Ranked, error) {
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	additions := []*addition{prospect}
	if err := d.add(ctx, additions); err != nil {
		return nil, err
	}
	if customer != "" && !d.sharesRoute(prospect, customer) {
		return nil, nil
	}

	priced, err := d.price(ctx, additions)
	if err != nil {
		return nil, prospect.field.wrap(err)
	}
	added, err := priced.describeAddition(ctx, prospect)
	if err != nil {
		return nil, prospect.field.wrap(err)
	}
	ranked := &Ranked{
		Prices:   added.Prices,
		Terms:    added.Terms,
		Relief:   priced.currency.Format(added.costs.relief()),
		Warnings: d.warned.Describe(),
	}
	if doubt := d.territory.doubt(prospect.place()); doubt != "" {
		ranked.Warnings = slices.Insert(ranked.Warnings, 0, doubt)
	}
	if customer != "" {
		ranked.customerRelief = priced.savingOf(customer)
		ranked.CustomerRelief = priced.currency.Format(ranked.customerRelief)
	}
	return ranked, nil
}

// sharesRoute reports whether a placed prospect is on a route with another location of the customer's.
func (d *draftWeek) sharesRoute(prospect *addition, customer string) bool {
	for _, v := range prospect.visits {
		for _, stop := range d.routes[v.routeIndex].Stops {
			if d.merges.ID(stop.Customer) == customer && stop.ID != prospect.Location {
				return true
			}
		}
	}
	return false
}

// savingOf returns how much less a customer's existing locations cost than in the baseline.
func (w *pricedWeek) savingOf(customer string) (saving model.Money) {
	for _, stop := range w.stopChanges() {
		if stop.Customer == customer {
			saving -= stop.change
		}
	}
	return saving
}
