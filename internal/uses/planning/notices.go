package planning

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// LimitNotices says where the vehicles' limits and the orders don't meet, so that nobody
// takes a plan that ignores a limit for one that keeps it. Each is a sentence without its capital and full stop.
// quantityDimension is as in [ingest.Orders].
func LimitNotices(orders []model.Order, groups []model.VehicleGroup, quantityDimension string) []string {
	hasWindows := slices.ContainsFunc(orders, func(o model.Order) bool { return !o.Window.IsZero() })
	hasTimeLimit := slices.ContainsFunc(groups, func(g model.VehicleGroup) bool { return g.LongestShift > 0 || g.Hours.Closing })
	sized := sizesOf(orders)
	limited := limitedSizes(groups)
	if slices.ContainsFunc(groups, func(g model.VehicleGroup) bool { return g.Capacity > 0 }) {
		limited = append([]string{quantity}, limited...)
	}
	if len(limited) == 0 && !hasTimeLimit && !hasWindows {
		return []string{"there is no capacity, longest shift or window, so one vehicle may serve any number of orders"}
	}

	// A capacity under either of the quantity's names is enough.
	if slices.Contains(limited, quantityDimension) {
		sized = slices.DeleteFunc(sized, func(name string) bool { return name == quantity })
	} else {
		sized = slices.DeleteFunc(sized, func(name string) bool { return name == quantityDimension })
	}
	var notices []string
	for _, name := range sized {
		if !slices.Contains(limited, name) {
			notices = append(notices, fmt.Sprintf("the orders have a %s, but no vehicle has a capacity for it, so it limits nothing", sizeNoun(name)))
		}
	}
	for _, name := range limited {
		lacking := 0
		for _, order := range orders {
			if !hasSize(order, name) {
				lacking++
			}
		}
		switch {
		case lacking == len(orders):
			notices = append(notices, fmt.Sprintf("the vehicles have a capacity for a %s, but no order has one, so it limits nothing", sizeNoun(name)))
		case lacking > 0:
			notices = append(notices, fmt.Sprintf("there is no %s for %s, and a blank takes up no room", sizeNoun(name), model.Counted(lacking, "order")))
		}
	}
	return notices
}

// absentClassNotices names the classes of the settings that none of a list's depots has, since a depot's id may be mistyped.
func (p Planner) absentClassNotices(list model.OrderList, groups []model.VehicleGroup) []string {
	if len(list.Vehicles) > 0 {
		return nil
	}
	var notices []string
	for _, class := range p.Fleet.Classes() {
		if !slices.ContainsFunc(groups, func(g model.VehicleGroup) bool { return g.Class == class }) {
			notices = append(notices, fmt.Sprintf("the class %q isn't used: it is kept at other depots, or doesn't work while these are open", class))
		}
	}
	return notices
}

// sizesOf lists the dimensions in which some order has an amount.
func sizesOf(orders []model.Order) []string {
	var names []string
	for _, order := range orders {
		if order.Quantity.Decimal.IsPositive() && !slices.Contains(names, quantity) {
			names = append(names, quantity)
		}
		for _, size := range order.Sizes {
			if !slices.Contains(names, size.Dimension) {
				names = append(names, size.Dimension)
			}
		}
	}
	slices.Sort(names)
	return names
}

func hasSize(order model.Order, name string) bool {
	if name == quantity {
		return order.Quantity.Valid
	}
	return slices.ContainsFunc(order.Sizes, func(s model.Size) bool { return s.Dimension == name })
}

func sizeNoun(name string) string {
	if name == quantity {
		return quantity
	}
	return fmt.Sprintf("size %q", name)
}

// midnightNotice explains the times of routes that leave at 00:00 only because nothing holds them back.
func midnightNotice(plan Plan, groups []model.VehicleGroup) []string {
	hasStart := func(g model.VehicleGroup) bool { return !g.Hours.IsZero() || g.EarliestStart != model.TimeOfDay{} }
	leavesAtMidnight := func(r Route) bool { return r.Leaves.Minute == 0 }
	if plan.Unitless || slices.ContainsFunc(groups, hasStart) || !slices.ContainsFunc(plan.Routes, leavesAtMidnight) {
		return nil
	}
	return []string{"the vehicles have no working hours, so a route leaves at 00:00 unless a window holds it back"}
}
