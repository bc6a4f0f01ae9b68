package tsp

import (
	"cmp"
	"slices"
)

const (
	// descentNodes is the room for a node in a uint8, which spares the search its bounds checks.
	descentNodes = 256
	// descentNeighbours is how many of a node's nearest are tried as its new neighbour.
	descentNeighbours = 7
)

// descentRow is padded so that the rows don't all fall in the same cache sets.
type descentRow [descentNodes + 16]Cost

// Descent takes tours of subsets of one matrix to 3-opt local optima, in
// microseconds and without proof. Unlike a [Solver] it prepares nothing per
// subset but neighbour lists. The matrix must have fewer than 255 stops.
//
// It is Lin's (1965) search with the gain criterion, neighbour lists and
// don't-look bits. The depot is split into a start and an end, which makes
// open routes symmetric. In a directed matrix, a leg to be added is reckoned at
// its cheaper direction, and a promising move is then priced exactly.
type Descent struct {
	*descentTables

	last int // the position of the end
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
	out, back := noPath, noPath
	for i := 1; i < end; i++ {
		out, back = min(out, m.At(0, i)), min(back, m.At(i, 0))
	}
	t.saved = out + back
	for i := 1; i < end; i++ {
		copy(t.legs[i][:], m.Row(i))
		t.legs[0][i], t.legs[i][0] = m.At(0, i)-out, m.At(0, i)-out
		t.legs[i][end], t.legs[end][i] = m.At(i, 0)-back, m.At(i, 0)-back
	}
	t.legs[0][end], t.legs[end][0] = noPath, noPath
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

// Improve reorders tours of the same nodes, each to a local optimum, and returns the cost of the cheapest.
func (d *Descent) Improve(tours ...Tour) Cost {
	if len(tours[0]) == 0 {
		return 0
	}
	best := noPath
	for i, tour := range tours {
		d.last = len(tour) + 1
		d.path[0], d.path[d.last] = 0, d.end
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

// findNeighbours lists each node's nearest on the path. A node's own number ends its list.
func (d *Descent) findNeighbours() {
	clear(d.present[:d.end])
	for _, node := range d.path[:d.last+1] {
		d.present[node] = 1
	}
	for _, node := range d.path[:d.last+1] {
		near, found := &d.near[node], uint8(0)
		for _, other := range d.nearest[node] {
			near[found] = other
			if found += d.present[other]; found == descentNeighbours {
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
		_ = d.improveFrom(node, 1) || d.improveFrom(node, -1)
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
		d.place[a], d.onward[at] = uint8(at), d.legs[a][b]
		d.skew[uint8(at+1)] = d.skew[at] + d.legs[b][a] - d.legs[a][b]
	}
	d.place[d.end] = uint8(d.last)
}

// beside returns the node next to a position in a direction, and the cut
// between the two. Cut k is the leg after position k.
func (d *Descent) beside(at, dir int) (node uint8, cut int, ok bool) {
	cut = at + dir>>1
	return d.path[uint8(at+dir)], cut, uint(cut) < uint(d.last)
}

// improveFrom makes the first improving move that drops the leg t1–t2, where
// t2 follows t1 in the given direction. It adds t2–t3, drops t3–t4, and closes
// the tour at once or after one more exchange.
func (d *Descent) improveFrom(t2 uint8, dir int) bool {
	t1, cut1, ok := d.beside(int(d.place[t2]), -dir)
	if !ok {
		return false
	}
	from2 := &d.either[t2]
	for _, t3 := range &d.near[t2] {
		gain := d.onward[uint8(cut1)] - from2[t3]
		if gain <= 0 || t3 == t2 {
			break
		}
		if t3 != t1 && (d.exchange(t1, t2, t3, cut1, dir, -dir, gain) || d.exchange(t1, t2, t3, cut1, dir, dir, gain)) {
			return true
		}
	}
	return false
}

// exchange goes on with the t4 on one side of t3. Behind t3, the tour can
// close at once. Ahead of it, t2…t3 has become a loop that t5 must open.
func (d *Descent) exchange(t1, t2, t3 uint8, cut1, dir, side int, gain Cost) bool {
	at2, at3 := d.place[t2], d.place[t3]
	t4, cut2, ok := d.beside(int(at3), side)
	if !ok || t4 == t2 {
		return false
	}
	gain += d.onward[uint8(cut2)]
	from1, from4 := &d.either[t1], &d.either[t4]
	if side != dir && gain > from1[t4] && d.reconnect(cut1, cut2, cut2) {
		return true
	}
	for _, t5 := range &d.near[t4] {
		left := gain - from4[t5]
		if left <= 0 || t5 == t4 {
			break
		}
		if t5 == t3 {
			continue
		}
		// Positions wrap round in a uint8 as they do on the closed tour.
		at5 := d.place[t5]
		between := (at5-at2)*uint8(dir) <= (at3-at2)*uint8(dir)
		if between {
			if t6, cut3, ok := d.beside(int(at5), dir); ok && left+d.onward[uint8(cut3)] > from1[t6] && d.reconnect(cut1, cut2, cut3) {
				return true
			}
		}
		if between == (side == dir) {
			if t6, cut3, ok := d.beside(int(at5), -dir); ok && left+d.onward[uint8(cut3)] > from1[t6] && d.reconnect(cut1, cut2, cut3) {
				return true
			}
		}
	}
	return false
}
