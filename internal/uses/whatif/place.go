package whatif

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// Routes are ranked by the cost of slipping a stop into their tours as they stand.
// The best are then solved, until shortlist are feasible or mostTried have been tried.
const (
	shortlist = 8
	mostTried = 100
	runnersUp = 3
)

// visit is a stop in need of a route.
type visit struct {
	// field names the part of the scenario that asks for it.
	field string
	stop  model.Stop
	// date is zero for any day on which the location has no other visit.
	date model.Date
	// route, unless empty, is the only route id that will do.
	route string

	// line is the index of the line that it is on, once placed, and others are the next best.
	line   int
	others []option
}

// option is a feasible way to make a visit.
type option struct {
	index int
	// line has the stop on it, at marginal more than without.
	line     *line
	marginal model.Money
}

// place puts a visit on the cheapest feasible route, or on a new one if there is none.
func (d *draft) place(ctx context.Context, v *visit) error {
	candidates, lacking := d.candidates(v)
	options, lackingToo, err := d.tryEach(ctx, v, candidates)
	lacking += lackingToo
	if err != nil {
		return err
	}
	switch {
	case len(options) == 0 && lacking > 0:
		return d.noDistances(v)
	case len(options) == 0 && v.route != "":
		return d.refusePinned(v)
	case len(options) == 0:
		return d.openRoute(ctx, v)
	case lacking > 0:
		d.note(fmt.Sprintf("%q wasn't tried on routes to which it has no distances.", v.stop.ID))
	}
	v.others = options[1:min(len(options), 1+runnersUp)]
	v.line = options[0].index
	d.lines[options[0].index] = options[0].line
	return nil
}

// daysOf lists the dates on which a location is visited.
func (d *draft) daysOf(location string) (dates []model.Date) {
	for _, l := range d.lines {
		// A location that is being placed is on changed lines only.
		if !l.asStored && l.has(location) {
			dates = append(dates, l.route.Date)
		}
	}
	return dates
}

func (v *visit) suits(route model.Route, taken []model.Date) bool {
	return (v.route == "" || v.route == route.ID) && (v.date.IsZero() || v.date == route.Date) && !slices.Contains(taken, route.Date)
}

// candidates lists the lines that may take a visit, the most promising first, and counts those passed over for want of distances.
func (d *draft) candidates(v *visit) (indexes []int, lacking int) {
	taken := d.daysOf(v.stop.ID)
	quantity := v.stop.Quantity.Decimal.InexactFloat64()
	promise := make([]float64, len(d.lines))
	for i, l := range d.lines {
		if !v.suits(l.route, taken) || !d.canTake(l, quantity) || len(l.route.Stops) == 0 && v.route == "" {
			continue
		}
		km := d.atlas.detour(l, &v.stop.Location)
		if math.IsNaN(km) {
			lacking++
			continue
		}
		promise[i] = km * max(l.perKm(d.run.Settings.SpeedKmh), 1e-9)
		indexes = append(indexes, i)
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(promise[a], promise[b]) })
	return indexes, lacking
}

func (d *draft) canTake(l *line, quantity float64) bool {
	return len(l.route.Stops) < alloc.MaxStops && l.hasRoom(quantity, d.fleet.For(l.route.Vehicle))
}

// tryEach solves the most promising candidates, and returns the feasible ones, the cheapest first.
func (d *draft) tryEach(ctx context.Context, v *visit, candidates []int) (options []option, lacking int, err error) {
	for _, i := range candidates[:min(len(candidates), mostTried)] {
		switch o, feasible, err := d.try(ctx, d.lines[i], v.stop); {
		case errors.Is(err, errNoDistances):
			lacking++
		case errors.Is(err, model.ErrInvalid):
			return nil, 0, invalidf(v.field, "%v", err)
		case err != nil:
			return nil, 0, err
		case feasible:
			o.index = i
			options = append(options, o)
		}
		if len(options) == shortlist {
			break
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.marginal, b.marginal) })
	return options, lacking, nil
}

// try puts a stop on a line, and reports whether the shift is still short enough.
func (d *draft) try(ctx context.Context, l *line, stop model.Stop) (o option, feasible bool, err error) {
	longer := l.with(stop)
	if o.marginal, err = d.extra(ctx, longer, l); err != nil {
		return option{}, false, err
	}
	solved := d.solved[longer]
	o.line = longer.changed(longer.route, solved.Order)
	d.solved[o.line] = solved

	longest := d.fleet.For(l.route.Vehicle).LongestShift
	if longest == 0 {
		return o, true, nil
	}
	minutes := solved.Minutes + longer.serviceMinutes
	if l.record != nil { // the detour stays, in time as in money
		was, err := d.solve(ctx, d.lineOf(l.record))
		if err != nil {
			return option{}, false, err
		}
		minutes += was.DetourMinutes
	}
	return o, minutes <= longest.Minutes()*(1+1e-12), nil
}

func (d *draft) noDistances(v *visit) error {
	switch frame := d.lines[0].frame; {
	case len(d.atlas.stored) > 0 && !d.atlas.estimate:
		return invalidf(v.field, "the week's matrix lacks legs between %q and the routes; give them as distances, both ways, "+
			"or allow estimate_distances (--distances, --estimate-distances)", v.stop.ID)
	case slices.ContainsFunc(d.lines, hasOwnLegs) && frame != "" && !d.atlas.estimate:
		return invalidf(v.field, "the week's routes measure only the legs that were driven, and lack those to and from %q; give them as distances, both ways, "+
			"or allow estimate_distances (--distances, --estimate-distances)", v.stop.ID)
	case frame == model.Geographic:
		return invalidf(v.field, "%q needs a position as lat and lon, as the week's routes have", v.stop.ID)
	case frame == model.Planar:
		return invalidf(v.field, "%q needs a position as x and y, as the week's routes have", v.stop.ID)
	}
	return invalidf(v.field, "the week's routes have no positions to estimate from; give the legs to and from %q as distances", v.stop.ID)
}

func hasOwnLegs(l *line) bool { return l.route.Distances.Kind == model.FromOwnLegs }

func (d *draft) refusePinned(v *visit) error {
	field := v.field + ".route"
	taken := d.daysOf(v.stop.ID)
	switch {
	case slices.ContainsFunc(d.lines, func(l *line) bool { return v.suits(l.route, taken) }):
		return invalidf(field, "with %q, route %q would be over its vehicle's capacity or longest shift", v.stop.ID, v.route)
	case !slices.ContainsFunc(d.lines, func(l *line) bool { return l.route.ID == v.route }):
		return invalidf(field, "run %d has no allocated route %q", d.run.ID, v.route)
	case !v.date.IsZero():
		return invalidf(field, "route %q doesn't run on %s", v.route, v.date.Time().Weekday())
	}
	return invalidf(field, "route %q runs on too few days for that many visits", v.route)
}
