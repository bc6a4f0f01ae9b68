package ingest

import (
	"fairmile/internal/alloc"
	"fairmile/internal/plan"

	"github.com/shopspring/decimal"
)

// setStops gives a route its stops, from the orders that it serves in driving
// order. Orders for one location are one stop, with their amounts summed.
// Consecutive ones are one visit, which takes the longest of their service times.
// It reuses the orders' memory, and reports a route that is too long, with the given remedy.
func (r reporter) setStops(route *plan.Route, orders []plan.Stop, remedy string) {
	index := make(map[string]int, min(len(orders), alloc.MaxStops))
	route.Stops = orders[:0]
	path := make([]int, 0, len(orders))
	var visitMinutes decimal.Decimal
	for _, order := range orders {
		i, seen := index[order.ID]
		if !seen {
			if len(route.Stops) == alloc.MaxStops {
				r.problem(spot{row: route.Row}, "route %q has more than the %d stops that a route may have; %s", route.ID, alloc.MaxStops, remedy)
				return
			}
			index[order.ID] = len(route.Stops)
			path, visitMinutes = append(path, len(route.Stops)), order.ServiceMinutes
			route.Stops = append(route.Stops, order)
			continue
		}
		stop := &route.Stops[i]
		if path[len(path)-1] != i {
			r.notice(spot{row: order.Row, value: order.ID}, "route %q comes back to %q after another stop, which counts as driven", route.ID, order.ID)
			path, visitMinutes = append(path, i), decimal.Decimal{}
		}
		if order.ServiceMinutes.GreaterThan(visitMinutes) {
			stop.ServiceMinutes = stop.ServiceMinutes.Add(order.ServiceMinutes.Sub(visitMinutes))
			visitMinutes = order.ServiceMinutes
		}
		stop.Quantity = sum(stop.Quantity, order.Quantity)
		stop.Revenue = sum(stop.Revenue, order.Revenue)
		stop.Fees = stop.Fees.Add(order.Fees)
	}
	if len(path) > len(route.Stops) {
		route.Path = path
	}
	for _, stop := range route.Stops {
		if stop.Quantity.Decimal.IsNegative() {
			r.problem(spot{row: stop.Row, value: stop.Quantity.Decimal.String()},
				"the quantity of %q on route %q comes to %s; give what is carried, whether delivered or collected, as a positive amount",
				stop.ID, route.ID, stop.Quantity.Decimal)
		}
	}
}

// sum is null only if both are.
func sum(a, b decimal.NullDecimal) decimal.NullDecimal {
	if !b.Valid {
		return a
	}
	return decimal.NewNullDecimal(a.Decimal.Add(b.Decimal))
}

// defaultDate is the date of a route whose file gives none.
func (r *reading) defaultDate() plan.Date {
	if !r.opts.Date.IsZero() || r.opts.Week.IsZero() {
		return r.opts.Date
	}
	return r.opts.Week.Monday()
}
