package vrp

// CheckTrip reports the first limit that a trip breaks, if it leaves at the time that suits it best.
// The trip must have an order.
func (p *Problem) CheckTrip(trip Trip) error { return p.checkRoute(p.schedule(trip)) }
