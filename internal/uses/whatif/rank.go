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
		return model.Errorf(model.ErrTooLarge, "%d prospects are more than the %d that one ranking takes; split the list", len(req.Prospects), MaxRanked)
	}
	return cmp.Or(req.validate(), checkProspects(req.Prospects))
}

// PrepareRanking makes a request for a finished run, and refuses now whatever it can, rather than in a task that fails later.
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
	a.Fleet = req.Fleet
	if err := req.Validate(); err != nil {
		return Ranking{}, err
	}
	b, err := a.baseline(ctx, store.RunQuery{ID: req.Run})
	if err != nil {
		return Ranking{}, err
	}
	if _, served := b.totals[req.Customer]; req.Customer != "" && !served {
		return Ranking{}, invalidf("customer", "%s didn't serve %q", b.run.Week, req.Customer)
	}
	r := Ranking{Week: b.run.Week, Run: b.run.ID, Currency: b.run.Currency, Notes: append([]string{}, b.caveats()...), Prospects: []Ranked{}, Failed: []string{}}
	_, fleetNotes := b.fleet(a.Fleet)
	r.Notes = append(r.Notes, fleetNotes...)
	r.Warnings = b.run.Warnings
	for _, notice := range req.Notices {
		r.Notes = append(r.Notes, notice.String())
	}
	var wanted changes
	for i, p := range req.Prospects {
		if recruit, err := b.recruit(prospectField(i, p), p, false); err != nil {
			r.Failed = append(r.Failed, err.Error())
		} else {
			wanted.added = append(wanted.added, recruit)
		}
	}
	if err := locate(ctx, a.Store.Reader, wanted.added); err != nil {
		return Ranking{}, err
	}
	atlas, err := newAtlas(ctx, a.distances(), b, req.NewDistances, wanted.newcomers(b))
	if err != nil {
		return Ranking{}, err
	}

	var mu sync.Mutex
	weighed := parallel.NewProgress(len(wanted.added), progress)
	err = parallel.Each(ctx, a.Solver.Threads, len(wanted.added), func(ctx context.Context, i int) error {
		defer weighed.Add(1)
		ranked, err := a.newDraft(b, atlas).weigh(ctx, wanted.added[i], req.Customer)
		mu.Lock()
		defer mu.Unlock()
		if errors.Is(err, model.ErrInvalid) {
			r.Failed = append(r.Failed, err.Error())
			return nil
		}
		if ranked != nil {
			r.Prospects = append(r.Prospects, *ranked)
		}
		return err
	})
	if err != nil {
		return Ranking{}, err
	}

	slices.Sort(r.Failed)
	slices.SortFunc(r.Prospects, func(a, b Ranked) int {
		return cmp.Or(cmp.Compare(req.worth(b), req.worth(a)), cmp.Compare(a.marginal, b.marginal), cmp.Compare(a.Location, b.Location))
	})
	for i := range r.Prospects {
		r.Prospects[i].Rank = i + 1
	}
	return r, nil
}

// worth is what a prospect is ranked by. Without revenue there is no margin, and it comes last.
func (req RankRequest) worth(p Ranked) model.Money {
	switch {
	case req.Customer != "":
		return p.customerRelief
	case req.By == "relief":
		return p.fair - p.marginal
	case p.revenue == nil:
		return math.MinInt64
	case req.By == "fair-margin":
		return model.Earnings{Revenue: *p.revenue, Cost: p.fair}.Margin()
	}
	return model.Earnings{Revenue: *p.revenue, Cost: p.marginal}.Margin()
}

// weigh prices one prospect. It returns nil if there is a customer and the two share no route.
func (d *draft) weigh(ctx context.Context, r *recruit, customer string) (*Ranked, error) {
	if err := cmp.Or(context.Cause(ctx), d.add(ctx, []*recruit{r})); err != nil {
		return nil, err
	}
	shared := func(v *visit) bool {
		return slices.ContainsFunc(d.lines[v.line].route.Stops, func(s model.Stop) bool { return s.Customer == customer && s.ID != r.Location })
	}
	if customer != "" && !slices.ContainsFunc(r.visits, shared) {
		return nil, nil
	}
	s, err := d.settle(ctx, []*recruit{r})
	if err != nil {
		return nil, invalidIn(r.visits[0].field, err)
	}
	added, err := s.added(ctx, r)
	if err != nil {
		return nil, invalidIn(r.visits[0].field, err)
	}
	ranked := &Ranked{Added: added, Relief: s.currency.Format(added.fair - added.marginal), Warnings: d.warned.Describe()}
	if customer != "" {
		for _, stop := range s.stopChanges() {
			if stop.Customer == customer {
				ranked.customerRelief -= stop.change
			}
		}
		ranked.CustomerRelief = s.currency.Format(ranked.customerRelief)
	}
	return ranked, nil
}

// invalidIn says which field an error that is the user's to mend comes from.
func invalidIn(field string, err error) error {
	if errors.Is(err, model.ErrInvalid) {
		return invalidf(field, "%v", err)
	}
	return err
}
