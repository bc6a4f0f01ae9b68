package web

import (
	"fmt"
	"net/url"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/importing"
)

// wholeWeek is the value of the field "what" for all of a week. A day's is its date, and a route's is its date,
// a slash and its id. The id is escaped, because a form would otherwise change its spaces and line ends.
const wholeWeek = "week"

// withdrawable offers a week's days and routes, which are given in order of date.
func withdrawable(routes []store.RouteHead) []optionGroup {
	var days []optionGroup
	for i, route := range routes {
		day := shortDate(route.Date)
		if i == 0 || route.Date != routes[i-1].Date {
			wholeDay := option{Value: route.Date.String(), Label: "Every route of " + day}
			days = append(days, optionGroup{Label: longDate(route.Date), Options: []option{wholeDay}})
		}
		group := &days[len(days)-1]
		group.Options = append(group.Options, option{
			Value: route.Date.String() + "/" + url.PathEscape(route.Route),
			Label: fmt.Sprintf("Route %s of %s", route.Route, day),
		})
	}
	return days
}

// selectionOf reads what to withdraw. The whole week has to be chosen too, so that it is never withdrawn by default.
func selectionOf(r *request) importing.Selection {
	what := r.text("what")
	if what == wholeWeek {
		return importing.Selection{}
	}
	day, escaped, _ := strings.Cut(what, "/")
	date, dateErr := model.ParseDate(day)
	route, routeErr := url.PathUnescape(escaped)
	if dateErr != nil || routeErr != nil {
		r.invalidf("What to withdraw", "choose the whole week, a day or a route")
	}
	return importing.Selection{Date: date, Route: route}
}

func undoRequestOf(r *request) importing.UndoRequest {
	return importing.UndoRequest{Week: r.week("week"), Reason: r.text("reason"), Seen: int(r.integer("seen"))}
}

func withdrawRoutes(r *request) (response, error) {
	req := undoRequestOf(r)
	what := selectionOf(r)
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	undone, err := r.uses.Importer.Withdraw(r.Context(), req, what)
	if err != nil {
		return response{}, err
	}
	return computeAfter(r, undone)
}

func revertWeek(r *request) (response, error) {
	req := undoRequestOf(r)
	backTo := int(r.integer("to"))
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	undone, err := r.uses.Importer.Revert(r.Context(), req, backTo)
	if err != nil {
		return response{}, err
	}
	return computeAfter(r, undone)
}

// computeAfter goes to the run that an undoing calls for, or else to the week's page, which says what is left to do.
func computeAfter(r *request, undone importing.Undone) (response, error) {
	run, err := r.uses.Importer.ComputeAfter(r.Context(), undone)
	if err != nil {
		return response{}, err
	}
	if run != 0 {
		return redirect(runURL(run))
	}
	return redirect(weekURL(undone.Week))
}
