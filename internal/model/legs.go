package model

// Legs holds the leg between every two of a route's places, indexed like
// [Route.Places]. Legs that no trip could use are left zero.
type Legs [][]Leg

// spedUp returns a copy in which each leg is driven faster by a factor.
func (legs Legs) spedUp(factor float64) Legs {
	faster := make(Legs, len(legs))
	for i, row := range legs {
		for _, leg := range row {
			faster[i] = append(faster[i], Leg{Km: leg.Km, Minutes: leg.Minutes / factor})
		}
	}
	return faster
}

// among returns the legs between some of the places, numbered in the order given.
func (legs Legs) among(places []int) Legs {
	fewer := make(Legs, len(places))
	for i, from := range places {
		for _, to := range places {
			fewer[i] = append(fewer[i], legs[from][to])
		}
	}
	return fewer
}

// OwnLeg is one leg of a route as the route's own file measures it. It is stored as JSON, so its names never change.
type OwnLeg struct {
	From    string   `json:"from"`
	To      string   `json:"to"`
	Km      float64  `json:"km"`
	Minutes *float64 `json:"minutes,omitempty"`
}

// Leg returns the leg's distance and duration.
func (o OwnLeg) Leg() Leg {
	if o.Minutes == nil {
		return Untimed(o.Km)
	}
	return Leg{Km: o.Km, Minutes: *o.Minutes}
}
