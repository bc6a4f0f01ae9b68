package report

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// PortfolioRequest asks for a ranking of all customers. Its fields are those of a [Request].
type PortfolioRequest struct {
	Period       model.Period      `json:"period,omitzero"`
	KnownAt      time.Time         `json:"known_at,omitzero"`
	TargetMargin float64           `json:"target_margin,omitempty"`
	GrossMargin  model.GrossMargin `json:"gross_margin,omitempty"`
}

// Portfolio is every customer of a period, ranked as candidates for renegotiation.
type Portfolio struct {
	Scope
	Total        Figures      `json:"total"`
	TargetMargin float64      `json:"target_margin,omitempty" doc:"In percent of revenue."`
	Shortfall    model.Amount `json:"shortfall,omitempty" doc:"The revenue that would lift every customer below the target to it."`
	BelowTarget  int          `json:"below_target"`
	Whale        *WhaleCurve  `json:"whale,omitempty"`
	Customers    []Candidate  `json:"customers" nullable:"false" doc:"First those below the target, by shortfall; then those above it, by margin in percent; then any without revenue or with goods missing, by excess cost."`
	Weeks        []WeekSource `json:"weeks" nullable:"false"`
	Caveats      []string     `json:"caveats" nullable:"false"`
	Reliance

	Year  *Year           `json:"year,omitempty" doc:"An extrapolation. Absent if no week is whole."`
	Rates []store.CardUse `json:"rates,omitempty" doc:"The cards that priced the routes."`
}

// Candidate is one customer of a portfolio.
type Candidate struct {
	Rank     int    `json:"rank"`
	Customer string `json:"customer"`
	Name     string `json:"name"`
	Figures
	Shortfall        model.Amount `json:"shortfall,omitempty" doc:"The further revenue that would reach the target margin. Negative is room to spare. Absent if its goods are missing while those of others are known. See margin_kind."`
	PriceChange      *float64     `json:"price_change,omitempty" doc:"The shortfall in percent of revenue."`
	ExcessCost       model.Amount `json:"excess_cost" doc:"Its cost less what the portfolio's mean cost per unit, or else per drop, would give."`
	CumulativeMargin model.Amount `json:"cumulative_margin,omitempty" table:"-" doc:"Its point on the whale curve."`

	Merged []string     `json:"merged,omitempty" table:"-" doc:"The ids of the customers that are merged into this one."`
	Year   *YearFigures `json:"year,omitempty" table:"-" doc:"Extrapolated from the same weeks as the portfolio's year."`
}

// WhaleCurve adds up the margins of the customers that have a shortfall, from the best to the worst.
type WhaleCurve struct {
	Cumulative []model.Amount `json:"cumulative" nullable:"false"`
	Profitable int            `json:"profitable" doc:"How many customers it takes to reach the peak."`
	Peak       model.Amount   `json:"peak"`
	Losing     int            `json:"losing" doc:"How many cost more than they earn."`
	Lost       model.Amount   `json:"lost" doc:"What those take off the peak."`
}

// Portfolio ranks all customers.
func (rep Reporter) Portfolio(ctx context.Context, req PortfolioRequest) (Portfolio, error) {
	target, err := rep.targetMargin(req.TargetMargin)
	if err = cmp.Or(err, req.GrossMargin.Check()); err != nil {
		return Portfolio{}, err
	}
	if rep, err = rep.reading(ctx, req.KnownAt, req.GrossMargin); err != nil {
		return Portfolio{}, err
	}
	s := rep.Store.Reader
	covered, err := findCoverage(ctx, s, store.Subject{}, req.Period, req.KnownAt)
	if err != nil {
		return Portfolio{}, err
	}
	accounts, err := s.Accounts(ctx, runIDs(covered.runs), covered.currency.Decimals)
	if err != nil {
		return Portfolio{}, err
	}
	if len(accounts) == 0 {
		return Portfolio{}, model.Errorf(model.ErrConflict,
			"every route of %s failed, so there is nobody to rank; %s", covered.period.InWords(), seeWhyRoutesFailed)
	}

	p := portfolioOf(covered, accounts, target)
	p.Company = rep.Company
	if p.Rates, err = s.CardsUsed(ctx, runIDs(covered.runs)); err != nil {
		return Portfolio{}, err
	}
	if err := p.addYear(ctx, s, covered, accounts); err != nil {
		return Portfolio{}, err
	}
	if err := p.addMerges(ctx, s); err != nil {
		return Portfolio{}, err
	}
	err = p.addCaveats(ctx, s, covered.runs, tallyOfAccounts(accounts))
	return p, err
}

func tallyOfAccounts(accounts []store.Account) (sum store.Tally) {
	for _, account := range accounts {
		sum.Add(account.Tally)
	}
	return sum
}

func portfolioOf(covered coverage, accounts []store.Account, target float64) Portfolio {
	c := covered.currency
	total := tallyOfAccounts(accounts)
	incomplete := func(i int) bool { return covered.runs[i].RoutesFailed > 0 }
	p := Portfolio{
		Scope:     covered.scope(total),
		Weeks:     covered.sources(incomplete),
		Total:     figuresOf(total, c),
		Customers: rank(accounts, total, target, c),
	}
	isPriced := pricedAmong(total.Earnings)
	priced := slices.DeleteFunc(slices.Clone(accounts), func(a store.Account) bool { return !isPriced(a.Earnings) })
	if len(priced) == 0 {
		return p
	}

	var totalShortfall model.Money
	for _, account := range priced {
		if short := shortfall(account.Earnings, target); short > 0 {
			totalShortfall += short
			p.BelowTarget++
		}
	}
	whale, points := whaleCurve(priced, c)
	for i, candidate := range p.Customers {
		p.Customers[i].CumulativeMargin = points[candidate.Customer]
	}
	p.TargetMargin = target
	p.Shortfall = c.Format(totalShortfall)
	p.Whale = &whale
	return p
}

// addCaveats lists all that a reader should know about a portfolio whose other parts are done.
func (p *Portfolio) addCaveats(ctx context.Context, s *store.Reader, runs []store.Standing, total store.Tally) error {
	doubts, err := s.DoubtsIn(ctx, runIDs(runs))
	if err != nil {
		return err
	}
	warned, err := s.WarnedRoutes(ctx, store.WarningQuery{Runs: runIDs(runs)})
	if err != nil {
		return err
	}
	splitCustomers, err := findSplitCustomers(ctx, s, runs)
	if err != nil {
		return err
	}
	p.Reliance = relianceOf(warned, total.Earnings)
	p.OwnLegs = doubts.EstimatedUndrivenLegs
	p.Gaps = append(weekGaps(p.Weeks), splitCustomers...)
	p.PlanCaveat = planCaveat(p.Weeks, p.Total)
	p.Caveats = p.graveCaveats(p.OutdatedWeeks())
	p.Caveats = append(p.Caveats, p.mergeCaveats()...)
	p.Caveats = append(p.Caveats, p.sourceCaveats(p.Weeks)...)
	p.Caveats = append(p.Caveats, doubtCaveats(doubts)...)
	if p.Whale != nil {
		p.Caveats = append(p.Caveats, targetCaveats(total.Earnings, p.TargetMargin)...)
	}
	p.Caveats = append(p.Caveats, partialCaveats(total)...)
	return nil
}
