package whatif

import (
	"context"
	"slices"

	"fairmile/internal/model"
)

// removal is what it would mean to lose one target, and no other.
type removal struct {
	target
	sales sales
	// allocated is the target's cost to serve, and avoided is what its routes would save without it.
	allocated, avoided model.Money
}

// remove takes the targets off their routes. Each is priced as if it alone left.
func (d *draftWeek) remove(ctx context.Context, targets []target) ([]removal, error) {
	removals := make([]removal, len(targets))
	for i, t := range targets {
		var err error
		if removals[i], err = d.priceRemoval(ctx, t); err != nil {
			return nil, err
		}
	}
	for _, t := range targets {
		d.removeStops(t.has)
	}
	return removals, nil
}

func (d *draftWeek) priceRemoval(ctx context.Context, t target) (removal, error) {
	lost := removal{target: t}
	for _, r := range d.routes {
		if !slices.ContainsFunc(r.Stops, t.has) {
			continue
		}
		saved, err := d.extraCost(ctx, r, r.withoutStops(t.has))
		if err != nil {
			return removal{}, err
		}
		lost.avoided += saved
		for i, allocation := range d.splitBefore(r).Allocations {
			if !t.has(r.Stops[i]) {
				continue
			}
			sold, err := d.salesOf(r.Stops[i])
			if err != nil {
				return removal{}, err
			}
			lost.sales = lost.sales.plus(sold)
			lost.allocated += allocation.Total()
		}
	}
	return lost, nil
}

func (d *draftWeek) removeStops(drop func(model.Stop) bool) {
	for i, r := range d.routes {
		if slices.ContainsFunc(r.Stops, drop) {
			d.routes[i] = r.withoutStops(drop)
		}
	}
}

func (r removal) describe(currency model.Currency) Removed {
	removed := Removed{
		ID:                  r.id,
		Stops:               r.sales.stops,
		Allocated:           currency.Format(r.allocated),
		Avoided:             currency.Format(r.avoided),
		Inherited:           currency.Format(r.allocated - r.avoided),
		Name:                r.name,
		StopsWithoutRevenue: r.sales.stopsWithoutRevenue(),
	}
	if r.sales.known() {
		removed.Revenue = currency.Format(r.sales.earnings.Revenue)
		removed.GoodsFigures = currency.GoodsFigures(r.sales.earnings)
		removed.Margin = currency.Format(r.sales.marginAt(r.allocated))
		removed.ProfitChange = currency.Format(-r.sales.marginAt(r.avoided))
	}
	return removed
}
