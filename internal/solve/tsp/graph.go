package tsp

// none stands for a missing node, arc or index.
const none = -1

// edge joins two nodes. In a directed relaxation it leads from u to v.
type edge struct{ u, v int }

// undirected is the edge between two nodes, the lower first.
func undirected(a, b int) edge { return edge{min(a, b), max(a, b)} }

func (e edge) reversed() edge { return edge{e.v, e.u} }

// touches reports whether two edges have an end in common.
func (e edge) touches(other edge) bool {
	return e.u == other.u || e.u == other.v || e.v == other.u || e.v == other.v
}

// flow is an edge and how much of it a fractional tour uses.
type flow struct {
	edge
	x float64
}

// minFlow is the least value of an edge that is not rounding error.
const minFlow = 1e-9

// fractionality is how far a flow is from the nearer of 0 and 1.
func (f flow) fractionality() float64 { return min(f.x, 1-f.x) }

// whole reports whether a flow uses all of its edge.
func (f flow) whole() bool { return f.x > 1-minViolation }
