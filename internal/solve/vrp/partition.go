package vrp

import (
	"cmp"
	"slices"
)

const (
	// A part holds about routesPerPart routes, so that most of a route's neighbours are in it.
	routesPerPart = 14
	// Up to smallestPart orders are never split.
	smallestPart = 1000
	// LargestPart is how many orders the search holds the legs among, unless a single route needs more.
	// Those legs still fit in the processor's last cache.
	LargestPart = 1500
)

// partSize is how many orders a part of the draft should have.
func (d draft) partSize() int {
	served := 0
	longest := 0
	for _, trip := range d.trips {
		served += len(trip.Orders)
		longest = max(longest, len(trip.Orders))
	}
	size := max(smallestPart, min(routesPerPart*served/max(1, len(d.trips)), LargestPart))
	if len(d.left) > 0 {
		// Orders that are left out can join a route only if they fit in its part, however long it is.
		size = max(size, min(4*longest, longest+2*len(d.left)))
	}
	return size
}

// piece is what a partition keeps together: a trip, or one order that is on none.
type piece struct {
	Trip
	// side is where it lies on the line between two far orders.
	side float64
}

// partition splits a draft into parts of at most about size orders, each a region. It needs no coordinates: it
// halves the draft between two orders that are far apart, again and again. Their choice is random, so each
// partition has other borders.
func (in *instance) partition(d draft, size int, r *random) []draft {
	var pieces []piece
	for _, trip := range d.trips {
		pieces = append(pieces, piece{Trip: trip})
	}
	for k := range d.left {
		pieces = append(pieces, piece{Trip: Trip{Class: leftOut, Orders: d.left[k : k+1]}})
	}
	count := (countOrders(pieces) + size - 1) / size
	return in.bisect(nil, pieces, count, r)
}

// rankByRegion numbers the orders one small region after another.
func (in *instance) rankByRegion() []int {
	const regionSize = 8
	ranks := make([]int, len(in.orders))
	rank := 0
	for _, region := range in.partition(newDraft(nil, len(ranks)), regionSize, new(random)) {
		for _, order := range region.left {
			ranks[order] = rank
			rank++
		}
	}
	return ranks
}

func countOrders(pieces []piece) int {
	orders := 0
	for _, p := range pieces {
		orders += len(p.Orders)
	}
	return orders
}

// bisect appends up to count parts, which share the pieces about evenly.
func (in *instance) bisect(parts []draft, pieces []piece, count int, r *random) []draft {
	if count <= 1 || len(pieces) <= 1 {
		return append(parts, draftOf(pieces))
	}
	in.sortAlongLine(pieces, r)
	firstCount := (count + r.below(2)) / 2
	wanted := countOrders(pieces) * firstCount / count
	cut := 0
	for cut < len(pieces)-1 && (cut == 0 || wanted > len(pieces[cut].Orders)/2) {
		wanted -= len(pieces[cut].Orders)
		cut++
	}
	parts = in.bisect(parts, pieces[:cut], firstCount, r)
	return in.bisect(parts, pieces[cut:], count-firstCount, r)
}

// sortAlongLine sorts the pieces by where they lie between two orders. In the plane,
// the difference of the squared distances to two points is the position along their line.
func (in *instance) sortAlongLine(pieces []piece, r *random) {
	const candidates, samples = 3, 4
	anyOrder := func(p piece) int { return p.Orders[r.below(len(p.Orders))] }
	a := anyOrder(pieces[r.below(len(pieces))])
	b := a
	for range candidates {
		if other := anyOrder(pieces[r.below(len(pieces))]); in.apart(a, other) > in.apart(a, b) {
			b = other
		}
	}
	for k, p := range pieces {
		side := 0.0
		count := min(samples, len(p.Orders))
		for range count {
			order := anyOrder(p)
			toA, toB := in.apart(a, order), in.apart(b, order)
			side += float64((toA - toB) * (toA + toB))
		}
		pieces[k].side = side / float64(count)
	}
	slices.SortStableFunc(pieces, func(p, q piece) int { return cmp.Compare(p.side, q.side) })
}

// apart is roughly how far apart two orders are.
func (in *instance) apart(a, b int) float64 {
	p := in.problem
	if p.Apart != nil {
		return p.Apart(p.Orders[a].Place, p.Orders[b].Place)
	}
	return float64(in.profiles[0].weigh(p.between(p.Orders[a].Place, p.Orders[b].Place)))
}

func draftOf(pieces []piece) draft {
	var d draft
	for _, p := range pieces {
		if p.Class == leftOut {
			d.left = append(d.left, p.Orders...)
		} else {
			d.trips = append(d.trips, p.Trip)
		}
	}
	return d
}
