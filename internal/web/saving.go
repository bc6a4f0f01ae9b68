package web

import (
	"cmp"
	"strings"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/saving"
)

// drivenDayOptions lists the dates of a week's driven routes, which come in order of date.
func drivenDayOptions(routes []store.RunRoute) []option {
	var days []option
	var last model.Date
	for _, route := range routes {
		if route.Date != last && !route.Planned {
			last = route.Date
			days = append(days, option{Value: route.Date.String(), Label: shortDate(route.Date)})
		}
	}
	return days
}

// startSaving makes a task of planning a week's days afresh, since that takes a while.
func startSaving(r *request) (response, error) {
	query := store.RunQuery{Week: r.week("week")}
	req := saving.Request{Date: r.date("day"), Options: planOptionsOf(r)}
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	req, err := r.uses.Savings.PrepareTask(r.Context(), query, req)
	if err != nil {
		return response{}, err
	}
	task, err := jobs.Saving.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(taskURL(task.Task))
}

type savingView struct {
	Task jobs.Task[saving.Saving]
	// The rest is empty until the task has finished.
	Percent      string
	Days, Routes table
}

func (s *site) savingPage(r *request) (response, error) {
	task, err := jobs.Saving.Get(r.Context(), r.uses.Tasks, r.integer("id"))
	if err = cmp.Or(r.fieldErr, err); err != nil {
		return response{}, err
	}
	v := savingView{Task: task}
	if found := task.Result; found != nil {
		r.noteOutdatedWeek(found.Week, found.Freshness)
		v.Percent = percent(found.Percent / 100)
		v.Days = savingDayTable(r, *found)
		v.Routes = freshRouteTable(r, *found)
	}
	res, err := s.render(r, "saving", "What a fresh plan would save: "+task.About, v)
	return withRefresh(res, task.Running()), err
}

func savingDayTable(r *request, found saving.Saving) table {
	return newTable(r, "days", "Day by day, in "+found.Currency, found.Days, func(day saving.Day) row {
		return row{
			{"Day", text(shortDate(day.Date))},
			{"Deliveries", integer(day.Orders)},
			{"Routes driven", integer(day.DrivenRoutes)},
			{"Routes planned", integer(day.PlannedRoutes)},
			{"Km driven", number(fixed(day.DrivenKm, 1))},
			{"Km planned", number(fixed(day.PlannedKm, 1))},
			{"As driven", amount(day.DrivenAmount)},
			{"As planned", amount(day.PlannedAmount)},
			{"Saving", balance(&day.Saved)},
		}
	})
}

// freshRoute is a row of the plan, short enough for a page and its CSV.
type freshRoute struct {
	Date    model.Date   `json:"date"`
	Route   string       `json:"route"`
	Vehicle string       `json:"vehicle"`
	Stops   string       `json:"stops"`
	Km      float64      `json:"km"`
	Amount  model.Amount `json:"amount"`
}

func freshRouteTable(r *request, found saving.Saving) table {
	var routes []freshRoute
	for _, day := range found.Days {
		for _, route := range day.Routes {
			var stops []string
			for _, stop := range route.Stops {
				stops = append(stops, cmp.Or(stop.Name, stop.Location))
			}
			routes = append(routes, freshRoute{route.Date, route.Route, route.Vehicle, strings.Join(stops, " > "), route.Distance, route.Amount})
		}
	}
	return newTable(r, "plan", "The plan's routes", routes, func(route freshRoute) row {
		return row{
			{"Day", text(shortDate(route.Date))},
			{"Route", text(route.Route)},
			{"Vehicle", text(route.Vehicle)},
			{"Deliveries, in order", prose(route.Stops)},
			{"Km", number(fixed(route.Km, 1))},
			{"Cost", amount(route.Amount)},
		}
	})
}
