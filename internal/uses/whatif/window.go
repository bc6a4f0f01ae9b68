package whatif

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// Window is when service may begin, written as people do: "08:00-16:00", "until 10:00" or "any time".
type Window struct{ model.Window }

// MarshalText writes "08:00-16:00".
func (w Window) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads whatever a stop list may have in one cell.
func (w *Window) UnmarshalText(text []byte) (err error) {
	w.Window, err = ingest.ParseWindow(string(text))
	return err
}

// WindowChange gives a customer, a location or a prospect of the scenario another window, on all its days.
type WindowChange struct {
	ID     string `json:"id"`
	Window Window `json:"window" example:"08:00-16:00" doc:"When service may begin, or any for no window."`
}

// newWindow is a target with the window that it gets.
type newWindow struct {
	target
	window model.Window
	// visits are those that their routes can't make in the new window, and that move to others.
	visits []*visit
}

// windowOf returns a stop's window in the scenario. Of two changes, the later wins.
func (c changes) windowOf(stop model.Stop) model.Window {
	if change := c.windowChangeOf(stop); change != nil {
		return change.window
	}
	return stop.Window
}

func (c changes) windowChangeOf(stop model.Stop) *newWindow {
	for _, change := range slices.Backward(c.windows) {
		if change.has(stop) {
			return change
		}
	}
	return nil
}

// changeWindow resolves a change of window. The prospects must have been resolved.
func (r *resolver) changeWindow(ctx context.Context, f field, request WindowChange) error {
	isProspect := false
	for _, added := range r.added {
		if place := added.place(); place.ID == request.ID || place.Customer == request.ID {
			isProspect = true
			for _, v := range added.visits {
				v.stop.Window = request.Window.Window
			}
		}
	}
	if _, err := r.targetByID(request.ID); isProspect && errors.Is(err, errNotServed) {
		return nil
	}
	t, err := r.findTarget(ctx, f, request.ID)
	if err != nil {
		return err
	}
	r.windows = append(r.windows, &newWindow{target: t, window: request.Window.Window})
	return nil
}

// changeWindows gives the stops on the routes their new windows. A stop stays on its route if that can be
// driven in some order, and otherwise moves to the cheapest route of its day that can take it.
func (d *draftWeek) changeWindows(ctx context.Context, c changes) error {
	if len(c.windows) == 0 {
		return nil
	}
	var displaced []*visit
	for i, r := range d.routes {
		for _, stop := range r.Stops {
			change := c.windowChangeOf(stop)
			if change == nil || change.window == stop.Window {
				continue
			}
			stop.Window = change.window
			changed := d.routes[i].withChangedStop(stop)
			t, err := d.timetableOf(ctx, changed)
			if err != nil {
				return change.field.wrap(err)
			}
			if t.drivable {
				d.routes[i] = changed.rebuilt(changed.Route, t.order)
				continue
			}
			d.routes[i] = changed.withoutLocation(stop.ID)
			v := &visit{field: change.field, stop: stop, date: r.Date}
			change.visits = append(change.visits, v)
			displaced = append(displaced, v)
			d.note(fmt.Sprintf("In its new window, %s can't stay on %s.", v.who(), r.name()))
		}
	}
	for _, v := range displaced {
		if err := d.place(ctx, v); err != nil {
			return err
		}
	}
	return nil
}

// unplannedWindowNote says what a change of window shows without a replan.
const unplannedWindowNote = "A new window here only puts its route in another order, or moves the stop if its route can't keep it. " +
	"Most of what a wider window saves comes from regrouping the day's routes, which shows only when the days are planned again."

// describeWindow gives a target's cost before and after its new window, and the visits that had to move.
func (w *pricedWeek) describeWindow(ctx context.Context, change *newWindow) (NewWindow, error) {
	var before, after model.Money
	for i, r := range w.routes {
		if !r.isNew() {
			before += change.costOn(r.record.Route, r.record.Split)
		}
		if split := w.splits[i]; split != nil {
			after += change.costOn(r.Route, *split)
		} else {
			after += change.costOn(r.Route, r.record.Split)
		}
	}
	described := NewWindow{
		ID:       change.id,
		Name:     change.name,
		Window:   change.window.String(),
		Movement: movement(w.currency, before, after),
		Visits:   []Visit{},
	}
	for _, v := range change.visits {
		priced, err := w.priceVisit(ctx, v)
		if err != nil {
			return NewWindow{}, err
		}
		described.Visits = append(described.Visits, priced.Visit)
	}
	return described, nil
}
