package web

import (
	"cmp"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

func runCell(id int64) cell { return linked(fmt.Sprint("Run ", id), runURL(id)) }

func runState(run store.Run) cell {
	switch {
	case run.Status == store.Running:
		return text(fmt.Sprintf("running: %s of %s routes", count(run.RoutesDone), count(run.Routes)))
	case run.Status == store.Finished && !run.Complete:
		return cell{Text: "incomplete", Class: "warn"}
	case run.Status == store.Finished && run.RoutesWarned > 0:
		return cell{Text: "finished, with warnings", Class: "warn"}
	}
	return text(string(run.Status))
}

// warningCell marks a row whose figures rest on a route with warnings. A column that no row fills is left out.
func warningCell(warned bool) cell {
	if !warned {
		return cell{}
	}
	return cell{Text: "looks wrong", Class: "warn"}
}

// urgency orders routes by their need of attention.
func urgency(route store.RunRoute) int {
	switch {
	case route.Failure != "":
		return 2
	case len(route.Warnings) > 0:
		return 1
	}
	return 0
}

// recent asks for a page of a list that grows for ever, or for all of it if the request is for its CSV.
func recent(r *request, name string) store.Paging {
	if r.text("csv") == name {
		return store.Paging{}
	}
	return store.Paging{Cursor: r.text("before"), Limit: pageRows}
}

func (t *table) older(r *request, cursor string) {
	if cursor != "" {
		t.Next = r.here("before", cursor)
	}
}

func (s *site) runsPage(r *request) (response, error) {
	page, err := s.Store.Runs(r.Context(), model.Week{}, recent(r, "runs"))
	if err != nil {
		return response{}, err
	}
	type n = store.Run
	t := newTable(r, "runs", "Runs, the newest first", page.Items,
		column[n]{"Run", func(n n) cell { return runCell(n.ID) }},
		column[n]{"Week", func(n n) cell { return linked(n.Week.String(), weekURL(n.Week)) }},
		column[n]{"Revision", func(n n) cell { return number(count(n.Revision)) }},
		column[n]{"Status", runState},
		column[n]{"Basis", func(n n) cell { return text(string(n.Basis)) }},
		column[n]{"Cost", func(n n) cell { return number(money(n.Amount) + " " + n.Currency) }},
		column[n]{"Started", func(n n) cell { return text(s.clock(n.CreatedAt)) }},
		column[n]{"By", func(n n) cell { return text(n.CreatedBy) }})
	t.older(r, page.Next)
	return s.page(r, "list", "Runs", t)
}

type runView struct {
	Run                store.Run
	Started, Took      string
	Routes, Comparison table
	Allocations        string
}

func (s *site) runPage(r *request) (response, error) {
	run, err := s.Store.Run(r.Context(), r.integer("id"))
	if err = cmp.Or(r.bad, err); err != nil {
		return response{}, err
	}
	v := runView{Run: run, Started: s.clock(run.CreatedAt)}
	if run.Status == store.Finished {
		if err := s.runFigures(r, &v); err != nil {
			return response{}, err
		}
	}
	res, err := s.page(r, "run", fmt.Sprintf("Run %d of %s", run.ID, run.Week), v)
	return refreshing(res, run.Status == store.Running), err
}

func (s *site) runFigures(r *request, v *runView) error {
	v.Allocations = r.here("csv", "allocations")
	if r.text("csv") == "allocations" {
		allocations, err := s.Store.Allocations(r.Context(), v.Run.ID, store.AllocationFilter{}, store.Paging{})
		offerCSV(r, "allocations", allocations.Items)
		return err
	}
	routes, err := s.Store.RunRoutes(r.Context(), v.Run.ID, "", store.Paging{})
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(r.Context(), s.Store, v.Run.RunHead, model.Date{}, "")
	v.Took = fixed(v.Run.EndedAt.Sub(v.Run.CreatedAt).Seconds(), 1) + " s"
	v.Routes = routeTable(r, v.Run.ID, routes.Items)
	v.Comparison = comparisonTable(r, comparisons)
	return err
}

// routeTable lists routes, the failed ones first and then those with warnings.
func routeTable(r *request, run int64, routes []store.RunRoute) table {
	type t = store.RunRoute
	slices.SortStableFunc(routes, func(a, b t) int { return cmp.Compare(urgency(b), urgency(a)) })
	return newTable(r, "routes", "Routes", routes,
		column[t]{"Day", func(t t) cell { return text(shortDate(t.Date)) }},
		column[t]{"Route", func(t t) cell { return linked(t.Route, routeURL(run, t.Date, t.Route)) }},
		column[t]{"Stops", func(t t) cell { return number(count(t.Stops)) }},
		column[t]{"Driven km", func(t t) cell { return number(fixed(t.Driven, 1)) }},
		column[t]{"Cheapest km", func(t t) cell { return number(fixed(t.Optimal, 1)) }},
		column[t]{"Cost", func(t t) cell { return amount(t.Amount) }},
		column[t]{"Method", func(t t) cell { return text(t.Method) }},
		column[t]{"Warning", func(t t) cell { return warningCell(len(t.Warnings) > 0) }},
		column[t]{"Unallocated, because", func(t t) cell { return cell{Text: t.Failure, Class: "wrap warn"} }})
}

func comparisonTable(r *request, comparisons []runs.Comparison) table {
	type c = runs.Comparison
	slices.SortStableFunc(comparisons, func(a, b c) int { return cmp.Compare(size(a.Shifted), size(b.Shifted)) })
	var s scale
	for _, c := range comparisons {
		s.include(size(c.Shifted))
	}
	return newTable(r, "comparison", "How far each rule is from the Shapley value", comparisons,
		column[c]{"Method", func(c c) cell { return text(string(c.Method)) }},
		column[c]{"Mean error", func(c c) cell { return number(percent(c.MeanRelative)) }},
		column[c]{"Rank agreement (τ)", func(c c) cell { return number(fixed(c.Tau, 2)) }},
		column[c]{"Finds the costliest", func(c c) cell { return number(percent(c.FindsCostliest)) }},
		column[c]{"Money shifted", func(c c) cell { return estimated(c.Shifted, c.Estimate) }},
		column[c]{"Size", func(c c) cell { return cell{Text: money(c.Shifted), Span: s.span(0, size(c.Shifted), "total")} }})
}

func (s *site) cancelRun(r *request) (response, error) {
	run, err := s.Store.CancelRun(r.Context(), r.integer("id"), r.token.Actor())
	if err != nil {
		return response{}, err
	}
	return redirect(runURL(run.ID))
}
