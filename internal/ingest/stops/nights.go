package stops

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// A night shift's list gives 01:00-03:00 under the date on which the shift begins. Such a window is on the next day.

// tellsDays reports whether the table says itself on which day each window is.
func (t *routeTable) tellsDays() bool { return !t.windows.firstDate.IsZero() || t.plan.isOurs() }

// carryOverMidnight moves to the next day the windows of a route that close half a day before an earlier one opens.
func (t *routeTable) carryOverMidnight(d *draft) {
	if t.tellsDays() {
		return
	}
	var latest model.Clock
	for i := range d.calls {
		c := &d.calls[i]
		if c.role.isStop() && !c.Window.IsZero() && c.Window.LastNamedTime()+model.Day/2 < latest {
			t.Notice(source.Spot{Row: c.Row, Value: c.ID},
				"route %q reaches %q after %s, so its window, %s, is taken to be on the next day", d.ID, c.ID, latest, c.Window)
			c.Window = c.Window.NextDay()
		}
		latest = max(latest, c.Window.Opens)
	}
}

// fitToShift moves an order's window by a day, if only then does it fall in its depot's hours.
func (t *routeTable) fitToShift(order *model.Order, hours model.Window) {
	window := order.Window
	if t.tellsDays() || window.IsZero() {
		return
	}
	at := source.Spot{Row: order.Row, Value: order.ID}
	order.Window = window.OnShift(hours)
	switch {
	case order.Window.LastNamedTime() > window.LastNamedTime():
		t.Notice(at, "the depot works %s, so the window of %q, %s, is taken to be on the next day", hours, order.ID, window)
	case order.Window != window:
		t.Notice(at, "the depot works %s, so the window of %q, %s, is taken to open the night before", hours, order.ID, window)
	}
}
