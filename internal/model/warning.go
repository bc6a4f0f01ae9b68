package model

import "fmt"

// maxDescribed is the most warnings that are spelled out for a set of routes.
const maxDescribed = 5

// WarnedRoute is a route with what looks wrong about it.
type WarnedRoute struct {
	Date     Date
	Route    string
	Warnings []string
}

// routeName tells routes apart: an id may recur on other days.
type routeName struct {
	date Date
	id   string
}

func (n routeName) String() string {
	if n.date.IsZero() {
		return fmt.Sprintf("Route %q", n.id)
	}
	return fmt.Sprintf("Route %q of %s", n.id, n.date)
}

// WarnedRoutes are the routes behind some figures that have warnings. One may be listed several times.
type WarnedRoutes []WarnedRoute

// Add lists a route, unless it has no warnings.
func (routes *WarnedRoutes) Add(date Date, id string, warnings []string) {
	if len(warnings) > 0 {
		*routes = append(*routes, WarnedRoute{Date: date, Route: id, Warnings: warnings})
	}
}

// Count counts each route once.
func (routes WarnedRoutes) Count() int {
	names := map[routeName]bool{}
	for _, route := range routes {
		names[routeName{route.Date, route.Route}] = true
	}
	return len(names)
}

// Describe gives the first few warnings, each after its route's name, and counts the rest.
// A warning that several routes share is given once. It is nil if there are none.
func (routes WarnedRoutes) Describe() []string {
	lines := routes.DescribeAll()
	if rest := len(lines) - maxDescribed; rest > 0 {
		summary := fmt.Sprintf("And %s, on %s in all.", Counted(rest, "more warning"), Counted(routes.Count(), "route"))
		return append(lines[:maxDescribed], summary)
	}
	return lines
}

// DescribeAll is [WarnedRoutes.Describe] without a limit.
func (routes WarnedRoutes) DescribeAll() []string {
	var lines []string
	for _, warning := range routes.distinctWarnings() {
		subject := warning.first.String()
		if others := len(warning.routes) - 1; others > 0 {
			subject += " and " + Counted(others, "other route")
		}
		lines = append(lines, subject+": "+warning.text)
	}
	return lines
}

// sharedWarning is a warning and the routes that have it.
type sharedWarning struct {
	text   string
	first  routeName
	routes map[routeName]bool
}

// distinctWarnings lists each warning once, in the order first met.
func (routes WarnedRoutes) distinctWarnings() []*sharedWarning {
	var warnings []*sharedWarning
	byText := map[string]*sharedWarning{}
	for _, route := range routes {
		name := routeName{route.Date, route.Route}
		for _, text := range route.Warnings {
			warning := byText[text]
			if warning == nil {
				warning = &sharedWarning{text: text, first: name, routes: map[routeName]bool{}}
				byText[text] = warning
				warnings = append(warnings, warning)
			}
			warning.routes[name] = true
		}
	}
	return warnings
}
