package planning

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/solve/vrp"
)

const minutesPerHour = 60

// problem is a day in the solver's terms. Its classes are the day's groups of vehicles, and its times are minutes.
type problem struct {
	vrp.Problem
	day      Day
	network  *roads.Network
	speedKmh float64
	// orders is indexed like the solver's.
	orders []model.Order
	// unlocated holds the orders that have no legs at all, which the solver never sees.
	unlocated  []model.Order
	dimensions []dimension
}

// dimension is one way in which a vehicle fills up.
type dimension struct {
	name     string
	size     func(model.Stop) float64
	capacity func(model.Limits) float64
}

func newProblem(day Day, network *roads.Network, speedKmh float64) (*problem, error) {
	p := &problem{day: day, network: network, speedKmh: speedKmh}
	area := day.Area()
	for _, place := range slices.Concat(area.Depots, area.Stops) {
		if network.Index(place) < 0 {
			return nil, fmt.Errorf("the day's legs were found without the location %q", place.ID)
		}
	}
	for _, order := range sortedOrders(day.Orders) {
		if network.Fault(network.Index(order.Location)) != "" {
			p.unlocated = append(p.unlocated, order)
		} else {
			p.orders = append(p.orders, order)
		}
	}
	p.dimensions = p.limitedDimensions()
	for _, order := range p.orders {
		p.Orders = append(p.Orders, p.order(order))
	}
	for _, group := range day.Vehicles {
		p.Classes = append(p.Classes, p.class(group))
	}

	minutesPerKm := minutesPerHour / speedKmh
	if day.Unitless {
		minutesPerKm = 1
	}
	p.Leg = func(from, to int) (vrp.Leg, bool) {
		leg, ok := network.Leg(from, to)
		if !leg.Timed() {
			leg.Minutes = leg.Km * minutesPerKm
		}
		return vrp.Leg{Distance: leg.Km, Duration: leg.Minutes}, ok
	}
	p.Apart = network.AsTheCrowFlies()
	return p, nil
}

// limitedDimensions lists the dimensions in which some vehicle has a limit. The others would only slow the search.
func (p *problem) limitedDimensions() []dimension {
	var dimensions []dimension
	if slices.ContainsFunc(p.day.Vehicles, func(g model.VehicleGroup) bool { return g.Capacity > 0 }) {
		dimensions = append(dimensions, dimension{
			name:     quantity,
			size:     func(s model.Stop) float64 { return s.Quantity.Decimal.InexactFloat64() },
			capacity: func(l model.Limits) float64 { return cmp.Or(l.Capacity, math.Inf(1)) },
		})
	}
	for _, name := range limitedSizes(p.day.Vehicles) {
		dimensions = append(dimensions, sizeDimension(name))
	}
	if !p.day.LongRoutes && p.mayHaveLongRoute(dimensions) {
		dimensions = append(dimensions, dimension{
			name:     "stops",
			size:     func(model.Stop) float64 { return 1 },
			capacity: func(model.Limits) float64 { return alloc.MaxStops },
		})
	}
	return dimensions
}

// quantity names the dimension that [model.Limits.Capacity] bounds.
const quantity = "quantity"

