package whatif

import (
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// draftRoute is a route as a scenario has it: as stored, changed, or new.
// It is immutable, so a change returns another draftRoute.
type draftRoute struct {
	model.Route
	card model.RateCard
	// record is the route as the run stored it, or nil for a new route.
	record *store.Record
	// asStored is true while the route has the record's stops.
	asStored bool
	// tour is the start, the stops in the best order known, and the end unless the route is open.
	tour []model.Location
	// frame is the frame that all the tour's positions share. It is empty if they share none.
	frame model.Frame
	// circuity is that of the stored route, or of the one that a new route is modelled on.
	circuity float64
	// load and serviceMinutes are sums over the stops.
	load           load
	serviceMinutes float64
	// hasWindows is set if some stop has one, and hadWindows if some stop of the record has.
	hasWindows, hadWindows bool
	// network has the legs of a route that a replan made, and is nil for any other.
	network *roads.Network
}

// storedRoute returns a route as its run has it.
func storedRoute(record *store.Record) *draftRoute {
	blank := &draftRoute{record: record, card: record.Card}
	r := blank.rebuilt(record.Route, record.Split.Order)
	r.circuity = r.measureCircuity(record.Split.OptimalKm)
	if r.hasWindows { // The cheapest trip knows no windows, so the driver's order is the better start.
		r.hadWindows = true
		r = r.rebuilt(record.Route, r.drivenOrder())
	}
	r.asStored = true
	return r
}

// rebuilt returns a draftRoute for route that keeps r's record, rates and circuity.
// Its tour follows order, skipping any id that is not among the route's stops.
func (r *draftRoute) rebuilt(route model.Route, order []string) *draftRoute {
	next := &draftRoute{
		Route:    route,
		card:     r.card,
		record:   r.record,
		tour:     []model.Location{route.Start},
		frame:    route.Start.Position.Frame,
		circuity: r.circuity,
		load:     loadOf(route.Stops...),

		hadWindows: r.hadWindows,
		network:    r.network,
	}
	for _, id := range order {
		if i := route.StopIndex(id); i >= 0 {
			next.tour = append(next.tour, route.Stops[i].Location)
		}
	}
	if route.End != nil {
		next.tour = append(next.tour, *route.End)
	}
	for _, place := range next.tour {
		if place.Position.Frame != next.frame {
			next.frame = ""
		}
	}
	for _, stop := range route.Stops {
		next.hasWindows = next.hasWindows || !stop.Window.IsZero()
		next.serviceMinutes += stop.ServiceMinutes.InexactFloat64()
	}
	return next
}

// order lists the stops' ids as the tour visits them.
func (r *draftRoute) order() []string {
	stops := r.tour[1:]
	if r.End != nil {
		stops = stops[:len(stops)-1]
	}
	ids := make([]string, len(stops))
	for i, stop := range stops {
		ids[i] = stop.ID
	}
	return ids
}

// drivenOrder lists a stored route's stops as the vehicle first came to them.
func (r *draftRoute) drivenOrder() []string {
	ids := make([]string, len(r.Stops))
	for i, stop := range r.Stops {
		ids[i] = stop.ID
	}
	return ids
}

// inTourOrder returns the route as a plan may start from it: as stored if it is unchanged, and otherwise in its tour's order.
func (r *draftRoute) inTourOrder() model.Route {
	route := r.Route
	if !r.asStored {
		route.Stops = nil
		for _, i := range r.indexesOf(r.order()) {
			route.Stops = append(route.Stops, r.Stops[i])
		}
	}
	return route
}

// indexesOf turns ids into indexes of the route's stops. It skips any that is repeated or isn't among them.
func (r *draftRoute) indexesOf(ids []string) (indexes []int) {
	for _, id := range ids {
		if i := r.StopIndex(id); i >= 0 && !slices.Contains(indexes, i) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// withoutStops returns the route without the stops that drop picks. If it picks none, the result is r itself.
func (r *draftRoute) withoutStops(drop func(model.Stop) bool) *draftRoute {
	route := r.Route
	route.Stops = slices.DeleteFunc(slices.Clone(route.Stops), drop)
	route.Path = nil
	if len(route.Stops) == len(r.Stops) {
		return r
	}
	return r.rebuilt(route, r.order())
}

func (r *draftRoute) withoutLocation(id string) *draftRoute {
	return r.withoutStops(func(stop model.Stop) bool { return stop.ID == id })
}

// withStop returns the route with one more stop, which comes last in the tour.
func (r *draftRoute) withStop(stop model.Stop) *draftRoute {
	route := r.Route
	route.Stops = append(slices.Clone(route.Stops), stop)
	route.Path = nil
	return r.rebuilt(route, append(r.order(), stop.ID))
}

// withChangedStop returns the route with a stop in place of the one at the same location.
func (r *draftRoute) withChangedStop(stop model.Stop) *draftRoute {
	route := r.Route
	route.Stops = slices.Clone(route.Stops)
	route.Stops[r.StopIndex(stop.ID)] = stop
	route.Path = nil
	return r.rebuilt(route, r.order())
}

// emptyCopy returns a new route with r's vehicle, depots, distances and rates, and no stops.
func (r *draftRoute) emptyCopy(id string, date model.Date) *draftRoute {
	route := model.Route{
		ID:          id,
		Date:        date,
		Vehicle:     r.Vehicle,
		Start:       r.Start,
		End:         r.End,
		Distances:   r.Distances,
		SpeedFactor: r.SpeedFactor,
		Unitless:    r.Unitless,
	}
	blank := &draftRoute{card: r.card, circuity: r.circuity, network: r.network}
	return blank.rebuilt(route, nil)
}

func (r *draftRoute) serves(location string) bool { return r.StopIndex(location) >= 0 }

func (r *draftRoute) isNew() bool { return r.record == nil }

func (r *draftRoute) isReplanned() bool { return r.network != nil }

// hasPast reports whether a route takes a detour, an adjustment and any lateness over from its record.
// A replanned route's record is only the route that it is compared with.
func (r *draftRoute) hasPast() bool { return !r.isNew() && !r.isReplanned() }

func (r *draftRoute) hasOwnLegs() bool { return r.Distances.Kind == model.FromOwnLegs }

// name is for a sentence.
func (r *draftRoute) name() string {
	return fmt.Sprintf("route %q on %s", r.ID, r.Date.Time().Weekday())
}

// costPerKm is what a km costs at an average speed.
func (r *draftRoute) costPerKm(speedKmh float64) float64 {
	return r.card.PerKm.InexactFloat64() + r.card.PerHour.InexactFloat64()/speedKmh
}

// costOfMinutes is what some time at a stop costs.
func (r *draftRoute) costOfMinutes(minutes float64) float64 {
	return r.card.PerHour.InexactFloat64() * minutes / 60
}

// cheapestInsertion returns the least km that a place adds to the tour, with the other stops kept in order.
// It returns NaN if km does for any leg.
func (r *draftRoute) cheapestInsertion(place *model.Location, km func(from, to *model.Location) float64) float64 {
	least := math.Inf(1)
	if r.End == nil {
		least = km(&r.tour[len(r.tour)-1], place)
	}
	for i := 1; i < len(r.tour); i++ {
		from, to := &r.tour[i-1], &r.tour[i]
		least = min(least, km(from, place)+km(place, to)-km(from, to))
	}
	return least
}

// measureCircuity divides the tour's length, km, by its length along straight lines. It returns 1 if that is unknown.
func (r *draftRoute) measureCircuity(km float64) float64 {
	flat := flatAround(r.Start.Position)
	straight := 0.0
	for i := 1; i < len(r.tour); i++ {
		straight += flat.km(&r.tour[i-1], &r.tour[i])
	}
	if straight == 0 || r.frame == "" {
		return 1
	}
	return km / straight
}
