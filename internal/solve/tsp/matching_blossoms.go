package tsp

import (
	"math"
	"slices"
)

// shrink makes a blossom of the odd cycle that an edge between even nodes closes.
func (m *matcher) shrink(e edge) {
	down := m.pathToRoot(0, e.u)
	up := m.pathToRoot(1, e.v)
	// Cut off what the two paths share. The last node of that is their lowest common ancestor.
	ancestor := none
	for len(down) > 0 && len(up) > 0 && down[len(down)-1] == up[len(up)-1] {
		ancestor = down[len(down)-1]
		down = down[:len(down)-1]
		up = up[:len(up)-1]
	}
	id := m.newBlossom()
	b := &m.blossoms[id]
	children := b.children[:0]
	links := b.links[:0]
	children = append(children, ancestor)
	for _, child := range slices.Backward(down) {
		children = append(children, child)
		links = append(links, m.blossoms[child].via)
	}
	links = append(links, e)
	for _, child := range up {
		children = append(children, child)
		links = append(links, m.blossoms[child].via.reversed())
	}
	*b = blossom{
		parent:   none,
		base:     m.blossoms[ancestor].base,
		children: children,
		links:    links,
		label:    even,
		via:      m.blossoms[ancestor].via,
	}

	m.setTop(id, id)
	for _, child := range children {
		if m.blossoms[child].label == odd {
			m.scan(child)
		}
		m.blossoms[child].parent = id
		m.blossoms[child].label = outside
	}
	for v := range m.nodes {
		// A node's nearest must be in another blossom.
		node := &m.nodes[v]
		if node.top == id && m.nodes[node.nearest].top == id {
			m.findNearest(v)
		}
	}
}

// pathToRoot lists the outermost blossoms from a node's up to the root's.
func (m *matcher) pathToRoot(buffer, node int) []int {
	path := m.paths[buffer][:0]
	for ; node != none; node = m.blossoms[m.nodes[node].top].via.u {
		path = append(path, m.nodes[node].top)
	}
	m.paths[buffer] = path
	return path
}

func (m *matcher) newBlossom() int {
	if last := len(m.unused) - 1; last >= 0 {
		id := m.unused[last]
		m.unused = m.unused[:last]
		return id
	}
	m.blossoms = m.blossoms[:len(m.blossoms)+1]
	return len(m.blossoms) - 1
}

// setTop records the outermost blossom of every node in b.
func (m *matcher) setTop(b, top int) {
	if b < m.n {
		m.nodes[b].top = top
		return
	}
	for _, child := range m.blossoms[b].children {
		m.setTop(child, top)
	}
}

// findNearest sets a node's nearest from scratch.
func (m *matcher) findNearest(v int) {
	node := &m.nodes[v]
	node.nearestCost = math.MaxInt64 / 2
	for u, cost := range m.row(v) {
		other := &m.nodes[u]
		if other.top != node.top && m.blossoms[other.top].label == even && cost-other.potential < node.nearestCost {
			node.nearest = u
			node.nearestCost = cost - other.potential
		}
	}
}

// expand replaces an odd blossom by its children. Of the two paths round it from where
// the tree enters to its base, the one of even length stays in the tree.
func (m *matcher) expand(id int) {
	b := &m.blossoms[id]
	at := m.childWith(id, b.via.v)
	for _, child := range b.children {
		m.blossoms[child].parent = none
		m.setTop(child, child)
	}
	m.attach(b.children[at], odd, b.via)
	forwards := at%2 == 1
	for l := even; at != 0; l = -l {
		via := b.links[at]
		if forwards {
			at = (at + 1) % len(b.children)
		} else {
			at--
			via = b.links[at].reversed()
		}
		m.attach(b.children[at], l, via)
	}
	b.label = outside
	m.unused = append(m.unused, id)
}

// childWith is the position in a blossom of the child that holds a node.
func (m *matcher) childWith(id, node int) int {
	for m.blossoms[node].parent != id {
		node = m.blossoms[node].parent
	}
	return slices.Index(m.blossoms[id].children, node)
}

// rebase changes the matching inside a blossom, so that a given node is the one left to be matched outside it.
func (m *matcher) rebase(id, node int) {
	b := &m.blossoms[id]
	if b.base == node {
		return
	}
	at := m.childWith(id, node)
	size := len(b.children)
	m.rebase(b.children[at], node)
	from, to := 0, at
	if at%2 == 1 {
		from, to = at+1, size
	}
	for i := from; i < to; i += 2 {
		m.pair(b.children[i], b.children[(i+1)%size], b.links[i])
	}
	rotate(b.children, at)
	rotate(b.links, at)
	b.base = node
}

// rotate brings s[first] to the front.
func rotate[T any](s []T, first int) {
	slices.Reverse(s[:first])
	slices.Reverse(s[first:])
	slices.Reverse(s)
}
