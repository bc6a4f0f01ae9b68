package vrp

const (
	// nearOrders is how many of an order's neighbours have their routes tried in every step.
	nearOrders = 10
	// Once in wideOdds steps every route with room is tried, since a long leg can pass by an order that is far from its ends.
	wideOdds = 4
	// Where time fills the routes, most have room for the load, and trying them all takes far longer.
	timedWideOdds = 16
	// Once in openOdds steps the first order gets a new route, whatever that costs.
	openOdds = 50
	// Once in patientOdds steps a plan is finished however dear it has become, since a way through an order can be a shortcut.
	patientOdds = 32
)

// place is where an order could be inserted, and what that would add to the cost.
type place struct {
	cost int64
	// route is an index into the state's routes, or leftOut, or newRoute.
	route int
	// visit is the one before which the order goes on an existing route, and class is that of a new one.
	visit, class int
}

const newRoute = -3

// recreate inserts the loose orders one by one, each at its cheapest place. It gives up
// as soon as the state is dearer than limit, since further orders rarely make it cheaper.
func (a *annealer) recreate(limit int64) bool {
	a.sortLoose()
	wide := a.random.oneIn(wideOdds)
	if a.timed {
		wide = a.random.oneIn(timedWideOdds)
	}
	patient := a.random.oneIn(patientOdds)
	for k, n := range a.loose {
		if k == 0 && a.mayOpenRoute(n) {
			continue
		}
		budget := limit - a.penalised() + 1
		// An order that fills a missing leg makes a broken route far cheaper.
		if patient || a.broken > 0 {
			budget = never
		}
		best := a.cheapestPlace(n, budget, wide)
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
	case draw < 4: // They stay in random sequence.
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

// mayOpenRoute now and then gives an order a new route of a random class. Greedy insertion
// would never open one that pays, or that is possible, only once it has several orders.
func (a *annealer) mayOpenRoute(n node) bool {
	odds := openOdds
	if len(a.solos[n]) == 0 {
		odds = 2
	}
	if !a.random.oneIn(odds) {
		return false
	}
	class := a.random.below(len(a.classes))
	if a.free[class] == 0 || a.nodes[n].fee(class) < 0 || !a.classes[class].holds(&a.nodes[n]) {
		return false
	}
	a.put(n, place{route: newRoute, class: class})
	return true
}

func (a *annealer) put(n node, p place) {
	if p.route == newRoute {
		p.route = a.open(p.class)
		p.visit = 1
	}
	a.assign(n, p.route)
	if p.route == leftOut {
		return
	}
	r := a.checkOut(p.route)
	a.insert(r, n, p.visit)
	a.checkIn(p.route)
	a.work += len(r.times) * workPerTiming
}

// cheapestPlace finds the best place for an order. If none costs less than budget, neither does the one returned.
func (a *annealer) cheapestPlace(n node, budget int64, wide bool) place {
	a.work += workPerInsertion
	best := place{cost: min(budget, a.nodes[n].penalty), route: leftOut}
	for _, solo := range a.solos[n] {
		if a.free[solo.class] > 0 && solo.cost < best.cost {
			best = place{cost: solo.cost, route: newRoute, class: solo.class}
			break
		}
	}

	near := a.changed
	for _, other := range a.neighbours[n][:min(nearOrders, len(a.members))] {
		near |= setOf(a.routeOf[other])
	}
	// Routes with room come first. The cheaper their best place, the fewer are worth overloading.
	size := a.sizes[n]
	var full routeSet
	for index := range near.below(len(a.routes)) {
		if a.room[index] >= size {
			a.tryRoute(n, index, 0, &best)
		} else if !a.strict {
			full |= setOf(int32(index))
		}
	}
	for index := range full.below(len(a.routes)) {
		room := a.room[index]
		if penalty := a.penalty(size - max(room, 0)); room != noRoom && room < size && penalty < best.cost {
			a.tryRoute(n, index, penalty, &best)
		}
	}

	isLastResort := best.route < 0 && best.cost < budget
	if wide || isLastResort {
		a.work += len(a.routes)
		for index, room := range a.room {
			if room >= size && !near.has(index) {
				a.tryRoute(n, index, 0, &best)
			}
		}
	}
	return best
}

// tryRoute improves on best, if a route has a better place for an order. Any place on it costs surcharge on top of the detour.
func (a *annealer) tryRoute(n node, index int, surcharge int64, best *place) {
	r := a.routes[index]
	if a.hasExtras {
		fee := a.nodes[n].fee(r.class)
		if fee < 0 || !a.fitsOtherDimensions(r, n) {
			return
		}
		surcharge += fee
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
	cost := surcharge + class.costOf(detour)
	addsMissingLeg := detour >= missingLeg-heaviestLeg
	if cost < best.cost && !addsMissingLeg {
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
