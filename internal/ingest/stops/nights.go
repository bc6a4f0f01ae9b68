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
		if c.role.isStop() && !c.Window.IsZero() && lastNamedTime(c.Window)+model.Day/2 < latest {
			t.Notice(source.Spot{Row: c.Row, Value: c.ID},
				"route %q reaches %q after %s, so its window, %s, is taken to be on the next day", d.ID, c.ID, latest, c.Window)
			c.Window = nextDay(c.Window)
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
	worksOn := hours.Closing && window.Opens+model.Day <= hours.Closes
	beginsAtNight := !hours.Closing && lastNamedTime(window)+model.Day/2 < hours.Opens
	morning := model.Between(0, window.Closes-model.Day)
	crossesMidnight := window.Opens < model.Day && morning.Closes > 0
	switch {
	case lastNamedTime(window) < hours.Opens && (worksOn || beginsAtNight):
		order.Window = nextDay(window)
		t.Notice(at, "the depot works %s, so the window of %q, %s, is taken to be on the next day", hours, order.ID, window)
	case crossesMidnight && hours.Closing && hours.Closes < window.Opens && hours.Opens <= morning.Closes:
		order.Window = morning
		t.Notice(at, "the depot works %s, so the window of %q, %s, is taken to open the night before", hours, order.ID, window)
	}
}

// lastNamedTime is when a window closes, or if it never does, when it opens.
func lastNamedTime(w model.Window) model.Clock {
	if w.Closing {
		return w.Closes
	}
	return w.Opens
}

// nextDay moves a window's ends. One that has no beginning keeps none.
func nextDay(w model.Window) model.Window {
	if w.Opens > 0 {
		w.Opens += model.Day
	}
	if w.Closing {
		w.Closes += model.Day
	}
	return w
}
