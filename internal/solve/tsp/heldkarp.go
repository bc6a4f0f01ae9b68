package tsp

import (
	"context"
	"errors"

	"fairmile/internal/solve/lp"
)

const (
	// heldKarpJitter is the most that is added to an edge, in cost units, to break ties.
	heldKarpJitter = 1e-3
	// heldKarpRounds is many times what the largest routes need.
	heldKarpRounds = 5000
)

// heldKarp is the relaxation of Held and Karp (1970), without its degree equations:
//
//	minimise Σ d·x  subject to  x ≥ 0  and  x(δ(S)) ≥ 2 for every set S of stops.
//
// Both the sets and the edges are added as they prove necessary.
type heldKarp struct {
	lp.Program
	matrix  *Matrix
	edges   []edge // by column
	present []bool // by pair of nodes
	sets    []*constraint
	entries []lp.Entry
	cuts    cutFinder
}

func solveHeldKarp(ctx context.Context, m *Matrix) (*heldKarp, error) {
	n := m.Len()
	h := &heldKarp{matrix: m, present: make([]bool, n*n)}
	stops := complement(n, []int{0})
	// A tree, taken twice, meets every constraint.
	for _, e := range new(spanningTree).span(m, stops) {
		h.addEdge(edge{min(e.u, e.v), max(e.u, e.v)})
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
		if status == lp.Optimal && !h.price() && !h.cut() {
			return h, nil
		}
	}
	return nil, errors.New("the moats' linear programme did not converge; use another method")
}

func (c *constraint) crossedBy(e edge) bool { return c.member[e.u] != c.member[e.v] }

func (h *heldKarp) addEdge(e edge) {
	h.entries = h.entries[:0]
	for row, set := range h.sets {
		if set.crossedBy(e) {
			h.entries = append(h.entries, lp.Entry{Index: row, Value: 1})
		}
	}
	// No optimum uses an edge more than twice, so the upper bound takes no dual.
	h.AddColumn(float64(h.matrix.At(e.u, e.v))+float64(heldKarpJitter*jitter(e)), 0, 3, h.entries)
	h.edges = append(h.edges, e)
	h.present[e.u*h.matrix.n+e.v] = true
}

func (h *heldKarp) addSet(stops []int) {
	set := newConstraint(h.matrix.n, len(stops)-1, stops)
	h.entries = h.entries[:0]
	for column, e := range h.edges {
		if set.crossedBy(e) {
			h.entries = append(h.entries, lp.Entry{Index: column, Value: 1})
		}
	}
	// Every edge of an optimum crosses one of fewer than 2n tight sets, so this upper bound is idle too.
	h.AddRow(2, float64(8*h.matrix.n), h.entries)
	h.sets = append(h.sets, set)
}

// price adds at each node the absent edge that the moats overrun most, and reports whether there was one.
func (h *heldKarp) price() bool {
	n := h.matrix.n
	around := make([]float64, n)
	shared := make([]float64, n*n) // width around a node, and around both of two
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
		var wanted edge
		least := -10 * heldKarpJitter
		for v, leg := range h.matrix.Row(u) {
			e := edge{min(u, v), max(u, v)}
			if room := float64(leg) - around[u] - around[v] + float64(2*shared[u*n+v]); room < least && !h.present[e.u*n+e.v] {
				wanted = e
				least = room
			}
		}
		if wanted.u != wanted.v {
			h.addEdge(wanted)
		}
	}
	return len(h.edges) > columns
}

// cut adds sets that the solution crosses less than twice, and reports whether there was one.
func (h *heldKarp) cut() bool {
	sets := h.cuts.find(h.matrix.n, h.support(), &effort{})
	for _, stops := range sets {
		h.addSet(stops)
	}
	return len(sets) > 0
}

func (h *heldKarp) support() []flow {
	var flows []flow
	for column, e := range h.edges {
		if x := h.Value(column); x > 1e-9 {
			flows = append(flows, flow{e, x})
		}
	}
	return flows
}
