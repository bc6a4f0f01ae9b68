package tsptw

import (
	"math/bits"
	"slices"
	"sync"
)

// The exact method gives up beyond so many stops, or once it has made so many labels.
// Ten stops without a single window have about 5,000 states, and tight windows leave few even of forty.
const (
	maxExactStops = 64
	maxLabels     = 30_000
)

// state is a set of stops that have been served, and the place that was reached last.
type state struct {
	served uint64
	at     int
}

// label is one way to reach a state.
type label struct {
	state
	cost float64
	span Span
	// before is the index of the label that it extends.
	before int
	// rival is the index of the previous label of the same state, or 0 if there is none.
	rival int
	// beaten is set once a later label is as good in every way.
	beaten bool
}

// labelling is a dynamic program over sets of stops.
// It extends partial tours a stop at a time, and keeps for each state only those that no other beats.
type labelling struct {
	*Problem
	// labels are in order of the number of stops served. The first is the start.
	labels []label
	// newest has the index of each state's latest label.
	newest map[state]int
	// leastCost and leastDuration bound the leg into each place from below.
	leastCost, leastDuration []float64
}

// labellings keeps memory for the next problem. A ranking of prospects solves thousands.
var labellings = sync.Pool{New: func() any { return &labelling{newest: map[state]int{}} }}

// reset starts on a problem.
func (l *labelling) reset(p *Problem) {
	l.Problem = p
	l.labels = append(l.labels[:0], label{span: p.Start()})
	clear(l.newest)
	l.leastCost = p.leastInto(p.Cost)
	l.leastDuration = p.leastInto(p.Duration)
}

// cheapestBelow returns the cheapest order that keeps the limits and costs less than bound, or nil if there is none.
// It reports false if it gave up.
func (p *Problem) cheapestBelow(bound float64) (order []int, exact bool) {
	if len(p.Stops) > maxExactStops {
		return nil, false
	}
	l := labellings.Get().(*labelling)
	defer labellings.Put(l)
	l.reset(p)
	best := 0
	for i := 0; i < len(l.labels); i++ {
		from := l.labels[i]
		switch {
		case len(l.labels) > maxLabels:
			return nil, false
		case from.beaten:
		case bits.OnesCount64(from.served) < len(p.Stops):
			l.extend(i, bound)
		default:
			span, inTime := from.span.Then(p.Duration[from.at][p.end()], p.End())
			cost := from.cost + p.Cost[from.at][p.end()]
			if cost < bound && inTime && span.Within(p.LongestShift) {
				best = i
				bound = cost
			}
		}
	}
	return l.orderOf(best), true
}

// extend adds a label for each stop that can come next, and still lead to a tour that costs less than bound.
func (l *labelling) extend(index int, bound float64) {
	from := l.labels[index]
	costToCome := l.leastCost[l.end()]
	for stop := range l.Stops {
		if !from.has(stop) {
			costToCome += l.leastCost[stop+1]
		}
	}
	for stop := range l.Stops {
		place := stop + 1
		cost := from.cost + l.Cost[from.at][place]
		if from.has(stop) || cost+costToCome-l.leastCost[place] >= bound {
			continue
		}
		span, inTime := from.span.Then(l.Duration[from.at][place], l.Stops[stop].Span())
		next := label{state: state{served: from.served | 1<<stop, at: place}, cost: cost, span: span, before: index}
		if inTime && span.Within(l.LongestShift) && !l.strandsAStop(next) {
			l.keepUnlessBeaten(next)
		}
	}
}

func (s state) has(stop int) bool { return s.served&(1<<stop) != 0 }

// strandsAStop reports whether it is too late for some stop that is still to be served.
func (l *labelling) strandsAStop(next label) bool {
	for i, stop := range l.Stops {
		if !next.has(i) && next.span.Ready+l.leastDuration[i+1] > stop.Closes+tolerance {
			return true
		}
	}
	return false
}

func (l *labelling) keepUnlessBeaten(next label) {
	next.rival = l.newest[next.state]
	for i := next.rival; i != 0; i = l.labels[i].rival {
		rival := &l.labels[i]
		if l.beats(rival, &next) {
			return
		}
		rival.beaten = rival.beaten || l.beats(&next, rival)
	}
	l.newest[next.state] = len(l.labels)
	l.labels = append(l.labels, next)
}

// beats reports whether whatever can follow b can follow a, at no more cost.
func (l *labelling) beats(a, b *label) bool {
	asShort := l.LongestShift == 0 || a.span.Busy <= b.span.Busy && a.span.Latest >= b.span.Latest
	return a.cost <= b.cost && a.span.Ready <= b.span.Ready && asShort
}

// orderOf lists the stops that lead to a label. It is nil for the start.
func (l *labelling) orderOf(index int) (order []int) {
	for ; index != 0; index = l.labels[index].before {
		order = append(order, l.labels[index].at-1)
	}
	slices.Reverse(order)
	return order
}
