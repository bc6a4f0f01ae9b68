package report

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// The tiers of a ranking. Each has a measure of its own.
const (
	belowTarget = iota
	onTarget
	withoutMargin
)

func rank(accounts []store.Account, total store.Tally, target float64, c model.Currency) []Candidate {
	type scored struct {
		Candidate
		tier  int
		score float64
	}
	isPriced := pricedAmong(total.Earnings)
	all := make([]scored, len(accounts))
	for i, a := range accounts {
		excess := excessCost(a.Tally, total)
		short := shortfall(a.Earnings, target)
		s := &all[i]
		s.Candidate = Candidate{Customer: a.ID, Name: a.Name, Figures: figuresOf(a.Tally, c), ExcessCost: c.Format(excess)}
		switch {
		case !isPriced(a.Earnings):
			s.tier = withoutMargin
			s.score = float64(excess)
			continue
		case short > 0:
			s.tier = belowTarget
			s.score = float64(short)
		default:
			s.tier = onTarget
			s.score = -float64(a.Earnings.Margin()) / float64(max(1, a.Earnings.Revenue))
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

// whaleCurve returns the curve, and each customer's point on it. It sorts the accounts.
func whaleCurve(accounts []store.Account, c model.Currency) (curve WhaleCurve, points map[string]model.Amount) {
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
