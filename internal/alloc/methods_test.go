package alloc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

type place struct{ x, y float64 }

// legsBetween measures straight lines. The first place is the depot.
func legsBetween(places ...place) [][]float64 {
	legs := make([][]float64, len(places))
	for i, a := range places {
		for _, b := range places {
			legs[i] = append(legs[i], math.Hypot(a.x-b.x, a.y-b.y))
		}
	}
	return legs
}

func scatteredLegs(stops, seed int) [][]float64 {
	rng := rand.New(rand.NewPCG(uint64(seed), uint64(stops)))
	places := make([]place, stops+1)
	for i := range places {
		places[i] = place{1000 * rng.Float64(), 1000 * rng.Float64()}
	}
	return legsBetween(places...)
}

// oneWay makes each leg to a later node dearer than the way back.
func oneWay(legs [][]float64) [][]float64 {
	for i := range legs {
		for j := i + 1; j < len(legs); j++ {
			legs[i][j] *= 1.25
		}
	}
	return legs
}

func openEnded(legs [][]float64) [][]float64 {
	for i := range legs {
		legs[i][0] = 0
	}
	return legs
}

// gameOn gives stop i the quantity i+1.
func gameOn(tb testing.TB, legs [][]float64) *Game {
	tb.Helper()
	stops := make([]Stop, len(legs)-1)
	for i := range stops {
		stops[i] = Stop{fmt.Sprintf("%03d", i), float64(i + 1)}
	}
	g, err := NewGame(stops, legs)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func withSamples(samples int) Options {
	opts := DefaultOptions()
	opts.Samples = samples
	return opts
}

func split(tb testing.TB, g *Game, m Method, opts Options) Result {
	tb.Helper()
	r, err := g.Allocate(tb.Context(), m, opts, Resources{})
	if err != nil {
		tb.Fatalf("%s: %v", m, err)
	}
	return r
}

func sharesAgree(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 })
}

func hasNote(r Result, words string) bool { return strings.Contains(strings.Join(r.Notes, " "), words) }

func TestEveryMethodSplitsAwkwardRoutes(t *testing.T) {
	routes := map[string][][]float64{
		"one stop":      legsBetween(place{0, 0}, place{3, 4}),
		"two stops":     legsBetween(place{0, 0}, place{3, 4}, place{-1, 0}),
		"at the depot":  legsBetween(place{0, 0}, place{0, 0}, place{5, 0}, place{0, 5}),
		"duplicates":    legsBetween(place{0, 0}, place{3, 4}, place{3, 4}, place{9, 1}, place{9, 1}),
		"collinear":     legsBetween(place{0, 0}, place{1, 0}, place{2, 0}, place{-3, 0}, place{7, 0}),
		"ties":          legsBetween(place{0, 0}, place{1, 0}, place{0, 1}, place{-1, 0}, place{0, -1}),
		"all one place": legsBetween(make([]place, 10)...),
		"not metric":    {{0, 1, 100}, {1, 0, 1}, {100, 1, 0}},
		"open":          openEnded(scatteredLegs(9, 1)),
		"directed":      oneWay(scatteredLegs(9, 1)),
	}
	for name, legs := range routes {
		g := gameOn(t, legs)
		order, _, err := g.Optimal(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range Methods() {
			for _, samples := range []int{1, 50} {
				r := split(t, g, m, withSamples(samples))
				total := 0.0
				for i, share := range r.Shares {
					total += share
					if r.Low[i] > share || r.High[i] < share || !r.Estimate && r.Low[i] != r.High[i] {
						t.Errorf("%s, %s: share %v has the interval [%v, %v]", name, m, share, r.Low[i], r.High[i])
					}
				}
				if sound := math.Abs(total-1) < 1e-9 && r.Reached < math.Inf(1); !sound || !r.Proven || !slices.Equal(r.Order, order) {
					t.Errorf("%s, %s: %+v", name, m, r)
				}
			}
		}
	}
}

func TestResultsIgnoreThreadsAndWhatRanBefore(t *testing.T) {
	legs := oneWay(scatteredLegs(10, 3))
	opts := withSamples(70)
	used := gameOn(t, legs)
	for _, m := range slices.Concat(Methods(), Methods()) {
		got, err := used.Allocate(t.Context(), m, opts, Resources{Threads: 3})
		if want := split(t, gameOn(t, legs), m, opts); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: a used game gives %+v, %v; a new one %+v", m, got, err, want)
		}
		// Nor may a caller's changes reach the game's memory.
		clear(got.Shares)
		clear(got.Order)
	}
}

