package web

import (
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// stabilityPage says whether a group of a route's stops pays more than a trip of its own would cost.
// The route's page loads it as a fragment, since it takes up to seconds.
func (s *site) stabilityPage(r *request) (response, error) {
	run, route, err := findRoute(r)
	if err != nil {
		return response{}, err
	}
	query := audit.StabilityQuery{Run: run.ID, Route: route.Route, Date: route.Date}
	stability, err := gate.InTurn(r.Context(), s.app.Gate, r.uses.Auditor.Stability, query)
	if err != nil {
		return response{}, err
	}
	group, err := nameGroup(r, run, route, stability.Group)
	if err != nil {
		return response{}, err
	}
	notes, err := r.noteOutdatedRun(run)
	if err != nil {
		return response{}, err
	}
	if r.text("fragment") != "" { // The route's page has said so already.
		r.outdated = model.OutdatedWeeks{}
		notes = nil
	} else {
		r.planned.Add(run.Week, route.Mark())
	}
	return s.render(r, "stability", "Would any group on route "+route.Route+" do better alone?", struct {
		model.Stability
		Names, Notes []string
		RouteURL     string
		Estimate     bool
	}{stability, group, notes, routeURL(run.ID, route.Date, route.Route), route.Estimate})
}

// nameGroup gives the names of some of a route's locations.
func nameGroup(r *request, run store.Run, route store.RunRoute, group []string) ([]string, error) {
	tasks, err := r.uses.Store.RouteTasks(r.Context(), run.ID, []store.RouteKey{route.Key})
	if err != nil {
		return nil, err
	}
	names, err := r.uses.Store.LocationNames(r.Context(), tasks[0].Route)
	named := make([]string, len(group))
	for i, id := range group {
		named[i] = names[id]
	}
	return named, err
}
