package tsp

import (
	"math"
	"slices"
)

// matcher finds a perfect matching of least cost in a complete graph, by
// Edmonds's primal-dual blossom algorithm (1965) as Cook and Rohe (1999)
// describe it: a greedy start, then one alternating tree for each node left
// over. That takes O(n⁴) at worst, and about O(n²) on distances.
//
// Costs are doubled, which keeps every dual whole.
type matcher struct {
	n        int
	costs    []int64
	nodes    []matchNode
	blossoms []blossom // the first n are the single nodes
	unused   []int     // blossoms that were expanded
	paths    [2][]int  // scratch: two paths to the root
}

type matchNode struct {
	mate int
	top  int // the outermost blossom around it
	// potential sums the duals of the node and every blossom around it, so an edge
	// between outermost blossoms has slack cost − potential − potential.
	potential int64
	// nearest is the even node in another blossom with the least slack to this one,
	// and nearestCost the cost of that edge less that node's potential.
	nearest     int
	nearestCost int64
}

// A label is a blossom's place in the tree, and the rate at which its dual changes.
type label int64

const (
	odd     label = -1
	outside label = 0
	even    label = 1
)

// blossom is an odd cycle of blossoms, the one with its base first. Link i leads
// from child i to the next, and is in the matching when i is odd.
type blossom struct {
	parent, base int
	children     []int
	links        []edge
	dual         int64
	label        label // outside, unless it is outermost
	via          edge  // from its parent in the tree
}

// match pairs an even number of nodes of a symmetric matrix. Afterwards
// nodes[i] is paired with nodes[m.nodes[i].mate].
func (m *matcher) match(matrix *Matrix, nodes []int) {
	m.load(matrix, nodes)
	m.matchGreedily()
	for root := range m.n {
		if m.nodes[root].mate == none {
			m.growTree(root)
		}
	}
}

func (m *matcher) load(matrix *Matrix, nodes []int) {
	m.n = len(nodes)
	m.unused = m.unused[:0]
	m.costs = slices.Grow(m.costs[:0], m.n*m.n)[:m.n*m.n]
	m.nodes = slices.Grow(m.nodes[:0], m.n)[:m.n]
	m.blossoms = slices.Grow(m.blossoms[:0], 2*m.n)[:m.n]
	for u, from := range nodes {
		legs := matrix.Row(from)
		row := m.row(u)
		least := int64(math.MaxInt32)
		for v, to := range nodes {
			row[v] = 2 * int64(legs[to])
			if v != u {
				least = min(least, row[v])
			}
		}
		m.nodes[u] = matchNode{mate: none, top: u, potential: least / 2}
		m.blossoms[u].parent = none
		m.blossoms[u].base = u
	}
}

func (m *matcher) row(u int) []int64 { return m.costs[u*m.n:][:m.n] }

// matchGreedily raises each node's potential until an edge is tight, and takes that edge if it can.
func (m *matcher) matchGreedily() {
	for u := range m.nodes {
		if m.nodes[u].mate != none {
			continue
		}
		partner := none
		least := int64(math.MaxInt64)
		for v, cost := range m.row(u) {
			other := &m.nodes[v]
			reduced := cost - other.potential
			// Among edges that tie, one to an unmatched node is best.
			if v != u && (reduced < least || reduced == least && other.mate == none) {
				partner = v
				least = reduced
			}
		}
		m.nodes[u].potential = least
		if m.nodes[partner].mate == none {
			m.nodes[u].mate = partner
			m.nodes[partner].mate = u
		}
	}
}

// growTree extends an alternating tree from an unmatched node until it meets another.
func (m *matcher) growTree(root int) {
	for b := range m.blossoms {
		m.blossoms[b].label = outside
	}
	for v := range m.nodes {
		m.nodes[v].nearestCost = math.MaxInt64 / 2
	}
	m.attach(root, even, edge{none, root})
	for {
		v := m.adjustDuals()
		if v >= m.n { // It is a blossom, not a node.
			m.expand(v)
			continue
		}
		tight := edge{m.nodes[v].nearest, v}
		top := m.nodes[v].top
		base := m.blossoms[top].base
		mate := m.nodes[base].mate
		switch {
		case m.blossoms[top].label == even:
			m.shrink(tight)
		case mate == none:
			m.augment(tight)
			return
		default:
			m.attach(top, odd, tight)
			m.attach(m.nodes[mate].top, even, edge{base, mate})
		}
	}
}

// adjustDuals moves the duals as far as they can go. It returns what stops
// them: a node whose nearest edge is now tight, or an odd blossom whose dual is 0.
func (m *matcher) adjustDuals() (stop int) {
	step := int64(math.MaxInt64)
	for v := range m.nodes {
		node := &m.nodes[v]
		l := m.blossoms[node.top].label
		if l == odd {
			continue
		}
		// An edge between even nodes loses slack at both ends, so the shift halves it.
		limit := (node.nearestCost - node.potential) >> uint(l)
		if limit < step {
			stop = v
			step = limit
		}
	}
	for b := m.n; b < len(m.blossoms); b++ {
		if m.blossoms[b].label == odd && m.blossoms[b].dual < step {
			stop = b
			step = m.blossoms[b].dual
		}
	}
	if step == 0 {
		return stop
	}
	for v := range m.nodes {
		node := &m.nodes[v]
		node.potential += step * int64(m.blossoms[node.top].label)
		node.nearestCost -= step
	}
	for b := m.n; b < len(m.blossoms); b++ {
		m.blossoms[b].dual += step * int64(m.blossoms[b].label)
	}
	return stop
}

// attach puts an outermost blossom in the tree.
func (m *matcher) attach(b int, l label, via edge) {
	m.blossoms[b].label = l
	m.blossoms[b].via = via
	if l == even {
		m.scan(b)
	}
}

// scan updates every other blossom's nearest even nodes, now that this one has become even.
func (m *matcher) scan(b int) {
	if b >= m.n {
		for _, child := range m.blossoms[b].children {
			m.scan(child)
		}
		return
	}
	top := m.nodes[b].top
	potential := m.nodes[b].potential
	for v, cost := range m.row(b) {
		node := &m.nodes[v]
		if cost-potential < node.nearestCost && node.top != top {
			node.nearest = b
			node.nearestCost = cost - potential
		}
	}
}

// augment flips the path from an edge that leaves the tree back to the root.
func (m *matcher) augment(e edge) {
	for {
		from := m.nodes[e.u].top
		m.pair(from, m.nodes[e.v].top, e)
		above := m.blossoms[from].via.u
		if above == none {
			return
		}
		e = m.blossoms[m.nodes[above].top].via
	}
}

// pair matches an edge from one blossom to another.
func (m *matcher) pair(from, to int, e edge) {
	m.rebase(from, e.u)
	m.rebase(to, e.v)
	m.nodes[e.u].mate, m.nodes[e.v].mate = e.v, e.u
}
