package web

import (
	"cmp"
	"fmt"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

const replansPath = "/replans"

// startReplan makes a task of the what-if form's scenario, so that it shows its progress and can be cancelled.
func startReplan(r *request) (response, error) {
	options := planOptionsOf(r)
	run := store.RunQuery{Week: r.week("week")}
	scenario, err := scenarioOf(r)
	if err != nil {
		return response{}, err
	}
	req, err := r.uses.Analyst.PrepareReplanTask(r.Context(), run, scenario, options)
	if err != nil {
		return response{}, err
	}
	task, err := jobs.Replan.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(taskURL(task.Task))
}

type replanView struct {
	Task jobs.Task[whatif.Outcome]
	// The rest is empty until the task has finished.
	Result outcomeView
	Days   table
	Map    *mapView
}

func (s *site) replanPage(r *request) (response, error) {
	task, err := jobs.Replan.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := replanView{Task: task}
	if o := task.Result; o != nil {
		r.noteOutdatedWeek(o.Week, o.Freshness)
		r.planned.Add(o.Week, o.PlanMark)
		v.Result = newOutcomeView(r, *o)
		v.Days = replannedDayTable(r, *o.Replan)
		v.Map = s.replanMap(*o)
	}
	res, err := s.render(r, "replan", "What if, with the days planned again", v)
	return withRefresh(res, task.Running()), err
}

func replannedDayTable(r *request, replan whatif.Replanned) table {
	return newTable(r, "days", "The days that were planned again", replan.Days, func(day whatif.ReplannedDay) row {
		return row{
			{"Day", text(shortDate(day.Date))},
			{"As " + replan.Origin(), amount(day.Driven)},
			{"The planner's own gain", amount(day.Gain)},
			{"Planned, without the changes", amount(day.Before)},
			{"Planned, with them", amount(day.After)},
			{"Change", signedAmount(day.Change)},
			{"Routes", text(fmt.Sprintf("%d %s, %d without, %d with", day.RoutesDriven, replan.Origin(), day.RoutesBefore, day.RoutesAfter))},
		}
	})
}

// replanMap draws the planned routes that the changes alter, as they would be without them and with them.
func (s *site) replanMap(o whatif.Outcome) *mapView {
	m := s.newMap("The planned routes that the changes alter.")
	isProspect := map[string]bool{}
	for _, added := range o.Added {
		isProspect[added.Location] = true
	}
	marked := map[string]bool{}
	draw := func(kind lineKind, places []model.Place) {
		line := make([]model.Location, len(places))
		for i, place := range places {
			line[i].Position, _ = place.Position() // It was made from a position.
			switch {
			case marked[place.ID]:
			case i == 0:
				m.addDepot(place.ID, line[i].Position)
			case isProspect[place.ID]:
				m.addMark(prospectMark, line[i].Position, cmp.Or(place.Name, place.ID), "+")
			default:
				m.addMark(stopMark, line[i].Position, cmp.Or(place.Name, place.ID), "")
			}
			marked[place.ID] = true
		}
		m.addLine(kind, line)
	}
	for _, route := range o.Replan.Routes {
		draw(drivenLine, route.After)
	}
	for _, route := range o.Replan.Routes {
		draw(cheapestLine, route.Before)
	}
	return m
}
