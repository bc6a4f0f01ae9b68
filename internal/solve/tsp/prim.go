package tsp

import "math"

// spanningTree finds minimum spanning trees by Prim's method (1957), in O(n²).
// The matrix must be symmetric.
type spanningTree struct {
	// outside lists the nodes that are not in the tree yet.
	outside []int
	// cheapest holds, for each of those, the cost of its cheapest edge to the tree and that edge's other end.
	cheapest []keyedIndex
	edges    []edge
}

// keyedIndex packs a cost above an index, so that one min without a branch compares costs and keeps both.
type keyedIndex int64

func keyed(cost Cost, index int) keyedIndex { return keyedIndex(cost)<<32 | keyedIndex(index) }

func (k keyedIndex) cost() Cost { return Cost(k >> 32) }

func (k keyedIndex) index() int { return int(int32(k)) }

// span returns the edges of a tree through the depot and the nodes, valid until the next call.
func (t *spanningTree) span(m *Matrix, nodes []int) []edge {
	t.outside = append(t.outside[:0], nodes...)
	t.cheapest = t.cheapest[:0]
	t.edges = t.edges[:0]
	for range nodes {
		t.cheapest = append(t.cheapest, math.MaxInt64)
	}
	newest := 0 // the node that joined the tree last
	for last := len(nodes) - 1; last >= 0; last-- {
		legs := m.Row(newest)
		cheapest := t.cheapest[:last+1]
		nearest := keyedIndex(math.MaxInt64)
		for i, node := range t.outside[:len(cheapest)] {
			best := min(cheapest[i], keyed(legs[node], newest))
			cheapest[i] = best
			nearest = min(nearest, keyed(best.cost(), i))
		}
		i := nearest.index()
		newest = t.outside[i]
		t.edges = append(t.edges, edge{cheapest[i].index(), newest})
		t.outside[i] = t.outside[last]
		cheapest[i] = cheapest[last]
	}
	return t.edges
}
