package shapley

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/solve/tsp"
)

func TestExactMatchesTheDefinition(t *testing.T) {
	for _, f := range gametest.AllFamilies {
		for seed := range 21 {
			g := f.Game(t, 1+seed%7, seed)
			want := gametest.SharesByDefinition(g, func(nodes []int) tsp.Cost {
				best := g.Matrix().Length(nodes)
				gametest.EveryOrder(nodes, func(tour []int) { best = min(best, g.Matrix().Length(tour)) })
				return best
			})
			if math.IsNaN(want[0]) {
				want = game.EqualShares(g.Len())
			}
			r := gametest.Split(t, g, Exact, game.DefaultOptions())
			if !gametest.Agree(r.Shares, want) || r.Estimate || !r.Proven || r.Evaluations != 1<<g.Len()-1 {
				t.Errorf("%s, seed %d: got %+v, want %v", f.Name, seed, r, want)
			}
		}
	}
}

// exactValues are in the units of the legs, and not normalised.
func exactValues(t *testing.T, legs [][]float64) (values []float64, trip float64) {
	t.Helper()
	g := gametest.New(t, legs)
	costs := gametest.AllCosts(t, g)
	for _, value := range Values(costs) {
		values = append(values, g.Matrix().Real(value))
	}
	return values, g.Matrix().Real(float64(costs[len(costs)-1]))
}

func TestExactKeepsShapleysAxioms(t *testing.T) {
	const stops = 12
	for _, f := range gametest.AllFamilies {
		for seed := range 3 {
			legs := f.Legs(stops, seed)
			values, trip := exactValues(t, legs)
			total := 0.0
			for _, value := range values {
				total += value
			}
			if math.Abs(total-trip) > 1e-12*trip {
				t.Errorf("%s: the values add up to %v, the trip costs %v", f.Name, total, trip)
			}

			shuffle := func(node int) int { return node * 5 % (stops + 1) }
			shuffled, _ := exactValues(t, gametest.Renumbered(legs, stops+1, shuffle))
			for i, value := range shuffled {
				if want := values[shuffle(i+1)-1]; value != want {
					t.Errorf("%s: renumbering moves a value from %v to %v", f.Name, want, value)
				}
			}

			// One more stop is added where the first one is.
			copyFirst := func(node int) int {
				if node == stops+1 {
					return 1
				}
				return node
			}
			twinned, _ := exactValues(t, gametest.Renumbered(legs, stops+2, copyFirst))
			if twinned[0] != twinned[stops] {
				t.Errorf("%s: symmetric stops get %v and %v", f.Name, twinned[0], twinned[stops])
			}
		}
	}
}

// The paper's Proposition 1: a fixed cost of visiting a stop falls on that stop alone.
func TestExactPutsAStopsOwnCostOnIt(t *testing.T) {
	for seed, f := range gametest.AllFamilies {
		legs := f.Legs(11, seed)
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
			t.Errorf("%s: got %v, want %v", f.Name, got, want)
		}
	}
}

func TestExactKeepsWithinItsMemory(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(18, 1))
	opts := game.DefaultOptions()
	needed := tsp.SubsetsBytes(18, 1)
	_, err := Exact(t.Context(), g, opts, game.Resources{Memory: game.NewMemory(needed - 1)})
	if err == nil || !strings.Contains(err.Error(), "18 stops needs 2.0") {
		t.Errorf("a byte short: %v", err)
	}
	// There is no room for a second thread.
	got := gametest.SplitWith(t, g, Exact, opts, game.Resources{Memory: game.NewMemory(needed), Threads: 2})
	want := gametest.SplitWith(t, g, Exact, opts, game.Resources{Threads: 2})
	if !reflect.DeepEqual(got, want) {
		t.Errorf("on a tight budget %+v, otherwise %+v", got, want)
	}
}

func TestExactWaitsItsTurnForMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		res := game.Resources{Memory: game.NewMemory(tsp.SubsetsBytes(8, 1))}
		_, release, err := gametest.New(t, gametest.Scattered(8, 1)).AllCosts(t.Context(), res)
		if err != nil {
			t.Fatal(err)
		}
		cancellable, cancel := context.WithCancel(t.Context())
		done := make(chan error, 2)
		for _, ctx := range []context.Context{cancellable, t.Context()} {
			g := gametest.New(t, gametest.Scattered(8, 2))
			go func() {
				_, err := Exact(ctx, g, game.DefaultOptions(), res)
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
