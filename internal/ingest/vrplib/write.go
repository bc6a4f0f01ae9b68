package vrplib

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// CheckWritable refuses orders that a solution can't name, since they aren't an instance's numbered nodes.
func CheckWritable(list model.OrderList) error {
	isUnnumbered := func(id string) bool { return customerNumber(id) == "" }
	if !list.Unitless || len(list.Vehicles) == 0 ||
		slices.ContainsFunc(list.Depots, func(d model.Depot) bool { return isUnnumbered(d.ID) }) ||
		slices.ContainsFunc(list.Orders, func(o model.Order) bool { return isUnnumbered(o.ID) }) {
		return model.Errorf(model.ErrInvalid,
			"a .sol file lists the nodes of a TSPLIB or VRPLIB instance, and %s is not one; write a stop list, as a .csv file", list.File)
	}
	return nil
}

// WriteSolution writes routes for an instance's orders in CVRPLIB's format, in which customer k is node k+1.
//
// Where the instance's vehicles differ in kind or in depot, route k is vehicle k's, and an unused vehicle has an
// empty route. Where it has several depots and doesn't place its vehicles, each route begins and ends with its depot.
func WriteSolution(w io.Writer, list model.OrderList, routes []model.Route, cost float64) error {
	if err := CheckWritable(list); err != nil {
		return err
	}
	isMixed := len(list.Vehicles) > 1
	isNumbered := len(list.Vehicles[0].IDs) > 0
	if isMixed && isNumbered {
		var err error
		if routes, err = byVehicle(list.Vehicles, routes); err != nil {
			return err
		}
	}
	var text strings.Builder
	for k, route := range routes {
		var nodes []string
		for _, stop := range route.Stops {
			nodes = append(nodes, customerNumber(stop.ID))
		}
		if len(list.Depots) > 1 && !isNumbered {
			depot := []string{customerNumber(route.Start.ID)}
			nodes = slices.Concat(depot, nodes, depot)
		}
		fmt.Fprintln(&text, strings.TrimSpace(fmt.Sprintf("Route #%d: %s", k+1, strings.Join(nodes, " "))))
	}
	// Rounding takes off what adding floats has left, as in 1637.6999999999998.
	const decimals = 6
	fmt.Fprintln(&text, "Cost", value.DecimalOf(cost).Round(decimals))
	_, err := io.WriteString(w, text.String())
	return err
}

// byVehicle puts each route at the index of a vehicle of its group: the one that it is named for, or else the first that is free.
func byVehicle(groups []model.VehicleGroup, routes []model.Route) ([]model.Route, error) {
	free := make([][]string, len(groups))
	count := 0
	for g, group := range groups {
		free[g] = slices.Clone(group.IDs)
		count += len(group.IDs)
	}
	placed := make([]model.Route, count)
	for _, route := range routes {
		g := slices.IndexFunc(groups, func(group model.VehicleGroup) bool {
			return group.Class == route.Vehicle && group.Start.ID == route.Start.ID
		})
		if g < 0 || len(free[g]) == 0 {
			return nil, fmt.Errorf("the instance has no vehicle left for route %q", route.ID)
		}
		i := max(0, slices.Index(free[g], route.ID))
		number, err := strconv.Atoi(free[g][i])
		if err != nil || number < 1 || number > count {
			return nil, fmt.Errorf("vehicle %q is not one of an instance's", free[g][i])
		}
		placed[number-1] = route
		free[g] = slices.Delete(free[g], i, i+1)
	}
	return placed, nil
}

// customerNumber is a node's number in a solution, or empty if the id is not a node's.
func customerNumber(id string) string {
	node, err := strconv.Atoi(id)
	if err != nil || node < 1 {
		return ""
	}
	return strconv.Itoa(node - 1)
}
