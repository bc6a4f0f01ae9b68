package trip

import (
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// SetStops gives a route its stops by [model.Route.SetCalls], from the orders that it serves in driving order.
// It reuses the orders' memory, and reports a route that is too long, with the given remedy.
func SetStops(r source.Reporter, route *model.Route, orders []model.Stop, remedy string) {
	joins := route.SetCalls(orders)
	if len(route.Stops) > alloc.MaxStops {
		r.Problem(source.Spot{Row: route.Row},
			"route %q has more than the %d stops that a route may have; %s", route.ID, alloc.MaxStops, remedy)
		route.Stops = route.Stops[:alloc.MaxStops]
		route.Path = nil
		return
	}
	for _, call := range joins.Returns {
		r.Notice(source.Spot{Row: call.Row, Value: call.ID},
			"route %q comes back to %q after another stop, which counts as driven", route.ID, call.ID)
	}
	for _, i := range joins.Widened {
		stop := route.Stops[i]
		r.Notice(source.Spot{Row: stop.Row, Value: stop.ID},
			"the windows of %q on route %q don't overlap, so the stop gets one that spans them: %s", stop.ID, route.ID, stop.Window)
	}
	for i, stop := range route.Stops {
		if stop.Quantity.Decimal.IsNegative() {
			r.Problem(source.Spot{Row: stop.Row, Value: stop.Quantity.Decimal.String()},
				"the quantity of %q on route %q comes to %s; "+
					"give what is carried, whether delivered or collected, as a positive amount",
				stop.ID, route.ID, stop.Quantity.Decimal)
		}
		route.Stops[i].Sizes = WithoutNegativeSizes(r, stop)
	}
}

// WithoutNegativeSizes leaves out a size that is below zero. No cost depends on it, so it isn't worth a refusal.
func WithoutNegativeSizes(r source.Reporter, stop model.Stop) []model.Size {
	isNegative := func(size model.Size) bool { return size.Amount.IsNegative() }
	i := slices.IndexFunc(stop.Sizes, isNegative)
	if i < 0 {
		return stop.Sizes
	}
	r.Notice(source.Spot{Row: stop.Row, Value: stop.ID},
		"the %s of %q comes to %s, and is left out; give what is carried as a positive amount",
		stop.Sizes[i].Dimension, stop.ID, stop.Sizes[i].Amount)
	return slices.DeleteFunc(slices.Clone(stop.Sizes), isNegative)
}

// OnlyRoute is the id of the route of a file that names none.
const OnlyRoute = "1"

// The bounds of a vehicle's speed factor.
const (
	SlowestFactor = 0.01
	FastestFactor = 5
)
