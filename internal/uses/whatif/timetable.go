package whatif

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/solve/tsptw"
)

// timetable is the cheapest order in which a route keeps its windows and its shift.
type timetable struct {
	// order lists the stops' ids. If the route isn't drivable, it is the order of the route's tour.
	order    []string
	drivable bool
	// proven is set if no cheaper order keeps the limits or, where the route isn't drivable, none at all.
	proven bool
	// detour is what the order costs beyond the cheapest trip, which knows no windows.
	detour model.Money
	// busyMinutes are those of driving and service, without the waits.
	busyMinutes float64
}

// leeway is how far a stored route, as it was driven, overruns its windows and its shift. A what-if lets the
// route go on doing so, but by no more: otherwise a late route could take no stop, and lose none.
type leeway struct {
	// late has, by id, the stops whose windows are missed.
	late map[string]lateStop
	// shift is the longest shift and closes is the end of the working hours, or the route's own if those are later.
	shift, closes float64
	// overruns is set if they are.
	overruns bool
	// busyMinutes are those of the order as driven.
	busyMinutes float64
}

type lateStop struct {
	window model.Window
	begins float64
}

// involvesWindows reports whether the time of day bears on a route, as it is or as it was stored.
func (d *draftWeek) involvesWindows(r *draftRoute) bool {
	return r.hasWindows || r.hadWindows || d.hasHours(r)
}

// hasHours reports whether a route's vehicle must be back by some time.
func (d *draftWeek) hasHours(r *draftRoute) bool { return d.fleet.For(r.Vehicle).Hours().Closing }

// timetableOf finds the timetable of a route that has stops.
func (d *draftWeek) timetableOf(ctx context.Context, r *draftRoute) (*timetable, error) {
	solved, err := d.solve(ctx, r)
	if err != nil {
		return nil, err
	}
	if solved.timetable != nil {
		return solved.timetable, nil
	}
	problem := d.timingProblem(r, solved.game)
	hints := [][]int{r.indexesOf(r.order())}
	if r.hasPast() {
		original := d.repricedOriginal(r)
		allowed, err := d.leewayOf(ctx, original)
		if err != nil {
			return nil, err
		}
		allowed.ease(problem, r)
		if r != original {
			before, err := d.timetableOf(ctx, original)
			if err != nil {
				return nil, err
			}
			if r.hasTimesOf(original) { // A second search might be luckier than the first, and pass for a saving.
				return before, nil
			}
			// The last stop of the tour may be one that is being tried, whose place is still to be found.
			hints = append(hints, hints[0][:len(r.Stops)-1], r.indexesOf(before.order))
		}
	}

	tour := tsptw.Tour{Order: r.indexesOf(solved.Order), Proven: true}
	reordered := (r.hasWindows || d.hasHours(r)) && !problem.Allows(tour.Order)
	if reordered {
		if tour, err = tsptw.Solve(ctx, problem, hints...); err != nil {
			return nil, err
		}
	}
	t := &timetable{drivable: tour.Order != nil, proven: tour.Proven}
	if !t.drivable {
		tour.Order = hints[0]
	}
	if reordered {
		cost, err := solved.game.CostInOrder(tour.Order)
		if err != nil {
			return nil, err
		}
		t.detour = cost - solved.Cost
	}
	t.busyMinutes = problem.Busy(tour.Order)
	for _, i := range tour.Order {
		t.order = append(t.order, r.Stops[i].ID)
	}
	solved.timetable = t
	d.shared.store(r, *solved)
	return t, nil
}

// timingProblem states a route's windows and shift as they are, with no leeway.
func (d *draftWeek) timingProblem(r *draftRoute, game *model.Game) *tsptw.Problem {
	problem := problemWithin(d.fleet.For(r.Vehicle))
	problem.Cost, problem.Duration = game.Tables()
	for _, stop := range r.Stops {
		problem.Stops = append(problem.Stops, timedStop(stop.Window, stop.ServiceMinutes.InexactFloat64()))
	}
	return problem
}

// problemWithin returns a problem with a vehicle's working hours and longest shift, and no stops yet.
func problemWithin(limits model.Limits) *tsptw.Problem {
	hours := timedStop(limits.Hours(), 0)
	return &tsptw.Problem{LongestShift: limits.LongestShift.Minutes(), Opens: hours.Opens, Closes: hours.Closes}
}

func timedStop(window model.Window, minutes float64) tsptw.Stop {
	stop := tsptw.Stop{Opens: float64(window.Opens), Closes: math.Inf(1), Service: minutes}
	if window.Closing {
		stop.Closes = float64(window.Closes)
	}
	return stop
}

// leewayOf times a stored route in the order in which it was driven.
func (d *draftWeek) leewayOf(ctx context.Context, stored *draftRoute) (*leeway, error) {
	solved, err := d.solve(ctx, stored)
	if err != nil {
		return nil, err
	}
	if solved.leeway != nil {
		return solved.leeway, nil
	}
	strict := d.timingProblem(stored, solved.game)
	driven := stored.indexesOf(stored.drivenOrder())
	eased := strict.Tolerating(driven)
	solved.leeway = &leeway{
		late:        map[string]lateStop{},
		shift:       eased.LongestShift,
		closes:      eased.Closes,
		overruns:    eased.LongestShift > strict.LongestShift || eased.Closes > strict.Closes,
		busyMinutes: strict.Busy(driven),
	}
	for i, stop := range stored.Stops {
		if eased.Stops[i] != strict.Stops[i] {
			solved.leeway.late[stop.ID] = lateStop{window: stop.Window, begins: eased.Stops[i].Closes}
		}
	}
	return solved.leeway, nil
}

// ease grants the leeway to the problem of a route. A stop loses its own if its window now closes earlier.
func (l *leeway) ease(problem *tsptw.Problem, r *draftRoute) {
	problem.LongestShift = l.shift
	problem.Closes = l.closes
	for i, stop := range r.Stops {
		if late, ok := l.late[stop.ID]; ok && stop.Window.Closes >= late.window.Closes {
			problem.Stops[i].Closes = max(problem.Stops[i].Closes, late.begins)
		}
	}
}

// windowsDetour is how much more of a detour windows force on a changed route than on the stored one. It may be negative.
func (d *draftWeek) windowsDetour(ctx context.Context, r *draftRoute) (model.Money, error) {
	if len(r.Stops) == 0 || !d.involvesWindows(r) {
		return 0, nil
	}
	now, err := d.timetableOf(ctx, r)
	if err != nil {
		return 0, err
	}
	if !r.hasPast() {
		return now.detour, nil
	}
	before, err := d.timetableOf(ctx, d.repricedOriginal(r))
	if err != nil {
		return 0, err
	}
	return now.detour - before.detour, nil
}

// hasTimesOf reports whether two routes have the same stops, with the same windows and times at the door.
func (r *draftRoute) hasTimesOf(other *draftRoute) bool {
	differs := func(stop model.Stop) bool {
		i := other.StopIndex(stop.ID)
		if i < 0 {
			return true
		}
		twin := other.Stops[i]
		return twin.Position != stop.Position || twin.Window != stop.Window ||
			!twin.ServiceMinutes.Equal(stop.ServiceMinutes) || !twin.Fees.Equal(stop.Fees)
	}
	return len(r.Stops) == len(other.Stops) && !slices.ContainsFunc(r.Stops, differs)
}
