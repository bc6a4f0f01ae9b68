package whatif

import (
	"cmp"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/solve/tsptw"
)

// gridTimes tell in constant time whether a stop can be slipped into a tour without missing a window.
// Like all of a grid, they go by straight lines.
type gridTimes struct {
	// upTo[i] sums up the tour up to its point i, and from[i] from that point on. An open route has an end that is free to reach.
	upTo, from []tsptw.Span
	stop       tsptw.Span
	// minutesPerKm is for a km of straight line.
	minutesPerKm float64
	longestShift float64
}

// newGridTimes times a route in the order of its tour, with the [leeway] that a what-if would give it.
func newGridTimes(g *gridRoute, stop gridStop, limits model.Limits, speedKmh float64) *gridTimes {
	t := &gridTimes{
		stop:         timedStop(stop.window, stop.minutes).Span(),
		minutesPerKm: g.circuity * 60 / speedKmh,
	}
	if g.Unitless {
		t.minutesPerKm = g.circuity
	}
	t.minutesPerKm /= cmp.Or(g.SpeedFactor, 1)

	// The problem's stops are numbered as the tour visits them, and only the legs of that tour are filled in.
	stops := len(g.Stops)
	problem := problemWithin(limits)
	legMinutes := make([]float64, stops+2)
	for i, km := range g.legKm {
		legMinutes[i] = km * t.minutesPerKm
	}
	problem.Duration = slices.Repeat([][]float64{legMinutes}, stops+2)
	order := make([]int, stops)
	for k, i := range g.indexesOf(g.order()) {
		order[k] = k
		problem.Stops = append(problem.Stops, timedStop(g.Stops[i].Window, g.Stops[i].ServiceMinutes.InexactFloat64()))
	}
	problem = problem.Tolerating(order)
	t.longestShift = problem.LongestShift

	t.upTo = make([]tsptw.Span, stops+1)
	t.from = make([]tsptw.Span, stops+2)
	t.upTo[0] = problem.Start()
	t.from[stops+1] = problem.End()
	for i := 1; i <= stops; i++ {
		t.upTo[i], _ = t.upTo[i-1].Then(legMinutes[i], problem.Stops[i-1].Span())
	}
	for i := stops; i >= 1; i-- {
		t.from[i], _ = problem.Stops[i-1].Span().Then(legMinutes[i+1], t.from[i+1])
	}
	return t
}

// allow reports whether the stop can go before a point of the tour, given the km to it and on from it.
// Where there are no windows t is nil, and allows it anywhere.
func (t *gridTimes) allow(index int, kmTo, kmOn float64) bool {
	if t == nil {
		return true
	}
	head, reachesStop := t.upTo[index-1].Then(kmTo*t.minutesPerKm, t.stop)
	whole, reachesRest := head.Then(kmOn*t.minutesPerKm, t.from[index])
	return reachesStop && reachesRest && whole.Within(t.longestShift)
}

// gridWindowNotes says how a grid treats windows, if any bear on it.
func gridWindowNotes(routes []gridRoute) []string {
	if !slices.ContainsFunc(routes, func(g gridRoute) bool { return g.times != nil }) {
		return nil
	}
	return []string{"The stop goes only where it makes no stop miss its window, or miss it by more than it did. " +
		"A what-if may find it a cheaper place, by putting a route in another order."}
}
