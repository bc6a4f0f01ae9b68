package tsp

import (
	"cmp"
	"slices"
)

const (
	// descentNodes is the room for a node in a uint8, which spares the search its bounds checks.
	descentNodes = 256
	// descentNeighbours is how many of a node's nearest are tried as its new neighbour.
	descentNeighbours = 6
)

// descentRow is padded so that the rows don't all fall in the same cache sets.
type descentRow [descentNodes + 16]Cost

// Descent improves tours of subsets of one matrix by 3-opt moves, in
// microseconds and without proof. Unlike a [Solver] it prepares nothing per
// subset but neighbour lists. The matrix must have fewer than 255 stops.
//
// It is Lin's (1965) search with the gain criterion, neighbour lists and
// don't-look bits. The depot is split into a start and an end, which makes
// open routes symmetric. In a directed matrix, a leg to be added is reckoned at
// its cheaper direction, and a promising move is then priced exactly.
type Descent struct {
	*descentTables

	last uint8 // the position of the end
	path [descentNodes]uint8
	// place is each node's position, and present is 1 for the nodes on the path.
	place, present [descentNodes]uint8
	// onward is the leg after each position, and skew the extra cost of driving up to there backwards.
	onward, skew [descentNodes]Cost
	near         [descentNodes][descentNeighbours + 1]uint8
	queued       [descentNodes]bool
	queue        []uint8
}

// descentTables never change, so forks share them. Node 0 is the start.
type descentTables struct {
	end          uint8
	legs, either []descentRow
	nearest      [][]uint8
	// saved is what was taken off the legs out of the start and into the end.
	saved Cost
}

// NewDescent prepares to improve tours in m. O(n² log n).
func NewDescent(m *Matrix) *Descent {
	end := m.Len()
	t := &descentTables{end: uint8(end), legs: make([]descentRow, end+1), either: make([]descentRow, end+1)}
	// Every tour has one leg out and one leg back. Lowering all alike keeps a far
	// depot from making every move look promising.
	out := noPath
	back := noPath
	for i := 1; i < end; i++ {
		out = min(out, m.At(0, i))
		back = min(back, m.At(i, 0))
	}
	t.saved = out + back
	for i := 1; i < end; i++ {
		copy(t.legs[i][:], m.Row(i))
		t.legs[0][i] = m.At(0, i) - out
		t.legs[i][0] = m.At(0, i) - out
		t.legs[i][end] = m.At(i, 0) - back
		t.legs[end][i] = m.At(i, 0) - back
	}
	t.legs[0][end] = noPath
	t.legs[end][0] = noPath
	for i := range end + 1 {
		others := make([]uint8, 0, end)
		for j := range end + 1 {
			t.either[i][j] = min(t.legs[i][j], t.legs[j][i])
			if j != i {
				others = append(others, uint8(j))
			}
		}
		row := &t.either[i]
		slices.SortStableFunc(others, func(a, b uint8) int { return cmp.Compare(row[a], row[b]) })
		t.nearest = append(t.nearest, others)
	}
	return &Descent{descentTables: t}
}

// Fork returns a Descent for another goroutine.
func (d *Descent) Fork() *Descent { return &Descent{descentTables: d.descentTables} }

// Improve takes some tours of the same nodes, at least one, and reorders each
// to a local optimum. It returns the cost of the cheapest.
func (d *Descent) Improve(tours ...Tour) Cost {
	best := noPath
	for i, tour := range tours {
		d.last = uint8(len(tour) + 1)
		d.path[0] = 0
		d.path[d.last] = d.end
		for at, node := range tour {
			d.path[at+1] = uint8(node)
		}
		if i == 0 {
			d.findNeighbours()
		}
		best = min(best, d.descend())
		for at := range tour {
			tour[at] = int(d.path[at+1])
		}
	}
	return best
}

// Mask marks some nodes with −1 and the others with 0, so that a leg can be counted or not without a branch.
type Mask [descentNodes]int32

// Skipping is the cost of a tour with only the marked nodes kept. At least one must be.
func (d *Descent) Skipping(tour Tour, marked *Mask) Cost {
	cost := d.saved
	last := 0
	legs := d.legs
	for _, node := range tour {
		kept := marked[uint8(node)]
		cost += legs[last][uint8(node)] & kept
		last = last&^int(kept) | node&int(kept)
	}
	return cost + legs[last][d.end]
}

