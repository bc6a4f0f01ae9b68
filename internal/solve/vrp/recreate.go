package vrp

import "math"

// blinkOdds is how rarely an insertion overlooks the best place on a route, so that it doesn't always rebuild the same plan.
const blinkOdds = 100

// place is where an order could be inserted, and what that would add to the cost.
type place struct {
	cost int64
	// route is an index into the state's routes, or leftOut, or newRoute.
	route int
	// visit is the one before which the order goes. For a new route it is the class.
	visit int
}

const newRoute = -3

// recreate inserts the loose orders one by one, each at its cheapest place. It gives up
// as soon as the state is dearer than limit, since further orders rarely make it cheaper.
func (a *annealer) recreate(limit int64) bool {
	a.sortLoose()
	for k, n := range a.loose {
		if k == 0 && a.random.oneIn(P.open) && a.openAnyRoute(n) {
			continue
		}
		budget := limit - a.penalised() + 1
		if a.broken > 0 {
			budget = never
		}
		best := a.cheapestPlace(n, budget)
		if best.cost >= budget {
			return false
		}
		a.put(n, best)
	}
	return true
}

// sortLoose puts the loose orders in one of several sequences, at the odds that Christiaens and Vanden Berghe give.
func (a *annealer) sortLoose() {
	shuffle(&a.random, a.loose)
	switch draw := a.random.below(11); {
	case draw < 4:
	case draw < 8:
		sortBy(a.loose, a.sizes, -1)
	case draw < 10:
		sortBy(a.loose, a.remoteness, -1)
	default:
		sortBy(a.loose, a.remoteness, 1)
	}
}

// sortBy is an insertion sort, which is the fastest for the ten or so orders of a step.
func sortBy(nodes []node, keys []int64, sign int64) {
	for k, n := range nodes {
		for ; k > 0 && sign*keys[nodes[k-1]] > sign*keys[n]; k-- {
			nodes[k] = nodes[k-1]
		}
		nodes[k] = n
	}
}

// openAnyRoute gives an order a new route, whatever that costs. Greedy insertion never opens one that pays only once it has several orders.
func (a *annealer) openAnyRoute(n node) bool {
	class := a.random.below(len(a.classes))
	if a.free[class] == 0 || a.nodes[n].fee(class) < 0 {
		return false
	}
	a.put(n, place{route: newRoute, visit: class})
	return true
}

func (a *annealer) put(n node, p place) {
	if p.route == newRoute {
		p.route = a.open(p.visit)
		p.visit = 1
	}
	a.assign(n, p.route)
	if p.route == leftOut {
		return
	}
	r := a.checkOut(p.route)
	a.insert(r, n, p.visit)
	a.checkIn(p.route)
	a.work += workPerInsertion + len(r.times)*workPerTiming
}

// cheapestPlace finds the best place for an order, among those that cost less than budget.
func (a *annealer) cheapestPlace(n node, budget int64) place {
	best := place{cost: min(budget, a.nodes[n].penalty), route: leftOut}
	a.tryNewRoutes(n, &best)

	size := a.sizes[n]
	for index, room := range a.room {
		if room >= size {
			a.tryRoute(n, index, 0, &best)
		}
	}
	a.work += len(a.room)
	if a.overloadRate == 0 {
		return best
	}
	// Overloading a route can pay only if the penalty alone is below the best cost so far.
	leastRoom := size - int64(min(float64(best.cost)/a.overloadRate, never))
	if leastRoom <= 0 {
		leastRoom = 1 - never
	}
	for index, room := range a.room {
		if uint64(room-leastRoom) < uint64(size-leastRoom) {
			a.tryRoute(n, index, a.penalty(size-max(room, 0)), &best)
		}
	}
	return best
}

func (a *annealer) tryNewRoutes(n node, best *place) {
	order := &a.nodes[n]
	for c := range a.classes {
		class := &a.classes[c]
		fee := order.fee(c)
		if a.free[c] == 0 || fee < 0 {
			continue
		}
		legs := &a.legs[class.profile]
		base := a.baseNode(class)
		out, back := legs.weight.to(n)[base], legs.weight.from(n)[base]
		cost := class.fixed + fee + int64(class.rate*float64(out+back))
		if cost >= best.cost || max(out, back) == missingLeg {
			continue
		}
		if a.timed {
			out, back := legs.duration.at(base, n), legs.duration.at(n, base)
			begins := max(class.opens+out, order.opens)
			if begins > order.closes || begins+order.service+back > class.closes || out+order.service+back > class.shift {
				continue
			}
		}
		*best = place{cost: cost, route: newRoute, visit: c}
	}
	a.work += len(a.classes) * workPerClass
}

