package whatif

import (
	"cmp"
	"context"
	"errors"
	"math"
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
}

// Validate checks all that can be checked without a week.
func (req RankRequest) Validate() error {
	if len(req.Prospects) > MaxRanked {
		return model.Errorf(model.ErrTooLarge, "%d prospects are more than the %d that one ranking takes; split the list",
			len(req.Prospects), MaxRanked)
	}
	return cmp.Or(req.checkLegs(), checkProspects(req.Prospects))
}

// PrepareRanking completes a request for a finished run. It checks all that it can now, so that a queued task rarely fails later.
func (a Analyst) PrepareRanking(ctx context.Context, query store.RunQuery, req RankRequest) (RankRequest, error) {
	run, err := a.Store.FinishedRun(ctx, query)
	if err != nil {
		return RankRequest{}, err
	}
	req.Run = run.ID
	req.Fleet = a.Fleet
	return req, req.Validate()
}

// Ranking is prospects, the best first.
type Ranking struct {
	Week      model.Week `json:"week"`
	Run       int64      `json:"run"`
	Currency  string     `json:"currency"`
	Notes     []string   `json:"notes" nullable:"false"`
	Prospects []Ranked   `json:"prospects" nullable:"false"`
	Failed    []string   `json:"failed" nullable:"false" doc:"Why some prospects couldn't be priced."`
	Warnings  []string   `json:"warnings,omitempty" doc:"The first few warnings of the week's routes, and a count of the rest."`
}

// Ranked is one prospect, recruited alone.
type Ranked struct {
	Rank int `json:"rank"`
	Added
	Relief         model.Amount `json:"relief" doc:"What its neighbours save in all."`
	CustomerRelief model.Amount `json:"customer_relief,omitempty" doc:"What the customer asked about saves."`
	Warnings       []string     `json:"warnings,omitempty" table:"-" doc:"What looks wrong about the routes that it would join."`

	customerRelief model.Money
}

// Rank prices each prospect alone on its cheapest feasible routes. One that can't be priced doesn't stop the rest.
func (a Analyst) Rank(ctx context.Context, req RankRequest, progress func(done, total int)) (Ranking, error) {
	if err := req.Validate(); err != nil {
		return Ranking{}, err
	}
	b, err := a.baseline(ctx, store.RunQuery{ID: req.Run})
	if err != nil {
		return Ranking{}, err
	}
	if req.Customer != "" && !b.hasCustomer(req.Customer) {
		return Ranking{}, invalidf("customer", "%s didn't serve %q", b.run.Week, req.Customer)
	}

	fleet, fleetNotes := b.fleet(req.Fleet)
	ranking := newRanking(b, req, fleetNotes)
	var c changes
	for i, p := range req.Prospects {
		added, err := b.newAddition(prospectField(i, p), p, false)
		if err != nil {
			ranking.Failed = append(ranking.Failed, err.Error())
			continue
		}
		c.added = append(c.added, added)
	}
	if err := useStoredPositions(ctx, a.Store.Reader, c.added); err != nil {
		return Ranking{}, err
	}
	finder, err := a.newLegFinder(ctx, b, req.NewDistances, c.locationsToPlace(b))
	if err != nil {
		return Ranking{}, err
	}

	var mu sync.Mutex // guards ranking
	done := parallel.NewProgress(len(c.added), progress)
	err = parallel.Each(ctx, a.Solver.Threads, len(c.added), func(ctx context.Context, i int) error {
		defer done.Add(1)
		ranked, err := a.newDraft(b, finder, fleet, fleetNotes).priceAlone(ctx, c.added[i], req.Customer)
		mu.Lock()
		defer mu.Unlock()
		if errors.Is(err, model.ErrInvalid) {
			ranking.Failed = append(ranking.Failed, err.Error())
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
	return ranking, nil
}

// newRanking returns a ranking with its notes and no prospects yet.
func newRanking(b *baseline, req RankRequest, fleetNotes []string) Ranking {
	notes := append([]string{}, b.caveats()...)
	notes = append(notes, fleetNotes...)
	for _, notice := range req.Notices {
		notes = append(notes, notice.String())
	}
	return Ranking{
		Week:      b.run.Week,
		Run:       b.run.ID,
		Currency:  b.run.Currency,
		Notes:     notes,
		Prospects: []Ranked{},
		Failed:    []string{},
		Warnings:  b.run.Warnings,
	}
}

// sort puts the best prospect first and numbers them. The result doesn't depend on the order in which they were priced.
func (r *Ranking) sort(req RankRequest) {
	slices.Sort(r.Failed)
	slices.SortFunc(r.Prospects, func(a, b Ranked) int {
		return cmp.Or(
			cmp.Compare(req.score(b), req.score(a)),
			cmp.Compare(a.costs.marginal, b.costs.marginal),
			cmp.Compare(a.Location, b.Location),
		)
	})
	for i := range r.Prospects {
		r.Prospects[i].Rank = i + 1
	}
}

// score is what a prospect is ranked by. One without revenue has no margin, so by margin it comes last.
func (req RankRequest) score(p Ranked) model.Money {
	switch {
	case req.Customer != "":
		return p.customerRelief
	case req.By == "relief":
		return p.costs.relief()
	case p.revenue == nil:
		return math.MinInt64
	case req.By == "fair-margin":
		return p.marginOver(p.costs.fair)
	}
	return p.marginOver(p.costs.marginal)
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

	field := prospect.visits[0].field
	priced, err := d.price(ctx, additions)
	if err != nil {
		return nil, withField(field, err)
	}
	added, err := priced.describeAddition(ctx, prospect)
	if err != nil {
		return nil, withField(field, err)
	}
	ranked := &Ranked{
		Added:    added,
		Relief:   priced.currency.Format(added.costs.relief()),
		Warnings: d.warned.Describe(),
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
			if stop.Customer == customer && stop.ID != prospect.Location {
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
