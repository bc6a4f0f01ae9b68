package report

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
)

// A price worked out from revenue alone would give the goods away, so no person is shown one. Programs are another
// matter: they may have no goods to import, and have been promised these fields. They get them, labelled before_goods.

// supportsAdvice reports whether earnings are a ground for advice on prices.
func supportsAdvice(e model.Earnings) bool { return e.Kind().CountsAllGoods() }

// hasPrices reports whether earnings are priced for programs. Those with only some of their goods are not.
func hasPrices(e model.Earnings) bool {
	return supportsAdvice(e) || e.Drops > 0 && e.Kind() == model.BeforeGoods
}

// pricedAmong returns the test of which customers a portfolio prices. Margins before and after goods can't share a ranking.
func pricedAmong(total model.Earnings) func(model.Earnings) bool {
	if total.Kind() == model.BeforeGoods {
		return hasPrices
	}
	return supportsAdvice
}

// forPeople returns the report without the prices and drop sizes that leave out the goods.
func (r Report) forPeople() Report {
	if r.Total.LacksGoods() {
		r.Pricing = nil
		r.Levers.DropSize = nil
	}
	r.Locations = slices.Clone(r.Locations)
	for i, location := range r.Locations {
		if location.LacksGoods() {
			r.Locations[i].BreakEvenDropSize = nil
		}
	}
	return r
}

// ForPeople returns the portfolio without the shortfalls that leave out the goods, ranked by excess cost in their place.
func (p Portfolio) ForPeople() Portfolio {
	if p.Total.MarginKind != model.BeforeGoods {
		return p
	}
	p.TargetMargin = 0
	p.Shortfall = ""
	p.BelowTarget = 0
	p.Whale = nil
	p.Customers = slices.Clone(p.Customers)
	slices.SortFunc(p.Customers, func(a, b Candidate) int {
		return cmp.Or(decimalOf(b.ExcessCost).Cmp(decimalOf(a.ExcessCost)), cmp.Compare(a.Customer, b.Customer))
	})
	for i := range p.Customers {
		candidate := &p.Customers[i]
		candidate.Rank = i + 1
		candidate.Shortfall = ""
		candidate.PriceChange = nil
		candidate.CumulativeMargin = ""
	}
	return p
}
