package vrp

import (
	"math"
	"slices"
)

// node is an order's index in a table. The bases come after the orders.
type node = int32

// table holds the legs among some orders and the bases. It is read-only once built.
type table struct {
	*instance
	// members maps nodes to the instance's orders.
	members []int
	// nodes has a demand for each order, and an empty one for each base.
	nodes []demand
	// sizes repeats the nodes' main sizes, close together for the inner loops.
	sizes []int64
	// particular is set if some order has fees, or sizes in other dimensions.
	particular bool
	// legs has an entry for each profile.
	legs []legTable
	// neighbours lists, for each order, all the orders from the nearest, which is itself.
	neighbours [][]node
	// remoteness is the weight of the lightest round trip to each order.
	remoteness []int64
}

// legTable holds one profile's legs. A base's row has the legs from its start, and its column those to its end.
type legTable struct {
	weight, duration square
}

// square is a matrix that can be read by row or by column, each in consecutive memory.
type square struct {
	size            int
	byRow, byColumn []int32
}

func (s *square) at(from, to node) int64 { return int64(s.byRow[int(from)*s.size+int(to)]) }
func (s *square) from(n node) []int32    { return s.byRow[int(n)*s.size:][:s.size] }
func (s *square) to(n node) []int32      { return s.byColumn[int(n)*s.size:][:s.size] }

// transpose fills the columns from the rows. A symmetric matrix shares them, which halves what the cache must hold.
func (s *square) transpose() {
	s.byColumn = make([]int32, len(s.byRow))
	for from := range s.size {
		for to := range s.size {
			s.byColumn[to*s.size+from] = s.byRow[from*s.size+to]
		}
	}
	if slices.Equal(s.byRow, s.byColumn) {
		s.byColumn = s.byRow
	}
}

func newTable(in *instance, members []int) *table {
	t := &table{instance: in, members: members}
	for _, order := range members {
		t.nodes = append(t.nodes, in.orders[order])
	}
	for range in.bases {
		t.nodes = append(t.nodes, demand{closes: never})
	}
	for _, n := range t.nodes {
		t.sizes = append(t.sizes, n.size)
		t.particular = t.particular || n.fees != nil || n.otherSizes != nil
	}
	t.measureLegs()
	t.sortNeighbours()
	return t
}

// baseNode is the node at which a class's routes start and end.
func (t *table) baseNode(class *vehicleClass) node { return node(len(t.members) + class.base) }

func (t *table) measureLegs() {
	size := len(t.nodes)
	starts := make([]int, 0, size)
	for _, order := range t.members {
		starts = append(starts, t.problem.Orders[order].Place)
	}
	ends := slices.Clone(starts)
	for _, base := range t.bases {
		starts = append(starts, base.start)
		ends = append(ends, base.end)
	}

	t.legs = make([]legTable, len(t.profiles))
	for p := range t.legs {
		t.legs[p].weight = square{size: size, byRow: make([]int32, size*size)}
		if t.timed {
			t.legs[p].duration = square{size: size, byRow: make([]int32, size*size)}
		}
	}
	var anyClass Class
	for from, start := range starts {
		for to, end := range ends {
			// No route drives from base to base, so an empty one weighs nothing.
			if from < len(t.members) || to < len(t.members) {
				leg, ok := t.problem.leg(&anyClass, start, end)
				t.setLeg(from*size+to, leg, ok)
			}
		}
	}
	for p := range t.legs {
		t.legs[p].weight.transpose()
		t.legs[p].duration.transpose()
	}
}

func (t *table) setLeg(cell int, leg Leg, exists bool) {
	for p, profile := range t.profiles {
		weight := int32(missingLeg)
		if exists {
			weight = profile.weigh(leg)
		}
		if t.timed && exists {
			ticks := roundUp(leg.Duration / profile.speedFactor * t.ticks)
			t.legs[p].duration.byRow[cell] = int32(min(ticks, math.MaxInt32))
			// A leg that takes too long to count, which is over a thousand typical ones, is no way at all.
			if ticks > math.MaxInt32 {
				weight = missingLeg
			}
		}
		t.legs[p].weight.byRow[cell] = weight
	}
}

func (p profile) weigh(leg Leg) int32 {
	weight := float64(p.perDistance*leg.Distance) + float64(p.perDuration*leg.Duration)
	return int32(min(weight+0.5, heaviestLeg))
}

func (t *table) sortNeighbours() {
	orders := len(t.members)
	weight := &t.legs[0].weight
	lists := make([]node, orders*orders)
	keys := make([]int64, orders)
	for a := range node(orders) {
		from, to := weight.from(a), weight.to(a)
		for b := range keys {
			keys[b] = (1+int64(min(from[b], to[b])))<<32 | int64(b)
		}
		keys[a] = int64(a)
		slices.Sort(keys)
		list := lists[int(a)*orders:][:orders]
		for k, key := range keys {
			list[k] = node(key)
		}
		t.neighbours = append(t.neighbours, list)

		remoteness := int64(never)
		for base := orders; base < len(t.nodes); base++ {
			remoteness = min(remoteness, int64(from[base])+int64(to[base]))
		}
		t.remoteness = append(t.remoteness, remoteness)
	}
}
