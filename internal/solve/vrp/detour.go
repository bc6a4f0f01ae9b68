package vrp

import "math"

// blinkOdds is how rarely an insertion overlooks the best place on a route, so that it doesn't always rebuild the same plan.
const blinkOdds = 100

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
// Inlined, it would run out of registers.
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
	a.work += workPerScan + k*workPerTimedPlace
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
