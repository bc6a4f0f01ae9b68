package planning

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

// inOrder sorts routes by their vehicles, and then by when they leave.
func inOrder(routes []vrp.Route) []vrp.Route {
	return slices.SortedFunc(slices.Values(routes), func(a, b vrp.Route) int {
		return cmp.Or(a.Class-b.Class, cmp.Compare(a.Leaves, b.Leaves), a.Orders[0]-b.Orders[0])
	})
}

// routeNames gives a route the file's name for its vehicle, or else the next number that no vehicle has.
type routeNames struct {
	prefix string
	groups []model.VehicleGroup
	// used counts each group's routes.
	used   []int
	number int
}

func (n *routeNames) next(group int) string {
	k := n.used[group]
	n.used[group]++
	if ids := n.groups[group].IDs; k < len(ids) {
		return n.prefix + ids[k]
	}
	for {
		n.number++
		id := strconv.Itoa(n.number)
		if !slices.ContainsFunc(n.groups, func(g model.VehicleGroup) bool { return slices.Contains(g.IDs, id) }) {
			return n.prefix + id
		}
	}
}

// addRoute prices one of the solver's routes as a run would, and adds it to the plan.
func (p *problem) addRoute(plan *Plan, trip vrp.Route, id string) error {
	route := p.routeForRuns(trip, id)
	legs, ok := p.network.Driven(route)
	if !ok {
		return model.Errorf(model.ErrInvalid, "%s", route.Problem("one of its locations has two positions; give each an id of its own"))
	}
	if p.day.Distances.Kind == model.FromOwnLegs {
		route.OwnLegs = ownLegs(legs)
	}
	card := ratesOf(p.day.Vehicles[trip.Class])
	price, err := card.PriceDriven(route, legs, p.speedKmh)
	if err != nil {
		return err
	}

	described := p.describeRoute(trip, route)
	described.Distance = price.Km.InexactFloat64()
	described.Cost = price.Cost.InexactFloat64()
	if card.Currency.Code != "" {
		described.Amount = model.Amount(price.Cost.StringFixed(card.Currency.Decimals))
	}
	plan.Routes = append(plan.Routes, described)
	plan.Planned = append(plan.Planned, route)
	return plan.addCost(price)
}

func (p *problem) routeForRuns(trip vrp.Route, id string) model.Route {
	group := p.day.Vehicles[trip.Class]
	route := model.Route{
		ID:          id,
		Date:        p.day.Date,
		Vehicle:     group.Class,
		Start:       group.Start,
		End:         group.End,
		Distances:   p.day.Distances,
		SpeedFactor: group.SpeedFactor,
		Unitless:    p.day.Unitless,
		Planned:     true,
		File:        p.day.File,
	}
	var calls []model.Stop
	for _, i := range trip.Orders {
		calls = append(calls, p.orders[i].Stop)
	}
	// The timetable gives each order its own time, so the cost does too.
	model.AddUpVisitTimes(calls)
	route.SetCalls(calls)
	return route
}

// describeRoute lays out a route's timetable. It has a stop for each order, where a run has one for each location.
func (p *problem) describeRoute(trip vrp.Route, route model.Route) Route {
	described := Route{
		Route:       route.ID,
		Date:        route.Date,
		Vehicle:     route.Vehicle,
		Start:       route.Start.Place(),
		Leaves:      timeAt(trip.Leaves),
		Ends:        timeAt(trip.Ends),
		SpeedFactor: route.SpeedFactor,
	}
	at := route.Start
	for k, i := range trip.Orders {
		order := p.orders[i]
		described.add(order.Stop)
		described.Stops = append(described.Stops, Stop{
			Order:   describeOrder(order),
			Arrives: timeAt(trip.Visits[k].Arrives),
			Begins:  timeAt(trip.Visits[k].Begins),
			Leg:     p.describeLeg(at, order.Location),
		})
		at = order.Location
	}
	if route.End != nil {
		described.End = new(route.End.Place())
		described.LastLeg = new(p.describeLeg(at, *route.End))
	}
	return described
}

// describeLeg takes a leg that the plan drives, which therefore exists.
func (p *problem) describeLeg(from, to model.Location) Leg {
	leg, _ := p.network.Leg(p.network.Index(from), p.network.Index(to))
	if !leg.Timed() || leg == (model.Leg{}) {
		return Leg{Distance: leg.Km}
	}
	return Leg{Distance: leg.Km, Minutes: &leg.Minutes}
}

// ratesOf returns a group's rates. Without any, a route costs its length.
func ratesOf(group model.VehicleGroup) model.RateCard {
	if group.Rates == nil {
		return model.RateCard{PerKm: decimal.NewFromInt(1)}
	}
	return *group.Rates
}

func ownLegs(driven model.DrivenLegs) []model.OwnLeg {
	own := make([]model.OwnLeg, len(driven))
	for i, leg := range driven {
		own[i] = model.OwnLeg{From: leg.From, To: leg.To, Km: leg.Km}
		if leg.Timed() {
			own[i].Minutes = new(leg.Minutes)
		}
	}
	return own
}

// routeNotices points out the routes that a run can't split, or that were kept short so that it can.
func (p *problem) routeNotices(plan Plan) []model.Problem {
	var notices model.Problems
	for i, route := range plan.Planned {
		switch {
		case len(route.Stops) > alloc.MaxStops:
			notices.Add(route.Problem(fmt.Sprintf("it has %d stops, and a route of more than %d can't be imported or split",
				len(route.Stops), alloc.MaxStops)))
		case len(plan.Routes[i].Stops) == alloc.MaxStops && !p.day.LongRoutes:
			notices.Add(route.Problem(fmt.Sprintf("it was kept to %d stops, the most whose cost can be split", alloc.MaxStops)))
		}
	}
	return append([]model.Problem{}, notices.Capped()...)
}