// tryRoute improves on best, if a route has a better place for an order. Any place on it costs surcharge on top of the detour.
func (a *annealer) tryRoute(n node, index int, surcharge int64, best *place) {
	r := a.routes[index]
	if a.particular {
		fee := a.nodes[n].fee(r.class)
		if fee < 0 || !a.fitsOtherDimensions(r, n) {
			return
		}
		surcharge += fee
	}
	if surcharge >= best.cost && !r.broken {
		return
	}
	class := &a.classes[r.class]
	var detour int64
	var visit int
	if a.timed {
		bound := int64(min(float64(best.cost-surcharge)/class.rate, missingLeg))
		detour, visit = a.shortestTimelyDetour(r, n, bound)
	} else {
		detour, visit = a.shortestDetour(r, n)
	}
	cost := surcharge + int64(class.rate*float64(detour))
	if cost < best.cost && detour < missingLeg-heaviestLeg {
		*best = place{cost: cost, route: index, visit: visit}
	}
}

func (a *annealer) fitsOtherDimensions(r *route, n node) bool {
	capacities := a.classes[r.class].otherCapacities
	for d, size := range a.nodes[n].otherSizes {
		if r.otherLoads[d]+size > capacities[d] {
			return false
		}
	}
	return true
}

// shortestDetour finds the visit before which an order adds the least weight to a route.
func (a *annealer) shortestDetour(r *route, n node) (detour int64, visit int) {
	weights := &a.legs[a.classes[r.class].profile].weight
	a.work += workPerScan + len(r.visits)
	key := leastDetour(r.visits, weights.to(n), weights.from(n))
	if a.random.oneIn(blinkOdds) {
		// Hiding the best leg for a moment leaves the second best.
		hidden := &r.visits[uint32(key)].leg
		leg := *hidden
		*hidden = -missingLeg
		key = leastDetour(r.visits, weights.to(n), weights.from(n))
		*hidden = leg
	}
	return key >> 32, int(uint32(key))
}

// leastDetour returns the least detour in the high half, and its visit in the low half. With
// both in one number the loop needs no branch, which the processor would often mispredict.
//
//go:noinline
func leastDetour(visits []visit, to, from []int32) int64 {
	least := int64(math.MaxInt64)
	in := to[visits[0].node]
	from = from[:len(to)]
	for k := 1; k < len(visits); k++ {
		v := visits[k]
		least = min(least, int64(in+from[v.node]-v.leg)<<32|int64(k))
		in = to[v.node]
	}
	return least
}

// shortestTimelyDetour is shortestDetour among the places that keep every window and the shift, and whose detour is below bound.
func (a *annealer) shortestTimelyDetour(r *route, n node, bound int64) (detour int64, visit int) {
	class := &a.classes[r.class]
	legs := &a.legs[class.profile]
	order := &a.nodes[n]
	to, from := legs.weight.to(n), legs.weight.from(n)
	visits := r.visits
	times := r.times[:len(visits)]

	detour = missingLeg
	k := 1
	for k < len(visits) && times[k].latest < order.opens+order.service {
		k++
	}
	for ; k < len(visits) && times[k-1].leaves <= order.closes; k++ {
		before, after := visits[k-1].node, visits[k].node
		extra := int64(to[before] + from[after] - visits[k].leg)
		if extra >= bound {
			continue
		}
		a.work += workPerTimeCheck
		begins := max(times[k-1].leaves+int64(legs.duration.to(n)[before]), order.opens)
		if begins > order.closes || begins+order.service+legs.duration.at(n, after) > times[k].latest {
			continue
		}
		if class.shift != never && !a.fitsShift(r, n, k) || a.random.oneIn(blinkOdds) {
			continue
		}
		bound = extra
		detour = extra
		visit = k
	}
	a.work += workPerScan + k
	return detour, visit
}

// fitsShift reports whether a route keeps to its longest shift with an order before its visit k.
func (a *annealer) fitsShift(r *route, n node, k int) bool {
	class := &a.classes[r.class]
	durations := &a.legs[class.profile].duration
	order := &a.nodes[n]
	before, after := r.visits[k-1].node, r.visits[k].node
	in, out := durations.at(before, n), durations.at(n, after)
	if r.busy+in+order.service+out-durations.at(before, after) > class.shift {
		return false
	}

	a.work += len(r.visits) * workPerTiming
	latest := min(order.closes, r.times[k].latest-out-order.service)
	next := n
	for j := k - 1; j >= 0; j-- {
		at := r.visits[j].node
		latest = min(a.nodes[at].closes, latest-durations.at(at, next)-a.nodes[at].service)
		next = at
	}
	leaves := max(r.times[k-1].leaves+in, order.opens) + order.service
	previous := n
	for _, v := range r.visits[k:] {
		leaves = max(leaves+durations.at(previous, v.node), a.nodes[v.node].opens) + a.nodes[v.node].service
		previous = v.node
	}
	return leaves-latest <= class.shift
}
