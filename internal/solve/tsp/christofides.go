package tsp

// Christofides builds tours by the heuristic of Christofides (1976): a minimum
// spanning tree, a least perfect matching of its odd nodes, an Euler circuit of
// the two, and shortcuts past nodes already seen. Under the triangle inequality
// a tour is within 3/2 of optimal. The matching takes most of the time.
// It reuses its buffers, so each goroutine needs its own.
type Christofides struct {
	matrix  *Matrix
	tree    spanningTree
	matcher matcher
	odd     []int

	// The multigraph, as linked lists of arcs. Arcs 2k and 2k+1 are one edge, both ways.
	first []int // by node
	arcs  []arc
	mark  []bool // by node; all false between steps
	stack []int
	tour  Tour
}

type arc struct {
	to, next int
	used     bool
}

// NewChristofides returns a builder of tours in a symmetric matrix.
func NewChristofides(m *Matrix) *Christofides {
	return &Christofides{matrix: m, first: make([]int, m.Len()), mark: make([]bool, m.Len())}
}

// Tour returns a tour of the given nodes, valid until the next call. Their order settles ties.
func (c *Christofides) Tour(nodes []int) Tour {
	c.arcs = c.arcs[:0]
	c.first[0] = none
	for _, node := range nodes {
		c.first[node] = none
	}
	// A node's mark flips with each of its edges, and so ends up set if its degree is odd.
	for _, e := range c.tree.span(c.matrix, nodes) {
		c.link(e.u, e.v)
		c.mark[e.u], c.mark[e.v] = !c.mark[e.u], !c.mark[e.v]
	}
	c.odd = c.odd[:0]
	c.collectOdd(0)
	for _, node := range nodes {
		c.collectOdd(node)
	}
	c.matcher.match(c.matrix, c.odd)
	for i := range c.odd {
		if mate := c.matcher.nodes[i].mate; i < mate {
			c.link(c.odd[i], c.odd[mate])
		}
	}
	c.shortcutCircuit()
	return c.tour
}

func (c *Christofides) collectOdd(node int) {
	if c.mark[node] {
		c.odd = append(c.odd, node)
		c.mark[node] = false
	}
}

// link adds an edge to the multigraph.
func (c *Christofides) link(u, v int) {
	c.arcs = append(c.arcs, arc{to: v, next: c.first[u]}, arc{to: u, next: c.first[v]})
	c.first[u], c.first[v] = len(c.arcs)-2, len(c.arcs)-1
}

// shortcutCircuit lists the nodes as they first appear in an Euler circuit from the depot, found by Hierholzer's method.
func (c *Christofides) shortcutCircuit() {
	c.stack = append(c.stack[:0], 0)
	c.tour = c.tour[:0]
	for len(c.stack) > 0 {
		at := c.stack[len(c.stack)-1]
		out := c.first[at]
		for out != none && c.arcs[out].used {
			out = c.arcs[out].next
		}
		c.first[at] = out
		if out != none {
			c.arcs[out].used = true
			c.arcs[out^1].used = true
			c.stack = append(c.stack, c.arcs[out].to)
			continue
		}
		c.stack = c.stack[:len(c.stack)-1]
		if at != 0 && !c.mark[at] {
			c.tour = append(c.tour, at)
			c.mark[at] = true
		}
	}
	for _, node := range c.tour {
		c.mark[node] = false
	}
}
