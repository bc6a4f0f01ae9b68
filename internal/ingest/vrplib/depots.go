package vrplib

import (
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
)

// readDepots takes the depot from --depot or DEPOT_SECTION. Otherwise it is node 1.
func (in *instance) readDepots() {
	in.isDepot = make([]bool, len(in.nodes))
	add := func(t token) {
		if i, ok := in.node(in.Reporter, t, 0); ok && !in.isDepot[i] {
			in.isDepot[i] = true
			in.depots = append(in.depots, i)
		}
	}
	if in.Options.Depot != "" {
		add(token{text: in.Options.Depot})
		return
	}
	for t := range in.sections["DEPOT_SECTION"].tokens {
		if t.text == "-1" {
			break
		}
		add(t)
	}
	if len(in.depots) == 0 {
		add(token{text: "1"})
	}
	in.readVehicleDepots()
}

// readVehicleDepots reads PyVRP's section, which has a line for each vehicle: its number, and its depot's.
func (in *instance) readVehicleDepots() {
	s := in.sections["VEHICLES_DEPOT_SECTION"]
	in.depotOf = map[int]int{}
	for line, fields := range s.lines {
		in.Checkpoint()
		at := source.Spot{Row: line, Column: s.name, Value: strings.Join(fields, " ")}
		vehicle, err := strconv.Atoi(fields[0])
		if err != nil || len(fields) != 2 {
			in.Problem(at, "the line needs a vehicle's number and its depot's; correct it")
			continue
		}
		depot, ok := in.node(in.Reporter, token{fields[1], line}, 0)
		if ok && !in.isDepot[depot] {
			in.Problem(at, "node %d is not in DEPOT_SECTION; add it there", depot+1)
		}
		in.depotOf[vehicle] = depot
	}
}

// withDepots returns a tour's nodes with a depot at each end. It is nil after a problem.
func (in *instance) withDepots(file source.Reporter, t tour) []int {
	// Route k is vehicle k's, and an unused vehicle has an empty route.
	vehicle, _ := strconv.Atoi(t.id) // digits
	home, isKnown := in.depotOf[vehicle]
	switch {
	case in.isDepot[t.nodes[0]] && in.isDepot[t.nodes[len(t.nodes)-1]]:
		home = t.nodes[0]
	case len(in.depots) == 1:
		home = in.depots[0]
	case !isKnown:
		file.Problem(source.Spot{Row: t.line, Column: "DEPOT_SECTION"},
			"there are several depots, and nothing says which route %s uses; "+
				"give the instance a VEHICLES_DEPOT_SECTION, begin and end each route with its depot, "+
				"or name one for all with --depot",
			t.id)
		return nil
	}
	nodes := slices.Concat([]int{home}, t.nodes)
	if !in.isDepot[nodes[len(nodes)-1]] {
		nodes = append(nodes, home)
	}
	return nodes
}

// tripsOf cuts a tour wherever it calls at a depot. Each trip has one at both ends, and stops between.
func (in *instance) tripsOf(nodes []int) [][]int {
	var trips [][]int
	begin := 0
	for i, node := range nodes {
		if in.isDepot[node] && i > begin+1 {
			trips = append(trips, nodes[begin:i+1])
		}
		if in.isDepot[node] {
			begin = i
		}
	}
	return trips
}
