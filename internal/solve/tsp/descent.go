package tsp

import (
	"cmp"
	"slices"
)

const (
	// descentNodes is the length of an array that any uint8 can index, which spares the search its bounds checks.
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
	// position is where each node is on the path.
	position [descentNodes]uint8
	// present is 1 for the nodes on the path, and 0 for the others.
	present [descentNodes]uint8
	// legAfter is the cost of the leg after each position.
	legAfter [descentNodes]Cost
	// reversal is the extra cost of driving the path up to each position backwards.
	reversal [descentNodes]Cost
	// near lists each node's nearest on the path.
	near [descentNodes][descentNeighbours + 1]uint8
	// queue holds the nodes that are worth another look, and queued marks them.
	queued [descentNodes]bool
	queue  []uint8
}

// descentTables never change, so forks share them. Node 0 is the start.
type descentTables struct {
	// end is the node at which the route ends.
	end uint8
	// legs are directed, and cheaperWay has the lesser of each leg's two directions.
	legs, cheaperWay []descentRow
	// nearest lists all other nodes for each, nearest first.
	nearest [][]uint8
	// depotLegs is what was taken off the legs out of the start and into the end.
	depotLegs Cost
}

// NewDescent prepares to improve tours in m. O(n² log n).
func NewDescent(m *Matrix) *Descent {
	end := m.Len()
	t := &descentTables{
		end:        uint8(end),
		legs:       make([]descentRow, end+1),
		cheaperWay: make([]descentRow, end+1),
	}
	// Every tour has one leg out and one leg back. Lowering all alike keeps a far
	// depot from making every move look promising.
	out := noPath
	back := noPath
	for i := 1; i < end; i++ {
		out = min(out, m.At(0, i))
		back = min(back, m.At(i, 0))
	}
	t.depotLegs = out + back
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
			t.cheaperWay[i][j] = min(t.legs[i][j], t.legs[j][i])
			if j != i {
				others = append(others, uint8(j))
			}
		}
		row := &t.cheaperWay[i]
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
	cost := d.depotLegs
	last := 0
	legs := d.legs
	for _, node := range tour {
		kept := marked[uint8(node)]
		cost += legs[last][uint8(node)] & kept
		last = last&^int(kept) | node&int(kept) // node if it is kept, and otherwise unchanged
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

// descend makes moves until no queued node has one, and returns the path's cost.
func (d *Descent) descend() Cost {
	d.reindex()
	d.queue = d.queue[:0]
	d.enqueue(d.path[:d.last+1]...)
	for next := 0; next < len(d.queue); next++ {
		node := d.queue[next]
		d.queued[node] = false
		d.improveAt(node)
	}
	cost := d.depotLegs
	for _, leg := range d.legAfter[:d.last] {
		cost += leg
	}
	return cost
}

func (d *Descent) enqueue(nodes ...uint8) {
	for _, node := range nodes {
		if !d.queued[node] {
			d.queued[node] = true
			d.queue = append(d.queue, node)
		}
	}
}

// reindex derives position, legAfter and reversal from the path.
func (d *Descent) reindex() {
	for at, a := range d.path[:d.last] {
		b := d.path[uint8(at+1)]
		d.position[a] = uint8(at)
		d.legAfter[at] = d.legs[a][b]
		d.reversal[uint8(at+1)] = d.reversal[at] + d.legs[b][a] - d.legs[a][b]
	}
	d.position[d.end] = d.last
	// There is no leg after the end, or before the start, where a position wraps round to 255.
	// Dropping one of those loses more than any move can gain.
	d.legAfter[d.last] = -noPath
	d.legAfter[descentNodes-1] = -noPath
}

// improveAt makes the first improving move that drops the leg from t1 into t2.
// It adds t2–t3 and drops a leg of t3. Cut k is the leg after position k.
// As in Lin and Kernighan's notation, t1, t2, … are the nodes that a move meets, and at3 is the position of t3.
func (d *Descent) improveAt(t2 uint8) {
	if t2 == 0 {
		return
	}
	cut1 := d.position[t2] - 1
	from2 := &d.cheaperWay[t2]
	for _, t3 := range &d.near[t2] {
		gain := d.legAfter[cut1] - from2[t3]
		if gain <= 0 || t3 == t2 {
			return
		}
		at3 := d.position[t3]
		if at3 == cut1 {
			continue
		}
		if d.dropLegInto(at3, cut1, gain) || d.dropLegOutOf(at3, cut1, gain) {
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
	gain += d.legAfter[cut2]
	from1 := &d.cheaperWay[d.path[cut1]]
	from4 := &d.cheaperWay[t4]
	if gain > from1[t4] && d.reconnect(cut1, cut2, cut2) {
		return true
	}
	for _, t5 := range &d.near[t4] {
		remaining := gain - from4[t5]
		if remaining <= 0 || t5 == t4 {
			break
		}
		at5 := d.position[t5]
		cut3 := at5 - 1
		at6 := at5 - 1
		if inCycle(at2, at5, cut2) {
			cut3 = at5
			at6 = at5 + 1
		}
		if remaining+d.legAfter[cut3] > from1[d.path[at6]] && at5 != at3 && d.reconnect(cut1, cut2, cut3) {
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
	gain += d.legAfter[at3]
	from1 := &d.cheaperWay[d.path[cut1]]
	from4 := &d.cheaperWay[t4]
	for _, t5 := range &d.near[t4] {
		remaining := gain - from4[t5]
		if remaining <= 0 || t5 == t4 {
			break
		}
		at5 := d.position[t5]
		if !inCycle(cut1+1, at5, at3-1) {
			continue
		}
		if remaining+d.legAfter[at5] > from1[d.path[at5+1]] && d.reconnect(cut1, at3, at5) {
			return true
		}
		if remaining+d.legAfter[at5-1] > from1[d.path[at5-1]] && d.reconnect(cut1, at3, at5-1) {
			return true
		}
	}
	return false
}

// inCycle reports whether going on from position a meets b no later than c.
// Positions wrap round in a uint8 as they do on the closed tour.
func inCycle(a, b, c uint8) bool { return b-a <= c-a }
