package vrp

import (
	"cmp"
	"math"
	"slices"
)

// mostNeighbours is how far a ruin may look for other routes.
const mostNeighbours = 256

// node is an order's index in a table. The bases come after the orders.
type node = int32

// table holds all that the search looks up about some orders.
type table struct {
	*instance
	// members maps nodes to the instance's orders. They are sorted by rank, so
	// that the legs to a route's orders lie close together and stay in the cache.
	members []int
	// nodes has a demand for each order, and an empty one for each base.
	nodes []demand
	// sizes repeats the nodes' main sizes, close together for the inner loops.
	sizes []int64
	// hasExtras is set if some order has fees, or sizes in other dimensions.
	hasExtras bool
	// legs has an entry for each profile.
	legs []legTable
	// neighbours lists, for each order, the nearest orders, beginning with itself.
	neighbours [][]node
	// solos lists, for each order, the routes that could serve it alone, from the cheapest.
	solos [][]solo
	// remoteness is the weight of the lightest round trip to each order.
	remoteness []int64

	sortKeys []int64
}

// legTable holds one profile's legs. A base's row has the legs from its start, and its column those to its end.
type legTable struct {
	weight, duration square
}

// solo is a route that serves one order.
type solo struct {
	class int
	cost  int64
}

// fill makes this the table of some orders, in the memory that it already has.
func (t *table) fill(orders []int) {
	t.members = append(t.members[:0], orders...)
	slices.SortFunc(t.members, t.compareRanks)
	t.nodes = t.nodes[:0]
	for _, order := range t.members {
		t.nodes = append(t.nodes, t.orders[order])
	}
	for range t.bases {
		t.nodes = append(t.nodes, demand{closes: never})
	}
	t.sizes = t.sizes[:0]
	t.hasExtras = false
	for _, n := range t.nodes {
		t.sizes = append(t.sizes, n.size)
		t.hasExtras = t.hasExtras || n.fees != nil || n.otherSizes != nil
	}
	t.measureLegs()

	t.neighbours = resized(t.neighbours, len(t.members))
	t.solos = resized(t.solos, len(t.members))
	t.remoteness = resized(t.remoteness, len(t.members))
	for n := range node(len(t.members)) {
		t.findNeighbours(n)
		t.findSolos(n)
	}
}

// resized returns a slice of some length, in the same memory if that is large enough. Its values are stale.
func resized[T any](values []T, length int) []T {
	return slices.Grow(values[:0], length)[:length]
}

// nodeOf finds one of the table's orders.
func (t *table) nodeOf(order int) node {
	n, _ := slices.BinarySearchFunc(t.members, order, t.compareRanks)
	return node(n)
}

func (in *instance) compareRanks(a, b int) int { return in.ranks[a] - in.ranks[b] }

// baseNode is the node at which a class's routes start and end.
func (t *table) baseNode(class *vehicleClass) node { return node(len(t.members) + class.base) }

// places returns where legs from a node start, and where legs to it end.
func (t *table) places(n int) base {
	if n >= len(t.members) {
		return t.bases[n-len(t.members)]
	}
	place := t.problem.Orders[t.members[n]].Place
	return base{place, place}
}

func (t *table) measureLegs() {
	size := len(t.nodes)
	t.legs = resized(t.legs, len(t.profiles))
	for p := range t.legs {
		t.legs[p].weight.resize(size)
		if t.timed {
			t.legs[p].duration.resize(size)
		}
	}
	for from := range size {
		start := t.places(from).start
		for to := range size {
			// An empty route is never driven, so the leg from base to base counts as nothing.
			leg, exists := Leg{}, true
			if min(from, to) < len(t.members) {
				leg, exists = t.problem.between(start, t.places(to).end)
			}
			t.setLeg(from*size+to, leg, exists)
		}
	}
	for p := range t.legs {
		t.legs[p].weight.transpose()
		t.legs[p].duration.transpose()
	}
}

func (t *table) setLeg(cell int, leg Leg, exists bool) {
	for p, profile := range t.profiles {
		if t.timed {
			var ticks int64
			if exists {
				ticks = roundUp(leg.Duration / profile.speedFactor * t.ticks)
			}
			// A leg that is too long to count, which takes over a thousand typical ones, is no way at all.
			exists = exists && ticks <= math.MaxInt32
			t.legs[p].duration.byRow[cell] = int32(min(ticks, math.MaxInt32))
		}
		t.legs[p].weight.byRow[cell] = profile.weigh(leg, exists)
	}
}

func (t *table) findNeighbours(n node) {
	from, to := t.legs[0].weight.from(n), t.legs[0].weight.to(n)
	// A key has the weight in its high half and the node in its low half, so that plain numbers are sorted.
	t.sortKeys = resized(t.sortKeys, len(t.members))
	for other := range t.sortKeys {
		t.sortKeys[other] = int64(1+min(from[other], to[other]))<<32 | int64(other)
	}
	t.sortKeys[n] = int64(n)
	slices.Sort(t.sortKeys)

	t.neighbours[n] = resized(t.neighbours[n], min(len(t.members), mostNeighbours))
	for k := range t.neighbours[n] {
		t.neighbours[n][k] = node(t.sortKeys[k])
	}
}

func (t *table) findSolos(n node) {
	order := &t.nodes[n]
	t.solos[n] = slices.Grow(t.solos[n][:0], len(t.classes))
	t.remoteness[n] = never
	for c := range t.classes {
		class := &t.classes[c]
		weights := &t.legs[class.profile].weight
		out, back := weights.at(t.baseNode(class), n), weights.at(n, t.baseNode(class))
		t.remoteness[n] = min(t.remoteness[n], out+back)
		if max(out, back) < missingLeg && order.fee(c) >= 0 && class.holds(order) && t.hasTimeFor(class, n) {
			cost := class.fixed + order.fee(c) + class.costOf(out+back)
			t.solos[n] = append(t.solos[n], solo{c, cost})
		}
	}
	slices.SortStableFunc(t.solos[n], func(a, b solo) int { return cmp.Compare(a.cost, b.cost) })
}

// hasTimeFor reports whether a class can serve one order alone within its window, the hours and the shift.
func (t *table) hasTimeFor(class *vehicleClass, n node) bool {
	if !t.timed {
		return true
	}
	order := &t.nodes[n]
	durations := &t.legs[class.profile].duration
	out, back := durations.at(t.baseNode(class), n), durations.at(n, t.baseNode(class))
	begins := max(class.opens+out, order.opens)
	return begins <= order.closes && begins+order.service+back <= class.closes && out+order.service+back <= class.shift
}
