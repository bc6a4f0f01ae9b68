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
	Period       model.Period `json:"period,omitzero"`
	KnownAt      time.Time    `json:"known_at,omitzero"`
	TargetMargin float64      `json:"target_margin,omitempty"`
}

// Portfolio is every customer of a period, ranked as candidates for renegotiation.
type Portfolio struct {
	Scope
	Total        Figures      `json:"total"`
	TargetMargin float64      `json:"target_margin,omitempty" doc:"In percent of revenue."`
	Shortfall    model.Amount `json:"shortfall,omitempty" doc:"The revenue that would lift every customer below the target to it."`
	BelowTarget  int          `json:"below_target"`
	Whale        *WhaleCurve  `json:"whale,omitempty"`
	Customers    []Candidate  `json:"customers" nullable:"false" doc:"First those below the target, by shortfall; then those above it, by margin in percent; then any without revenue, by excess cost."`
	Weeks        []WeekSource `json:"weeks" nullable:"false"`
	Caveats      []string     `json:"caveats" nullable:"false"`
	Reliance
}

// Candidate is one customer of a portfolio.
type Candidate struct {
	Rank     int    `json:"rank"`
	Customer string `json:"customer"`
	Name     string `json:"name"`
	Figures
	Shortfall        model.Amount `json:"shortfall,omitempty" doc:"The further revenue that would reach the target margin. Negative is room to spare."`
	PriceChange      *float64     `json:"price_change,omitempty" doc:"The shortfall in percent of revenue."`
	ExcessCost       model.Amount `json:"excess_cost" doc:"Its cost less what the portfolio's mean cost per unit, or else per drop, would give."`
	CumulativeMargin model.Amount `json:"cumulative_margin,omitempty" table:"-" doc:"Its point on the whale curve."`
}

// WhaleCurve adds up the margins of the customers that have revenue, from the best to the worst.
type WhaleCurve struct {
	Cumulative []model.Amount `json:"cumulative" nullable:"false"`
	Profitable int            `json:"profitable" doc:"How many customers it takes to reach the peak."`
	Peak       model.Amount   `json:"peak"`
	Losing     int            `json:"losing" doc:"How many cost more than they earn."`
	Lost       model.Amount   `json:"lost" doc:"What those take off the peak."`
}

// Portfolio ranks all customers.
func (rep Reporter) Portfolio(ctx context.Context, req PortfolioRequest) (Portfolio, error) {
	s := rep.Store.Reader
	target, err := rep.targetMargin(req.TargetMargin)
	if err != nil {
		return Portfolio{}, err
	}
	covered, err := findCoverage(ctx, s, req.Period, req.KnownAt)
	if err != nil {
		return Portfolio{}, err
	}
	accounts, err := s.Accounts(ctx, runIDs(covered.runs), covered.currency.Decimals)
	if err != nil {
		return Portfolio{}, err
	}
	if len(accounts) == 0 {
		return Portfolio{}, model.Errorf(model.ErrConflict,
			"every route of %s failed, so there is nobody to rank; to see why: fairmile runs list", covered.period)
	}
	doubts, err := s.DoubtsIn(ctx, runIDs(covered.runs))
	if err != nil {
		return Portfolio{}, err
	}
	warned, err := s.WarnedRoutes(ctx, store.WarningQuery{Runs: runIDs(covered.runs)})
	if err != nil {
		return Portfolio{}, err
	}
	p := portfolioOf(covered, accounts, target, doubts)
	p.Reliance = Reliance{RoutesWarned: warned.Count(), Warnings: warned.Describe(), OwnLegs: doubts.EstimatedUndrivenLegs}
	p.Caveats = slices.Insert(p.Caveats, 0, p.warningCaveats()...)
	return p, nil
}

func portfolioOf(covered coverage, accounts []store.Account, target float64, doubts store.Doubts) Portfolio {
	c := covered.currency
	var total store.Tally
	var totalShortfall model.Money
	incomplete := func(i int) bool { return covered.runs[i].RoutesFailed > 0 }
	p := Portfolio{Scope: covered.scope(), Weeks: covered.sources(incomplete)}
	for _, account := range accounts {
		total.Add(account.Tally)
		if short := shortfall(account.Tally, target); short > 0 {
			totalShortfall += short
			p.BelowTarget++
		}
	}
	whale, points := whaleCurve(accounts, c)
	p.Total = figuresOf(total, c)
	p.Customers = rank(accounts, total, target, c)
	for i, candidate := range p.Customers {
		p.Customers[i].CumulativeMargin = points[candidate.Customer]
	}
	p.Caveats = append(sourceCaveats(p.Weeks), slices.Concat(doubtCaveats(doubts), gapCaveats(total))...)
	if total.RevenueDrops > 0 {
		p.TargetMargin = target
		p.Shortfall = c.Format(totalShortfall)
		p.Whale = &whale
	}
	return p
}

// The tiers of a ranking. Each has a measure of its own.
const (
	belowTarget = iota
	onTarget
	withoutRevenue
)

func rank(accounts []store.Account, total store.Tally, target float64, c model.Currency) []Candidate {
	type scored struct {
		Candidate
		tier  int
		score float64
	}
	all := make([]scored, len(accounts))
	for i, a := range accounts {
		excess := excessCost(a.Tally, total)
		short := shortfall(a.Tally, target)
		s := &all[i]
		s.Candidate = Candidate{Customer: a.ID, Name: a.Name, Figures: figuresOf(a.Tally, c), ExcessCost: c.Format(excess)}
		switch {
		case a.RevenueDrops == 0:
			s.tier = withoutRevenue
			s.score = float64(excess)
			continue
		case short > 0:
			s.tier = belowTarget
			s.score = float64(short)
		default:
			s.tier = onTarget
			s.score = float64(a.Earnings.Cost) / float64(max(1, a.Earnings.Revenue))
		}
		s.Shortfall = c.Format(short)
		s.PriceChange = percentOf(minorUnits(short), minorUnits(a.Earnings.Revenue))
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(b.score, a.score)) })
	candidates := make([]Candidate, len(all))
	for i, s := range all {
		s.Rank = i + 1
		candidates[i] = s.Candidate
	}
	return candidates
}

// excessCost goes by units where every drop has a quantity, and otherwise by drops.
func excessCost(t, total store.Tally) model.Money {
	part := fromInt(t.Drops)
	all := fromInt(total.Drops)
	if total.QuantityDrops == total.Drops && total.Quantity.IsPositive() {
		part = t.Quantity
		all = total.Quantity
	}
	return t.Total() - model.Money(minorUnits(total.Total()).Mul(part).DivRound(all, 0).IntPart())
}

// whaleCurve returns the curve, and each customer's point on it.
func whaleCurve(accounts []store.Account, c model.Currency) (curve WhaleCurve, points map[string]model.Amount) {
	accounts = slices.DeleteFunc(slices.Clone(accounts), func(a store.Account) bool { return a.RevenueDrops == 0 })
	slices.SortStableFunc(accounts, func(a, b store.Account) int { return cmp.Compare(b.Earnings.Margin(), a.Earnings.Margin()) })
	points = make(map[string]model.Amount, len(accounts))
	var sum, peak model.Money
	for _, account := range accounts {
		m := account.Earnings.Margin()
		sum += m
		if m > 0 {
			peak = sum
			curve.Profitable++
		} else if m < 0 {
			curve.Losing++
		}
		points[account.ID] = c.Format(sum)
		curve.Cumulative = append(curve.Cumulative, points[account.ID])
	}
	curve.Peak = c.Format(peak)
	curve.Lost = c.Format(peak - sum)
	return curve, points
}
