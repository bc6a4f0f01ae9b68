package importing

import (
	"context"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Selection picks what to withdraw from a week: a route, a day or, if it is zero, the whole week.
type Selection struct {
	// Date may be left out for a route whose id is used on only one day.
	Date  model.Date
	Route string
}

// Select makes a selection of a date and a route that may each be absent. It refuses an empty route,
// such as a script's unset variable gives, because that would widen the selection to a day or the whole week.
func Select(date *model.Date, route *string) (Selection, error) {
	var what Selection
	if date != nil {
		what.Date = *date
	}
	if route != nil {
		what.Route = *route
		if what.Route == "" {
			return Selection{}, model.Errorf(model.ErrInvalid, "the route is empty; give its id, or leave it out to withdraw more")
		}
	}
	return what, nil
}

// Withdraw takes routes out of a week, as a new revision. A week that has none left is withdrawn: it leaves
// every list and history at once, unless it is closed. Nothing is erased, and importing the routes again brings them back.
func (im Importer) Withdraw(ctx context.Context, req UndoRequest, what Selection) (Undone, error) {
	if !what.Date.IsZero() && what.Date.Week() != req.Week {
		return Undone{}, model.Errorf(model.ErrInvalid, "%s is in %s, not in %s", what.Date, what.Date.Week(), req.Week)
	}
	return im.undo(ctx, req, func(_ store.Tx, latest store.Revision, routes []store.RouteHead) (store.Undoing, []store.RouteHead, error) {
		if latest.IsEmpty() {
			return store.Undoing{}, nil, model.Errorf(model.ErrConflict, "%s is withdrawn already", req.Week)
		}
		undoing, err := what.resolve(req.Week, routes)
		return undoing, slices.DeleteFunc(slices.Clone(routes), undoing.Withdraws), err
	})
}

// resolve checks that a selection picks some of a week's routes, and finds the date of a route that was given without one.
func (what Selection) resolve(week model.Week, routes []store.RouteHead) (store.Undoing, error) {
	undoing := store.Undoing{Date: what.Date, Route: what.Route}
	days := daysOf(routes, undoing.Withdraws)
	switch {
	case len(days) == 0:
		return undoing, what.notFound(week, routes)
	case what.Route == "":
		return undoing, nil
	case len(days) > 1:
		return undoing, model.Errorf(model.ErrInvalid, "%s has a route %q on each of %s; say which %s",
			week, what.Route, listDays(days), model.Wording{Commands: "with --date", Pages: "day you mean"})
	}
	undoing.Date = days[0]
	return undoing, nil
}

// notFound says that a selection picks nothing, and what there is instead.
func (what Selection) notFound(week model.Week, routes []store.RouteHead) error {
	if what.Route == "" {
		days := daysOf(routes, store.Undoing{}.Withdraws)
		return model.Errorf(model.ErrNotFound, "%s has no routes on %s, only on %s", week, what.Date, listDays(days))
	}
	if days := daysOf(routes, store.Undoing{Route: what.Route}.Withdraws); len(days) > 0 {
		return model.Errorf(model.ErrNotFound, "%s has no route %q on %s, only on %s", week, what.Route, what.Date, listDays(days))
	}
	return model.Errorf(model.ErrNotFound, "%s has no route %q; its routes have ids such as %q", week, what.Route, routes[0].Route)
}

// daysOf lists the dates of the routes that are picked, each once. The routes are in order of date.
func daysOf(routes []store.RouteHead, picked func(store.RouteHead) bool) []model.Date {
	var days []model.Date
	for _, route := range routes {
		if picked(route) {
			days = append(days, route.Date)
		}
	}
	return slices.Compact(days)
}

func listDays(days []model.Date) string {
	texts := make([]string, len(days))
	for i, day := range days {
		texts[i] = day.String()
	}
	return strings.Join(texts, ", ")
}