func TestCancellationLeavesNoTrace(t *testing.T) {
	legs := scatteredLegs(12, 1)
	opts := withSamples(20)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := gameOn(t, legs).Optimal(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Optimal: %v", err)
	}
	for _, m := range []Method{Moat, Christofides, Shortcut, Reroute, ApproShapley, SubsetShapley} {
		g := gameOn(t, legs)
		if _, err := g.dispatch(ctx, m, opts, Resources{Threads: 2}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", m, err)
		}
		if got, want := split(t, g, m, opts), split(t, gameOn(t, legs), m, opts); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: after cancellation %+v, otherwise %+v", m, got, want)
		}
	}
}

func TestRecallTakesOnlyAResultThatFits(t *testing.T) {
	legs := scatteredLegs(12, 2)
	opts := DefaultOptions()
	first := gameOn(t, legs)
	stored := split(t, first, Equal, opts)
	g := gameOn(t, legs)
	g.Recall(stored)
	if !reflect.DeepEqual(g.optimal, first.optimal) {
		t.Errorf("recalled %+v, not %+v", g.optimal, first.optimal)
	}
	for name, other := range map[string][][]float64{"fewer stops": scatteredLegs(11, 2), "other legs": scatteredLegs(12, 3)} {
		g := gameOn(t, other)
		g.Recall(stored)
		if g.optimal != nil {
			t.Errorf("recalled a tour into a game with %s", name)
		}
	}
}

func TestAnUnprovenTourIsDeclaredByEveryMethod(t *testing.T) {
	g := gameOn(t, scatteredLegs(6, 1))
	stored := split(t, g, Equal, DefaultOptions())
	stored.Proven = false
	stored.Bound = stored.Bound * 0.75
	g.Recall(stored)
	for _, m := range Proxies() {
		if r := split(t, g, m, withSamples(10)); r.Proven || !hasNote(r, "not proven optimal: one up to 25% cheaper") {
			t.Errorf("%s: %+v", m, r)
		}
	}
}

func TestCheckRefuses(t *testing.T) {
	small := gameOn(t, scatteredLegs(3, 1))
	large := gameOn(t, scatteredLegs(MaxExactStops+1, 1))
	empty := gameOn(t, scatteredLegs(1, 1))
	negative := gameOn(t, scatteredLegs(2, 1))
	empty.stops[0].Quantity = 0
	negative.stops[1].Quantity = -2
	keep := func(*Options) {}
	for _, c := range []struct {
		game   *Game
		method Method
		change func(*Options)
		want   string
	}{
		{large, Exact, keep, "26 stops are more than the 25"},
		{small, "fair", keep, `"fair" is not a method`},
		{empty, Quantity, keep, "needs quantities"},
		{negative, QuantityDistance, keep, `stop "001" has quantity -2`},
		{small, Sampled, func(o *Options) { o.Tolerance = math.NaN() }, "tolerance NaN"},
		{small, Sampled, func(o *Options) { o.Tolerance = 1 }, "0.01 means 1%"},
		{small, Christofides, func(o *Options) { o.Samples = 0 }, "samples 0"},
		{small, Auto, func(o *Options) { o.ExactLimit = 26 }, "exact limit 26"},
		{small, Blend, func(o *Options) { o.BlendWeight = 60 }, "blend weight 60"},
	} {
		opts := DefaultOptions()
		c.change(&opts)
		if _, err := c.game.Allocate(t.Context(), c.method, opts, Resources{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestMoreThanMaxStopsAreRefused(t *testing.T) {
	if _, err := NewGame(make([]Stop, MaxStops+1), nil); err == nil || !strings.Contains(err.Error(), "201 stops are more than the 200") {
		t.Errorf("got %v", err)
	}
}
