package vrp

// route is a trip while it is being searched.
type route struct {
	class int
	// visits begins and ends with the class's base.
	visits []visit
	// times is indexed like visits, and is empty unless the instance is timed.
	times      []timing
	otherLoads []int64
	totals
}

// totals are a route's sums.
type totals struct {
	load, weight, fees int64
	// busy is the time spent driving and serving.
	busy int64
	// cost leaves out the penalty for overload.
	cost int64
	// broken is set if the route breaks any limit but the main capacity, or drives a missing leg.
	broken bool
}

type visit struct {
	node node
	// leg is the weight of the leg that leads here.
	leg int32
}

// timing lets an insertion be checked against all of a route's windows in constant time.
type timing struct {
	// leaves is the earliest that the vehicle can leave this visit.
	leaves int64
	// latest is the latest that service can begin here without missing a window from here on.
	latest int64
}

// len counts the route's orders.
func (r *route) len() int { return len(r.visits) - 2 }

// orders are the route's visits without its base.
func (r *route) orders() []visit { return r.visits[1 : len(r.visits)-1] }

func (r *route) copyFrom(other *route) {
	r.class = other.class
	r.totals = other.totals
	r.visits = append(r.visits[:0], other.visits...)
	if len(other.times) > 0 {
		r.times = append(r.times[:0], other.times...)
	}
	copy(r.otherLoads, other.otherLoads)
}

// measure works out all that follows from a route's class and its nodes.
func (t *table) measure(r *route) {
	class := &t.classes[r.class]
	weights := &t.legs[class.profile].weight
	visits := r.visits
	visits[0].node = t.baseNode(class)
	visits[len(visits)-1].node = t.baseNode(class)

	var load, weight, heaviest int64
	for k := 1; k < len(visits); k++ {
		leg := weights.at(visits[k-1].node, visits[k].node)
		visits[k].leg = int32(leg)
		weight += leg
		heaviest = max(heaviest, leg)
		load += t.sizes[visits[k].node]
	}
	r.totals = totals{load: load, weight: weight, broken: heaviest == missingLeg}
	if t.hasExtras {
		t.measureExtras(r)
	}
	if t.timed {
		t.measureTimes(r)
	}
	r.price(class)
	// An empty route isn't driven.
	r.broken = r.broken && r.len() > 0
}

// measureExtras sums what most problems lack: fees that differ by class, and sizes in other dimensions.
func (t *table) measureExtras(r *route) {
	clear(r.otherLoads)
	for _, v := range r.orders() {
		r.addExtras(&t.nodes[v.node])
	}
	for d, capacity := range t.classes[r.class].otherCapacities {
		r.broken = r.broken || r.otherLoads[d] > capacity
	}
}

func (r *route) addExtras(order *demand) {
	fee := order.fee(r.class)
	r.fees += fee
	r.broken = r.broken || fee < 0
	for d, size := range order.otherSizes {
		r.otherLoads[d] += size
	}
}

func (t *table) measureTimes(r *route) {
	class := &t.classes[r.class]
	durations := &t.legs[class.profile].duration
	visits := r.visits
	last := len(visits) - 1
	r.times = resized(r.times, len(visits))
	times := r.times

	times[last].latest = class.closes
	for k := last - 1; k >= 0; k-- {
		order := &t.nodes[visits[k].node]
		takes := order.service + durations.at(visits[k].node, visits[k+1].node)
		times[k].latest = min(order.closes, times[k+1].latest-takes)
		r.busy += takes
	}
	times[0].leaves = class.opens
	for k := 1; k <= last; k++ {
		order := &t.nodes[visits[k].node]
		begins := max(times[k-1].leaves+durations.at(visits[k-1].node, visits[k].node), order.opens)
		times[k].leaves = begins + order.service
		r.broken = r.broken || begins > times[k].latest
	}
	r.broken = r.broken || r.shift() > class.shift
}

// shift is the shortest time in which a route can be driven. If it must wait even when
// it leaves as late as it can, then it ends at its earliest end, however early it leaves.
func (r *route) shift() int64 {
	return max(r.busy, r.times[len(r.times)-1].leaves-r.times[0].latest)
}

func (r *route) price(class *vehicleClass) {
	r.cost = class.fixed + r.fees + class.costOf(r.weight)
}

// insert puts an order before a route's visit k, where it is known to break no limit but perhaps the main capacity.
func (t *table) insert(r *route, n node, k int) {
	r.visits = append(r.visits, visit{})
	copy(r.visits[k+1:], r.visits[k:])
	r.visits[k].node = n
	if r.broken || r.len() == 1 {
		t.measure(r)
		return
	}
	class := &t.classes[r.class]
	weights := &t.legs[class.profile].weight
	in := weights.to(n)[r.visits[k-1].node]
	out := weights.from(n)[r.visits[k+1].node]
	r.weight += int64(in) + int64(out) - int64(r.visits[k+1].leg)
	r.visits[k].leg = in
	r.visits[k+1].leg = out
	r.load += t.sizes[n]
	if t.hasExtras {
		r.addExtras(&t.nodes[n])
	}
	if t.timed {
		t.retime(r, k)
	}
	r.price(class)
}

// retime mends a route's times around its new visit k, as far in each direction as they change.
func (t *table) retime(r *route, k int) {
	durations := &t.legs[t.classes[r.class].profile].duration
	visits := r.visits
	r.times = append(r.times, timing{})
	times := r.times
	copy(times[k+1:], times[k:])

	before, n, after := visits[k-1].node, visits[k].node, visits[k+1].node
	r.busy += durations.at(before, n) + t.nodes[n].service + durations.at(n, after) - durations.at(before, after)
	for j := k; j < len(visits); j++ {
		order := &t.nodes[visits[j].node]
		leaves := max(times[j-1].leaves+durations.at(visits[j-1].node, visits[j].node), order.opens) + order.service
		if j > k && leaves == times[j].leaves {
			break
		}
		times[j].leaves = leaves
	}
	for j := k; j >= 0; j-- {
		order := &t.nodes[visits[j].node]
		latest := min(order.closes, times[j+1].latest-order.service-durations.at(visits[j].node, visits[j+1].node))
		if j < k && latest == times[j].latest {
			break
		}
		times[j].latest = latest
	}
}
