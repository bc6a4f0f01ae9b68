package trip

import (
	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// SetStops gives a route its stops, from the orders that it serves in driving
// order. Orders for one location are one stop, with their amounts summed.
// Consecutive ones are one visit, which takes the longest of their service times.
// It reuses the orders' memory, and reports a route that is too long, with the given remedy.
func SetStops(r source.Reporter, route *model.Route, orders []model.Stop, remedy string) {
	index := make(map[string]int, min(len(orders), alloc.MaxStops))
	route.Stops = orders[:0]
	path := make([]int, 0, len(orders))
	var visitMinutes decimal.Decimal
	for _, order := range orders {
		i, seen := index[order.ID]
		if !seen {
			if len(route.Stops) == alloc.MaxStops {
				r.Problem(source.Spot{Row: route.Row},
					"route %q has more than the %d stops that a route may have; %s", route.ID, alloc.MaxStops, remedy)
				return
			}
			index[order.ID] = len(route.Stops)
			path = append(path, len(route.Stops))
			visitMinutes = order.ServiceMinutes
			route.Stops = append(route.Stops, order)
			continue
		}
		stop := &route.Stops[i]
		if path[len(path)-1] != i {
			r.Notice(source.Spot{Row: order.Row, Value: order.ID},
				"route %q comes back to %q after another stop, which counts as driven", route.ID, order.ID)
			path = append(path, i)
			visitMinutes = decimal.Decimal{}
		}
		if order.ServiceMinutes.GreaterThan(visitMinutes) {
			stop.ServiceMinutes = stop.ServiceMinutes.Add(order.ServiceMinutes.Sub(visitMinutes))
			visitMinutes = order.ServiceMinutes
		}
		stop.Quantity = Sum(stop.Quantity, order.Quantity)
		stop.Revenue = Sum(stop.Revenue, order.Revenue)
		stop.Goods = Sum(stop.Goods, order.Goods)
		stop.Fees = stop.Fees.Add(order.Fees)
	}
	if len(path) > len(route.Stops) {
		route.Path = path
	}
	for _, stop := range route.Stops {
		if stop.Quantity.Decimal.IsNegative() {
			r.Problem(source.Spot{Row: stop.Row, Value: stop.Quantity.Decimal.String()},
				"the quantity of %q on route %q comes to %s; "+
					"give what is carried, whether delivered or collected, as a positive amount",
				stop.ID, route.ID, stop.Quantity.Decimal)
		}
	}
}

// Sum adds two amounts. The result is null only if both are.
func Sum(a, b decimal.NullDecimal) decimal.NullDecimal {
	if !b.Valid {
		return a
	}
	return decimal.NewNullDecimal(a.Decimal.Add(b.Decimal))
}

// OnlyRoute is the id of the route of a file that names none.
const OnlyRoute = "1"
