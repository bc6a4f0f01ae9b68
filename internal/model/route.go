// Package model holds Fairmile's words as types, and turns a route into a game
// and a game's shares into money.
package model

import (
	"fmt"
	"slices"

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
	// back to a stop. It is nil when it visits each stop once.
	Path []int
	// Cost is the route's actual cost, where given.
	Cost      decimal.NullDecimal
	Distances Source
	// SpeedFactor is how much faster the vehicle drives than its source of distances says. 0 stands for 1.
	SpeedFactor float64
	// OwnLegs are the legs as driven, in order, where the file measures them.
	OwnLegs []OwnLeg
	// Warnings say what looked wrong when the route was read, a sentence each.
	Warnings []string
	// Unitless is set where lengths aren't km: they are in a TSPLIB or VRPLIB instance's own units, or are VROOM's costs.
	Unitless bool
	// Planned is set on a route that Fairmile planned, and that nobody is known to have driven.
	Planned bool
	// File and Row are where the route begins, for messages.
	File string
	Row  int
}

// Stop is one location on one route: a player of that route's game.
type Stop struct {
	Location
	Quantity decimal.NullDecimal
	// Revenue is what the customer pays for the stop's goods.
	Revenue decimal.NullDecimal
	// Goods is what those goods cost the seller.
	Goods decimal.NullDecimal
	// ServiceMinutes is the time spent at the stop.
	ServiceMinutes decimal.Decimal
	// Fees are the stop's own costs, such as parking.
	Fees decimal.Decimal
	// Window is when service may begin. The route game ignores it.
	Window Window
	// Sizes are in order of dimension.
	Sizes []Size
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

// Problem makes a message about the route point to where the route begins in its file.
func (r Route) Problem(message string) Problem {
	return Problem{File: r.File, Row: r.Row, Message: fmt.Sprintf("route %q: %s", r.ID, message)}
}

// StopIndex finds the stop at a location, or returns -1.
func (r Route) StopIndex(location string) int {
	return slices.IndexFunc(r.Stops, func(s Stop) bool { return s.ID == location })
}

// Without returns the route and its legs less the stops that drop picks. The rest keep their order.
func (r Route) Without(legs Legs, drop func(Stop) bool) (Route, Legs) {
	rest := r
	rest.Stops = nil
	rest.Path = nil
	places := []int{0}
	for i, stop := range r.Stops {
		if !drop(stop) {
			rest.Stops = append(rest.Stops, stop)
			places = append(places, i+1)
		}
	}
	for _, i := range r.Path {
		if k := rest.StopIndex(r.Stops[i].ID); k >= 0 {
			rest.Path = append(rest.Path, k)
		}
	}
	if r.End != nil {
		places = append(places, len(r.Stops)+1)
	}
	return rest, legs.among(places)
}

// Relocated returns a copy of the route with each place at the position that where gives it.
func (r Route) Relocated(where func(Location) Position) Route {
	r.Start.Position = where(r.Start)
	r.Stops = slices.Clone(r.Stops)
	for i, stop := range r.Stops {
		r.Stops[i].Position = where(stop.Location)
	}
	if r.End != nil {
		r.End = new(*r.End)
		r.End.Position = where(*r.End)
	}
	return r
}
