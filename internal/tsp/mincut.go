package tsp

import "slices"

// violation is by how much a constraint must be broken for it to count.
const violation = 1e-6

// edge joins two nodes; in a directed relaxation it leads from u to v.
type edge struct{ u, v int }

// flow is an edge and how much of it a fractional tour uses.
type flow struct {
	edge
	x float64
}

// partition divides nodes into groups, each named by one of its members.
type partition struct {
	group []int
	next  []int // a ring through each group's members
}

func (p *partition) reset(n int) {
	p.group, p.next = p.group[:0], p.next[:0]
	for i := range n {
		p.group, p.next = append(p.group, i), append(p.next, i)
	}
}

// join moves the members of group b into group a.
func (p *partition) join(a, b int) {
	for i := b; p.group[i] != a; i = p.next[i] {
		p.group[i] = a
	}
	p.next[a], p.next[b] = p.next[b], p.next[a]
}

// side lists, in order, the nodes that are in a group, or else those that aren't.
func (p *partition) side(group int, inside bool) []int {
	nodes := make([]int, 0, len(p.group))
	for node, g := range p.group {
		if (g == group) == inside {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// cutFinder finds sets of nodes that a fractional tour enters and leaves less
// than twice. It finds one whenever one exists: by connected components, or else
// by shrinking (Padberg and Rinaldi 1990) and then the phases of Stoer and
// Wagner's minimum cut (1997), in O(n³) at worst.
type cutFinder struct {
	partition
	n        int
	groups   []int
	between  []float64 // flow between each two groups
	boundary []float64 // flow in and out of each group
	pull     []float64
	found    [][]int
}

// find returns violated sets, each as the side without the depot.
func (c *cutFinder) find(n int, flows []flow, spent *effort) [][]int {
	c.n, c.found = n, c.found[:0]
	spent.add(20 * len(flows))
	if c.recordComponents(flows); len(c.found) > 0 {
		return c.found
	}
	c.load(flows)
	for c.shrink(flows) {
	}
	spent.add(3*n*n + len(c.groups)*len(c.groups)*len(c.groups))
	for len(c.groups) > 2 {
		c.phase()
	}
	return c.found
}

func (c *cutFinder) recordComponents(flows []flow) {
	c.reset(c.n)
	for _, f := range flows {
		if a, b := c.group[f.u], c.group[f.v]; a != b {
			c.join(a, b)
		}
	}
	if !slices.ContainsFunc(c.group, func(g int) bool { return g != c.group[0] }) {
		return
	}
	for node, g := range c.group {
		if node == g {
			c.record(g)
		}
	}
}

func (c *cutFinder) load(flows []flow) {
	c.reset(c.n)
	c.groups = append(c.groups[:0], c.group...)
	c.between, c.boundary = zeroed(c.between, c.n*c.n), zeroed(c.boundary, c.n)
	for _, f := range flows {
		c.between[f.u*c.n+f.v] += f.x
		c.between[f.v*c.n+f.u] += f.x
		c.boundary[f.u] += f.x
		c.boundary[f.v] += f.x
	}
	for _, g := range c.groups {
		c.check(g)
	}
}

// shrink merges groups joined by half of one's boundary: that one can change
// sides in any cut that parts them without raising it. It reports whether it merged any.
func (c *cutFinder) shrink(flows []flow) bool {
	before := len(c.groups)
	for _, f := range flows {
		a, b := c.group[f.u], c.group[f.v]
		lesser := min(c.boundary[a], c.boundary[b])
		if a != b && len(c.groups) > 2 && lesser >= 2-violation && 2*c.between[a*c.n+b] >= lesser-1e-9 {
			c.merge(a, b)
		}
	}
	return len(c.groups) < before
}

// phase orders the groups by attachment to those before, and merges the last
// two. No cut that parts them is less than the last one's boundary.
func (c *cutFinder) phase() {
	order := c.groups
	c.pull = zeroed(c.pull, c.n)
	for i := 1; i < len(order); i++ {
		row, strongest := c.between[order[i-1]*c.n:], i
		for k := i; k < len(order); k++ {
			c.pull[order[k]] += row[order[k]]
			if c.pull[order[k]] > c.pull[order[strongest]] {
				strongest = k
			}
		}
		order[i], order[strongest] = order[strongest], order[i]
	}
	c.merge(order[len(order)-2], order[len(order)-1])
}

func (c *cutFinder) merge(a, b int) {
	c.join(a, b)
	at := slices.Index(c.groups, b)
	c.groups = slices.Delete(c.groups, at, at+1)
	c.boundary[a] += c.boundary[b] - float64(2*c.between[a*c.n+b])
	for _, g := range c.groups {
		if x := c.between[b*c.n+g]; x != 0 && g != a {
			c.between[a*c.n+g] += x
			c.between[g*c.n+a] += x
		}
	}
	c.check(a)
}

func (c *cutFinder) check(group int) {
	if c.boundary[group] < 2-violation {
		c.record(group)
	}
}

func (c *cutFinder) record(group int) {
	set := c.side(group, c.group[0] != group)
	if !slices.ContainsFunc(c.found, func(other []int) bool { return slices.Equal(set, other) }) {
		c.found = append(c.found, set)
	}
}
