package planning

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// onShift moves by a day the windows that only then fall in the working hours of every vehicle. A reader has done so
// for the hours that its file states, and this is for those of the settings. It returns a notice if it moved any.
func onShift(list model.OrderList, groups []model.VehicleGroup) (orders []model.Order, notices []string) {
	if len(list.Vehicles) > 0 {
		return list.Orders, nil
	}
	orders = slices.Clone(list.Orders)
	var moved []string
	for i, order := range orders {
		window := order.Window.OnShift(groups[0].Hours)
		differs := func(g model.VehicleGroup) bool { return order.Window.OnShift(g.Hours) != window }
		if window != order.Window && !slices.ContainsFunc(groups, differs) {
			orders[i].Window = window
			moved = append(moved, order.ID)
		}
	}
	if len(moved) == 0 {
		return orders, nil
	}
	return orders, []string{fmt.Sprintf("the vehicles work %s, so the windows of %s are taken to be those of that night",
		groups[0].Hours, model.QuotedFew(moved))}
}
