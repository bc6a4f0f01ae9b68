package vrp

import "slices"

// The moves of this file change long stretches of routes at once, which removing short strings
// would take a long run of bad plans to do. Each comes before a ruin, whose recreation mends the seams.

// exchangeTails joins an order to a near one on another route, by swapping what the two routes do from there on.
func (a *annealer) exchangeTails(n node) {
	first := int(a.routeOf[n])
	if first < 0 {
		return
	}
	near := a.neighbours[n][a.random.below(min(len(a.members), P.near))]
	second := int(a.routeOf[near])
	var seam int
	switch {
	case second < 0:
		return
	case near == n:
		// Swapping with an empty route splits the route in two.
		class := a.routes[first].class
		if a.free[class] == 0 {
			return
		}
		second = a.open(class)
		seam = 1
	case second == first:
		a.reverseBetween(first, n, near)
		return
	default:
		seam = a.routes[second].find(near)
	}

	one, other := a.checkOut(first), a.checkOut(second)
	if !a.hasWindows && near != n && a.random.oneIn(2) {
		slices.Reverse(other.visits)
		seam = len(other.visits) - 1 - seam
	}
	cut := one.find(n) + 1
	a.tail = append(a.tail[:0], one.visits[cut:]...)
	one.visits = append(one.visits[:cut], other.visits[seam:]...)
	other.visits = append(other.visits[:seam], a.tail...)
	for _, v := range one.visits[cut : len(one.visits)-1] {
		a.assign(v.node, first)
	}
	for _, v := range other.visits[seam : len(other.visits)-1] {
		a.assign(v.node, second)
	}
	a.mend(first, cut)
	a.mend(second, seam)
}

// reverseBetween makes two orders of a route consecutive, by driving what lies between them backwards.
func (a *annealer) reverseBetween(index int, n, near node) {
	r := a.checkOut(index)
	from, to := r.find(n), r.find(near)
	if from > to {
		from, to = to-1, from-1
	}
	slices.Reverse(r.visits[from+1 : to+1])
	a.mend(index, from+1)
}

// changeClass gives an order's route a vehicle of another class. If none is free, it trades with a route that has one.
func (a *annealer) changeClass(n node) {
	index := int(a.routeOf[n])
	if index < 0 {
		return
	}
	old := a.routes[index].class
	class := a.random.below(len(a.classes))
	if class == old {
		return
	}
	if a.free[class] == 0 || a.random.oneIn(2) {
		partner := a.nearestRouteOf(class, n)
		if partner < 0 {
			return
		}
		r := a.checkOut(partner)
		r.class = old
		a.mend(partner, 1+a.random.below(r.len()))
	}
	r := a.checkOut(index)
	r.class = class
	a.mend(index, r.find(n))
}

// nearestRouteOf returns the index of the route of some class that comes nearest to an order, or -1.
func (a *annealer) nearestRouteOf(class int, n node) int {
	for _, near := range a.neighbours[n] {
		if index := a.routeOf[near]; index >= 0 && a.routes[index].class == class {
			return int(index)
		}
	}
	return -1
}

// mend checks in a reshaped route, after loosening the orders around a seam until the rest keep every limit.
func (a *annealer) mend(index, seam int) {
	r := a.routes[index]
	capacity := a.classes[r.class].capacity
	a.measure(r)
	for r.len() > 0 && (r.broken || r.load > capacity) {
		a.work += (len(r.visits) + len(r.times)) * workPerMeasure
		if len(a.loose) >= P.mendMost {
			a.hopeless = true
			break
		}
		k := max(1, min(seam-a.random.below(2), r.len()))
		a.cut(r, k, k+1)
		seam = k
		a.measure(r)
	}
	a.work += workPerString + (len(r.visits)+len(r.times))*workPerMeasure
	a.checkIn(index)
}
