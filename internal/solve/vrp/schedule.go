package vrp

// Every product that steers the search or is part of a plan, and that meets a sum, is wrapped in float64(), which stops
// the compiler from fusing the two on some processors and not on others.

// measure works out a trip's distance, driving time and cost, in the problem's own units.
func (p *Problem) measure(trip Trip) Route {
	class := &p.Classes[trip.Class]
	route := Route{Trip: trip}
	service := 0.0
	for k := range len(trip.Orders) + 1 {
		leg := p.legTo(trip, k)
		route.Distance += leg.Distance
		route.Driving += leg.Duration
	}
	for _, order := range trip.Orders {
		service += p.Orders[order].Service
	}
	route.Cost = class.Rates.PerRoute
	route.Cost += float64(class.Rates.PerOrder * float64(len(trip.Orders)))
	route.Cost += float64(class.Rates.PerDistance * route.Distance)
	route.Cost += float64(class.Rates.PerDuration * (route.Driving + service))
	return route
}

// legTo is the leg that leads to a trip's order k, or to its end after the last.
func (p *Problem) legTo(trip Trip, k int) Leg {
	class := &p.Classes[trip.Class]
	from, to := class.Start, class.End
	if k > 0 {
		from = p.Orders[trip.Orders[k-1]].Place
	}
	if k < len(trip.Orders) {
		to = p.Orders[trip.Orders[k]].Place
	}
	leg, _ := p.leg(class, from, to)
	return leg
}

// schedule measures a trip, and gives it its load and its times.
func (p *Problem) schedule(trip Trip) Route {
	route := p.measure(trip)
	route.Load = make([]float64, p.dimensions())
	route.Leaves = p.departure(trip)
	now := route.Leaves
	for k, i := range trip.Orders {
		order := &p.Orders[i]
		for dimension, size := range order.Size {
			route.Load[dimension] += size
		}
		arrives := now + p.legTo(trip, k).Duration
		begins := max(arrives, order.Window.Opens)
		route.Visits = append(route.Visits, Visit{Arrives: arrives, Begins: begins})
		now = begins + order.Service
	}
	route.Ends = now + p.legTo(trip, len(trip.Orders)).Duration
	return route
}

// departure is the earliest time to leave that makes a trip's shift as short as it can be. Leaving
// later cuts the waits, until none is left or some window would be missed.
func (p *Problem) departure(trip Trip) float64 {
	hours := p.Classes[trip.Class].Hours
	withoutWaits := hours.Opens
	latest := hours.closes()
	elapsed := 0.0
	for k, i := range trip.Orders {
		order := &p.Orders[i]
		elapsed += p.legTo(trip, k).Duration
		withoutWaits = max(withoutWaits, order.Window.Opens-elapsed)
		latest = min(latest, order.Window.closes()-elapsed)
		elapsed += order.Service
	}
	return max(hours.Opens, min(withoutWaits, latest))
}
