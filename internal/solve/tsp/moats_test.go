package tsp

import (
	"math"
	"slices"
	"testing"
)

// Feasible moats and a feasible fractional tour of the same total prove each other optimal.
func TestMoatsAreAnOptimalNestedPacking(t *testing.T) {
	sizes := []int{1, 2, 3, 5, 8, 12, 35, 70}
	if testing.Short() {
		sizes = sizes[:6]
	}
	for _, shape := range allShapes {
		t.Run(shape.name, func(t *testing.T) {
			for _, stops := range sizes {
				for seed := range 3 {
					m, nodes := shape.build(t, stops, seed)
					m = m.Symmetrised()
					moats, err := Moats(t.Context(), m)
					if err != nil {
						t.Fatal(err)
					}
					// Widths are rounded to a sixteenth of a unit, and a trip is up to 2^30 units.
					rounding := float64(stops) / 4
					total := checkPacking(t, m, moats, rounding)
					if primal := checkedPrimal(t, m); math.Abs(total-primal) > rounding {
						t.Errorf("%d stops, seed %d: moats total %v, the primal optimum %v", stops, seed, total, primal)
					}
					if tour := NewSolver(m).Solve(nodes, nil, 20_000_000); total > float64(tour.Cost)+rounding {
						t.Errorf("%d stops, seed %d: moats total %v, more than a tour of %d", stops, seed, total, tour.Cost)
					}
				}
			}
		})
	}
}

// checkPacking returns twice the total width of moats that are nested and fit between the nodes.
func checkPacking(t *testing.T, m *Matrix, moats []Moat, rounding float64) (total float64) {
	t.Helper()
	crossed := make([]float64, m.n*m.n)
	for i, a := range moats {
		if a.Width <= 0 || len(a.Nodes) == 0 || slices.Contains(a.Nodes, 0) {
			t.Fatalf("%v is no moat", a)
		}
		for _, b := range moats[:i] {
			onlyA := len(without(a.Nodes, b.Nodes))
			onlyB := len(without(b.Nodes, a.Nodes))
			if onlyA > 0 && onlyA < len(a.Nodes) && onlyB > 0 {
				t.Fatalf("%v crosses %v", a, b)
			}
		}
		for _, u := range a.Nodes {
			for _, v := range complement(m.n, a.Nodes) {
				crossed[min(u, v)*m.n+max(u, v)] += a.Width
			}
		}
		total += 2 * a.Width
	}
	for i, width := range crossed {
		if width > float64(m.legs[i])+rounding {
			t.Fatalf("leg %d-%d of %d crosses moats of %v", i/m.n, i%m.n, m.legs[i], width)
		}
	}
	return total
}

// checkedPrimal returns the cost of the relaxation's solution, having pushed a flow of 2 through it to every stop.
func checkedPrimal(t *testing.T, m *Matrix) (total float64) {
	t.Helper()
	h, err := solveHeldKarp(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range h.support() {
		total += f.x * float64(m.At(f.u, f.v))
	}
	for stop := 1; stop < m.n; stop++ {
		if got := maxFlow(m.n, h.support(), stop); got < 2-1e-6 {
			t.Fatalf("a cut of %v parts stop %d from the depot", got, stop)
		}
	}
	return total
}

// maxFlow is Ford and Fulkerson's, from the depot.
func maxFlow(n int, flows []flow, sink int) (total float64) {
	residual := make([]float64, n*n)
	for _, f := range flows {
		residual[f.u*n+f.v] = f.x
		residual[f.v*n+f.u] = f.x
	}
	seen := make([]bool, n)
	var push func(at int, most float64) float64
	push = func(at int, most float64) float64 {
		seen[at] = true
		if at == sink {
			return most
		}
		for to := range n {
			if !seen[to] && residual[at*n+to] > 1e-10 {
				if x := push(to, min(most, residual[at*n+to])); x > 0 {
					residual[at*n+to] -= x
					residual[to*n+at] += x
					return x
				}
			}
		}
		return 0
	}
	for {
		clear(seen)
		pushed := push(0, 2)
		if pushed == 0 {
			return total
		}
		total += pushed
	}
}

func TestUncrossingFollowsThePaper(t *testing.T) {
	moats := packing{{[]int{1, 2}, 5}, {[]int{2, 3}, 3}, {[]int{1}, 1}}
	for moats.uncross() {
		// Go on until no two cross.
	}
	want := packing{{[]int{1, 2}, 2}, {[]int{1}, 4}, {[]int{3}, 3}}
	if !slices.EqualFunc(moats, want, func(a, b Moat) bool { return a.Width == b.Width && slices.Equal(a.Nodes, b.Nodes) }) {
		t.Errorf("got %v, want %v", moats, want)
	}
}
