package tsp

import "slices"

// minViolation is by how much a constraint must be broken for it to count.
const minViolation = 1e-6

// cutFinder finds sets of nodes that a fractional tour enters and leaves less
// than twice. It finds one whenever one exists: by connected components, or else
// by shrinking (Padberg and Rinaldi 1990) and then the phases of Stoer and
// Wagner's minimum cut (1997), in O(n³) at worst.
type cutFinder struct {
	contraction
	attachment []float64
	found      [][]int
}

// find returns violated sets, each as the side without the depot.
func (c *cutFinder) find(n int, flows []flow, meter *workMeter) [][]int {
	c.n = n
	c.found = c.found[:0]
	meter.add(20 * len(flows))
	c.recordComponents(flows)
	if len(c.found) > 0 {
		return c.found
	}
	c.load(n, flows)
	for node := range n {
		c.recordIfViolated(node)
	}
	for c.shrink(flows) {
		// Go on until nothing merges.
	}
	meter.add(3*n*n + len(c.groups)*len(c.groups)*len(c.groups))
	for len(c.groups) > 2 {
		c.phase()
	}
	return c.found
}

// recordComponents records each connected component, if there are several.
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

// shrink merges two groups if the flow between them is at least half of the lesser boundary.
// In any cut that separates them, that group could change sides without raising the
// cut's value, so no violated cut is lost. It reports whether it merged any.
func (c *cutFinder) shrink(flows []flow) bool {
	before := len(c.groups)
	for _, f := range flows {
		a, b := c.group[f.u], c.group[f.v]
		lesser := min(c.boundary[a], c.boundary[b])
		if a != b && len(c.groups) > 2 && lesser >= 2-minViolation && 2*c.between(a, b) >= lesser-1e-9 {
			c.merge(a, b)
			c.recordIfViolated(a)
		}
	}
	return len(c.groups) < before
}

// phase orders the groups by attachment to those before, and merges the last
// two. No cut that separates them is less than the last one's boundary.
func (c *cutFinder) phase() {
	order := c.groups
	c.attachment = zeroed(c.attachment, c.n)
	for i := 1; i < len(order); i++ {
		row := c.weights[order[i-1]*c.n:]
		strongest := i
		for k := i; k < len(order); k++ {
			c.attachment[order[k]] += row[order[k]]
			if c.attachment[order[k]] > c.attachment[order[strongest]] {
				strongest = k
			}
		}
		order[i], order[strongest] = order[strongest], order[i]
	}
	kept := order[len(order)-2]
	c.merge(kept, order[len(order)-1])
	c.recordIfViolated(kept)
}

func (c *cutFinder) recordIfViolated(group int) {
	if c.boundary[group] < 2-minViolation {
		c.record(group)
	}
}

// record keeps the side of a group's cut that lacks the depot, unless it is kept already.
func (c *cutFinder) record(group int) {
	set := c.side(group, c.group[0] != group)
	if !slices.ContainsFunc(c.found, func(other []int) bool { return slices.Equal(set, other) }) {
		c.found = append(c.found, set)
	}
}
