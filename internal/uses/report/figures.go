package report

import (
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Figures is what some drops cost and earned.
type Figures struct {
	Drops int `json:"drops"`
	model.Breakdown
	AmountLow  model.Amount `json:"amount_low" table:"-" doc:"The sum of the drops' lower 95% bounds."`
	AmountHigh model.Amount `json:"amount_high" table:"-"`
	Estimate   bool         `json:"estimate" doc:"A share was sampled."`
	PerDrop    model.Amount `json:"per_drop,omitempty"`

	Quantity *decimal.Decimal `json:"quantity,omitempty" table:"-"`
	DropSize *float64         `json:"drop_size,omitempty" doc:"The mean quantity of a drop."`
	PerUnit  model.Amount     `json:"per_unit,omitempty" doc:"Over the drops that have a quantity."`

	Km     float64  `json:"km" table:"-" doc:"The distance driven or planned, by the same shares."`
	CO2eKg *float64 `json:"co2e_kg,omitempty" table:"-" doc:"Where every rate card has a factor."`

	Revenue            model.Amount `json:"revenue,omitempty"`
	Margin             model.Amount `json:"margin,omitempty" doc:"Revenue less goods less cost, over the drops that have a revenue. See margin_kind."`
	MarginPercent      *float64     `json:"margin_percent,omitempty"`
	model.GoodsFigures `csv:"last"`

	PlannedDrops int `json:"planned_drops,omitempty" table:"if-set" csv:"last" doc:"The drops on routes that were planned, not driven."`
}

// Mark says whether the figures rest on planned routes.
func (f Figures) Mark() model.PlanMark { return model.MarkPlanned(f.PlannedDrops, f.Drops) }

func figuresOf(t store.Tally, c model.Currency) Figures {
	f := Figures{
		Drops:      t.Drops,
		Breakdown:  c.Breakdown(t.Components),
		AmountLow:  c.Format(t.Low),
		AmountHigh: c.Format(t.High),
		Estimate:   t.Estimate,
		PerDrop:    perDrop(t.Total(), t.Drops, c),
		PerUnit:    perUnit(t.QuantityCost, t.Quantity, c),
		Km:         tenths(decimal.New(t.Metres, -3)),

		PlannedDrops: t.PlannedDrops,
	}
	if t.QuantityDrops > 0 {
		f.Quantity = &t.Quantity
		f.DropSize = new(tenths(dropSize(t)))
	}
	if t.Drops > 0 && t.CO2eDrops == t.Drops {
		f.CO2eKg = new(tenths(t.CO2eGrams.Shift(-3)))
	}
	if t.RevenueDrops > 0 {
		f.Revenue = c.Format(t.Earnings.Revenue)
		f.Margin = c.Format(t.Earnings.Margin())
		f.MarginPercent = percentOf(minorUnits(t.Earnings.Margin()), minorUnits(t.Earnings.Revenue))
		f.GoodsFigures = c.GoodsFigures(t.Earnings)
	}
	return f
}

// LacksGoods reports whether there is a margin, and it leaves out some cost of goods.
func (f Figures) LacksGoods() bool { return f.Revenue != "" && !f.MarginKind.CountsAllGoods() }

func (f Figures) hasQuantity() bool { return f.Quantity != nil && f.Quantity.IsPositive() }

// dropSize is the mean quantity of the drops that have one. There must be such a drop.
func dropSize(t store.Tally) decimal.Decimal { return t.Quantity.Div(fromInt(t.QuantityDrops)) }

// Pricing is the revenue that would cover the goods and the cost to serve, and that which would reach the target margin.
type Pricing struct {
	TargetMargin float64     `json:"target_margin" doc:"In percent of revenue."`
	BreakEven    PriceChange `json:"break_even"`
	Target       PriceChange `json:"target"`
	BeforeGoods  bool        `json:"before_goods,omitempty" doc:"The goods are unknown and count as free, so these prices are too low unless you sell none."`
}

// PriceChange is a revenue that is needed, set against the revenue earned. A negative change is room to spare.
type PriceChange struct {
	Revenue model.Amount `json:"revenue"`
	Change  model.Amount `json:"change"`
	Percent *float64     `json:"percent,omitempty"`
	PerDrop model.Amount `json:"per_drop"`
	PerUnit model.Amount `json:"per_unit,omitempty"`
}

func pricingOf(t store.Tally, targetMargin float64, c model.Currency) *Pricing {
	if !hasPrices(t.Earnings) {
		return nil
	}
	return &Pricing{
		TargetMargin: targetMargin,
		BreakEven:    priceChange(t, 0, c),
		Target:       priceChange(t, targetMargin, c),
		BeforeGoods:  !supportsAdvice(t.Earnings),
	}
}

func priceChange(t store.Tally, marginPercent float64, c model.Currency) PriceChange {
	change := shortfall(t.Earnings, marginPercent)
	p := PriceChange{
		Revenue: c.Format(t.Earnings.Revenue + change),
		Change:  c.Format(change),
		Percent: percentOf(minorUnits(change), minorUnits(t.Earnings.Revenue)),
		PerDrop: perDrop(change, t.RevenueDrops, c),
	}
	if t.QuantityDrops > 0 {
		p.PerUnit = perUnit(change, dropSize(t).Mul(fromInt(t.RevenueDrops)), c)
	}
	return p
}

// shortfall is the least further revenue with which a margin is reached.
func shortfall(e model.Earnings, marginPercent float64) model.Money {
	return e.RevenueFor(marginPercent) - e.Revenue
}

// halfWidth is the furthest that the cost's bounds are from it.
func halfWidth(f Figures) model.Amount {
	cost := decimalOf(f.Amount)
	furthest := decimal.Max(decimalOf(f.AmountHigh).Sub(cost), cost.Sub(decimalOf(f.AmountLow)))
	return model.Amount(furthest.StringFixed(-cost.Exponent()))
}
