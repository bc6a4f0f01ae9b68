package alloc

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"fairmile/internal/solve/tsp"
)

// everyOrder calls visit with each permutation of nodes[fixed:].
func everyOrder(nodes []int, fixed int, visit func([]int)) {
	if fixed == len(nodes) {
		visit(nodes)
	}
	for i := fixed; i < len(nodes); i++ {
		nodes[fixed], nodes[i] = nodes[i], nodes[fixed]
		everyOrder(nodes, fixed+1, visit)
		nodes[fixed], nodes[i] = nodes[i], nodes[fixed]
	}
}

// sharesByDefinition averages each stop's marginal cost over every order of joining.
func sharesByDefinition(g *Game, cost func(nodes []int) tsp.Cost) []float64 {
	costs := make([]float64, 1<<g.Len())
	for mask := range costs {
		costs[mask] = float64(cost(stopSet{uint64(mask)}.appendNodes(nil)))
	}
	shares := make([]float64, g.Len())
	total := 0.0
	everyOrder(g.allNodes(), 0, func(order []int) {
		joined := 0
		for _, node := range order {
			shares[node-1] += costs[joined|1<<(node-1)] - costs[joined]
			joined |= 1 << (node - 1)
		}
		total += costs[joined]
	})
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func TestExactAndFixedOrderMatchTheDefinition(t *testing.T) {
	for _, f := range allFamilies {
		for seed := range 21 {
			g := f.game(t, 1+seed%7, seed)
			want := sharesByDefinition(g, func(nodes []int) tsp.Cost {
				best := g.matrix.Length(nodes)
				everyOrder(nodes, 0, func(tour []int) { best = min(best, g.matrix.Length(tour)) })
				return best
			})
			if math.IsNaN(want[0]) {
				want = evenShares(g.Len())
			}
			r := split(t, g, Exact, DefaultOptions())
			if !sharesAgree(r.Shares, want) || r.Estimate || !r.Proven || r.Evaluations != 1<<g.Len()-1 {
				t.Errorf("%s, seed %d: exact gives %+v, want %v", f.name, seed, r, want)
			}

			want = sharesByDefinition(g, func(nodes []int) tsp.Cost {
				slices.SortFunc(nodes, func(a, b int) int { return slices.Index(r.Order, a-1) - slices.Index(r.Order, b-1) })
				return g.matrix.Length(nodes)
			})
			if got := split(t, g, FixedOrder, DefaultOptions()).Shares; r.Bound > 0 && !sharesAgree(got, want) {
				t.Errorf("%s, seed %d: fixed-order gives %v, want %v", f.name, seed, got, want)
			}
		}
	}
}

// exactValues are in the units of the legs, and not normalised.
func exactValues(t *testing.T, legs [][]float64) (values []float64, trip float64) {
	t.Helper()
	g := gameOn(t, legs)
	costs, release, err := g.allCosts(t.Context(), Resources{})
	if err != nil {
		t.Fatal(err)
	}
	defer release()
	for _, value := range shapleyValues(costs) {
		values = append(values, g.matrix.Real(value))
	}
	return values, g.matrix.Real(float64(costs[len(costs)-1]))
}

// renumbered gives node i the legs of node from(i).
func renumbered(legs [][]float64, nodes int, from func(int) int) [][]float64 {
	moved := make([][]float64, nodes)
	for i := range moved {
		for j := range nodes {
			moved[i] = append(moved[i], legs[from(i)][from(j)])
		}
	}
	return moved
}

func TestExactKeepsShapleysAxioms(t *testing.T) {
	const stops = 12
	for _, f := range allFamilies {
		for seed := range 3 {
			legs := f.legs(stops, seed)
			values, trip := exactValues(t, legs)
			total := 0.0
			for _, value := range values {
				total += value
			}
			if math.Abs(total-trip) > 1e-12*trip {
				t.Errorf("%s: the values add up to %v, the trip costs %v", f.name, total, trip)
			}

			shuffle := func(node int) int { return node * 5 % (stops + 1) }
			shuffled, _ := exactValues(t, renumbered(legs, stops+1, shuffle))
			for i, value := range shuffled {
				if want := values[shuffle(i+1)-1]; value != want {
					t.Errorf("%s: renumbering moves a value from %v to %v", f.name, want, value)
				}
			}

			twinned, _ := exactValues(t, renumbered(legs, stops+2, func(node int) int { return node - node/(stops+1)*stops }))
			if twinned[0] != twinned[stops] {
				t.Errorf("%s: symmetric stops get %v and %v", f.name, twinned[0], twinned[stops])
			}
		}
	}
}

// The paper's Proposition 1: a fixed cost of visiting a stop falls on that stop alone.
func TestExactPutsAStopsOwnCostOnIt(t *testing.T) {
	for seed, f := range allFamilies {
		legs := f.legs(11, seed)
		want, trip := exactValues(t, legs)
		for stop := range want {
			fee := trip * float64(stop%3) / 10
			want[stop] += fee
			for _, row := range legs {
				row[stop+1] += fee
			}
		}
		got, _ := exactValues(t, legs)
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6*trip }) {
			t.Errorf("%s: got %v, want %v", f.name, got, want)
		}
	}
}

func TestAFreeTripIsSplitEqually(t *testing.T) {
	const stops = 13
	oneFreeTour := nonMetric.legs(stops, 1)
	for i := range oneFreeTour {
		oneFreeTour[i][(i+1)%(stops+1)] = 0
	}
	for _, legs := range [][][]float64{legsBetween(make([]place, stops+1)...), oneFreeTour} {
		for _, m := range []Method{Exact, Sampled, FixedOrder} {
			if r := split(t, gameOn(t, legs), m, DefaultOptions()); !slices.Equal(r.Shares, evenShares(stops)) || !hasNote(r, "split equally") {
				t.Errorf("%s: %+v", m, r)
			}
		}
	}
}

func TestExactKeepsWithinItsMemory(t *testing.T) {
	g := gameOn(t, scatteredLegs(18, 1))
	opts := DefaultOptions()
	needed := tsp.SubsetsBytes(18, 1)
	_, err := g.Allocate(t.Context(), Exact, opts, Resources{Memory: NewMemory(needed - 1)})
	if err == nil || !strings.Contains(err.Error(), "18 stops needs 2.0") {
		t.Errorf("a byte short: %v", err)
	}
	// There is no room for a second thread.
	got := splitWith(t, g, Exact, opts, Resources{Memory: NewMemory(needed), Threads: 2})
	if want := splitWith(t, g, Exact, opts, Resources{Threads: 2}); !reflect.DeepEqual(got, want) {
		t.Errorf("on a tight budget %+v, otherwise %+v", got, want)
	}
}

func TestExactWaitsItsTurnForMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		res := Resources{Memory: NewMemory(tsp.SubsetsBytes(8, 1))}
		_, release, err := gameOn(t, scatteredLegs(8, 1)).allCosts(t.Context(), res)
		if err != nil {
			t.Fatal(err)
		}
		impatient, cancel := context.WithCancel(t.Context())
		done := make(chan error, 2)
		for _, ctx := range []context.Context{impatient, t.Context()} {
			g := gameOn(t, scatteredLegs(8, 2))
			go func() {
				_, err := g.exact(ctx, res)
				done <- err
			}()
		}
		synctest.Wait()
		if len(done) > 0 {
			t.Fatal("a second table didn't wait for the first")
		}
		cancel()
		if !errors.Is(<-done, context.Canceled) {
			t.Error("the wait wasn't cancelled")
		}
		release()
		if <-done != nil {
			t.Error("the freed memory wasn't used")
		}
	})
}
