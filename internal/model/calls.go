package model

import "github.com/shopspring/decimal"

// SetCalls gives a route its stops, from the orders that it serves in driving order. Orders for one location
// are one stop, with their amounts summed. Consecutive ones are one visit, which takes the longest of their
// service times. It reuses the orders' memory, and returns those for which the vehicle came back to a stop.
func (r *Route) SetCalls(orders []Stop) (returns []Stop) {
	index := map[string]int{}
	r.Stops = orders[:0]
	path := make([]int, 0, len(orders))
	var visitMinutes decimal.Decimal
	for _, order := range orders {
		i, seen := index[order.ID]
		if !seen {
			index[order.ID] = len(r.Stops)
			path = append(path, len(r.Stops))
			visitMinutes = order.ServiceMinutes
			r.Stops = append(r.Stops, order)
			continue
		}
		stop := &r.Stops[i]
		if path[len(path)-1] != i {
			returns = append(returns, order)
			path = append(path, i)
			visitMinutes = decimal.Decimal{}
		}
		if order.ServiceMinutes.GreaterThan(visitMinutes) {
			stop.ServiceMinutes = stop.ServiceMinutes.Add(order.ServiceMinutes.Sub(visitMinutes))
			visitMinutes = order.ServiceMinutes
		}
		stop.addOrder(order)
	}
	if len(path) > len(r.Stops) {
		r.Path = path
	}
	return returns
}

// addOrder adds another order's amounts. Its window is the time that suits both, or failing that the time that suits either.
func (s *Stop) addOrder(order Stop) {
	s.Quantity = sum(s.Quantity, order.Quantity)
	s.Revenue = sum(s.Revenue, order.Revenue)
	s.Goods = sum(s.Goods, order.Goods)
	s.Fees = s.Fees.Add(order.Fees)
	s.Sizes = AddSizes(s.Sizes, order.Sizes)
	if both, ok := s.Window.Intersect(order.Window); ok {
		s.Window = both
	} else {
		s.Window = s.Window.Span(order.Window)
	}
}

// sum adds two amounts. The result is null only if both are.
func sum(a, b decimal.NullDecimal) decimal.NullDecimal {
	if !b.Valid {
		return a
	}
	return decimal.NewNullDecimal(a.Decimal.Add(b.Decimal))
}
