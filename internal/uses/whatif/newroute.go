package whatif

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// openRoute makes a visit on a new route, modelled on the stored route from whose depot that is cheapest.
func (d *draft) openRoute(ctx context.Context, v *visit) error {
	date := v.date
	taken := d.daysOf(v.stop.ID)
	for day := d.run.Week.Monday(); date.IsZero(); day = day.AddDays(1) {
		if !slices.Contains(taken, day) {
			date = day
		}
	}
	type pattern struct {
		start, end, vehicle string
		source              model.Source
	}
	tried := map[pattern]bool{}
	lacking := false
	var best option
	// Models of the same day come first, for their rates.
	models := slices.SortedStableFunc(slices.Values(d.lines[:len(d.baseline.lines)]), func(a, b *line) int {
		return cmp.Compare(daysApart(a.route.Date, date), daysApart(b.route.Date, date))
	})
	for _, l := range models {
		m := pattern{l.route.Start.ID, cmp.Or(l.route.End, &model.Location{}).ID, l.route.Vehicle, l.route.Distances}
		empty := l.emptied(fmt.Sprint("new-", len(d.lines)-len(d.baseline.lines)+1), date)
		if tried[m] || !d.canTake(empty, v.stop.Quantity.Decimal.InexactFloat64()) {
			continue
		}
		tried[m] = true
		switch o, feasible, err := d.try(ctx, empty, v.stop); {
		case errors.Is(err, errNoDistances), errors.Is(err, model.ErrInvalid):
			lacking = true
		case err != nil:
			return err
		case feasible && (best.line == nil || o.marginal < best.marginal):
			best = o
		}
	}
	switch {
	case best.line == nil && lacking:
		return d.noDistances(v)
	case best.line == nil:
		return invalidf(v.field, "even alone, %q is beyond every vehicle's capacity or longest shift", v.stop.ID)
	}
	v.line = len(d.lines)
	v.others = nil
	d.lines = append(d.lines, best.line)
	return nil
}

func daysApart(a, b model.Date) int { return max(a.Compare(b), b.Compare(a)) }

// emptied returns a new route like the line's, with no stops.
func (l *line) emptied(id string, date model.Date) *line {
	route := model.Route{ID: id, Date: date, Vehicle: l.route.Vehicle, Start: l.route.Start, End: l.route.End, Distances: l.route.Distances, SpeedFactor: l.route.SpeedFactor}
	return (&line{card: l.card, circuity: l.circuity}).changed(route, nil)
}
