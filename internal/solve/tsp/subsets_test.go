package tsp

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func subsetCosts(t *testing.T, m *Matrix, threads int, sweep sweepFunc) []Cost {
	t.Helper()
	table, err := newSubsets(t.Context(), m, threads, sweep)
	if err != nil {
		t.Fatal(err)
	}
	defer table.Release()
	return slices.Clone(table.Costs())
}

func TestSubsetsMatchEnumeration(t *testing.T) {
	for _, shape := range allShapes {
		for _, stops := range []int{8, 1, 2, 3, 4, 5, 7} {
			m, nodes := shape.build(t, stops, stops)
			fast := subsetCosts(t, m, 1, fastestSweep())
			plain := subsetCosts(t, m, 1, sweepPlain)
			for set := range 1 << stops {
				tour := slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { return set>>(node-1)&1 == 0 })
				if want := cheapestByEnumeration(m, tour, 0); fast[set] != want || plain[set] != want {
					t.Fatalf("%s: %v cost %d, and %d in plain Go; want %d", shape.name, tour, fast[set], plain[set], want)
				}
			}
		}
	}
}

func TestSubsetsIgnoreKernelAndThreads(t *testing.T) {
	stops := 20
	shapes := allShapes[len(allShapes)-2:]
	if testing.Short() {
		stops = 18
		shapes = shapes[:1]
	}
	for _, shape := range shapes {
		m, nodes := shape.build(t, stops, 1)
		want := subsetCosts(t, m, 2, sweepPlain)
		if proof := NewSolver(m).Solve(nodes, nil, ampleWork); want[len(want)-1] != proof.Cost {
			t.Errorf("%s: the table's full tour costs %d, the solver's %d", shape.name, want[len(want)-1], proof.Cost)
		}
		for _, threads := range []int{0, 1, 2, 3, 4, 64} {
			if !slices.Equal(subsetCosts(t, m, threads, fastestSweep()), want) {
				t.Errorf("%s: %d threads disagree with plain Go", shape.name, threads)
			}
		}
	}
}

func TestSubsetsStopWhenCancelled(t *testing.T) {
	m, _ := metricShapes[0].build(t, 20, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sweeps := make(chan struct{}, 1<<20/lanes/chunkSets)
	_, err := newSubsets(ctx, m, 4, func([]vector, *laneLegs, *ringSet, int, int) {
		sweeps <- struct{}{}
		cancel()
	})
	if !errors.Is(err, context.Canceled) || len(sweeps) != 1 {
		t.Errorf("got %v after %d chunks; want cancellation after one", err, len(sweeps))
	}
}

func TestSubsetsRefuseTooManyStops(t *testing.T) {
	m, _ := metricShapes[0].build(t, MaxSubsetStops+1, 1)
	if _, err := NewSubsets(t.Context(), m, 1); err == nil {
		t.Error("no error")
	}
}