// limitedSizes lists, in order, the sizes for which some vehicle has a capacity.
func limitedSizes(groups []model.VehicleGroup) []string {
	var names []string
	for _, group := range groups {
		names = slices.AppendSeq(names, maps.Keys(group.Capacities))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func sizeDimension(name string) dimension {
	size := func(stop model.Stop) float64 { return stop.Size(name).InexactFloat64() }
	capacity := func(limits model.Limits) float64 {
		if capacity, ok := limits.Capacities[name]; ok {
			return capacity
		}
		return math.Inf(1)
	}
	return dimension{name, size, capacity}
}

// mayHaveLongRoute reports whether some vehicle might hold more orders than a run can split.
func (p *problem) mayHaveLongRoute(dimensions []dimension) bool {
	if len(p.orders) <= alloc.MaxStops {
		return false
	}
	for _, d := range dimensions {
		var sizes []float64
		for _, order := range p.orders {
			sizes = append(sizes, d.size(order.Stop))
		}
		slices.Sort(sizes)
		lightest := 0.0
		for _, size := range sizes[:alloc.MaxStops+1] {
			lightest += size
		}
		if !slices.ContainsFunc(p.day.Vehicles, func(g model.VehicleGroup) bool { return lightest <= d.capacity(g.Limits) }) {
			return false
		}
	}
	return true
}

func (p *problem) order(order model.Order) vrp.Order {
	converted := vrp.Order{
		Place:   p.network.Index(order.Location),
		Service: order.ServiceMinutes.InexactFloat64(),
		Window:  window(order.Window),
		Classes: []int{},
	}
	for _, d := range p.dimensions {
		converted.Size = append(converted.Size, d.size(order.Stop))
	}
	for i, group := range p.day.Vehicles {
		if group.MayServe(order) && !isAtDepot(order, group) {
			converted.Classes = append(converted.Classes, i)
		}
	}
	if len(converted.Classes) == len(p.day.Vehicles) {
		converted.Classes = nil
	}
	return converted
}

// isAtDepot reports whether an order is for the very place where a group's routes start. A route can't have that as a stop.
func isAtDepot(order model.Order, group model.VehicleGroup) bool { return order.ID == group.Start.ID }

func (p *problem) class(group model.VehicleGroup) vrp.Class {
	class := vrp.Class{
		Start:        p.network.Index(group.Start),
		End:          vrp.Nowhere,
		Count:        group.Count,
		LongestShift: group.LongestShift.Minutes(),
		Hours:        window(group.Hours),
		SpeedFactor:  group.SpeedFactor,
		Rates:        rates(ratesOf(group)),
	}
	if group.End != nil {
		class.End = p.network.Index(*group.End)
	}
	for _, d := range p.dimensions {
		class.Capacity = append(class.Capacity, d.capacity(group.Limits))
	}
	return class
}

func rates(card model.RateCard) vrp.Rates {
	converted := vrp.Rates{
		PerRoute:    card.PerRoute.InexactFloat64(),
		PerOrder:    card.PerStop.InexactFloat64(),
		PerDistance: card.PerKm.InexactFloat64(),
		PerDuration: card.PerHour.InexactFloat64() / minutesPerHour,
	}
	// Where driving is free, the shorter of two plans that cost the same is still the better one.
	if converted.PerDistance == 0 && converted.PerDuration == 0 {
		const tieBreak = 1e-6
		converted.PerDistance = tieBreak * max(converted.PerRoute, 1)
	}
	return converted
}

func window(w model.Window) vrp.Window {
	return vrp.Window{Opens: float64(w.Opens), Closes: float64(w.Closes), Closing: w.Closing}
}

func (p *problem) solve(ctx context.Context, search Search) (vrp.Plan, error) {
	if len(p.Orders) == 0 || len(p.Classes) == 0 {
		var none vrp.Plan
		for i := range p.Orders {
			none.Unserved = append(none.Unserved, vrp.Unserved{Order: i, Cause: vrp.NoClassAllowed})
		}
		return none, nil
	}
	options := vrp.Options{Effort: search.Effort, Seed: search.Seed, Threads: search.Threads, From: p.tripsFrom(p.day.From)}
	if search.Progress != nil {
		options.Progress = func(progress vrp.Progress) { search.Progress(Progress(progress)) }
	}
	return vrp.Solve(ctx, p.Problem, options)
}

// tripsFrom turns routes into the solver's trips. It passes over a route that no group drives, and a stop that is no order.
func (p *problem) tripsFrom(routes []model.Route) []vrp.Trip {
	waiting := map[string][]int{}
	for i, order := range p.orders {
		waiting[order.ID] = append(waiting[order.ID], i)
	}
	var trips []vrp.Trip
	for _, route := range routes {
		trip := vrp.Trip{Class: p.day.groupOf(route)}
		if trip.Class < 0 {
			continue
		}
		for _, stop := range route.Stops {
			candidates := waiting[stop.ID]
			if len(candidates) == 0 {
				continue
			}
			// Of a location's several orders, the route keeps the one that it had.
			k := max(0, slices.IndexFunc(candidates, func(i int) bool {
				order := p.orders[i]
				isAlike := order.Window == stop.Window && order.Quantity.Decimal.Equal(stop.Quantity.Decimal)
				return isAlike && p.day.Vehicles[trip.Class].MayServe(order)
			}))
			trip.Orders = append(trip.Orders, candidates[k])
			waiting[stop.ID] = slices.Delete(candidates, k, k+1)
		}
		if len(trip.Orders) > 0 {
			trips = append(trips, trip)
		}
	}
	return trips
}
