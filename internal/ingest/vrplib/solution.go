package vrplib

import (
	"regexp"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/plan"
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
func (in *instance) routes(solution *source.File) []plan.Route {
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
	case isInstance(doc.Text):
		tours = in.readTours(doc)
	}
	routes := in.routesOf(doc.Reporter, tours, "split it")
	if len(routes) == 0 && !in.Failed() {
		doc.Problem(source.Spot{}, `the file has no routes; a solution has lines like "Route #1: 3 1 2", or a TOUR_SECTION`)
	}
	return routes
}

func (in *instance) routeInNodeOrder() []plan.Route {
	if capacity, ok := in.spec["CAPACITY"]; ok {
		in.Problem(source.Spot{Row: capacity.line}, "an instance with a capacity doesn't say which routes were driven; give its .sol file with --solution")
		return nil
	}
	all := tour{id: trip.OnlyRoute}
	for i := range in.nodes {
		if i != in.depot {
			all.nodes = append(all.nodes, i)
		}
	}
	in.Notice(source.Spot{}, `without --solution the nodes are one route in the file's order, so "driven" means nothing`)
	return in.routesOf(in.Reporter, []tour{all}, "give its routes with --solution")
}

// readSolution reads CVRPLIB's format, in which customer k is node k+1.
func (in *instance) readSolution(doc *source.Document) []tour {
	var tours []tour
	lineOf, number := map[string]int{}, 0
	for line := range strings.Lines(doc.Text) {
		number++
		match := solutionRoute.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		t := tour{id: match[1], line: number}
		if earlier, twice := lineOf[t.id]; twice {
			doc.Problem(source.Spot{Row: number, Value: t.id}, "route %s is also in row %d; give each route its own number", t.id, earlier)
		}
		lineOf[t.id] = number
		for text := range strings.FieldsSeq(line[len(match[0]):]) {
			if i, ok := in.node(doc.Reporter, token{text, number}, 1); ok {
				t.nodes = append(t.nodes, i)
			}
		}
		// Some solvers write the depot at the ends.
		if len(t.nodes) > 0 && t.nodes[0] == in.depot {
			t.nodes = t.nodes[1:]
		}
		if last := len(t.nodes) - 1; last >= 0 && t.nodes[last] == in.depot {
			t.nodes = t.nodes[:last]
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
	if at := slices.Index(cycle, in.depot); at >= 0 {
		cycle = slices.Concat(cycle[at+1:], cycle[:at])
	}
	return []tour{{trip.OnlyRoute, s.line, cycle}}
}

func (in *instance) routesOf(file source.Reporter, tours []tour, tooLong string) []plan.Route {
	var routes []plan.Route
	servedBy, served := make([]string, len(in.nodes)), 0
	for _, t := range tours {
		var orders []plan.Stop
		for _, i := range t.nodes {
			switch at := (source.Spot{Row: t.line, Value: in.nodes[i].ID}); {
			case i == in.depot:
				file.Problem(at, "route %s calls at the depot between stops; give each trip its own route", t.id)
			case servedBy[i] != "":
				file.Problem(at, "node %s is already on route %s; list it once", at.Value, servedBy[i])
			default:
				servedBy[i], served = t.id, served+1
				order := in.nodes[i]
				order.Row = t.line
				orders = append(orders, order)
			}
		}
		if len(orders) == 0 {
			continue
		}
		depot := in.nodes[in.depot].Location
		depot.Row = t.line
		route := plan.Route{ID: t.id, Date: in.DefaultDate(), Start: depot, End: &depot, File: file.File, Row: t.line}
		if in.spec["TYPE"].text == "OVRP" {
			route.End = nil
		}
		trip.SetStops(file, &route, orders, tooLong)
		routes = append(routes, route)
	}
	if unserved := len(in.nodes) - 1 - served; unserved > 0 {
		file.Notice(source.Spot{}, "the nodes of %s that are on no route (%d) are left out; is this its solution, and the whole of it?", in.File, unserved)
	}
	return routes
}
