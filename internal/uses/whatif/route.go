package whatif

import (
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// limitTolerance keeps the rounding of floating-point sums from putting a route over a limit that it meets exactly.
const limitTolerance = 1e-12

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
	load, serviceMinutes float64
}

// storedRoute returns a route as its run has it.
func storedRoute(record *store.Record) *draftRoute {
	blank := &draftRoute{record: record, card: record.Card}
	r := blank.rebuilt(record.Route, record.Split.Order)
	r.asStored = true
	r.circuity = r.measureCircuity(record.Split.OptimalKm)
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
		next.load += stop.Quantity.Decimal.InexactFloat64()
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
	}
	blank := &draftRoute{card: r.card, circuity: r.circuity}
	return blank.rebuilt(route, nil)
}

func (r *draftRoute) serves(location string) bool { return r.StopIndex(location) >= 0 }

func (r *draftRoute) isNew() bool { return r.record == nil }

func (r *draftRoute) hasOwnLegs() bool { return r.Distances.Kind == model.FromOwnLegs }

// hasRoomFor reports whether the vehicle can carry quantity as well as its load.
func (r *draftRoute) hasRoomFor(quantity float64, limits model.Limits) bool {
	return limits.Capacity == 0 || r.load+quantity <= limits.Capacity*(1+limitTolerance)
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
