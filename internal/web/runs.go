package web

import (
	"cmp"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

func runState(run store.Run) cell {
	switch {
	case run.Status == store.Running:
		return text(fmt.Sprintf("running: %s of %s routes", count(run.RoutesDone), count(run.Routes)))
	case run.Status == store.Finished && !run.Complete:
		return alert("incomplete")
	case run.Status == store.Finished && run.Outdated:
		return alert("outdated")
	case run.Status == store.Finished && run.RoutesWarned > 0:
		return alert("finished, with warnings")
	}
	return text(string(run.Status))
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

// recentPaging asks for a page of a list that grows for ever, or for all of it if the request is for its CSV.
func recentPaging(r *request, name string) store.Paging {
	if r.text("csv") == name {
		return store.Paging{}
	}
	return store.Paging{Cursor: r.text("before"), Limit: pageRows}
}

func (s *site) runsPage(r *request) (response, error) {
	page, err := r.uses.Store.Runs(r.Context(), model.Week{}, recentPaging(r, "runs"))
	if err != nil {
		return response{}, err
	}
	t := s.runTable(r, page.Items)
	t.linkToOlder(r, page.Next)
	return s.render(r, "runs", "Runs", t)
}

func (s *site) runTable(r *request, newestFirst []store.Run) table {
	return newTable(r, "runs", "Runs, the newest first", newestFirst, func(run store.Run) row {
		var rule, cost cell
		if run.Basis != model.Shapley {
			rule = text(basisLabel(run.Basis))
		}
		if run.Status == store.Finished {
			cost = amount(run.Amount).marked(run.PlanMark)
		}
		return row{
			{"Run", runCell(run.ID)},
			{"Week", linked(run.Week.String(), weekURL(run.Week))},
			{"Revision", integer(run.Revision)},
			{"Status", runState(run)},
			{"Split by", rule},
			{"Cost", cost},
			{"Currency", text(run.Currency)},
			{"Started", text(s.localTime(run.CreatedAt))},
			{"By", text(actorName(run.CreatedBy))},
		}
	})
}

type runView struct {
	Run                store.Run
	Started, By, Took  string
	Notes              []string
	Routes, Comparison table
	Allocations        string
}

func (s *site) runPage(r *request) (response, error) {
	run, err := r.uses.Store.Run(r.Context(), r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := runView{Run: run, Started: s.localTime(run.CreatedAt), By: actorName(run.CreatedBy)}
	if run.Status == store.Finished {
		if v.Notes, err = r.noteOutdatedRun(run); err != nil {
			return response{}, err
		}
		r.planned.Add(run.Week, run.PlanMark)
		if err := addRunFigures(r, &v); err != nil {
			return response{}, err
		}
	}
	res, err := s.render(r, "run", fmt.Sprintf("Run %d of %s", run.ID, run.Week), v)
	return withRefresh(res, run.Status == store.Running), err
}

// noteOutdatedRun gives the page a banner if a run is outdated and its week still shows it.
// If the week has moved on, there is nothing to compute again, and it returns a note instead.
func (r *request) noteOutdatedRun(run store.Run) (notes []string, err error) {
	if !run.Outdated {
		return nil, nil
	}
	stale, notes, err := audit.StalenessOf(r.Context(), r.uses.Store, []store.RunHead{run.RunHead})
	r.noteOutdated(stale.OutdatedWeeks)
	return notes, err
}

func addRunFigures(r *request, v *runView) error {
	v.Allocations = r.currentURL("csv", "allocations")
	if r.text("csv") == "allocations" {
		allocations, err := r.uses.Store.Allocations(r.Context(), v.Run.ID, store.AllocationFilter{}, store.Paging{})
		offerCSV(r, "allocations", allocations.Items)
		return err
	}
	routes, err := r.uses.Store.RunRoutes(r.Context(), v.Run.ID, "", store.Paging{})
	if err != nil {
		return err
	}
	comparisons, err := runs.Compare(r.Context(), r.uses.Store, v.Run, model.Date{}, "")
	v.Took = fixed(v.Run.EndedAt.Sub(v.Run.CreatedAt).Seconds(), 1) + " s"
	v.Routes = routeTable(r, v.Run.ID, routes.Items)
	v.Comparison = comparisonTable(r, comparisons)
	return err
}

// routeTable lists routes, the failed ones first and then those with warnings.
func routeTable(r *request, run int64, routes []store.RunRoute) table {
	slices.SortStableFunc(routes, func(a, b store.RunRoute) int { return cmp.Compare(urgency(b), urgency(a)) })
	length := "Driven km"
	if slices.ContainsFunc(routes, func(route store.RunRoute) bool { return route.Planned }) {
		length = "Route km"
	}
	return newTable(r, "routes", "Routes", routes, func(route store.RunRoute) row {
		var shares cell
		if route.Estimate {
			shares = text("estimated")
		}
		return row{
			{"Day", text(shortDate(route.Date))},
			{"Route", linked(route.Route, routeURL(run, route.Date, route.Route))},
			{"Stops", integer(route.Stops)},
			{length, number(fixed(route.Driven, 1))},
			{"Cheapest km", number(fixed(route.Optimal, 1))},
			{"Cost", amount(route.Amount).marked(route.Mark())},
			{"Shares", shares},
			{"Warning", warningCell(len(route.Warnings) > 0)},
			{"Not split, because", alertProse(withoutFlags(route.Failure))},
		}
	})
}

// comparisonTable lists the rules, the one that shifts the least money first.
func comparisonTable(r *request, comparisons []runs.Comparison) table {
	slices.SortStableFunc(comparisons, func(a, b runs.Comparison) int {
		return cmp.Compare(approximate(a.Shifted), approximate(b.Shifted))
	})
	scale := amountScale(comparisons, func(c runs.Comparison) model.Amount { return c.Shifted })
	const caption = "How far simpler rules are from the fair share"
	return newTable(r, "comparison", caption, comparisons, func(c runs.Comparison) row {
		return row{
			{"Rule", text(basisLabel(model.BasisOf(c.Method)))},
			{"How it splits the driving", prose(wordsOfMethods[c.Method].how)},
			{"A stop is off by, on average", number(percent(c.MeanRelative))},
			{"Money on the wrong stop", amount(c.Shifted).estimatedIf(c.Estimate)},
			{"Size", amountBar(scale, c.Shifted)},
		}
	})
}

func cancelRun(r *request) (response, error) {
	run, err := r.uses.Runner.Cancel(r.Context(), r.integer("id"))
	if err != nil {
		return response{}, err
	}
	return redirect(runURL(run.ID))
}
