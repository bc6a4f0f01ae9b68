package whatif

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Try works out what a scenario would do to a finished run. It applies the
// rates first, then removals, then new visit days, and adds the prospects last.
func (a Analyst) Try(ctx context.Context, run store.RunQuery, s Scenario) (Outcome, error) {
	if err := s.Validate(); err != nil {
		return Outcome{}, err
	}
	b, err := a.baseline(ctx, run, s.GrossMargin)
	if err != nil {
		return Outcome{}, err
	}
	c, err := b.resolve(ctx, s)
	if err != nil {
		return Outcome{}, err
	}
	finder, err := a.newLegFinder(ctx, b, s.NewDistances, c.locationsToPlace(b))
	if err != nil {
		return Outcome{}, err
	}

	fleet, fleetNotes := b.fleet(a.Fleet)
	d := a.newDraft(b, finder, fleet, fleetNotes)
	if s.Rates != (RateChange{}) {
		if err := d.reprice(ctx, s.Rates); err != nil {
			return Outcome{}, err
		}
	}
	removals, err := d.remove(ctx, c.removed)
	if err != nil {
		return Outcome{}, err
	}
	for _, m := range c.moved {
		if err := d.reschedule(ctx, m); err != nil {
			return Outcome{}, err
		}
	}
	if err := d.add(ctx, c.added); err != nil {
		return Outcome{}, err
	}

	priced, err := d.price(ctx, c.added)
	if err != nil {
		return Outcome{}, err
	}
	return priced.outcome(ctx, c, removals)
}

// reprice puts every route on other rates. Its detour is priced anew, and its adjustment stays.
func (d *draftWeek) reprice(ctx context.Context, rates RateChange) error {
	for i, r := range d.routes {
		repriced := *r
		repriced.card = rates.apply(r.card)
		if repriced.card.Digest() == r.card.Digest() {
			continue
		}
		held := model.Held{Adjustment: &r.record.Split.Cost.Adjustment}
		split, err := d.split(ctx, &repriced, held)
		if err != nil {
			return err
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		d.routes[i] = &repriced
		d.repriced[r.record] = split
	}
	return nil
}

// reschedule gives each of a target's locations one visit on each of its new days.
func (d *draftWeek) reschedule(ctx context.Context, m *move) error {
	stops := d.stopsOf(m.target)
	d.removeStops(m.has)
	for _, location := range slices.Sorted(maps.Keys(stops)) {
		served := stops[location]
		quantity := quantityPerVisit(served, len(m.dates))
		for _, date := range m.dates {
			// The visit copies the location's stop of that day, or else its first of the week.
			v := &visit{field: m.field, stop: served[0].Stop, date: date}
			if i := slices.IndexFunc(served, func(s servedStop) bool { return s.date == date }); i >= 0 {
				v.stop = served[i].Stop
				v.routeID = served[i].routeID
			}
			v.stop.Quantity = quantity
			if m.fortnight {
				v.stop = forFortnight(v.stop, served, len(m.dates))
			}
			if err := d.placePreferringItsRoute(ctx, v); err != nil {
				return err
			}
			m.visits = append(m.visits, v)
		}
	}
	return nil
}

// placePreferringItsRoute puts a visit on the route that it names, if that can still take it, and otherwise on any.
func (d *draftWeek) placePreferringItsRoute(ctx context.Context, v *visit) error {
	if v.routeID != "" && d.place(ctx, v) == nil {
		return nil
	}
	v.routeID = ""
	return d.place(ctx, v)
}

// quantityPerVisit divides what some stops delivered evenly among a number of visits. It is null if all their quantities are.
func quantityPerVisit(stops []servedStop, visits int) decimal.NullDecimal {
	var total decimal.Decimal
	known := false
	for _, stop := range stops {
		total = total.Add(stop.Quantity.Decimal)
		known = known || stop.Quantity.Valid
	}
	each := total.Div(decimal.NewFromInt(int64(visits)))
	return decimal.NullDecimal{Decimal: each, Valid: known}
}

// add places the prospects' visits one by one, and then each again with all the others in place.
func (d *draftWeek) add(ctx context.Context, additions []*addition) error {
	var visits []*visit
	for _, added := range additions {
		visits = append(visits, added.visits...)
	}
	// Visits that name a route go first, and the rest go by id, so that the order of a file doesn't matter.
	slices.SortStableFunc(visits, func(a, b *visit) int {
		return cmp.Or(cmp.Compare(b.routeID, a.routeID), cmp.Compare(a.stop.ID, b.stop.ID))
	})
	for _, v := range visits {
		if err := d.place(ctx, v); err != nil {
			return d.territory.withDoubt(err, v.stop.Location)
		}
	}
	if len(additions) == 1 {
		return nil
	}

	for _, v := range visits {
		r := d.routes[v.routeIndex]
		if len(r.Stops) == 1 {
			continue
		}
		d.routes[v.routeIndex] = r.withoutLocation(v.stop.ID)
		if err := d.place(ctx, v); err != nil {
			return err
		}
	}
	return nil
}
