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

// To place a visit, routes are first ranked by the rough cost of inserting it into their tours.
// They are then solved in that order, until maxFeasible have proved feasible or maxTried have been tried.
const (
	maxFeasible = 8
	maxTried    = 100
)

// maxRunnersUp is how many other routes a placed visit lists.
const maxRunnersUp = 3

// minCostPerKm makes distance rank the routes even where the rates put no price on it.
const minCostPerKm = 1e-9

// visit is a stop in need of a route.
type visit struct {
	// field names the part of the scenario that asks for it.
	field field
	stop  model.Stop
	// takesUsualTime is set where the stop has no time at the door of its own, and so takes its route's.
	takesUsualTime bool
	// date is zero if any day will do on which the location has no other visit.
	date model.Date
	// routeID, unless empty, pins the visit to routes with that id.
	routeID string

	// routeIndex is the index in draftWeek.routes of its route, once it is placed.
	routeIndex int
	// runnersUp are the next cheapest placements.
	runnersUp []placement
	// ruledOut are the placements that would be cheaper, if it weren't for windows.
	ruledOut []placement
}

// who names the visit's location in a sentence.
func (v *visit) who() string { return quoted(v.stop.ID, v.stop.Name) }

// placement is one way to make a visit.
type placement struct {
	// routeIndex is the index in draftWeek.routes of the route that would take the stop.
	routeIndex int
	// route is that route with the stop on it.
	route *draftRoute
	// marginal is what the stop adds to the route's cost.
	marginal model.Money
	// windowsCost is the part of that which comes from driving the route in another order than the cheapest.
	windowsCost model.Money
	verdict     verdict
}

// withoutWindows is what the stop would add if no stop had a window.
func (p placement) withoutWindows() model.Money { return p.marginal - p.windowsCost }

// trial is what came of trying a visit on some routes.
type trial struct {
	// feasible is in order of cost.
	feasible, missingWindows []placement
	withoutDistances         int
}

// place puts a visit on the cheapest feasible route, or on a new one if there is none.
func (d *draftWeek) place(ctx context.Context, v *visit) error {
	candidates, unranked := d.candidates(v)
	tried, err := d.tryEach(ctx, v, candidates)
	if err != nil {
		return err
	}
	v.ruledOut = tried.missingWindows
	missingDistances := unranked+tried.withoutDistances > 0
	switch {
	case len(tried.feasible) == 0 && missingDistances:
		return d.noDistancesError(v)
	case len(tried.feasible) == 0 && v.routeID != "":
		return d.pinnedRouteError(v)
	case len(tried.feasible) == 0:
		return d.placeOnNewRoute(ctx, v)
	case missingDistances:
		d.note(fmt.Sprintf("%s wasn't tried on routes to which it has no distances.", v.who()))
	}

	best, others := tried.feasible[0], tried.feasible[1:]
	v.settle(best, others)
	d.routes[best.routeIndex] = best.route
	return nil
}

// settle records where a visit goes, and what else is worth telling of the other routes.
func (v *visit) settle(best placement, others []placement) {
	v.routeIndex = best.routeIndex
	v.runnersUp = others[:min(len(others), maxRunnersUp)]
	v.ruledOut = slices.DeleteFunc(v.ruledOut, func(p placement) bool { return p.withoutWindows() >= best.marginal })
	slices.SortStableFunc(v.ruledOut, func(a, b placement) int { return cmp.Compare(a.withoutWindows(), b.withoutWindows()) })
	v.ruledOut = v.ruledOut[:min(len(v.ruledOut), maxRunnersUp)]
}

// daysOf lists the dates on which a location is visited.
func (d *draftWeek) daysOf(location string) (dates []model.Date) {
	for _, r := range d.routes {
		// A location that is being placed is on changed routes only.
		if !r.asStored && r.serves(location) {
			dates = append(dates, r.Date)
		}
	}
	return dates
}

// suits reports whether a route's id and date are right for the visit. taken lists the dates of the location's other visits.
func (v *visit) suits(r *draftRoute, taken []model.Date) bool {
	rightID := v.routeID == "" || v.routeID == r.ID
	rightDate := v.date.IsZero() || v.date == r.Date
	return rightID && rightDate && !slices.Contains(taken, r.Date)
}

// candidates lists the indexes of the routes that may take a visit, by rough cost. It also counts those that lack the distances.
func (d *draftWeek) candidates(v *visit) (indexes []int, withoutDistances int) {
	taken := d.daysOf(v.stop.ID)
	goods := loadOf(v.stop)
	roughCost := make([]float64, len(d.routes))
	for i, r := range d.routes {
		if !v.suits(r, taken) || !d.canTake(r, goods) {
			continue
		}
		if len(r.Stops) == 0 && v.routeID == "" {
			continue // A route that has lost all its stops is driven again only for a visit that names it.
		}
		km := d.legFinder.roughExtraKm(r, &v.stop.Location)
		if math.IsNaN(km) {
			withoutDistances++
			continue
		}
		roughCost[i] = km * max(r.costPerKm(d.run.Settings.SpeedKmh), minCostPerKm)
		if v.takesUsualTime { // Any other visit's time costs much the same on every route.
			roughCost[i] += r.costOfMinutes(d.doorTimes.usualOn(r).InexactFloat64())
		}
		indexes = append(indexes, i)
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(roughCost[a], roughCost[b]) })
	return indexes, withoutDistances
}

