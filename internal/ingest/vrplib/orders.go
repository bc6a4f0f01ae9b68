package vrplib

import (
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

// ReadOrders reads an instance for planning: each node but the depots is an order.
func ReadOrders(doc *source.Document, files trip.Input) trip.Orders {
	in := readInstance(doc)
	if in == nil {
		return trip.Orders{}
	}
	in.readWindows()
	in.readServiceTimes()
	in.readCollections()
	fleet := in.readFleet()
	in.checkRules()
	if in.Failed() {
		return trip.Orders{}
	}
	list := model.OrderList{
		Orders:    in.orders(fleet),
		Depots:    in.depotsWithHours(),
		Vehicles:  fleet.groups,
		Distances: model.Source{Kind: in.chooseRounding()},
		Unitless:  true,
		File:      in.File,
	}
	if len(list.Orders) == 0 {
		in.Problem(source.Spot{Column: "DEPOT_SECTION"}, "every node is a depot, so there is nothing to plan; list only the depots")
	}
	if files.Distances == nil {
		in.checkRounding(list.Distances.Kind, linesFromDepot(list))
		in.noticeConvention(list)
	}
	return trip.Orders{OrderList: list, Matrix: in.matrix}
}

// readCollections reads PyVRP's sections for instances in which goods travel both ways.
func (in *instance) readCollections() {
	backhauls := in.section("BACKHAUL_SECTION")
	if in.sections["DEMAND_SECTION"].name == "" {
		linehauls := in.section("LINEHAUL_SECTION")
		in.dimensions = max(linehauls.width(), backhauls.width())
		in.addLoads(linehauls)
	}
	in.addLoads(backhauls)
	if in.hasPickups || !backhauls.isAllZero() {
		trip.NoticePickups(in.Reporter)
	}
}

func (in *instance) orders(f fleet) []model.Order {
	idle := in.idleDepots()
	orders := make([]model.Order, 0, len(in.nodes))
	for i, node := range in.nodes {
		in.Checkpoint()
		if !in.isDepot[i] && !idle[node.ID] {
			orders = append(orders, model.Order{Stop: node, Date: in.DefaultDate(), Vehicles: f.classesFor(i)})
		}
	}
	return orders
}

// idleDepots finds the nodes of DEPOT_SECTION that --depot has put out of use, and that want nothing delivered.
func (in *instance) idleDepots() map[string]bool {
	idle := map[string]bool{}
	for t := range in.sections["DEPOT_SECTION"].tokens {
		k, err := strconv.Atoi(t.text)
		if err != nil || k < 1 || k > len(in.nodes) {
			break
		}
		if node := in.nodes[k-1]; !in.isDepot[k-1] && node.Quantity.Decimal.IsZero() {
			idle[node.ID] = true
			in.NoticeOnce(source.Spot{Row: t.line}, "all routes start at node %s, so the other depots are left out", in.Options.Depot)
		}
	}
	return idle
}

func (in *instance) depotsWithHours() []model.Depot {
	var depots []model.Depot
	for _, i := range slices.Sorted(slices.Values(in.depots)) {
		node := in.nodes[i]
		depots = append(depots, model.Depot{Location: node.Location, Hours: node.Window})
		if !node.ServiceMinutes.IsZero() {
			in.NoticeOnce(source.Spot{Column: "SERVICE_TIME_SECTION", Value: node.ID},
				"node %s is a depot, so its service time is left out", node.ID)
		}
	}
	return depots
}
