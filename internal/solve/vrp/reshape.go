package vrp

import "slices"

const (
	// Once in tailOdds steps two routes exchange their tails, and once in classOdds a route changes its class.
	tailOdds  = 5
	classOdds = 10
	// A reshaped route that has to shed more than mostShed orders isn't worth recreating.
	mostShed = 15
)

// reshape may change long stretches of the routes at an order, which would take a long run of bad plans if only
// short strings were moved. The ruin that follows mends the seams. It reports false if the step is hopeless.
func (a *annealer) reshape(n node) bool {
	switch {
	case a.routeOf[n] < 0:
		return true
	case a.random.oneIn(tailOdds):
		return a.link(n, a.neighbours[n][a.random.below(min(nearOrders, len(a.members)))])
	case len(a.classes) > 1 && a.random.oneIn(classOdds):
		return a.changeClass(n, a.random.below(len(a.classes)))
	}
	return true
}

// link makes a route drive from one order to a near one. Linking an order to itself ends its route there.
func (a *annealer) link(n, near node) bool {
	first, second := int(a.routeOf[n]), int(a.routeOf[near])
	class := a.routes[first].class
	switch {
	case second < 0, near == n && a.free[class] == 0:
		return true
	case near == n:
		return a.exchangeTails(first, n, a.open(class), 1)
	case second == first:
		return a.reverseBetween(first, n, near)
	}
	if !a.hasWindows && a.random.oneIn(2) {
		r := a.checkOut(second)
		slices.Reverse(r.visits)
		a.remeasure(r)
		a.checkIn(second)
	}
	return a.exchangeTails(first, n, second, a.routes[second].find(near))
}

// exchangeTails swaps what one route does after an order with what another does from a visit on. It is known as 2-opt*.
func (a *annealer) exchangeTails(first int, n node, second, visit int) bool {
	one, other := a.checkOut(first), a.checkOut(second)
	seam := one.find(n) + 1
	a.tail = append(a.tail[:0], one.visits[seam:]...)
	one.visits = append(one.visits[:seam], other.visits[visit:]...)
	other.visits = append(other.visits[:visit], a.tail...)
	for _, v := range one.orders()[seam-1:] {
		a.assign(v.node, first)
	}
	for _, v := range other.orders()[visit-1:] {
		a.assign(v.node, second)
	}
	return a.mend(first, seam) && a.mend(second, visit)
}

// reverseBetween makes two orders of a route consecutive, by driving what lies between them backwards. It is known as 2-opt.
func (a *annealer) reverseBetween(index int, n, near node) bool {
	r := a.checkOut(index)
	first, end := r.find(n)+1, r.find(near)+1
	if first > end {
		first, end = end-1, first-1
	}
	slices.Reverse(r.visits[first:end])
	return a.mend(index, first)
}

// changeClass gives an order's route a vehicle of some class: an idle one, or that of a near route in exchange.
func (a *annealer) changeClass(n node, class int) bool {
	index := int(a.routeOf[n])
	old := a.routes[index].class
	if class == old {
		return true
	}
	if a.free[class] == 0 || a.random.oneIn(2) {
		partner := a.nearestRouteOf(class, n)
		if partner < 0 {
			return true
		}
		r := a.checkOut(partner)
		r.class = old
		if !a.mend(partner, 1+a.random.below(r.len())) {
			return false
		}
	}
	r := a.checkOut(index)
	r.class = class
	return a.mend(index, r.find(n))
}

// nearestRouteOf returns the index of the route of some class that comes nearest to an order, or -1.
func (a *annealer) nearestRouteOf(class int, n node) int {
	for _, near := range a.neighbours[n] {
		a.work++
		if index := a.routeOf[near]; index >= 0 && a.routes[index].class == class {
			return int(index)
		}
	}
	return -1
}

// mend checks in a reshaped route, after shedding the orders around a seam until the rest keep every limit.
func (a *annealer) mend(index, seam int) bool {
	r := a.routes[index]
	for a.remeasure(r); !a.keepsLimits(r); a.remeasure(r) {
		if len(a.loose) >= mostShed {
			return false
		}
		seam = max(1, min(seam-a.random.below(2), r.len()))
		a.cut(r, seam, seam+1)
	}
	a.checkIn(index)
	return true
}

func (t *table) keepsLimits(r *route) bool {
	return !r.broken && r.load <= t.classes[r.class].capacity
}
