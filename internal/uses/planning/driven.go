package planning

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
)

// DaysOf turns routes back into the orders and the vehicles that they came from, with the routes as each day's From.
// Legs from different sources can't be mixed, so there is a day for each date and source of distances.
//
// Each stop is an order, so a location on two routes has two. An order stays with its depot, where its goods are.
// A depot has the classes that left it that day, with the fleet's limits, and with the same starts and ends.
// cardOf gives a route's rates, or nil.
func DaysOf(routes []model.Route, fleet model.Fleet, cardOf func(model.Route) *model.RateCard) []Day {
	routes = slices.SortedFunc(slices.Values(routes), func(a, b model.Route) int {
		return cmp.Or(a.Date.Compare(b.Date), compareIDs(a.ID, b.ID))
	})
	var days []Day
	for _, route := range routes {
		i := slices.IndexFunc(days, func(d Day) bool { return d.Date == route.Date && d.Distances == route.Distances })
		if i < 0 {
			i = len(days)
			days = append(days, Day{Date: route.Date, Distances: route.Distances, Unitless: route.Unitless})
		}
		days[i].addDriven(route, fleet, cardOf(route))
	}
	for i := range days {
		days[i].countVehicles(fleet)
	}
	return days
}

// addDriven adds a route's orders, and counts it with its group.
func (d *Day) addDriven(route model.Route, fleet model.Fleet, card *model.RateCard) {
	d.From = append(d.From, route)
	for _, stop := range route.Stops {
		d.Orders = append(d.Orders, model.Order{Stop: stop, Date: route.Date, Depot: route.Start.ID})
	}
	if i := d.groupOf(route); i >= 0 {
		d.Vehicles[i].Count++
		return
	}
	limits := fleet.For(route.Vehicle)
	limits.Count = 1
	d.Vehicles = append(d.Vehicles, model.VehicleGroup{
		Class:       route.Vehicle,
		Start:       route.Start,
		End:         route.End,
		Limits:      limits,
		Hours:       limits.Hours(),
		SpeedFactor: route.SpeedFactor,
		Rates:       card,
	})
}

// countVehicles turns each group's number of routes into its number of vehicles. The vehicles that were driven
// exist, whatever the fleet's counts say. Those that stayed at a depot go to the first group that they could join.
func (d *Day) countVehicles(fleet model.Fleet) {
	for i, group := range d.Vehicles {
		classCount := fleet.For(group.Class).Count
		count := cmp.Or(classCount, fleet.Count)
		if count == 0 {
			d.Vehicles[i].Count = 0
			continue
		}
		spare := count
		for _, other := range d.Vehicles {
			sharesCount := other.Class == group.Class || fleet.Vehicles[group.Class].Count == 0
			if other.Start.ID == group.Start.ID && sharesCount {
				spare -= other.Count
			}
		}
		d.Vehicles[i].Count += max(0, spare)
	}
}

// drives reports whether a route is one that a group's vehicles drive.
func drives(group model.VehicleGroup, route model.Route) bool {
	same := func(a, b model.Location) bool { return a.ID == b.ID && a.Position == b.Position }
	if group.Class != route.Vehicle || group.SpeedFactor != route.SpeedFactor || !same(group.Start, route.Start) {
		return false
	}
	if group.End == nil || route.End == nil {
		return group.End == route.End
	}
	return same(*group.End, *route.End)
}
