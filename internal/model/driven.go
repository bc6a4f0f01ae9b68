package model

// DrivenLeg is one leg of a route as it was driven.
type DrivenLeg struct {
	From, To string
	Leg
}

// DrivenLegs are a route's legs in driving order.
type DrivenLegs []DrivenLeg

// Driven lists the legs that the route drove. measure takes indexes into [Route.Places].
func (r Route) Driven(measure func(from, to int) Leg) DrivenLegs {
	legs := make(DrivenLegs, 0, len(r.Stops)+1)
	at := 0
	atID := r.Start.ID
	driveTo := func(place int, id string) {
		legs = append(legs, DrivenLeg{From: atID, To: id, Leg: measure(at, place)})
		at = place
		atID = id
	}
	for _, stop := range r.drivingOrder() {
		driveTo(stop+1, r.Stops[stop].ID)
	}
	if r.End != nil {
		driveTo(len(r.Stops)+1, r.End.ID)
	}
	return legs
}

// Driven lists the legs that the game's route drove.
func (g *Game) Driven() DrivenLegs {
	return g.route.Driven(func(from, to int) Leg { return g.legs[from][to] })
}

// Km is the length of all the legs.
func (legs DrivenLegs) Km() float64 {
	km := 0.0
	for _, leg := range legs {
		km += leg.Km
	}
	return km
}

// Longest is the first of the longest legs, or the zero leg if none has a length.
func (legs DrivenLegs) Longest() DrivenLeg {
	var longest DrivenLeg
	for _, leg := range legs {
		if leg.Km > longest.Km {
			longest = leg
		}
	}
	return longest
}

// timed adds up the legs that have a duration.
func (legs DrivenLegs) timed() Leg {
	var sum Leg
	for _, leg := range legs {
		if leg.Timed() {
			sum.Km += leg.Km
			sum.Minutes += leg.Minutes
		}
	}
	return sum
}
