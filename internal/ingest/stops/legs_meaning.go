package stops

import (
	"math"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

// A column called just "km" may hold the leg to a stop, the leg from it, a running total, the route's
// length, or the stop's distance from the depot. Each reading is tried, and must fit the routes.

// chooseReading says how the values that the calls hold are meant. It is empty if they aren't legs.
func (t *routeTable) chooseReading(routes []*draft) table.Field {
	legs := t.legs
	if legs.departure != nil {
		return table.FieldFromPrevious
	}
	if t.form == rowIsLeg {
		return t.chooseLogReading(routes)
	}
	mayBeTotals := legs.reading == table.FieldDistance || legs.reading == table.FieldOdometer
	if mayBeTotals && !legs.distance.Mapped && holdsTotals(routes) {
		return ""
	}
	if legs.reading != table.FieldDistance {
		return legs.reading
	}

	at := legs.distance.HeaderSpot()
	var fitting []table.Field
	for _, reading := range []table.Field{table.FieldFromPrevious, table.FieldToNext, table.FieldOdometer} {
		if mostFit(reading, routes) {
			fitting = append(fitting, reading)
		}
	}
	if t.places.positions.frame != "" {
		fitting = t.closestToStraightLines(fitting, routes)
	} else if isFromDepot(routes) {
		fitting = nil
	}
	if slices.Contains(fitting, table.FieldOdometer) && countCalls(routes) >= minCallsToJudge {
		fitting = []table.Field{table.FieldOdometer}
	}
	if len(fitting) == 0 {
		t.Notice(at,
			"these distances don't fit the routes as legs, and are left out; "+
				"if they are legs, use --column distance_from_previous=HEADER, distance_to_next or odometer")
		return ""
	}
	meaning := readingNames[fitting[0]]
	if len(fitting) > 1 {
		t.WarnAll(at,
			"each value under %q is read as %s, though they would also fit as %s; say which with --column %s=HEADER",
			legs.distance.Header, meaning, fitting[1], fitting[0])
	} else {
		t.Notice(at, "each value is read as %s; --column distance= leaves them out", meaning)
	}
	return fitting[0]
}

var readingNames = map[table.Field]string{
	table.FieldFromPrevious: "the leg to its row",
	table.FieldToNext:       "the leg from its row",
	table.FieldOdometer:     "a running total",
}

// minCallsToJudge is the number of legs that are unlikely to grow one after another by chance.
const minCallsToJudge = 8

// chooseLogReading takes each value of a log as its row's leg, unless they are totals of the route or running ones.
func (t *routeTable) chooseLogReading(routes []*draft) table.Field {
	column := t.legs.distance
	at := column.HeaderSpot()
	isOpen := t.legs.reading == table.FieldDistance && !column.Mapped
	mayBeTotals := isOpen && table.ClarityOf(column.Header) == table.Total
	switch {
	case mayBeTotals && everyRoute(routes, isConstant):
		t.Notice(at, "these are the routes' totals, and are left out; if they are legs, use --column distance=HEADER")
		return ""
	case isOpen && (mayBeTotals || countCalls(routes) >= 2*minCallsToJudge) && everyRoute(routes, keepsGrowing):
		t.Notice(at, "each value is read as a running total; if they are legs, use --column distance=HEADER")
	case t.legs.reading != table.FieldOdometer:
		return table.FieldFromPrevious
	}
	for _, d := range routes {
		if d.calls[0].isOrigin && !table.NamesOdometer(column.Header) {
			d.calls[0].leg = model.Untimed(0)
		}
	}
	return table.FieldOdometer
}

// everyRoute tests the values of each route of a log.
func everyRoute(routes []*draft, holds func(km []float64) bool) bool {
	return !slices.ContainsFunc(routes, func(d *draft) bool {
		var km []float64
		for _, c := range d.calls {
			if !c.isOrigin {
				km = append(km, c.leg.Km)
			}
		}
		return !holds(km)
	})
}

func isConstant(km []float64) bool { return len(km) > 2 && slices.Min(km) == slices.Max(km) }

// keepsGrowing reports whether some values rise. It needs three, since the way home may well be longer than the way out.
func keepsGrowing(km []float64) bool {
	return len(km) > 2 && slices.IsSorted(km) && km[0] < km[1] && km[1] < km[2]
}

func countCalls(routes []*draft) int {
	n := 0
	for _, d := range routes {
		n += len(d.calls)
	}
	return n
}

// holdsTotals reports whether each route has one value, on all of its rows or on just one of several.
func holdsTotals(routes []*draft) bool {
	found := false
	for _, d := range routes {
		var values []float64
		for _, c := range d.calls {
			if !math.IsNaN(c.leg.Km) {
				values = append(values, c.leg.Km)
			}
		}
		if len(values) > 0 && slices.Min(values) != slices.Max(values) {
			return false
		}
		isOnEveryRow := len(values) == len(d.calls) && len(values) > 1
		isOnOneRow := len(values) == 1 && len(d.calls) > 2
		found = found || isOnEveryRow || isOnOneRow
	}
	return found
}

// mostFit reports whether a reading makes sense of at least four routes in five.
func mostFit(reading table.Field, routes []*draft) bool {
	fit := 0
	for _, d := range routes {
		if fits(reading, d) {
			fit++
		}
	}
	return 5*fit >= 4*len(routes)
}

// fits reports whether a reading gives a route every leg and no more, and none that is longer than the rest of a round trip.
func fits(reading table.Field, d *draft) bool {
	legs := legsAs(reading, d)
	head := d.calls[0]
	tail := d.calls[len(d.calls)-1]
	onward := legs[len(d.calls)]
	hasLegToStart := !head.role.isStop() && legs[0].Km > 0 && reading != table.FieldOdometer
	hasLegFromEnd := !tail.role.isStop() && onward.Km > 0
	if hasLegToStart || hasLegFromEnd {
		return false
	}
	var lengths []float64
	at := d.Start.ID
	for i, c := range d.calls {
		if c.ID != at {
			lengths = append(lengths, legs[i].Km)
		}
		at = c.ID
	}
	if len(lengths) == 0 {
		return true
	}
	isUnknown := func(km float64) bool { return !(km >= 0) }
	if slices.ContainsFunc(lengths, isUnknown) {
		return false
	}
	if at != d.Start.ID {
		return true
	}
	total := 0.0
	for _, km := range lengths {
		total += km
	}
	const oneWayStreets = 1.15
	longest := slices.Max(lengths)
	return lengths[len(lengths)-1] > 0 && longest <= oneWayStreets*(total-longest)
}

// isFromDepot reports whether places that are reached from different ones keep their value, as no leg would.
func isFromDepot(routes []*draft) bool {
	type arrival struct {
		from string
		km   float64
	}
	first := map[string]arrival{}
	votes := 0
	for _, d := range routes {
		at := d.Start.ID
		for _, c := range d.calls {
			earlier, seen := first[c.ID]
			switch {
			case !c.role.isStop() || c.ID == at:
			case !seen:
				first[c.ID] = arrival{at, c.leg.Km}
			case earlier.from != at && earlier.km == c.leg.Km:
				votes++
			case earlier.from != at:
				votes--
			}
			at = c.ID
		}
	}
	return votes > 0
}

// closestToStraightLines keeps the reading that best follows the coordinates,
// unless distances from the depot follow them as well.
func (t *routeTable) closestToStraightLines(readings []table.Field, routes []*draft) []table.Field {
	const worstFit = 0.5 // a typical leg is off by a factor of 1.6, after the common one is taken out
	routes = routes[:min(len(routes), sampleRoutes)]
	least := worstFit
	if table.ClarityOf(t.legs.distance.Header) == table.Qualified && !t.legs.distance.Mapped {
		least /= 2
	}
	calls := routes[0].calls
	endsAtDepot := !calls[len(calls)-1].role.isStop()
	if !endsAtDepot {
		least = min(least, t.misfit(routes, "")-1e-9)
	}
	var best []table.Field
	for _, reading := range readings {
		if misfit := t.misfit(routes, reading); misfit < least {
			best = []table.Field{reading}
			least = misfit
		}
	}
	return best
}

// misfit is how far the logarithms of distance over straight line stray from their median.
// The empty reading takes each value as the distance from the depot.
func (t *routeTable) misfit(routes []*draft, reading table.Field) float64 {
	var logs []float64
	for _, d := range routes {
		legs := legsAs(reading, d)
		from := d.Start
		for i, c := range d.calls {
			to := c.Location
			t.places.complete(&to, d.Date)
			if km := straightKm(from, to); km > 0 && legs[i].Km >= 0 {
				const slackKm = 0.1 // for legs that were rounded to 0
				logs = append(logs, math.Log((legs[i].Km+slackKm)/(km+slackKm)))
			}
			if reading != "" {
				from = to
			}
		}
	}
	usual := trip.Median(logs)
	sum := 0.0
	for _, log := range logs {
		sum += math.Abs(log - usual)
	}
	if len(logs) == 0 {
		return math.Inf(1)
	}
	return sum / float64(len(logs))
}

// straightKm is 0 unless both positions are known.
func straightKm(from, to model.Location) float64 {
	if !from.Position.Known() || !to.Position.Known() {
		return 0
	}
	return trip.StraightKm(from.Position, to.Position)
}
