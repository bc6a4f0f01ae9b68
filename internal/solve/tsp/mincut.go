package tsp

import "slices"

// violation is by how much a constraint must be broken for it to count.
const violation = 1e-6

// cutFinder finds sets of nodes that a fractional tour enters and leaves less
// than twice. It finds one whenever one exists: by connected components, or else
// by shrinking (Padberg and Rinaldi 1990) and then the phases of Stoer and
// Wagner's minimum cut (1997), in O(n³) at worst.
type cutFinder struct {
	contraction
	pull  []float64
	found [][]int
}

// find returns violated sets, each as the side without the depot.
func (c *cutFinder) find(n int, flows []flow, spent *effort) [][]int {
	c.n = n
	c.found = c.found[:0]
	spent.add(20 * len(flows))
	c.recordComponents(flows)
	if len(c.found) > 0 {
		return c.found
	}
	c.load(n, flows)
	for node := range n {
		c.check(node)
	}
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

// shrink merges groups joined by half of one's boundary: that one can change
// sides in any cut that parts them without raising it. It reports whether it merged any.
func (c *cutFinder) shrink(flows []flow) bool {
	before := len(c.groups)
	for _, f := range flows {
		a, b := c.group[f.u], c.group[f.v]
		lesser := min(c.boundary[a], c.boundary[b])
		if a != b && len(c.groups) > 2 && lesser >= 2-violation && 2*c.between(a, b) >= lesser-1e-9 {
			c.merge(a, b)
			c.check(a)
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
		row := c.joining[order[i-1]*c.n:]
		strongest := i
		for k := i; k < len(order); k++ {
			c.pull[order[k]] += row[order[k]]
			if c.pull[order[k]] > c.pull[order[strongest]] {
				strongest = k
			}
		}
		order[i], order[strongest] = order[strongest], order[i]
	}
	kept := order[len(order)-2]
	c.merge(kept, order[len(order)-1])
	c.check(kept)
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
