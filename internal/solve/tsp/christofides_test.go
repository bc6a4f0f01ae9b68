package tsp

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"
)

// cheapestPairing tries every partner for the first node of every set.
func cheapestPairing(m *Matrix, nodes []int) Cost {
	cheapest := make([]Cost, 1<<len(nodes))
	for set := uint(1); set < uint(len(cheapest)); set++ {
		if bits.OnesCount(set)%2 == 1 {
			continue
		}
		first := bits.TrailingZeros(set)
		cheapest[set] = math.MaxInt32
		for rest := set & (set - 1); rest != 0; rest &= rest - 1 {
			other := bits.TrailingZeros(rest)
			unpaired := set &^ (1<<first | 1<<other)
			cheapest[set] = min(cheapest[set], m.At(nodes[first], nodes[other])+cheapest[unpaired])
		}
	}
	return cheapest[len(cheapest)-1]
}

func pairingCost(t *testing.T, mt *matcher, m *Matrix, nodes []int) (total Cost) {
	t.Helper()
	mt.match(m, nodes)
	for i, node := range mt.nodes {
		if node.mate == i || mt.nodes[node.mate].mate != i {
			t.Fatalf("node %d has no mate of its own", i)
		}
		if i < node.mate {
			total += m.At(nodes[i], nodes[node.mate])
		}
	}
	return total
}

func TestMatchingMatchesBruteForce(t *testing.T) {
	seeds := 60
	if testing.Short() {
		seeds = 3
	}
	var mt matcher
	for _, shape := range allShapes {
		for size := 0; size <= 14; size += 2 {
			for seed := range seeds {
				m, nodes := shape.build(t, size, seed)
				m = m.Symmetrised()
				if got, want := pairingCost(t, &mt, m, nodes), cheapestPairing(m, nodes); got != want {
					t.Fatalf("%s, %d nodes, seed %d: matching costs %d, not %d", shape.name, size, seed, got, want)
				}
			}
		}
	}
}

// These are too large for brute force. But a matching is least if some feasible duals have the same total.
func TestLargeMatchingsHaveADualCertificate(t *testing.T) {
	var mt matcher
	for _, shape := range allShapes {
		for seed := range 5 {
			m, nodes := shape.build(t, 120, seed)
			m = m.Symmetrised()
			cost := pairingCost(t, &mt, m, nodes)
			var total int64
			around := make([][]int, len(nodes)) // the blossoms around each node
			for v, node := range mt.nodes {
				total += node.potential
				for b := mt.blossoms[v].parent; b != none; b = mt.blossoms[b].parent {
					around[v] = append(around[v], b)
					if mt.blossoms[b].dual < 0 {
						t.Fatalf("%s, seed %d: blossom %d has a negative dual", shape.name, seed, b)
					}
					if mt.blossoms[b].base != v {
						total -= mt.blossoms[b].dual
					}
				}
				for u := range v {
					slack := 2*int64(m.At(nodes[u], nodes[v])) - mt.nodes[u].potential - node.potential
					for _, b := range around[v] {
						if slices.Contains(around[u], b) {
							slack += 2 * mt.blossoms[b].dual
						}
					}
					if slack < 0 {
						t.Fatalf("%s, seed %d: the duals overrun edge %d-%d", shape.name, seed, u, v)
					}
				}
			}
			if total != 2*int64(cost) {
				t.Errorf("%s, seed %d: duals total %d for a doubled cost of %d", shape.name, seed, total, 2*int64(cost))
			}
		}
	}
}

// A tree is least when no edge outside it could replace a dearer one on the path between its ends.
func TestSpanningTreeIsLeast(t *testing.T) {
	for _, shape := range metricShapes {
		m, nodes := shape.build(t, 30, 1)
		edges := new(spanningTree).span(m, nodes)
		for _, removed := range edges {
			var parts partition
			parts.reset(m.Len())
			for _, e := range edges {
				if e != removed {
					parts.join(parts.group[e.u], parts.group[e.v])
				}
			}
			for _, u := range parts.side(parts.group[0], true) {
				for _, v := range parts.side(parts.group[0], false) {
					if m.At(u, v) < m.At(removed.u, removed.v) {
						t.Fatalf("%s: %d-%d is cheaper than %v", shape.name, u, v, removed)
					}
				}
			}
		}
	}
}

func TestChristofidesIsWithinHalfOfOptimal(t *testing.T) {
	for _, shape := range metricShapes {
		for seed := range 4 {
			m, all := shape.build(t, 24, seed)
			builder := NewChristofides(m)
			solver := NewSolver(m)
			for size := range len(all) + 1 {
				nodes := all[:size]
				tour := builder.Tour(nodes)
				best := solver.Solve(nodes, nil, ampleWork)
				if !visitsExactly(tour, nodes) {
					t.Fatalf("%s: %v is not a tour of %v", shape.name, tour, nodes)
				}
				if cost := m.Length(tour); cost < best.Bound || cost > best.Bound+best.Bound/2 {
					t.Errorf("%s, seed %d, %d stops: costs %d; the optimum is %d", shape.name, seed, size, cost, best.Bound)
				}
			}
		}
	}
}

func BenchmarkChristofidesTour(b *testing.B) {
	for _, stops := range []int{15, 35, 100} {
		b.Run(fmt.Sprint(stops), func(b *testing.B) {
			m, nodes := metricShapes[0].build(b, 200, 0)
			builder := NewChristofides(m)
			for i := 0; b.Loop(); i++ {
				builder.Tour(nodes[i%100:][:stops])
			}
		})
	}
}
