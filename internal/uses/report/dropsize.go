package report

import (
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// DropSizes are mean quantities of a drop, at the period's gross profit per unit and cost per drop.
type DropSizes struct {
	Today       float64 `json:"today"`
	Avoided     float64 `json:"avoided" doc:"Covers the cost that would go away with the customer."`
	BreakEven   float64 `json:"break_even" doc:"Covers its fair share."`
	Target      float64 `json:"target" doc:"Reaches the target margin. It is 0, and means nothing, if that is out of reach."`
	LosingDrops int     `json:"losing_drops" doc:"How many drops earned less than they cost."`

	TargetOutOfReach bool `json:"target_out_of_reach,omitempty" doc:"The goods alone leave no more than the target margin, so no drop is large enough."`
}

// dropSize is nil unless some size would break even.
func (b *builder) dropSize() *DropSizes {
	t := b.total
	breakEven := sizeToCover(t, t.Total(), 0)
	if breakEven == nil {
		return nil
	}
	sizes := &DropSizes{
		Today:     tenths(dropSize(t)),
		Avoided:   *sizeToCover(t, max(0, b.totalRangeEnds().avoided), 0),
		BreakEven: *breakEven,
	}
	if forTarget := sizeToCover(t, t.Total(), b.TargetMargin); forTarget != nil {
		sizes.Target = *forTarget
	} else {
		sizes.TargetOutOfReach = true
	}
	for _, week := range b.weeks {
		for _, d := range week.drops {
			if d.tally.Earnings.Margin() < 0 {
				sizes.LosingDrops++
			}
		}
	}
	return sizes
}

// sizeToCover is the drop size, rounded up, at which a tally's drops would cover a cost and leave a margin.
// It is nil without revenue and quantities, with only some goods, and where a unit contributes nothing.
func sizeToCover(t store.Tally, cost model.Money, marginPercent float64) *float64 {
	e := t.Earnings
	margin := minorUnits(e.Revenue).Mul(decimal.NewFromFloat(marginPercent)).Div(hundred)
	contribution := minorUnits(e.GrossProfit()).Sub(margin)
	if !hasPrices(e) || !contribution.IsPositive() || !t.Quantity.IsPositive() {
		return nil
	}
	// cost/drops = size * (contribution/revenueDrops) / (quantity/quantityDrops), with one division.
	numerator := minorUnits(cost).Mul(fromInt(e.Drops)).Mul(t.Quantity)
	denominator := contribution.Mul(fromInt(t.Drops * t.QuantityDrops))
	size := numerator.Div(denominator).RoundCeil(1)
	return new(size.InexactFloat64())
}
