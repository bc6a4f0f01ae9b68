// Package tsptw finds the cheapest order of one vehicle's stops that keeps their time windows and its longest shift.
//
// The vehicle may leave at any time within its hours, and waits where it is early. Waiting costs nothing, but counts towards the shift.
package tsptw

import (
	"math"
	"slices"
)

// Problem is one vehicle's stops. In the tables, place 0 is the start, place i+1 is stop i, and the last place is the end.
type Problem struct {
	Stops          []Stop
	Cost, Duration [][]float64
	// LongestShift bounds the time from leaving to ending. 0 is no limit.
	LongestShift float64
	// Opens is the earliest time to leave, and Closes the latest time to end. It may be infinite.
	Opens, Closes float64
}

// Stop is a visit whose service must begin from Opens to Closes. Closes may be infinite.
type Stop struct {
	Opens, Closes, Service float64
}

func (p *Problem) end() int { return len(p.Stops) + 1 }

// Start is the span of a tour that hasn't left yet.
func (p *Problem) Start() Span { return Span{Ready: p.Opens, Latest: math.Inf(1)} }

// End is the span of the place at which a tour ends.
func (p *Problem) End() Span { return Span{Latest: p.Closes} }

// Span sums up a tour through some of the stops, and reports whether it keeps their windows and the hours.
func (p *Problem) Span(order []int) (Span, bool) {
	span := p.Start()
	at := 0
	for _, stop := range order {
		var inTime bool
		if span, inTime = span.Then(p.Duration[at][stop+1], p.Stops[stop].Span()); !inTime {
			return Span{}, false
		}
		at = stop + 1
	}
	return span.Then(p.Duration[at][p.end()], p.End())
}

// Allows reports whether a tour through some of the stops keeps every limit.
func (p *Problem) Allows(order []int) bool {
	span, inTime := p.Span(order)
	return inTime && span.Within(p.LongestShift)
}

// begins gives the earliest time at which each stop's service can begin on a tour, whether or not that is in time.
// It is indexed like the stops.
func (p *Problem) begins(order []int) []float64 {
	begins := make([]float64, len(p.Stops))
	now := p.Opens
	at := 0
	for _, stop := range order {
		begins[stop] = max(now+p.Duration[at][stop+1], p.Stops[stop].Opens)
		now = begins[stop] + p.Stops[stop].Service
		at = stop + 1
	}
	return begins
}

// Tolerating returns the problem with its limits eased just enough to allow a tour through all its stops.
func (p *Problem) Tolerating(order []int) *Problem {
	eased := *p
	eased.Stops = slices.Clone(p.Stops)
	for stop, begins := range p.begins(order) {
		if begins > p.Stops[stop].Closes+tolerance {
			eased.Stops[stop].Closes = begins
		}
	}
	span, inTime := eased.Span(order)
	if !inTime {
		eased.Closes = span.Ready
		span, _ = eased.Span(order)
	}
	if !span.Within(p.LongestShift) {
		eased.LongestShift = span.Duration()
	}
	return &eased
}

// Busy is the time that a tour spends driving and serving.
func (p *Problem) Busy(order []int) float64 {
	busy := p.sum(p.Duration, order)
	for _, stop := range order {
		busy += p.Stops[stop].Service
	}
	return busy
}

func (p *Problem) cost(order []int) float64 { return p.sum(p.Cost, order) }

// sum adds up a table's entries along a tour.
func (p *Problem) sum(table [][]float64, order []int) float64 {
	sum := 0.0
	at := 0
	for _, stop := range order {
		sum += table[at][stop+1]
		at = stop + 1
	}
	return sum + table[at][p.end()]
}

// leastInto gives, for each place, the least entry of a table among the legs by which a tour could reach it.
func (p *Problem) leastInto(table [][]float64) []float64 {
	least := make([]float64, p.end()+1)
	for to := 1; to <= p.end(); to++ {
		least[to] = math.Inf(1)
		for from := range p.end() {
			skipsEveryStop := from == 0 && to == p.end()
			if from != to && !skipsEveryStop {
				least[to] = min(least[to], table[from][to])
			}
		}
	}
	return least
}
