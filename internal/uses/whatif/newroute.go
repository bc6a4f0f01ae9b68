package whatif

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// routeKind is what decides the cost of a new route, apart from its rates. Of each kind, only one needs trying.
type routeKind struct {
	start, end, vehicle string
	distances           model.Source
}

func (r *draftRoute) kind() routeKind {
	kind := routeKind{start: r.Start.ID, vehicle: r.Vehicle, distances: r.Distances}
	if r.End != nil {
		kind.end = r.End.ID
	}
	return kind
}

// placeOnNewRoute puts a visit on a route of its own, modelled on whichever stored route makes that cheapest.
func (d *draftWeek) placeOnNewRoute(ctx context.Context, v *visit) error {
	date := v.date
	if date.IsZero() {
		date = d.firstFreeDay(v.stop.ID)
	}
	id := fmt.Sprint("new-", len(d.routes)-len(d.storedRoutes)+1)
	goods := loadOf(v.stop)

	var best *placement
	tried := map[routeKind]bool{}
	missingDistances := false
	missesWindow := false
	for _, template := range d.templatesFor(date) {
		kind := template.kind()
		empty := template.emptyCopy(id, date)
		if tried[kind] || !d.canTake(empty, goods) {
			continue
		}
		tried[kind] = true
		p, err := d.tryOn(ctx, empty, v)
		switch {
		case errors.Is(err, errNoDistances), errors.Is(err, model.ErrInvalid):
			missingDistances = true
		case err != nil:
			return err
		case p.verdict == missesWindows:
			missesWindow = true
		case p.verdict == feasible && (best == nil || p.marginal < best.marginal):
			best = &p
		}
	}

	switch {
	case best == nil && missingDistances:
		return d.noDistancesError(v)
	case best == nil && missesWindow:
		return d.overLimitsf(v.field, "even alone, no vehicle can serve %s in its window (%s) and within the working hours", v.who(), v.stop.Window)
	case best == nil:
		return d.overLimitsf(v.field, "even alone, %s is beyond every vehicle's capacity or longest shift", v.who())
	}
	best.routeIndex = len(d.routes)
	v.settle(*best, nil)
	d.routes = append(d.routes, best.route)
	return nil
}

// firstFreeDay returns the first day of the week on which a location has no visit.
func (d *draftWeek) firstFreeDay(location string) model.Date {
	taken := d.daysOf(location)
	day := d.run.Week.Monday()
	for slices.Contains(taken, day) {
		day = day.AddDays(1)
	}
	return day
}

// templatesFor lists the routes that a new one may be modelled on.
// The nearest in date come first, since their rates are the likeliest to apply.
func (d *draftWeek) templatesFor(date model.Date) []*draftRoute {
	templates := slices.Clone(d.routes[:len(d.storedRoutes)])
	slices.SortStableFunc(templates, func(a, b *draftRoute) int {
		return cmp.Compare(daysApart(a.Date, date), daysApart(b.Date, date))
	})
	return templates
}

// daysApart counts the days between two dates, whichever is the earlier. Compare returns their difference in days.
func daysApart(a, b model.Date) int { return max(a.Compare(b), b.Compare(a)) }
