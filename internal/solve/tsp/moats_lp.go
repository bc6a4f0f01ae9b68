package tsp

import (
	"context"
	"errors"

	"fairmile/internal/solve/lp"
)

const (
	// heldKarpJitter is the most that is added to an edge, in cost units, to break ties.
	heldKarpJitter = 1e-3
	// heldKarpRounds limits the rounds of cutting and pricing. It is many times what the largest routes need.
	heldKarpRounds = 5000
)

// heldKarpLP is the relaxation of Held and Karp (1970), without its degree equations:
//
//	minimise Σ d·x  subject to  x ≥ 0  and  x(δ(S)) ≥ 2 for every set S of stops.
//
// Both the sets and the edges are added as they prove necessary.
type heldKarpLP struct {
	lp.Program
	matrix  *Matrix
	edges   []edge // by column
	present []bool // by pair of nodes
	sets    []*constraint
	entries []lp.Entry
	cuts    cutFinder
}

func solveHeldKarp(ctx context.Context, m *Matrix) (*heldKarpLP, error) {
	n := m.Len()
	h := &heldKarpLP{matrix: m, present: make([]bool, n*n)}
	stops := complement(n, []int{0})
	// A tree, taken twice, meets every constraint.
	for _, e := range new(spanningTree).span(m, stops) {
		h.addEdge(undirected(e.u, e.v))
	}
	h.addSet(stops)
	for i := range stops {
		h.addSet(stops[i : i+1])
	}
	for range heldKarpRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		status := h.Solve(4 << costBits)
		if status == lp.CutOff {
			break
		}
		if status == lp.Unfinished {
			continue
		}
		extended := h.price() || h.cut()
		if !extended {
			return h, nil
		}
	}
	return nil, errors.New("the moats' linear programme did not converge; use another method")
}

// crossedBy reports whether an edge has just one end in the constraint's only set.
func (c *constraint) crossedBy(e edge) bool { return c.member[e.u] != c.member[e.v] }

func (h *heldKarpLP) addEdge(e edge) {
	h.entries = h.entries[:0]
	for row, set := range h.sets {
		if set.crossedBy(e) {
			h.entries = append(h.entries, lp.Entry{Index: row, Value: 1})
		}
	}
	// No optimum uses an edge more than twice, so the upper bound of 3 never binds.
	cost := float64(h.matrix.At(e.u, e.v)) + float64(heldKarpJitter*jitter(e))
	h.AddColumn(cost, 0, 3, h.entries)
	h.edges = append(h.edges, e)
	h.present[e.u*h.matrix.n+e.v] = true
}

func (h *heldKarpLP) addSet(stops []int) {
	set := newConstraint(h.matrix.n, len(stops)-1, stops)
	h.entries = h.entries[:0]
	for column, e := range h.edges {
		if set.crossedBy(e) {
			h.entries = append(h.entries, lp.Entry{Index: column, Value: 1})
		}
	}
	// Every edge of an optimum crosses one of fewer than 2n tight sets, so this upper bound never binds either.
	h.AddRow(2, float64(8*h.matrix.n), h.entries)
	h.sets = append(h.sets, set)
}

// price adds at each node the absent edge with the most negative reduced cost, and reports whether there was one.
func (h *heldKarpLP) price() bool {
	n := h.matrix.n
	around := make([]float64, n)   // the width of the moats around a node
	shared := make([]float64, n*n) // and of those around both of two nodes
	for row, set := range h.sets {
		if width := h.Dual(row); width > 0 {
			for _, u := range set.sets[0] {
				around[u] += width
				for _, v := range set.sets[0] {
					shared[u*n+v] += width
				}
			}
		}
	}
	columns := len(h.edges)
	for u := range n {
		var best edge
		least := -10 * heldKarpJitter
		for v, leg := range h.matrix.Row(u) {
			e := undirected(u, v)
			reduced := float64(leg) - around[u] - around[v] + float64(2*shared[u*n+v])
			if reduced < least && !h.present[e.u*n+e.v] {
				best = e
				least = reduced
			}
		}
		if best.u != best.v {
			h.addEdge(best)
		}
	}
	return len(h.edges) > columns
}

// cut adds sets that the solution crosses less than twice, and reports whether there was one.
func (h *heldKarpLP) cut() bool {
	sets := h.cuts.find(h.matrix.n, h.support(), &workMeter{})
	for _, stops := range sets {
		h.addSet(stops)
	}
	return len(sets) > 0
}

// support lists the edges that the solution uses.
func (h *heldKarpLP) support() []flow {
	var flows []flow
	for column, e := range h.edges {
		if x := h.Value(column); x > minFlow {
			flows = append(flows, flow{e, x})
		}
	}
	return flows
}
