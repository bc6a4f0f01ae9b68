package vrp

import "math"

// diagnose says why an order can't have a route to itself, by the class that comes closest.
// If it can, the cause is NoVehicleLeft.
func (p *Problem) diagnose(order int) Unserved {
	closest := Unserved{Order: order, Cause: NoClassAllowed}
	leastExcess := math.Inf(1)
	for class := range p.Classes {
		if !p.Orders[order].allows(class) {
			continue
		}
		attempt, excess := p.tryAlone(order, class)
		if attempt.Cause > closest.Cause || attempt.Cause == closest.Cause && excess < leastExcess {
			closest = attempt
			leastExcess = excess
		}
	}
	return closest
}

// tryAlone finds the first limit that a class breaks by serving only one order, and by how much it does.
func (p *Problem) tryAlone(i, c int) (attempt Unserved, excess float64) {
	order := &p.Orders[i]
	class := &p.Classes[c]
	breaks := func(cause Cause, needs, limit float64) (Unserved, float64) {
		attempt.Cause = cause
		attempt.Needs = needs
		return attempt, needs - limit
	}
	attempt = Unserved{Order: i, Class: c}

	for dimension, size := range order.Size {
		if exceeds(size, class.capacity(dimension)) {
			attempt.Dimension = dimension
			return breaks(TooLarge, size, class.capacity(dimension))
		}
	}
	out, hasWayOut := p.leg(class, class.Start, order.Place)
	back, hasWayBack := p.leg(class, order.Place, class.End)
	if !hasWayOut || !hasWayBack {
		return breaks(Unreachable, 0, 0)
	}
	begins := max(class.Hours.Opens+out.Duration, order.Window.Opens)
	ends := begins + order.Service + back.Duration
	shift := out.Duration + order.Service + back.Duration
	switch {
	case exceeds(begins, order.Window.closes()):
		return breaks(TooEarly, begins, order.Window.closes())
	case exceeds(ends, class.Hours.closes()):
		return breaks(TooLate, ends, class.Hours.closes())
	case class.LongestShift > 0 && exceeds(shift, class.LongestShift):
		return breaks(TooFar, shift, class.LongestShift)
	}
	return breaks(NoVehicleLeft, 0, 0)
}

func (p *Problem) canServeAlone(order, class int) bool {
	attempt, _ := p.tryAlone(order, class)
	return attempt.Cause == NoVehicleLeft && p.Orders[order].allows(class)
}
