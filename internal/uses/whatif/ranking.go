package whatif

import (
	"cmp"
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Ranking is prospects, the best first.
type Ranking struct {
	Week      model.Week `json:"week"`
	Run       int64      `json:"run"`
	Currency  string     `json:"currency"`
	Notes     []string   `json:"notes" nullable:"false"`
	Prospects []Ranked   `json:"prospects" nullable:"false"`
	Failed    []string   `json:"failed" nullable:"false" doc:"Why some prospects couldn't be priced."`
	Warnings  []string   `json:"warnings,omitempty" doc:"The first few prospects whose positions look wrong, and the first few warnings of the week's routes, each with a count of the rest."`
	Unpriced  []Unpriced `json:"unpriced,omitempty" doc:"The prospects that failed, each with its reason in plain words."`
	model.Freshness
	model.PlanMark
}

// Unpriced is a prospect that a ranking leaves out.
type Unpriced struct {
	Location string `json:"location"`
	Reason   string `json:"reason"`
}

// Ranked is one prospect, recruited alone.
type Ranked struct {
	Rank int `json:"rank"`
	Prices
	Relief         model.Amount `json:"relief" doc:"What its neighbours save in all."`
	CustomerRelief model.Amount `json:"customer_relief,omitempty" doc:"What the customer asked about saves."`
	Warnings       []string     `json:"warnings,omitempty" table:"-" doc:"What looks wrong about its position, and about the routes that it would join."`
	Terms
	// PlanMark is that of the week, whose routes were all tried.
	model.PlanMark `table:"-"`

	customerRelief model.Money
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
		Freshness: b.run.Freshness,
		PlanMark:  b.run.PlanMark,
	}
}

// Recheck has a ranking that was made earlier say whether it is outdated now.
func (r *Ranking) Recheck(ctx context.Context, s *store.Reader) error {
	outdated, err := s.FreshnessAndUse(ctx, r.Run)
	r.Freshness = outdated[r.Run]
	return err
}

func (r *Ranking) fail(p Prospect, err error) {
	r.Failed = append(r.Failed, err.Error())
	r.Unpriced = append(r.Unpriced, Unpriced{Location: p.Location, Reason: model.ForPages(err)})
}

// prospectNotes say what the figures and the order of a sorted ranking assume.
func (r *Ranking) prospectNotes(b *baseline, req RankRequest) []string {
	prospects := make([]Added, len(r.Prospects))
	standings := map[standing]bool{}
	for i, p := range r.Prospects {
		prospects[i] = Added{Prices: p.Prices, Terms: p.Terms}
		standings[req.standing(p)] = true
	}
	fleet, _ := b.fleet(req.Fleet)
	notes := slices.Concat(b.doorTimes.notes(prospects), sizeNotes(req.Prospects, fleet), ruledOutProspectNotes(prospects), wonSalesNotes(prospects))
	if standings[fullyKnown] && standings[lacksGoods] {
		notes = append(notes, "A margin before goods can't be compared with one after them, so the prospects without goods are ranked last.")
	}
	return notes
}

// sort puts the best prospect first and numbers them. The result doesn't depend on the order in which they were priced.
func (r *Ranking) sort(req RankRequest) {
	slices.Sort(r.Failed)
	slices.SortFunc(r.Unpriced, func(a, b Unpriced) int { return cmp.Compare(a.Location, b.Location) })
	slices.SortFunc(r.Prospects, func(a, b Ranked) int {
		return cmp.Or(
			cmp.Compare(req.standing(a), req.standing(b)),
			cmp.Compare(req.score(b), req.score(a)),
			cmp.Compare(a.costs.marginal, b.costs.marginal),
			cmp.Compare(a.Location, b.Location),
		)
	})
	for i := range r.Prospects {
		r.Prospects[i].Rank = i + 1
		r.Prospects[i].PlanMark = r.PlanMark
	}
}

// standing says how far a prospect's score can be set beside the others'. Only those of one standing are compared.
type standing int

const (
	fullyKnown standing = iota
	lacksGoods
	lacksRevenue
)

func (req RankRequest) standing(p Ranked) standing {
	byMargin := req.Customer == "" && req.By != "relief"
	switch {
	case byMargin && !p.sales.known():
		return lacksRevenue
	case byMargin && !p.MarginKind.CountsAllGoods():
		return lacksGoods
	}
	return fullyKnown
}

// score is what a prospect is ranked by.
func (req RankRequest) score(p Ranked) model.Money {
	switch {
	case req.Customer != "":
		return p.customerRelief
	case req.By == "relief":
		return p.costs.relief()
	case req.By == "fair-margin" && p.sales.known():
		return p.sales.marginAt(p.costs.fair)
	}
	return p.sales.marginAt(p.costs.marginal)
}
