package planning

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/solve/vrp"
)

// Day is one date's orders, and the vehicles that could serve them.
type Day struct {
	Date   model.Date
	Orders []model.Order
	// Vehicles have their rates, if there are any. Without rates, a route costs its length.
	Vehicles  []model.VehicleGroup
	Distances model.Source
	// Unitless is as in [model.Route]. A leg without a duration then takes as long as it is.
	Unitless bool
	// From is routes to improve on, if there are any. Their stops are matched with the orders by location.
	From []model.Route
	// LongRoutes lets a route have more stops than a run can split.
	LongRoutes bool
	// RoutePrefix comes before the number in a route's id.
	RoutePrefix string
	// File is for messages.
	File string
}

// Search says how hard to look for a plan.
type Search struct {
	// Effort, Seed and Threads are as in [vrp.Options].
	Effort  float64
	Seed    uint64
	Threads int
	// SpeedKmh is for legs without a duration.
	SpeedKmh float64
	// Progress may be nil. Calls don't overlap.
	Progress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	// Done runs from 0 to 1.
	Done float64
	// Cost and Routes are roughly those of the best plan so far.
	Cost   float64
	Routes int
}

// Area lists the places among which the day needs legs.
func (d Day) Area() roads.Area {
	area := roads.Area{Source: d.Distances, Routes: d.From, File: d.File}
	for _, group := range d.Vehicles {
		area.Depots = append(area.Depots, group.Start)
		if group.End != nil {
			area.Depots = append(area.Depots, *group.End)
		}
	}
	for _, order := range sortedOrders(d.Orders) {
		area.Stops = append(area.Stops, order.Location)
	}
	return area
}

// Plan finds the day's routes. The network must have the places of the day's [Day.Area].
func (d Day) Plan(ctx context.Context, network *roads.Network, search Search) (Plan, error) {
	plan := newPlan()
	plan.Orders = len(d.Orders)
	plan.Distances = d.Distances.String()
	plan.Estimated = d.Distances.Estimated()
	plan.Unitless = d.Unitless
	plan.Effort = cmp.Or(search.Effort, 1)
	plan.Seed = search.Seed
	if len(d.Vehicles) > 0 {
		plan.currency = ratesOf(d.Vehicles[0]).Currency
	}

	p, err := newProblem(d, network, search.SpeedKmh)
	if err != nil {
		return Plan{}, err
	}
	solved, err := p.solve(ctx, search)
	if err != nil {
		return Plan{}, err
	}
	if err := plan.addCost(model.Price{}); err != nil {
		return Plan{}, err
	}
	names := routeNames{prefix: d.RoutePrefix, groups: d.Vehicles, used: make([]int, len(d.Vehicles))}
	for _, trip := range inOrder(solved.Routes) {
		if err := p.addRoute(&plan, trip, names.next(trip.Class)); err != nil {
			return Plan{}, err
		}
	}
	plan.Unserved = p.unserved(solved)
	plan.MissingVehicles = p.missingVehicles(solved.Extra)
	plan.Notices = p.routeNotices(plan)
	return plan, nil
}

// sortedOrders puts orders in an order of their own, so that the rows of a file may come in any.
func sortedOrders(orders []model.Order) []model.Order {
	content := func(o model.Order) string {
		o.Row = 0
		return fmt.Sprint(o)
	}
	sorted := slices.Clone(orders)
	slices.SortFunc(sorted, func(a, b model.Order) int {
		if a.ID != b.ID {
			return compareIDs(a.ID, b.ID)
		}
		return cmp.Compare(content(a), content(b))
	})
	return sorted
}

// compareIDs puts shorter ids first, so that 9 comes before 10.
func compareIDs(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }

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
	described := Route{
		Route:       id,
		Date:        p.day.Date,
		Vehicle:     group.Class,
		Start:       group.Start.Place(),
		Leaves:      timeAt(trip.Leaves),
		Ends:        timeAt(trip.Ends),
		SpeedFactor: group.SpeedFactor,
	}
	if group.End != nil {
		described.End = new(group.End.Place())
	}
	var calls []model.Stop
	for k, i := range trip.Orders {
		order := p.orders[i]
		visit := trip.Visits[k]
		calls = append(calls, order.Stop)
		described.add(order.Stop)
		described.Stops = append(described.Stops, Stop{describeOrder(order), timeAt(visit.Arrives), timeAt(visit.Begins)})
	}
	route.SetCalls(calls)

	legs, ok := p.network.Driven(route)
	if !ok {
		return model.Errorf(model.ErrInvalid, "%s", route.Problem("one of its locations has two positions; give each an id of its own"))
	}
	card := ratesOf(group)
	price, err := card.PriceDriven(route, legs, p.speedKmh)
	if err != nil {
		return err
	}
	described.Distance = price.Km.InexactFloat64()
	described.Cost = price.Cost.InexactFloat64()
	if card.Currency.Code != "" {
		described.Amount = model.Amount(price.Cost.StringFixed(card.Currency.Decimals))
	}
	if p.day.Distances.Kind == model.FromOwnLegs {
		route.OwnLegs = ownLegs(legs)
	}
	plan.Routes = append(plan.Routes, described)
	plan.Planned = append(plan.Planned, route)
	return plan.addCost(price)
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

// timeAt describes a moment. Its minutes lose the noise that adding up legs leaves.
func timeAt(minute float64) Time {
	minute = math.Round(minute*1e6) / 1e6
	return Time{Clock: model.Clock(minute).String(), Minute: minute}
}
