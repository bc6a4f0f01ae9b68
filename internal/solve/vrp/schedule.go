package vrp

// Every product in this package that meets a sum is wrapped in float64(), which stops
// the compiler from fusing the two on some processors and not on others.

// route measures a trip in the caller's units, and gives it times. A missing leg counts as nothing.
func (p *Problem) route(trip Trip) Route {
	class := &p.Classes[trip.Class]
	route := Route{Trip: trip, Load: make([]float64, p.dimensions())}
	drives := make([]float64, 0, len(trip.Orders)+1)
	at := class.Start
	driveTo := func(place int) {
		leg, _ := p.leg(class, at, place)
		drives = append(drives, leg.Duration)
		route.Distance += leg.Distance
		route.Driving += leg.Duration
		at = place
	}
	service := 0.0
	for _, i := range trip.Orders {
		order := &p.Orders[i]
		driveTo(order.Place)
		service += order.Service
		for dimension, size := range order.Size {
			route.Load[dimension] += size
		}
	}
	driveTo(class.End)

	route.Cost = class.Rates.PerRoute
	route.Cost += float64(class.Rates.PerOrder * float64(len(trip.Orders)))
	route.Cost += float64(class.Rates.PerDistance * route.Distance)
	route.Cost += float64(class.Rates.PerDuration * (route.Driving + service))

	route.Leaves = p.departure(trip, drives)
	now := route.Leaves
	for k, i := range trip.Orders {
		order := &p.Orders[i]
		arrives := now + drives[k]
		begins := max(arrives, order.Window.Opens)
		route.Visits = append(route.Visits, Visit{Arrives: arrives, Begins: begins})
		now = begins + order.Service
	}
	route.Ends = now + drives[len(trip.Orders)]
	return route
}

// departure is the earliest time to leave that makes a trip's shift as short as it can be. Leaving
// later cuts the waits, until none is left or some window would be missed.
func (p *Problem) departure(trip Trip, drives []float64) float64 {
	hours := p.Classes[trip.Class].Hours
	withoutWaits := hours.Opens
	latest := hours.closes()
	elapsed := 0.0
	for k, i := range trip.Orders {
		order := &p.Orders[i]
		elapsed += drives[k]
		withoutWaits = max(withoutWaits, order.Window.Opens-elapsed)
		latest = min(latest, order.Window.closes()-elapsed)
		elapsed += order.Service
	}
	return max(hours.Opens, min(withoutWaits, latest))
}
