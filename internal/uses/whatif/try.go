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
	b, err := a.baseline(ctx, run)
	if err != nil {
		return Outcome{}, err
	}
	c, err := b.resolve(s)
	if err != nil {
		return Outcome{}, err
	}
	if err := locate(ctx, a.Store.Reader, c.added); err != nil {
		return Outcome{}, err
	}
	atlas, err := newAtlas(ctx, a.distances(), b, s.NewDistances, c.newcomers(b))
	if err != nil {
		return Outcome{}, err
	}

	d := a.newDraft(b, atlas)
	if s.Rates != (RateChange{}) {
		if err := d.reprice(ctx, s.Rates); err != nil {
			return Outcome{}, err
		}
	}
	removed, err := d.remove(ctx, c.removed)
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
	return d.outcome(ctx, c, removed)
}

// remove takes the targets off their routes. Each is reported as if it alone left.
func (d *draft) remove(ctx context.Context, targets []target) ([]Removed, error) {
	removed := []Removed{}
	currency := d.run.Money()
	for _, t := range targets {
		var allocated, avoided model.Money
		stops := 0
		for _, l := range d.lines {
			if !slices.ContainsFunc(l.route.Stops, t.Has) {
				continue
			}
			saved, err := d.extra(ctx, l, l.without(t.Has))
			if err != nil {
				return nil, err
			}
			avoided += saved
			for k, a := range d.before(l).Allocations {
				if t.Has(l.route.Stops[k]) {
					allocated = allocated + a.Total()
					stops = stops + 1
				}
			}
		}
		removed = append(removed, Removed{t.id, stops, currency.Format(allocated), currency.Format(avoided), currency.Format(allocated - avoided)})
	}
	for _, t := range targets {
		d.takeOff(t.Has)
	}
	return removed, nil
}

func (d *draft) takeOff(drop func(model.Stop) bool) {
	for i, l := range d.lines {
		if slices.ContainsFunc(l.route.Stops, drop) {
			d.lines[i] = l.without(drop)
		}
	}
}

// reschedule gives each of a target's locations one visit on each new day: on the route that it had that day, if that can still take it.
func (d *draft) reschedule(ctx context.Context, m *move) error {
	stops := d.stopsOf(m.Subject)
	d.takeOff(m.Has)
	for _, location := range slices.Sorted(maps.Keys(stops)) {
		was := stops[location]
		for _, date := range m.dates {
			k := slices.IndexFunc(was, func(s servedStop) bool { return s.date == date })
			v := &visit{field: m.field, stop: was[max(0, k)].Stop, date: date}
			v.stop.Quantity, m.visits = spread(was, len(m.dates)), append(m.visits, v)
			if k >= 0 {
				v.route = was[k].route
				if d.place(ctx, v) == nil {
					continue
				}
			}
			v.route = ""
			if err := d.place(ctx, v); err != nil {
				return err
			}
		}
	}
	return nil
}

// spread is the quantity of each of so many visits that together deliver what a location's stops did.
func spread(stops []servedStop, visits int) (each decimal.NullDecimal) {
	for _, s := range stops {
		each = decimal.NullDecimal{Decimal: each.Decimal.Add(s.Quantity.Decimal), Valid: each.Valid || s.Quantity.Valid}
	}
	each.Decimal = each.Decimal.Div(decimal.NewFromInt(int64(visits)))
	return each
}

// add places the prospects' visits one by one, and then each again with all the others in place.
// Those with a route of their own go first, and the rest by id, so that a file's order doesn't matter.
func (d *draft) add(ctx context.Context, recruits []*recruit) error {
	var visits []*visit
	for _, r := range recruits {
		visits = append(visits, r.visits...)
	}
	slices.SortStableFunc(visits, func(a, b *visit) int { return cmp.Or(cmp.Compare(b.route, a.route), cmp.Compare(a.stop.ID, b.stop.ID)) })
	for _, v := range visits {
		if err := d.place(ctx, v); err != nil {
			return err
		}
	}
	for _, v := range visits {
		if len(recruits) == 1 || len(d.lines[v.line].route.Stops) == 1 {
			continue
		}
		d.lines[v.line] = d.lines[v.line].without(func(s model.Stop) bool { return s.ID == v.stop.ID })
		if err := d.place(ctx, v); err != nil {
			return err
		}
	}
	return nil
}
