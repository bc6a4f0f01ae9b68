// Package plan holds Fairmile's words as types, and turns a route into a game
// and a game's shares into money.
package plan

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// Route is one vehicle trip on one date.
type Route struct {
	ID string
	// Date is zero only where no database is involved.
	Date Date
	// Vehicle is the class that selects a rate card.
	Vehicle string
	Start   Location
	// End is nil for an open route, which finishes at its last stop.
	End *Location
	// Stops has each location once, in the order first visited.
	Stops []Stop
	// Path is the driving order as indexes into Stops, where the vehicle comes
	// back to a stop. It is nil when Stops is the whole story.
	Path []int
	// Cost is the route's actual cost, where given.
	Cost      decimal.NullDecimal
	Distances Source
	// File and Row are where the route begins, for messages.
	File string
	Row  int
}

// Stop is one location on one route: a player of that route's game.
type Stop struct {
	Location
	Quantity decimal.NullDecimal
	// Revenue is what the stop earns before delivery costs.
	Revenue decimal.NullDecimal
	// ServiceMinutes is the time spent at the stop.
	ServiceMinutes decimal.Decimal
	// Fees are the stop's own costs, such as parking.
	Fees decimal.Decimal
}

// Places lists the route's start, its stops, and its end unless it is open.
func (r Route) Places() []Location {
	places := make([]Location, 0, len(r.Stops)+2)
	places = append(places, r.Start)
	for _, stop := range r.Stops {
		places = append(places, stop.Location)
	}
	if r.End != nil {
		places = append(places, *r.End)
	}
	return places
}

// Problem places a message about the route in the file that it came from.
func (r Route) Problem(message string) Problem {
	return Problem{File: r.File, Row: r.Row, Message: fmt.Sprintf("route %q: %s", r.ID, message)}
}
