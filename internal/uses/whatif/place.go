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
}

// place puts a visit on the cheapest feasible route, or on a new one if there is none.
func (d *draftWeek) place(ctx context.Context, v *visit) error {
	candidates, unranked := d.candidates(v)
	placements, unsolved, err := d.tryEach(ctx, v, candidates)
	if err != nil {
		return err
	}
	missingDistances := unranked+unsolved > 0
	switch {
	case len(placements) == 0 && missingDistances:
		return d.noDistancesError(v)
	case len(placements) == 0 && v.routeID != "":
		return d.pinnedRouteError(v)
	case len(placements) == 0:
		return d.placeOnNewRoute(ctx, v)
	case missingDistances:
		d.note(fmt.Sprintf("%s wasn't tried on routes to which it has no distances.", v.who()))
	}

	best, others := placements[0], placements[1:]
	v.routeIndex = best.routeIndex
	v.runnersUp = others[:min(len(others), maxRunnersUp)]
	d.routes[best.routeIndex] = best.route
	return nil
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
	quantity := v.stop.Quantity.Decimal.InexactFloat64()
	roughCost := make([]float64, len(d.routes))
	for i, r := range d.routes {
		if !v.suits(r, taken) || !d.canTake(r, quantity) {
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

func (d *draftWeek) canTake(r *draftRoute, quantity float64) bool {
	return len(r.Stops) < alloc.MaxStops && r.hasRoomFor(quantity, d.fleet.For(r.Vehicle))
}

// tryEach solves the first candidates, and returns the feasible placements, the cheapest first.
// It also counts the candidates that turn out to lack distances.
func (d *draftWeek) tryEach(ctx context.Context, v *visit, candidates []int) ([]placement, int, error) {
	var placements []placement
	withoutDistances := 0
	for _, i := range candidates[:min(len(candidates), maxTried)] {
		p, feasible, err := d.tryOn(ctx, d.routes[i], v)
		switch {
		case errors.Is(err, errNoDistances):
			withoutDistances++
		case errors.Is(err, model.ErrInvalid):
			return nil, 0, v.field.wrap(err)
		case err != nil:
			return nil, 0, err
		case feasible:
			p.routeIndex = i
			placements = append(placements, p)
		}
		if len(placements) == maxFeasible {
			break
		}
	}
	slices.SortStableFunc(placements, func(a, b placement) int { return cmp.Compare(a.marginal, b.marginal) })
	return placements, withoutDistances, nil
}

// tryOn puts a visit on a route and solves it. The placement is feasible if the shift is still short enough.
func (d *draftWeek) tryOn(ctx context.Context, r *draftRoute, v *visit) (p placement, feasible bool, err error) {
	longer := r.withStop(d.stopOn(r, v))
	marginal, err := d.extraCost(ctx, longer, r)
	if err != nil {
		return placement{}, false, err
	}
	// Later insertions start from the tour that was just found.
	solved := d.solved[longer]
	reordered := longer.rebuilt(longer.Route, solved.Order)
	d.solved[reordered] = solved

	feasible, err = d.fitsShift(ctx, reordered, solved.Minutes)
	return placement{route: reordered, marginal: marginal}, feasible, err
}

// fitsShift reports whether a route with so many minutes of driving is within its vehicle's longest shift.
func (d *draftWeek) fitsShift(ctx context.Context, r *draftRoute, drivingMinutes float64) (bool, error) {
	longest := d.fleet.For(r.Vehicle).LongestShift
	if longest == 0 {
		return true, nil
	}
	minutes := drivingMinutes + r.serviceMinutes
	if !r.isNew() {
		// A stored route keeps its detour, in time as in money.
		original, err := d.solve(ctx, d.original(r))
		if err != nil {
			return false, err
		}
		minutes += original.DetourMinutes
	}
	return minutes <= longest.Minutes()*(1+limitTolerance), nil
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
	case slices.ContainsFunc(d.routes, func(r *draftRoute) bool { return v.suits(r, taken) }):
		return d.overLimitsf(f, "with %s, route %q would be over its vehicle's capacity or longest shift", v.who(), v.routeID)
	case !slices.ContainsFunc(d.routes, func(r *draftRoute) bool { return r.ID == v.routeID }):
		return f.invalidf("run %d has no allocated route %q", d.run.ID, v.routeID)
	case !v.date.IsZero():
		return f.invalidf("route %q doesn't run on %s", v.routeID, v.date.Time().Weekday())
	}
	return f.invalidf("route %q runs on too few days for that many visits", v.routeID)
}
