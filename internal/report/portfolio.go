package report

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fairmile/internal/plan"
	"fairmile/internal/store"
)

// PortfolioRequest asks for a ranking of all customers. Its fields are those of a [Request].
type PortfolioRequest struct {
	Period       plan.Period `json:"period,omitzero"`
	KnownAt      time.Time   `json:"known_at,omitzero"`
	TargetMargin float64     `json:"target_margin,omitempty"`
}

// Portfolio is every customer of a period, ranked as candidates for renegotiation.
type Portfolio struct {
	Scope
	Total        Figures      `json:"total"`
	TargetMargin float64      `json:"target_margin,omitempty" doc:"In percent of revenue."`
	Shortfall    plan.Amount  `json:"shortfall,omitempty" doc:"The revenue that would lift every customer below the target to it."`
	BelowTarget  int          `json:"below_target"`
	Whale        *WhaleCurve  `json:"whale,omitempty"`
	Customers    []Candidate  `json:"customers" nullable:"false" doc:"By shortfall, and after those any without revenue, by excess cost."`
	Weeks        []WeekSource `json:"weeks" nullable:"false"`
	Caveats      []string     `json:"caveats" nullable:"false"`
}

// Candidate is one customer of a portfolio.
type Candidate struct {
	Rank     int    `json:"rank"`
	Customer string `json:"customer"`
	Name     string `json:"name"`
	Figures
	Shortfall   plan.Amount `json:"shortfall,omitempty" doc:"The further revenue that would reach the target margin. Negative is room to spare."`
	PriceChange *float64    `json:"price_change,omitempty" doc:"The shortfall in percent of revenue."`
	ExcessCost  plan.Amount `json:"excess_cost" doc:"Its cost less what the portfolio's mean cost per unit, or else per drop, would give."`
}

// WhaleCurve adds up the margins of the customers that have revenue, from the best to the worst.
type WhaleCurve struct {
	Cumulative []plan.Amount `json:"cumulative" nullable:"false"`
	Profitable int           `json:"profitable" doc:"How many customers it takes to reach the peak."`
	Peak       plan.Amount   `json:"peak"`
	Losing     int           `json:"losing" doc:"How many cost more than they earn."`
	Lost       plan.Amount   `json:"lost" doc:"What those take off the peak."`
}

// BuildPortfolio ranks all customers.
func BuildPortfolio(ctx context.Context, s *store.Store, req PortfolioRequest) (Portfolio, error) {
	target, err := targetMargin(req.TargetMargin)
	if err != nil {
		return Portfolio{}, err
	}
	covered, err := findSpan(ctx, s, req.Period, req.KnownAt)
	if err != nil {
		return Portfolio{}, err
	}
	c := covered.currency
	accounts, err := s.Accounts(ctx, runIDs(covered.runs), c.Decimals)
	if err != nil {
		return Portfolio{}, err
	}
	if len(accounts) == 0 {
		return Portfolio{}, plan.Errorf(plan.ErrConflict, "every route of %s failed, so there is nobody to rank; to see why: fairmile runs list", covered.period)
	}
	var total store.Tally
	var lacking plan.Money
	p := Portfolio{Scope: covered.scope(), Weeks: covered.sources(func(i int) bool { return covered.runs[i].RoutesFailed > 0 })}
	for _, account := range accounts {
		total.Add(account.Tally)
		if short := shortfall(account.Tally, target); short > 0 {
			lacking, p.BelowTarget = lacking+short, p.BelowTarget+1
		}
	}
	p.Total, p.Customers = figuresOf(total, c), rank(accounts, total, target, c)
	p.Caveats = append(sourceCaveats(p.Weeks), gapCaveats(total)...)
	if total.RevenueDrops > 0 {
		p.TargetMargin, p.Shortfall, p.Whale = target, c.Format(lacking), whaleCurve(accounts, c)
	}
	return p, nil
}

func rank(accounts []store.Account, total store.Tally, target float64, c plan.Currency) []Candidate {
	type scored struct {
		Candidate
		// unpriced is 1 for a customer without revenue, whose score is its excess cost rather than its shortfall.
		unpriced int
		score    plan.Money
	}
	all := make([]scored, len(accounts))
	for i, a := range accounts {
		excess := excessCost(a.Tally, total)
		s := scored{Candidate{Customer: a.ID, Name: cmp.Or(a.Name, a.ID), Figures: figuresOf(a.Tally, c), ExcessCost: c.Format(excess)}, 1, excess}
		if a.RevenueDrops > 0 {
			s.unpriced, s.score = 0, shortfall(a.Tally, target)
			s.Shortfall, s.PriceChange = c.Format(s.score), percentOf(minor(s.score), minor(a.Revenue))
		}
		all[i] = s
	}
	slices.SortFunc(all, func(a, b scored) int {
		return cmp.Or(cmp.Compare(a.unpriced, b.unpriced), cmp.Compare(b.score, a.score), cmp.Compare(a.Customer, b.Customer))
	})
	candidates := make([]Candidate, len(all))
	for i, s := range all {
		s.Rank = i + 1
		candidates[i] = s.Candidate
	}
	return candidates
}

// excessCost goes by units where every drop has a quantity, and otherwise by drops.
func excessCost(t, total store.Tally) plan.Money {
	part, all := whole(t.Drops), whole(total.Drops)
	if total.QuantityDrops == total.Drops && total.Quantity.IsPositive() {
		part, all = t.Quantity, total.Quantity
	}
	return t.Total() - plan.Money(minor(total.Total()).Mul(part).DivRound(all, 0).IntPart())
}

func whaleCurve(accounts []store.Account, c plan.Currency) *WhaleCurve {
	var margins []plan.Money
	for _, account := range accounts {
		if account.RevenueDrops > 0 {
			margins = append(margins, margin(account.Tally))
		}
	}
	slices.Sort(margins)
	var curve WhaleCurve
	var sum, peak plan.Money
	for _, m := range slices.Backward(margins) {
		sum += m
		if m > 0 {
			peak, curve.Profitable = sum, curve.Profitable+1
		} else if m < 0 {
			curve.Losing++
		}
		curve.Cumulative = append(curve.Cumulative, c.Format(sum))
	}
	curve.Peak, curve.Lost = c.Format(peak), c.Format(peak-sum)
	return &curve
}
