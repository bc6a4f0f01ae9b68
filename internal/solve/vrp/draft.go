package vrp

import "slices"

// draft is a plan that may still change.
type draft struct {
	trips []Trip
	// left are the orders that are on no trip.
	left []int
	// cost is in the instance's units, and includes the penalties of those orders.
	cost int64
}

// newDraft makes a draft of some trips, with all other orders left out.
func newDraft(trips []Trip, orders int) draft {
	var d draft
	planned := make([]bool, orders)
	for _, trip := range trips {
		for _, order := range trip.Orders {
			planned[order] = true
		}
		if len(trip.Orders) > 0 {
			d.trips = append(d.trips, trip)
		}
	}
	for order := range planned {
		if !planned[order] {
			d.left = append(d.left, order)
		}
	}
	return d
}

// orders lists all of a draft's orders.
func (d draft) orders() []int {
	orders := slices.Clone(d.left)
	for _, trip := range d.trips {
		orders = append(orders, trip.Orders...)
	}
	return orders
}

// add joins a draft of other orders to this one.
func (d *draft) add(other draft) {
	d.trips = append(d.trips, other.trips...)
	d.left = append(d.left, other.left...)
	d.cost += other.cost
}

// snapshot is a draft whose memory is used again and again.
type snapshot struct {
	draft
	// served is the memory of the trips' orders.
	served []int
}

// save copies a committed state.
func (s *state) save(to *snapshot) {
	to.cost = s.cost
	to.trips = to.trips[:0]
	to.served = slices.Grow(to.served[:0], len(s.members))
	for _, r := range s.routes {
		first := len(to.served)
		for _, v := range r.orders() {
			to.served = append(to.served, s.members[v.node])
		}
		to.trips = append(to.trips, Trip{Class: r.class, Orders: slices.Clip(to.served[first:])})
	}
	to.left = to.left[:0]
	for _, n := range s.left {
		to.left = append(to.left, s.members[n])
	}
}

// take hands over the draft with its memory.
func (s *snapshot) take() draft {
	d := s.draft
	*s = snapshot{}
	return d
}
