package tsp

import (
	"slices"

	"fairmile/internal/solve/lp"
)

// firstNeighbours is how many of each node's edges a relaxation starts with. Pricing adds the rest.
const firstNeighbours = 5

// relaxation is the linear programme of Dantzig, Fulkerson and Johnson (1954):
// a variable in [0, 1] for each edge, the degree of each node fixed, and
// whatever constraints have been added since.
//
// A directed instance has a variable for each direction and fixes the degrees
// in and out, but its constraints treat both directions alike. An instance that
// is directed only at the depot stays undirected: the route's end becomes an
// extra node, joined to the start by a free closing edge that every tour must use.
type relaxation struct {
	lp.Program
	in    *instance
	meter *workMeter

	n           int // nodes, the route's end included
	directed    bool
	granularity int64 // divides the cost of every tour

	edges       []edge // by column
	present     []bool // by pair of nodes
	constraints []*constraint

	// Scratch space.
	entries   []lp.Entry
	flows     []flow
	flowAt    []int
	duals     []int64 // by degree row, in fixed point
	edgeDuals []int64 // by pair of nodes, in fixed point
}

// load starts the programme with the edges of the search's best path and those to near neighbours.
func (r *relaxation) load(search *localSearch) {
	in := search.in
	r.in = in
	r.meter = search.meter
	r.n = in.n
	r.granularity = in.granularity()
	r.directed = !in.symmetricFrom(1)
	if !r.directed && !in.symmetricFrom(0) {
		r.n++
	}
	r.Reset()
	r.edges = r.edges[:0]
	r.constraints = r.constraints[:0]
	r.present = zeroed(r.present, r.n*r.n)
	r.flowAt = zeroed(r.flowAt, r.n*r.n)
	for range r.degreeRows() {
		r.AddRow(float64(r.degree()), float64(r.degree()), nil)
	}
	if r.hasEndNode() {
		r.addEdge(edge{0, in.n})
	}
	for i, a := range search.best[:in.n] {
		r.addLeg(a, search.best[i+1])
		for _, b := range search.nearTo(a)[:firstNeighbours] {
			r.addLeg(a, b.node)
			r.addLeg(b.node, a)
		}
	}
	r.meter.add(4*r.n*r.n + 40*len(r.edges))
}

// hasEndNode reports whether the route's end is a node of its own.
func (r *relaxation) hasEndNode() bool { return r.n > r.in.n }

// isClosingEdge reports whether e is the edge from the route's start to its end.
func (r *relaxation) isClosingEdge(e edge) bool { return e.u == 0 && e.v == r.in.n }

// degree is what each degree row must add up to.
func (r *relaxation) degree() int {
	if r.directed {
		return 1
	}
	return 2
}

func (r *relaxation) degreeRows() int { return 2 * r.n / r.degree() }

// arrivalRow is the degree row that counts edges into a node. Edges out of it count in the row of its own number.
func (r *relaxation) arrivalRow(node int) int {
	if r.directed {
		return r.n + node
	}
	return node
}

func (r *relaxation) cost(e edge) Cost {
	if e.v == r.in.n {
		return r.in.at(e.u, 0)
	}
	return r.in.at(e.u, e.v)
}

// addLeg adds the edge that stands for a leg of the instance.
func (r *relaxation) addLeg(from, to int) {
	if to == 0 && r.hasEndNode() {
		to = r.in.n
	}
	if !r.directed && from > to {
		from, to = to, from
	}
	r.addEdge(edge{from, to})
}

// addEdge gives an edge a column, unless it has one.
func (r *relaxation) addEdge(e edge) {
	if r.present[e.u*r.n+e.v] {
		return
	}
	r.present[e.u*r.n+e.v] = true
	r.entries = append(r.entries[:0], lp.Entry{Index: e.u, Value: 1}, lp.Entry{Index: r.arrivalRow(e.v), Value: 1})
	for _, c := range r.constraints {
		if k := c.coefficient(e); k > 0 {
			r.entries = append(r.entries, lp.Entry{Index: c.row, Value: float64(k)})
		}
	}
	lo := 0.0
	if r.isClosingEdge(e) {
		lo = 1
	}
	// The discounts break ties, and take less than a quarter of the granularity off any tour.
	discount := float64(jitter(e) * float64(r.granularity) / float64(4*r.n))
	r.AddColumn(float64(r.cost(e))-discount, lo, 1, r.entries)
	r.edges = append(r.edges, e)
}

// jitter is an arbitrary number in [0, 1) that depends on the edge alone.
func jitter(e edge) float64 {
	const golden = 0x9e3779b97f4a7c15
	h := (uint64(e.u)<<32 | uint64(e.v)) * golden
	h = (h ^ h>>29) * golden
	return float64(h>>40) / (1 << 24)
}

// restrict gives a constraint a row, if it has none, and narrows it to a range.
func (r *relaxation) restrict(c *constraint, lo, hi int) {
	c.lo, c.hi = lo, hi
	if c.row != dropped {
		r.SetRowBounds(c.row, float64(lo), float64(hi))
		return
	}
	r.entries = r.entries[:0]
	for j, e := range r.edges {
		if k := c.coefficient(e); k > 0 {
			r.entries = append(r.entries, lp.Entry{Index: j, Value: float64(k)})
		}
	}
	c.row = r.AddRow(float64(lo), float64(hi), r.entries)
	r.constraints = append(r.constraints, c)
	r.meter.add(200 + 3*len(r.edges))
}

// add gives a constraint a row over its whole range.
func (r *relaxation) add(c *constraint) { r.restrict(c, 0, c.limit) }

// dropSlack removes the constraints that neither bind nor hold a branch.
func (r *relaxation) dropSlack() {
	first := r.degreeRows()
	r.DropSlackRows(func(row int) bool {
		if row < first {
			return false
		}
		c := r.constraints[row-first]
		if c.lo == 0 && c.hi == c.limit {
			c.row = dropped
		}
		return c.row == dropped
	})
	r.constraints = slices.DeleteFunc(r.constraints, func(c *constraint) bool { return c.row == dropped })
	for i, c := range r.constraints {
		c.row = first + i
	}
}

// support lists the pairs of nodes that the solution joins, both directions added together.
func (r *relaxation) support() []flow {
	r.flows = r.flows[:0]
	for j, e := range r.edges {
		x := r.Value(j)
		if x <= minFlow {
			continue
		}
		e = undirected(e.u, e.v)
		pair := e.u*r.n + e.v
		// flowAt is never cleared, so an entry is current only if it points at its own pair.
		if at := r.flowAt[pair]; at < len(r.flows) && r.flows[at].edge == e {
			r.flows[at].x += x
			continue
		}
		r.flowAt[pair] = len(r.flows)
		r.flows = append(r.flows, flow{e, x})
	}
	return r.flows
}
