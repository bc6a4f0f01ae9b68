package trip

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// OrdersOf takes routes apart into the orders that they serve. Each order keeps its route's depot.
func OrdersOf(r source.Reporter, batch Batch) Orders {
	orders := Orders{Matrix: batch.Matrix, CustomerNames: batch.CustomerNames, Columns: batch.Columns}
	orders.File = r.File
	if len(batch.Routes) == 0 {
		return orders
	}
	NoticeRoutesIgnored(r, source.Spot{})
	first := batch.Routes[0]
	orders.Unitless = first.Unitless
	if len(first.OwnLegs) == 0 {
		orders.Distances = first.Distances
	}
	isListed := map[string]bool{}
	for _, route := range batch.Routes {
		if !isListed[route.Start.ID] {
			isListed[route.Start.ID] = true
			orders.Depots = append(orders.Depots, model.Depot{Location: route.Start})
		}
		for _, stop := range route.Stops {
			orders.Orders = append(orders.Orders, model.Order{Stop: stop, Date: route.Date, Depot: route.Start.ID})
		}
	}
	return orders
}

// NoticeRoutesIgnored says that a file's own routes play no part in a plan.
func NoticeRoutesIgnored(r source.Reporter, at source.Spot) {
	r.NoticeOnce(at, "the file has routes, which are ignored: their stops are planned afresh")
}

// PlacesOfOrders lists the locations of an order list, each once, in the order of their first rows.
func PlacesOfOrders(list model.OrderList) []model.Location {
	var places []model.Location
	seen := map[string]bool{}
	add := func(place model.Location) {
		if !seen[place.ID] {
			seen[place.ID] = true
			places = append(places, place)
		}
	}
	for _, depot := range list.Depots {
		add(depot.Location)
	}
	for _, group := range list.Vehicles {
		add(group.Start)
		if group.End != nil {
			add(*group.End)
		}
	}
	for _, order := range list.Orders {
		add(order.Location)
	}
	slices.SortStableFunc(places, func(a, b model.Location) int { return cmp.Compare(a.Row, b.Row) })
	return places
}

// ByDepot strings each depot's orders together, so that the checks of routes can judge their positions.
// An order that any depot may serve goes with the nearest.
func ByDepot(list model.OrderList) []model.Route {
	if len(list.Depots) == 0 {
		return nil
	}
	routes := make([]model.Route, len(list.Depots))
	indexOf := map[string]int{}
	for i, depot := range list.Depots {
		routes[i] = model.Route{ID: depot.ID, Start: depot.Location, File: list.File, Row: depot.Row}
		indexOf[depot.ID] = i
	}
	for _, order := range list.Orders {
		i, isTied := indexOf[order.Depot]
		if !isTied {
			i = nearestDepot(list.Depots, order.Position)
		}
		routes[i].Stops = append(routes[i].Stops, order.Stop)
	}
	return routes
}

func nearestDepot(depots []model.Depot, to model.Position) int {
	nearest := 0
	for i, depot := range depots {
		if StraightKm(depot.Position, to) < StraightKm(depots[nearest].Position, to) {
			nearest = i
		}
	}
	return nearest
}
