package planning

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// CheckBounded refuses a driven day on which a vehicle could take any number of orders, since a plan of it would mean nothing.
// What was once carried says little of what fits, so a capacity is never guessed from the loads.
func (d Day) CheckBounded() error {
	hasLoads := slices.ContainsFunc(d.Orders, hasLoad)
	for _, group := range d.Vehicles {
		fills := slices.ContainsFunc(d.Orders, func(o model.Order) bool { return takesRoom(o, group.Limits) })
		switch {
		case hasLoads && !fills:
			return model.Errorf(model.ErrInvalid, "a plan needs to know what a %s holds, and that is never guessed from its loads; %s",
				vehicleNoun(group.Class), model.Wording{
					Commands: "give it with --capacity, in the unit of the orders' quantities, or as the setting capacity",
					Pages:    "enter it under “A vehicle holds”, in the unit of the deliveries' quantities",
				})
		case !hasLoads && group.LongestShift == 0 && !group.Hours.Closing:
			return model.Errorf(model.ErrInvalid, "the stops of %s have no quantities, so only time can limit a route; %s", d.Date, model.Wording{
				Commands: "give the longest shift with --longest-shift, or as the setting longest_shift",
				Pages:    "enter the longest shift",
			})
		}
	}
	return nil
}

func hasLoad(order model.Order) bool {
	return order.Quantity.Decimal.IsPositive() || slices.ContainsFunc(order.Sizes, func(size model.Size) bool { return size.Amount.IsPositive() })
}

// takesRoom reports whether an order has an amount in a dimension that some limits bound.
func takesRoom(order model.Order, limits model.Limits) bool {
	if order.Quantity.Decimal.IsPositive() && limits.Capacity > 0 {
		return true
	}
	return slices.ContainsFunc(order.Sizes, func(size model.Size) bool {
		_, isBounded := limits.Capacities[size.Dimension]
		return isBounded && size.Amount.IsPositive()
	})
}

// Unservable lists the orders that no number of vehicles could serve. It ignores the search's effort, since it takes hardly any.
func (d Day) Unservable(ctx context.Context, network *roads.Network, search Search) ([]Unserved, error) {
	const glance = 0.001
	plan, err := d.Plan(ctx, network, Search{Effort: glance, Seed: search.Seed, SpeedKmh: search.SpeedKmh})
	return slices.DeleteFunc(plan.Unserved, func(order Unserved) bool { return order.Cause == TooFewVehicles }), err
}
