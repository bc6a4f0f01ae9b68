package tsp

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"testing"
)

const ampleWork = 10_000_000_000

// cheapestByEnumeration tries every order of the nodes.
func cheapestByEnumeration(m *Matrix, tour Tour, fixed int) Cost {
	cheapest := m.Length(tour)
	for i := fixed; i < len(tour); i++ {
		tour[fixed], tour[i] = tour[i], tour[fixed]
		cheapest = min(cheapest, cheapestByEnumeration(m, tour, fixed+1))
		tour[fixed], tour[i] = tour[i], tour[fixed]
	}
	return cheapest
}

// cheapestByTable reads the subset table, which shares no code with the solver.
func cheapestByTable(tb testing.TB, m *Matrix) Cost {
	tb.Helper()
	table, err := NewSubsets(tb.Context(), m, 1)
	if err != nil {
		tb.Fatal(err)
	}
	defer table.Release()
	return table.Costs()[len(table.Costs())-1]
}

// visitsExactly reports whether a tour has each of some sorted nodes once, and no other.
func visitsExactly(tour Tour, nodes []int) bool {
	return slices.Equal(slices.Sorted(slices.Values(tour)), nodes)
}

func checkSolution(t *testing.T, m *Matrix, nodes []int, got Solution, optimum Cost) {
	t.Helper()
	if !visitsExactly(got.Tour, nodes) || got.Cost != m.Length(got.Tour) {
		t.Fatalf("%+v is not a tour of %v with that cost", got, nodes)
	}
	if got.Bound > optimum || got.Cost < optimum || got.Proven != (got.Bound == got.Cost) {
		t.Fatalf("%+v contradicts the optimum %d", got, optimum)
	}
}

func TestSolveMatchesBruteForce(t *testing.T) {
	seeds := 12
	if testing.Short() {
		seeds = 1
	}
	for _, shape := range allShapes {
		t.Run(shape.name, func(t *testing.T) {
			for stops := range 20 {
				for seed := range seeds {
					m, nodes := shape.build(t, stops, seed)
					var optimum Cost
					if stops <= 7 {
						optimum = cheapestByEnumeration(m, nodes, 0)
					} else {
						optimum = cheapestByTable(t, m)
					}
					got := NewSolver(m).Solve(nodes, nil, ampleWork)
					checkSolution(t, m, nodes, got, optimum)
					if !got.Proven {
						t.Fatalf("%d stops, seed %d: unproven: %+v", stops, seed, got)
					}
				}
			}
		})
	}
}

// Renumbering the nodes sends the search down other branches, so a cut or a
// bound that wrongly excluded the optimum would show as two proofs that disagree.
func TestProofsAgreeAfterRenumbering(t *testing.T) {
	stops := 45
	seeds := 8
	if testing.Short() {
		stops = 25
		seeds = 1
	}
	for _, shape := range allShapes {
		for seed := range seeds {
			m, nodes := shape.build(t, stops, seed)
			other := func(i int) int { return i * 7 % (stops + 1) }
			legs := legTable(stops+1, func(i, j int) float64 { return m.Real(float64(m.At(other(i), other(j)))) })
			renumbered, err := NewMatrix(legs)
			if err != nil {
				t.Fatal(err)
			}
			a := NewSolver(m).Solve(nodes, nil, ampleWork)
			b := NewSolver(renumbered).Solve(nodes, nil, ampleWork)
			if !a.Proven || !b.Proven || a.Cost != b.Cost {
				t.Errorf("%s, seed %d: %+v and %+v", shape.name, seed, a, b)
			}
		}
	}
}

func TestSolveIsSoundWheneverWorkRunsOut(t *testing.T) {
	for _, shape := range allShapes {
		m, nodes := shape.build(t, 30, 1)
		solver := NewSolver(m)
		full := solver.Solve(nodes, nil, ampleWork)
		for tenths := range int64(10) {
			got := solver.Solve(nodes, nil, full.Work*tenths/10)
			checkSolution(t, m, nodes, got, full.Cost)
			if tenths == 0 && got.Proven && got.Cost > 0 {
				t.Errorf("%s: proven with no work", shape.name)
			}
		}
	}
}