// findNeighbours lists each node's nearest on the path. A node's own number ends its list.
func (d *Descent) findNeighbours() {
	clear(d.present[:d.end])
	for _, node := range d.path[:d.last+1] {
		d.present[node] = 1
	}
	for _, node := range d.path[:d.last+1] {
		near := &d.near[node]
		found := uint8(0)
		for _, other := range d.nearest[node] {
			near[found] = other
			found += d.present[other]
			if found == descentNeighbours {
				break
			}
		}
		near[found] = node
	}
}

func (d *Descent) descend() Cost {
	d.index()
	d.queue = d.queue[:0]
	d.wake(d.path[:d.last+1]...)
	for next := 0; next < len(d.queue); next++ {
		node := d.queue[next]
		d.queued[node] = false
		d.improveAt(node)
	}
	cost := d.saved
	for _, leg := range d.onward[:d.last] {
		cost += leg
	}
	return cost
}

func (d *Descent) wake(nodes ...uint8) {
	for _, node := range nodes {
		if !d.queued[node] {
			d.queued[node] = true
			d.queue = append(d.queue, node)
		}
	}
}

func (d *Descent) index() {
	for at, a := range d.path[:d.last] {
		b := d.path[uint8(at+1)]
		d.place[a] = uint8(at)
		d.onward[at] = d.legs[a][b]
		d.skew[uint8(at+1)] = d.skew[at] + d.legs[b][a] - d.legs[a][b]
	}
	d.place[d.end] = d.last
	// No leg lies after the end or, one position round, before the start. No gain outweighs these.
	d.onward[d.last] = -noPath
	d.onward[descentNodes-1] = -noPath
}

// improveAt makes the first improving move that drops the leg from t1 into t2.
// It adds t2–t3 and drops a leg of t3. Cut k is the leg after position k.
func (d *Descent) improveAt(t2 uint8) {
	if t2 == 0 {
		return
	}
	cut1 := d.place[t2] - 1
	from2 := &d.either[t2]
	for _, t3 := range &d.near[t2] {
		gain := d.onward[cut1] - from2[t3]
		if gain <= 0 || t3 == t2 {
			return
		}
		if at3 := d.place[t3]; at3 != cut1 && (d.dropLegInto(at3, cut1, gain) || d.dropLegOutOf(at3, cut1, gain)) {
			return
		}
	}
}

// dropLegInto drops t4→t3. The tour can close at once, or after adding t4–t5
// and dropping the one leg of t5 that leaves a tour.
func (d *Descent) dropLegInto(at3, cut1 uint8, gain Cost) bool {
	cut2 := at3 - 1
	at2 := cut1 + 1
	if at3 == 0 || cut2 == at2 {
		return false
	}
	t4 := d.path[cut2]
	gain += d.onward[cut2]
	from1 := &d.either[d.path[cut1]]
	from4 := &d.either[t4]
	if gain > from1[t4] && d.reconnect(cut1, cut2, cut2) {
		return true
	}
	for _, t5 := range &d.near[t4] {
		left := gain - from4[t5]
		if left <= 0 || t5 == t4 {
			break
		}
		at5 := d.place[t5]
		cut3 := at5 - 1
		at6 := at5 - 1
		if inCycle(at2, at5, cut2) {
			cut3 = at5
			at6 = at5 + 1
		}
		if left+d.onward[cut3] > from1[d.path[at6]] && at5 != at3 && d.reconnect(cut1, cut2, cut3) {
			return true
		}
	}
	return false
}

// dropLegOutOf drops t3→t4, which closes t2…t3 into a loop. Adding t4–t5 and
// dropping either leg of a t5 on that loop opens it again.
func (d *Descent) dropLegOutOf(at3, cut1 uint8, gain Cost) bool {
	if at3 == d.last {
		return false
	}
	t4 := d.path[at3+1]
	gain += d.onward[at3]
	from1 := &d.either[d.path[cut1]]
	from4 := &d.either[t4]
	for _, t5 := range &d.near[t4] {
		left := gain - from4[t5]
		if left <= 0 || t5 == t4 {
			break
		}
		at5 := d.place[t5]
		if inCycle(cut1+1, at5, at3-1) &&
			(left+d.onward[at5] > from1[d.path[at5+1]] && d.reconnect(cut1, at3, at5) ||
				left+d.onward[at5-1] > from1[d.path[at5-1]] && d.reconnect(cut1, at3, at5-1)) {
			return true
		}
	}
	return false
}

// inCycle reports whether going on from position a meets b no later than c.
// Positions wrap round in a uint8 as they do on the closed tour.
func inCycle(a, b, c uint8) bool { return b-a <= c-a }
