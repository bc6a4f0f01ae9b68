package model

import "github.com/shopspring/decimal"

// Earnings sets what some drops earned against what their goods cost and what they cost to serve.
// Only drops that have a revenue belong in it. All of it is exact, so the order of a sum doesn't matter.
type Earnings struct {
	Revenue Money
	// Goods is the cost of goods as far as it is known: from the files, or from a stated gross margin.
	Goods Money
	// Cost is the cost to serve.
	Cost Money

	// Drops counts them all. FiledDrops have their goods from a file, and StatedDrops from a stated gross margin.
	Drops       int
	FiledDrops  int
	StatedDrops int
	// Stated is the gross margin of the StatedDrops, and zero if there are none.
	Stated GrossMargin
}

// Earnings sets the stop's revenue against its goods and a cost to serve. A stop without goods gets them
// from the stated gross margin, if there is one. A stop without a revenue has no earnings at all.
func (s Stop) Earnings(cost Money, currency Currency, stated GrossMargin) (Earnings, error) {
	if !s.Revenue.Valid {
		return Earnings{}, nil
	}
	revenue, err := currency.Round(s.Revenue.Decimal)
	if err != nil {
		return Earnings{}, err
	}
	e := Earnings{Revenue: revenue, Cost: cost, Drops: 1}
	switch {
	case s.Goods.Valid:
		e.FiledDrops = 1
		e.Goods, err = currency.Round(s.Goods.Decimal)
	case stated != 0:
		e.StatedDrops = 1
		e.Stated = stated
		e.Goods = stated.Goods(revenue)
	}
	return e, err
}

// Plus returns the earnings of both sets of drops together.
func (e Earnings) Plus(other Earnings) Earnings {
	return Earnings{
		Revenue:     e.Revenue + other.Revenue,
		Goods:       e.Goods + other.Goods,
		Cost:        e.Cost + other.Cost,
		Drops:       e.Drops + other.Drops,
		FiledDrops:  e.FiledDrops + other.FiledDrops,
		StatedDrops: e.StatedDrops + other.StatedDrops,
		Stated:      e.Stated.Or(other.Stated),
	}
}

// AtCost returns the same sales at another cost to serve.
func (e Earnings) AtCost(cost Money) Earnings {
	e.Cost = cost
	return e
}

// GrossProfit is the revenue less the goods.
func (e Earnings) GrossProfit() Money { return e.Revenue - e.Goods }

// Margin is the revenue less the goods less the cost to serve. Every margin that Fairmile shows comes from here.
// [Earnings.Kind] says how far it can be relied on.
func (e Earnings) Margin() Money { return e.GrossProfit() - e.Cost }

// MarginFraction is the margin as a fraction of the revenue. There is none unless the revenue is above zero.
func (e Earnings) MarginFraction() (fraction float64, ok bool) {
	if e.Revenue <= 0 {
		return 0, false
	}
	return float64(e.Margin()) / float64(e.Revenue), true
}

// RevenueFor is the least revenue at which the same goods, delivered at the same cost, leave a margin of so many
// percent, which must be below 100. A change of price leaves the goods' cost as it is, even where that was stated.
func (e Earnings) RevenueFor(marginPercent float64) Money {
	costPercent := hundred.Sub(decimal.NewFromFloat(marginPercent))
	costs := decimal.NewFromInt(int64(e.Goods + e.Cost))
	return Money(costs.Mul(hundred).Div(costPercent).Ceil().IntPart())
}

// DropsWithoutGoods counts the drops whose goods the margin leaves out.
func (e Earnings) DropsWithoutGoods() int { return e.Drops - e.FiledDrops - e.StatedDrops }
