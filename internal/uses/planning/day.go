package planning

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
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
	// Effort, Seed and Threads are as in the solver's options.
	Effort  float64
	Seed    uint64
	Threads int
	// SpeedKmh is for legs without a duration.
	SpeedKmh float64
	// Progress may be nil. Calls don't overlap.
	Progress func(Progress)
}

func (s Search) effort() float64 { return cmp.Or(s.Effort, 1) }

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
	plan.Effort = search.effort()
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
	lacks, err := p.shortfall(ctx, solved, search)
	if err != nil {
		return Plan{}, err
	}
	plan.MissingVehicles = p.missingVehicles(lacks)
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