func TestSolveIgnoresWhatTheSolverDidBefore(t *testing.T) {
	for _, shape := range allShapes {
		m, nodes := shape.build(t, 40, 2)
		used := NewSolver(m)
		for _, subset := range [][]int{nodes, nodes[3:12], nodes[10:], nodes[:4], nodes[:33]} {
			backwards := slices.Clone(subset)
			slices.Reverse(backwards)
			got := used.Solve(backwards, nodes, ampleWork)
			want := NewSolver(m).Solve(subset, nodes, ampleWork)
			if !reflect.DeepEqual(got, want) {
				t.Errorf("%s: a used solver gives %+v, a new one %+v", shape.name, got, want)
			}
		}
	}
}

func TestSolveContextGivesUpWhenCancelled(t *testing.T) {
	m, nodes := metricShapes[0].build(t, 200, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got := NewSolver(m).SolveContext(ctx, nodes, nil, ampleWork)
	idle := NewSolver(m).Solve(nodes, nil, 0)
	if got.Proven || got.Work != idle.Work {
		t.Errorf("proven %v after %d steps; a solve with no work takes %d", got.Proven, got.Work, idle.Work)
	}
}

// Two triangles of half flows, joined by three whole paths, break no subtour
// constraint. Shrinking the longer paths makes teeth of three nodes.
func TestCombsCutTheFlowsAndNoTour(t *testing.T) {
	for _, paths := range [][][]int{{{0, 3}, {1, 4}, {2, 5}}, {{0, 6, 3}, {1, 7, 4}, {2, 8, 5}}} {
		n := 3 * len(paths[0])
		var flows []flow
		for i, path := range paths {
			flows = append(flows, flow{edge{i, (i + 1) % 3}, 0.5}, flow{edge{3 + i, 3 + (i+1)%3}, 0.5})
			for k := range len(path) - 1 {
				flows = append(flows, flow{edge{path[k], path[k+1]}, 1})
			}
		}
		var finder combFinder
		finder.start(n, flows)
		finder.shrink(&workMeter{})
		combs := finder.findWithEdgesAsTeeth(&workMeter{})
		if len(combs) == 0 || len(finder.groups) != 6 {
			t.Fatalf("%d nodes: %d combs among %d groups", n, len(combs), len(finder.groups))
		}
		for _, c := range combs {
			used := 0.0
			for _, f := range flows {
				used += f.x * float64(c.coefficient(f.edge))
			}
			// The tour that uses the comb most is the cheapest when its edges are discounted.
			m, err := NewMatrix(legTable(n, func(i, j int) float64 { return float64(4 - c.coefficient(edge{i, j})) }))
			if err != nil {
				t.Fatal(err)
			}
			most := float64(4*n) - m.Real(float64(cheapestByTable(t, m)))
			if used <= float64(c.limit) || most != float64(c.limit) {
				t.Errorf("comb %v has limit %d; the flows use %v and a tour %v", c.sets, c.limit, used, most)
			}
		}
	}
}

// BenchmarkSolve proves a fresh instance each time. The subset table is the baseline.
func BenchmarkSolve(b *testing.B) {
	for _, stops := range []int{20, 35, 100} {
		for _, shape := range allShapes {
			b.Run(fmt.Sprintf("%d/%s", stops, shape.name), func(b *testing.B) {
				var solver Solver
				var work, proven float64
				for seed := range b.N {
					b.StopTimer()
					m, nodes := shape.build(b, stops, seed)
					solver.matrix = m
					b.StartTimer()
					got := solver.Solve(nodes, nil, ampleWork)
					work += float64(got.Work)
					if got.Proven {
						proven++
					}
				}
				b.ReportMetric(work/float64(b.N), "steps/op")
				b.ReportMetric(100*proven/float64(b.N), "%proven")
			})
		}
	}
	b.Run("20/uniform-by-table", func(b *testing.B) {
		m, _ := metricShapes[0].build(b, 20, 0)
		for b.Loop() {
			cheapestByTable(b, m)
		}
	})
}
