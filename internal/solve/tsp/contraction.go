package tsp

import "slices"

// partition divides nodes into groups, each named by one of its members.
type partition struct {
	group []int
	next  []int // a circular list through each group's members
}

// reset puts each of n nodes in a group of its own.
func (p *partition) reset(n int) {
	p.group = p.group[:0]
	p.next = p.next[:0]
	for i := range n {
		p.group = append(p.group, i)
		p.next = append(p.next, i)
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

// contraction is a fractional tour in which groups of nodes have been merged.
type contraction struct {
	partition
	n        int
	groups   []int
	weights  []float64 // flow between each two groups
	boundary []float64 // flow in and out of each group
}

func (c *contraction) load(n int, flows []flow) {
	c.n = n
	c.reset(n)
	c.groups = append(c.groups[:0], c.group...)
	c.weights = zeroed(c.weights, n*n)
	c.boundary = zeroed(c.boundary, n)
	for _, f := range flows {
		c.weights[f.u*n+f.v] += f.x
		c.weights[f.v*n+f.u] += f.x
		c.boundary[f.u] += f.x
		c.boundary[f.v] += f.x
	}
}

// between is the flow between two groups.
func (c *contraction) between(a, b int) float64 { return c.weights[a*c.n+b] }

// merge moves group b into group a.
func (c *contraction) merge(a, b int) {
	c.join(a, b)
	at := slices.Index(c.groups, b)
	c.groups = slices.Delete(c.groups, at, at+1)
	c.boundary[a] += c.boundary[b] - float64(2*c.between(a, b))
	for _, g := range c.groups {
		if x := c.between(b, g); x != 0 && g != a {
			c.weights[a*c.n+g] += x
			c.weights[g*c.n+a] += x
		}
	}
}

// appendFlows appends the flows between groups.
func (c *contraction) appendFlows(flows []flow) []flow {
	for i, a := range c.groups {
		for _, b := range c.groups[i+1:] {
			if x := c.between(a, b); x > 0 {
				flows = append(flows, flow{edge{a, b}, x})
			}
		}
	}
	return flows
}

// ends lists, in order, the nodes in the groups at either end of an edge.
func (c *contraction) ends(e edge) []int {
	var nodes []int
	for node, g := range c.group {
		if g == e.u || g == e.v {
			nodes = append(nodes, node)
		}
	}
	return nodes
}
