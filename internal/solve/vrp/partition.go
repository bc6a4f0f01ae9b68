package vrp

import (
	"cmp"
	"slices"
)

// draft is a plan in the instance's orders.
type draft struct {
	trips []Trip
	// left are the orders that are on no trip.
	left []int
	// cost includes their penalties.
	cost int64
}

// orders lists all of a draft's orders.
func (d draft) orders() []int {
	orders := slices.Clone(d.left)
	for _, trip := range d.trips {
		orders = append(orders, trip.Orders...)
	}
	return orders
}

func join(parts []draft) draft {
	var whole draft
	for _, part := range parts {
		whole.trips = append(whole.trips, part.trips...)
		whole.left = append(whole.left, part.left...)
		whole.cost += part.cost
	}
	return whole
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

func countOrders(pieces []piece) int {
	orders := 0
	for _, p := range pieces {
		orders += len(p.Orders)
	}
	return orders
}

// bisect appends up to count parts, which share the pieces about evenly.
func (in *instance) bisect(parts []draft, pieces []piece, count int, r *random) []draft {
	const fewestPieces = 4
	if count <= 1 || len(pieces) < fewestPieces {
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

// apart is the weight of the leg between two orders.
func (in *instance) apart(a, b int) float64 {
	leg, ok := in.problem.leg(&Class{}, in.problem.Orders[a].Place, in.problem.Orders[b].Place)
	if !ok {
		return heaviestLeg
	}
	return float64(in.profiles[0].weigh(leg))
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

// shareVehicles counts each part's vehicles by class: those of its trips, and a share of the idle ones.
// Parts with orders left out have the first claim on those.
func (in *instance) shareVehicles(parts []draft, r *random) [][]int {
	var claimants []int
	idle := in.vehicles()
	shares := make([][]int, len(parts))
	for k, part := range parts {
		shares[k] = make([]int, len(in.classes))
		for _, trip := range part.trips {
			if idle[trip.Class] > 0 {
				idle[trip.Class]--
				shares[k][trip.Class]++
			}
		}
		if len(part.left) > 0 {
			claimants = append(claimants, k)
		}
	}
	if len(claimants) == 0 || r.oneIn(2) {
		claimants = claimants[:0]
		for k := range parts {
			claimants = append(claimants, k)
		}
	}
	for class, count := range idle {
		shuffle(r, claimants)
		for turn, k := range claimants {
			shares[k][class] += (count + turn) / len(claimants)
		}
	}
	return shares
}

// vehicles counts the whole fleet by class.
func (in *instance) vehicles() []int {
	counts := make([]int, len(in.classes))
	for c, class := range in.classes {
		counts[c] = class.count
	}
	return counts
}
