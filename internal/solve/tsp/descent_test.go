package tsp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDescentReturnsARealTourAndNoWorseOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, shape := range allShapes {
		m, nodes := shape.build(t, 200, 1)
		descent := NewDescent(m).Fork()
		for _, size := range []int{200, 1, 2, 3, 4, 9, 30, 120} {
			rng.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
			start := Tour(nodes[:size])
			one := slices.Clone(start)
			other := slices.Sorted(slices.Values(start))
			sorted := slices.Clone(other)
			cost := descent.Improve(one, other)
			cheapest := min(m.Length(one), m.Length(other))
			if cost != cheapest || m.Length(one) > m.Length(start) || !visitsExactly(one, sorted) {
				t.Fatalf("%s: %v became %v at a cost of %d", shape.name, start, one, cost)
			}

			var marked Mask
			for _, node := range start {
				marked[node] = -1
			}
			if got := descent.Skipping(slices.Concat(nodes[size:], start), &marked); got != m.Length(start) {
				t.Errorf("%s: skipping gives %d, want %d", shape.name, got, m.Length(start))
			}
		}
	}
}

func TestDescentComesCloseToTheOptimum(t *testing.T) {
	const seeds = 20
	for _, shape := range allShapes {
		if !slices.Contains([]string{"uniform", "far-rounded", "open", "other-depot", "roads"}, shape.name) {
			continue
		}
		excess := 0.0
		for seed := range seeds {
			m, nodes := shape.build(t, 15, seed)
			optimum := NewSolver(m).Solve(nodes, nil, ampleWork).Cost
			found := NewDescent(m).Improve(nodes)
			excess += (float64(found)/float64(optimum) - 1) / seeds
		}
		if excess > 0.03 {
			t.Errorf("%s: from a random tour it ends %.1f%% above the optimum", shape.name, 100*excess)
		}
	}
}
