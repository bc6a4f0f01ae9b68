package vrplib

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

// tour is the nodes of a route as a solution lists them, by index.
type tour struct {
	id    string
	line  int
	nodes []int
}

var solutionRoute = regexp.MustCompile(`(?im)^[ \t]*Route[ \t]*#?[ \t]*(\d{1,9})[ \t]*:`)

func isSolution(text string) bool { return solutionRoute.MatchString(source.Opening(text)) }

// routes makes the routes of a solution, or without one the route through all nodes.
func (in *instance) routes(solution *source.File) []model.Route {
	if solution == nil {
		return in.routeInNodeOrder()
	}
	doc := in.Open(*solution)
	if doc == nil {
		return nil
	}
	var tours []tour
	switch {
	case isSolution(doc.Text):
		tours = in.readSolution(doc)
		in.statedCost = statedCost(doc.Text)
	case isInstance(doc.Text):
		tours = in.readTours(doc)
	}
	routes := in.routesOf(doc.Reporter, tours, "split it")
	if len(routes) == 0 && !in.Failed() {
		doc.Problem(source.Spot{}, `the file has no routes; a solution has lines like "Route #1: 3 1 2", or a TOUR_SECTION`)
	}
	return routes
}

func (in *instance) routeInNodeOrder() []model.Route {
	if capacity, ok := in.spec["CAPACITY"]; ok {
		in.Problem(source.Spot{Row: capacity.line},
			"an instance with a capacity doesn't say which routes were driven; give its .sol file with --solution")
		return nil
	}
	all := tour{id: trip.OnlyRoute}
	for i := range in.nodes {
		if !in.isDepot[i] {
			all.nodes = append(all.nodes, i)
		}
	}
	in.Notice(source.Spot{}, `without --solution the nodes are one route in the file's order, so "driven" means nothing`)
	return in.routesOf(in.Reporter, []tour{all}, "give its routes with --solution")
}

// readSolution reads CVRPLIB's format, in which customer k is node k+1. Some solvers also write the depots.
func (in *instance) readSolution(doc *source.Document) []tour {
	var tours []tour
	lineOf := map[string]int{}
	number := 0
	for line := range strings.Lines(doc.Text) {
		number++
		match := solutionRoute.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		t := tour{id: match[1], line: number}
		if earlier, twice := lineOf[t.id]; twice {
			doc.Problem(source.Spot{Row: number, Value: t.id},
				"route %s is also in row %d; give each route its own number", t.id, earlier)
		}
		lineOf[t.id] = number
		for text := range strings.FieldsSeq(line[len(match[0]):]) {
			if i, ok := in.node(doc.Reporter, token{text, number}, 1); ok {
				t.nodes = append(t.nodes, i)
			}
		}
		tours = append(tours, t)
	}
	return tours
}

// readTours reads the first tour of a TOUR_SECTION, and turns it to begin after the depot.
func (in *instance) readTours(doc *source.Document) []tour {
	s := splitInstance(doc).sections["TOUR_SECTION"]
	var cycle []int
	for t := range s.tokens {
		if t.text == "-1" {
			break
		}
		if i, ok := in.node(doc.Reporter, t, 0); ok {
			cycle = append(cycle, i)
		}
	}
	if last := len(cycle) - 1; last > 0 && cycle[0] == cycle[last] {
		cycle = cycle[:last]
	}
	if at := slices.Index(cycle, in.depots[0]); at >= 0 {
		cycle = slices.Concat(cycle[at+1:], cycle[:at])
	}
	return []tour{{trip.OnlyRoute, s.line, cycle}}
}

func (in *instance) routesOf(file source.Reporter, tours []tour, tooLong string) []model.Route {
	var routes []model.Route
	servedBy := make([]string, len(in.nodes))
	unserved := len(in.nodes) - len(in.depots)
	for _, t := range tours {
		if len(t.nodes) == 0 {
			continue
		}
		trips := in.tripsOf(in.withDepots(file, t))
		for k, nodes := range trips {
			route := in.emptyRoute(file, t, nodes)
			if k > 0 {
				route.ID += "-" + strconv.Itoa(k+1)
				file.Notice(source.Spot{Row: t.line},
					"route %s calls at a depot between stops, so what follows is a trip of its own, %s", t.id, route.ID)
			}
			if in.spec["TYPE"].text == "OVRP" && k == len(trips)-1 {
				route.End = nil
			}
			var orders []model.Stop
			for _, i := range nodes[1 : len(nodes)-1] {
				order := in.nodes[i]
				order.Row = t.line
				if servedBy[i] != "" {
					file.Problem(source.Spot{Row: t.line, Value: order.ID},
						"node %s is already on route %s; list it once", order.ID, servedBy[i])
					continue
				}
				servedBy[i] = t.id
				unserved--
				orders = append(orders, order)
			}
			trip.SetStops(file, &route, orders, tooLong)
			routes = append(routes, route)
		}
	}
	if unserved > 0 {
		file.Notice(source.Spot{},
			"the nodes of %s that are on no route (%d) are left out; is this its solution, and the whole of it?",
			in.File, unserved)
	}
	return routes
}

// emptyRoute is a route between the depots at the ends of some nodes.
func (in *instance) emptyRoute(file source.Reporter, t tour, nodes []int) model.Route {
	start := in.nodes[nodes[0]].Location
	end := in.nodes[nodes[len(nodes)-1]].Location
	start.Row = t.line
	end.Row = t.line
	return model.Route{ID: t.id, Date: in.DefaultDate(), Start: start, End: &end, File: file.File, Row: t.line}
}