func (d *draftWeek) canTake(r *draftRoute, goods load) bool {
	return len(r.Stops) < alloc.MaxStops && r.load.hasRoomFor(goods, d.fleet.For(r.Vehicle))
}

// tryEach solves the first candidates.
func (d *draftWeek) tryEach(ctx context.Context, v *visit, candidates []int) (trial, error) {
	var tried trial
	cheapest := model.Money(math.MaxInt64)
	for _, i := range candidates[:min(len(candidates), maxTried)] {
		p, err := d.tryOn(ctx, d.routes[i], v)
		p.routeIndex = i
		switch {
		case errors.Is(err, errNoDistances):
			tried.withoutDistances++
		case err != nil:
			return trial{}, v.field.wrap(err)
		case p.verdict == missesWindows:
			tried.missingWindows = append(tried.missingWindows, p)
		case p.verdict == feasible:
			tried.feasible = append(tried.feasible, p)
			cheapest = min(cheapest, p.marginal)
		}
		// The ranking knows no windows, so it goes on for as long as a route could be the cheapest if they allowed it.
		if len(tried.feasible) >= maxFeasible && p.withoutWindows() >= cheapest {
			break
		}
	}
	slices.SortStableFunc(tried.feasible, func(a, b placement) int { return cmp.Compare(a.marginal, b.marginal) })
	return tried, nil
}

// tryOn puts a visit on a route, and prices and judges the result.
func (d *draftWeek) tryOn(ctx context.Context, r *draftRoute, v *visit) (p placement, err error) {
	longer := r.withStop(d.stopOn(r, v))
	if p.marginal, err = d.extraCost(ctx, longer, r); err != nil {
		return placement{}, err
	}
	detourWith, errWith := d.windowsDetour(ctx, longer)
	detourWithout, errWithout := d.windowsDetour(ctx, r)
	if err := cmp.Or(errWith, errWithout); err != nil {
		return placement{}, err
	}
	p.windowsCost = detourWith - detourWithout
	p.route, p.verdict, err = d.judge(ctx, longer)
	return p, err
}

// noDistancesError says what the user must supply before a visit can be measured against the week's routes.
func (d *draftWeek) noDistancesError(v *visit) error {
	estimate := model.Wording{
		Commands: "give them as distances, both ways, or allow estimate_distances (--distances, --estimate-distances)",
		Pages:    "tick “Estimate distances that were never measured”",
	}
	frame := d.routes[0].frame
	mayEstimate := d.legFinder.mayEstimate
	switch {
	case len(d.legFinder.matrices) > 0 && !mayEstimate:
		matrix := model.Wording{Commands: "matrix", Pages: "table of distances"}
		return v.field.invalidf("the week's %s lacks legs between %s and the routes; %s", matrix, v.who(), estimate)
	case slices.ContainsFunc(d.routes, (*draftRoute).hasOwnLegs) && frame != "" && !mayEstimate:
		return v.field.invalidf("the week's routes measure only the legs that were driven, and lack those to and from %s; %s",
			v.who(), estimate)
	case frame == model.Geographic:
		coordinates := model.Wording{Commands: "lat and lon", Pages: "latitude and longitude"}
		return v.field.invalidf("%s needs a position as %s, as the week's routes have", v.who(), coordinates)
	case frame == model.Planar:
		return v.field.invalidf("%s needs a position as x and y, as the week's routes have", v.who())
	}
	remedy := model.Wording{
		Commands: fmt.Sprintf("give the legs to and from %s as distances", v.who()),
		Pages:    "import the week with its locations' positions",
	}
	return v.field.invalidf("the week's routes have no positions to estimate from; %s", remedy)
}

// pinnedRouteError says why the route that a visit names can't take it.
func (d *draftWeek) pinnedRouteError(v *visit) error {
	f := v.field.part("route", "route")
	taken := d.daysOf(v.stop.ID)
	switch {
	case len(v.ruledOut) > 0:
		return d.overLimitsf(f, "with %s, route %q can't keep every stop's window%s", v.who(), v.routeID, d.withinShift(v.ruledOut[0].route))
	case slices.ContainsFunc(d.routes, func(r *draftRoute) bool { return v.suits(r, taken) }):
		return d.overLimitsf(f, "with %s, route %q would be over its vehicle's capacity or longest shift", v.who(), v.routeID)
	case !slices.ContainsFunc(d.routes, func(r *draftRoute) bool { return r.ID == v.routeID }):
		return f.invalidf("run %d has no allocated route %q", d.run.ID, v.routeID)
	case !v.date.IsZero():
		return f.invalidf("route %q doesn't run on %s", v.routeID, v.date.Time().Weekday())
	}
	return f.invalidf("route %q runs on too few days for that many visits", v.routeID)
}

// withinShift ends a sentence about windows, where the waits for them may be what is too long.
func (d *draftWeek) withinShift(r *draftRoute) string {
	switch {
	case d.hasHours(r):
		return " within its working hours"
	case d.fleet.For(r.Vehicle).LongestShift > 0:
		return " within its longest shift"
	}
	return ""
}
