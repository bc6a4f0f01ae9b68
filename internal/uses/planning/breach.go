package planning

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/solve/vrp"
)

// Breach is a route that a plan would not be allowed to drive.
type Breach struct {
	Route string `json:"route"`
	// Reason reads as the end of a sentence that starts with the route's name.
	Reason string `json:"reason" example:"carries a quantity of 50, and its vehicle holds 40"`
}

// Breaches holds each route of a day that [DaysOf] made against the limits that a plan keeps.
func (d Day) Breaches(network *roads.Network, speedKmh float64) ([]Breach, error) {
	p, err := newProblem(d, network, speedKmh)
	if err != nil {
		return nil, err
	}
	var breaches []Breach
	for _, route := range d.From {
		if reason := p.breachOf(route); reason != "" {
			breaches = append(breaches, Breach{Route: route.ID, Reason: reason})
		}
	}
	return breaches, nil
}

// breachOf is empty for a route that keeps every limit.
func (p *problem) breachOf(route model.Route) string {
	trip := vrp.Trip{Class: p.day.groupOf(route)}
	alone := vrp.Problem{Classes: p.Classes, Leg: p.Leg}
	for i, stop := range route.Stops {
		trip.Orders = append(trip.Orders, i)
		alone.Orders = append(alone.Orders, p.order(model.Order{Stop: stop}))
	}
	if alone.CheckTrip(trip) == nil {
		return ""
	}
	for _, d := range p.dimensions {
		load := 0.0
		for _, stop := range route.Stops {
			load += d.size(stop)
		}
		if capacity := d.capacity(p.day.Vehicles[trip.Class].Limits); load > capacity && number(load) != number(capacity) {
			return fmt.Sprintf("carries a %s of %s, and its vehicle holds %s", sizeNoun(d.name), number(load), number(capacity))
		}
	}
	route.Path = nil
	if _, isComplete := p.network.Driven(route); !isComplete {
		return "drives a leg that the distances lack"
	}
	return "takes too long for a window, its working hours or the longest shift, by the driving times used"
}

// Without returns a day that [DaysOf] made, less the routes that drop picks, with their orders and their vehicles.
func (d Day) Without(drop func(model.Route) bool) Day {
	rest := d
	rest.From = nil
	rest.Orders = nil
	rest.Vehicles = slices.Clone(d.Vehicles)
	orders := d.Orders
	for _, route := range d.From {
		own := orders[:len(route.Stops)]
		orders = orders[len(route.Stops):]
		if !drop(route) {
			rest.From = append(rest.From, route)
			rest.Orders = append(rest.Orders, own...)
			continue
		}
		// A count of 0 is as many as it takes, so a group that has no vehicle left must go.
		g := rest.groupOf(route)
		if count := rest.Vehicles[g].Count; count == 1 {
			rest.Vehicles = slices.Delete(rest.Vehicles, g, g+1)
		} else if count > 1 {
			rest.Vehicles[g].Count--
		}
	}
	return rest
}

// groupOf finds the group whose vehicles drive a route, or returns -1.
func (d Day) groupOf(route model.Route) int {
	return slices.IndexFunc(d.Vehicles, func(g model.VehicleGroup) bool { return drives(g, route) })
}
