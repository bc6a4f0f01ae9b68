package alloc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
)

func gameOn(tb testing.TB, legs [][]float64) *Game {
	tb.Helper()
	return &Game{gametest.New(tb, legs)}
}

func split(tb testing.TB, g *Game, m Method, opts Options) Result {
	tb.Helper()
	r, err := g.Allocate(tb.Context(), m, opts, Resources{})
	if err != nil {
		tb.Fatalf("%s: %v", m, err)
	}
	return r
}

// checkShares fails unless the shares add up and each lies in its interval.
func checkShares(t *testing.T, name string, r Result) {
	t.Helper()
	total := 0.0
	for i, share := range r.Shares {
		total += share
		outside := r.Low[i] > share || r.High[i] < share
		needlesslyWide := !r.Estimate && r.Low[i] != r.High[i]
		if outside || needlesslyWide {
			t.Errorf("%s, %s: share %v has the interval [%v, %v]", name, r.Method, share, r.Low[i], r.High[i])
		}
	}
	// NaN fails both of these.
	addsUp := math.Abs(total-1) < 1e-9
	finite := r.Reached < math.Inf(1)
	if !addsUp || !finite {
		t.Errorf("%s: %+v", name, r)
	}
}

func TestEveryMethodSplitsAwkwardRoutes(t *testing.T) {
	at := gametest.At
	routes := map[string][][]float64{
		"one stop":      gametest.Between(at(0, 0), at(3, 4)),
		"two stops":     gametest.Between(at(0, 0), at(3, 4), at(-1, 0)),
		"at the depot":  gametest.Between(at(0, 0), at(0, 0), at(5, 0), at(0, 5)),
		"duplicates":    gametest.Between(at(0, 0), at(3, 4), at(3, 4), at(9, 1), at(9, 1)),
		"collinear":     gametest.Between(at(0, 0), at(1, 0), at(2, 0), at(-3, 0), at(7, 0)),
		"ties":          gametest.Between(at(0, 0), at(1, 0), at(0, 1), at(-1, 0), at(0, -1)),
		"all one place": gametest.AllInOnePlace(9),
		"not metric":    {{0, 1, 100}, {1, 0, 1}, {100, 1, 0}},
		"open":          gametest.OpenEnded(gametest.Scattered(9, 1)),
		"directed":      gametest.OneWay(gametest.Scattered(9, 1)),
	}
	for name, legs := range routes {
		g := gameOn(t, legs)
		order, _, err := g.Optimal(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range Methods() {
			for _, samples := range []int{1, 50} {
				r := split(t, g, m, gametest.WithSamples(samples))
				checkShares(t, name, r)
				if !r.Proven || !slices.Equal(r.Order, order) {
					t.Errorf("%s, %s: %+v", name, m, r)
				}
			}
		}
	}
}

func TestResultsIgnoreThreadsAndWhatRanBefore(t *testing.T) {
	legs := gametest.OneWay(gametest.Scattered(10, 3))
	opts := gametest.WithSamples(70)
	used := gameOn(t, legs)
	for _, m := range slices.Concat(Methods(), Methods()) {
		got, err := used.Allocate(t.Context(), m, opts, Resources{Threads: 3})
		want := split(t, gameOn(t, legs), m, opts)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: a used game gives %+v, %v; a new one %+v", m, got, err, want)
		}
		// Nor may a caller's changes reach the game's memory.
		clear(got.Shares)
		clear(got.Order)
	}
}

func TestCancellationLeavesNoTrace(t *testing.T) {
	legs := gametest.Scattered(12, 1)
	opts := gametest.WithSamples(20)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := gameOn(t, legs).Optimal(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("Optimal: %v", err)
	}
	for _, m := range []Method{Moat, Christofides, Shortcut, Reroute, ApproShapley, SubsetShapley} {
		g := gameOn(t, legs)
		if _, err := m.definition().run(ctx, g.base, opts, Resources{Threads: 2}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", m, err)
		}
		got := split(t, g, m, opts)
		want := split(t, gameOn(t, legs), m, opts)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: after cancellation %+v, otherwise %+v", m, got, want)
		}
	}
}

func TestRecallTakesOnlyAResultThatFits(t *testing.T) {
	legs := gametest.Scattered(12, 2)
	first := gameOn(t, legs)
	stored := split(t, first, Equal, DefaultOptions())
	// With this context a game can't search, so it has a best tour only if it recalled one.
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()

	g := gameOn(t, legs)
	g.Recall(stored)
	got, err := g.base.BestTour(cancelled)
	want := gametest.BestTour(t, first.base)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("recalled %+v, not %+v: %v", got, want, err)
	}
	for name, other := range map[string][][]float64{
		"fewer stops": gametest.Scattered(11, 2),
		"other legs":  gametest.Scattered(12, 3),
	} {
		g := gameOn(t, other)
		g.Recall(stored)
		if _, err := g.base.BestTour(cancelled); err == nil {
			t.Errorf("recalled a tour into a game with %s", name)
		}
	}
}

func TestAnUnprovenTourIsDeclaredByEveryMethod(t *testing.T) {
	g := gameOn(t, gametest.Scattered(6, 1))
	stored := split(t, g, Equal, DefaultOptions())
	stored.Proven = false
	stored.Bound *= 0.75
	g.Recall(stored)
	for _, m := range Proxies() {
		if r := split(t, g, m, gametest.WithSamples(10)); r.Proven || !gametest.HasNote(r.Notes, "not proven optimal: one up to 25% cheaper") {
			t.Errorf("%s: %+v", m, r)
		}
	}
}

func TestCheckRefuses(t *testing.T) {
	small := gameOn(t, gametest.Scattered(3, 1))
	large := gameOn(t, gametest.Scattered(MaxExactStops+1, 1))
	withQuantities := func(quantities ...float64) *Game {
		stops := gametest.Stops(len(quantities))
		for i, q := range quantities {
			stops[i].Quantity = q
		}
		return &Game{gametest.NewWithStops(t, stops, gametest.Scattered(len(stops), 1))}
	}
	empty := withQuantities(0)
	negative := withQuantities(1, -2)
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
		_, err := c.game.Allocate(t.Context(), c.method, opts, Resources{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestMoreThanMaxStopsAreRefused(t *testing.T) {
	if _, err := NewGame(make([]Stop, MaxStops+1), nil); err == nil || !strings.Contains(err.Error(), "201 stops are more than the 200") {
		t.Errorf("got %v", err)
	}
}

func TestAFreeTripIsSplitEqually(t *testing.T) {
	const stops = 13
	oneFreeTour := gametest.NonMetric.Legs(stops, 1)
	for i := range oneFreeTour {
		oneFreeTour[i][(i+1)%(stops+1)] = 0
	}
	for _, legs := range [][][]float64{gametest.AllInOnePlace(stops), oneFreeTour} {
		for _, m := range []Method{Exact, Sampled, FixedOrder} {
			r := split(t, gameOn(t, legs), m, DefaultOptions())
			if !slices.Equal(r.Shares, game.EqualShares(stops)) || !gametest.HasNote(r.Notes, "split equally") {
				t.Errorf("%s: %+v", m, r)
			}
		}
	}
}

func TestAutoSamplesAboveTheExactLimit(t *testing.T) {
	g := gameOn(t, gametest.Scattered(12, 1))
	opts := gametest.WithTolerance(0.1)
	for limit, want := range map[int]Method{12: Exact, 11: Sampled} {
		opts.ExactLimit = limit
		if r := split(t, g, Auto, opts); r.Method != want || r.Estimate != (want == Sampled) || g.UsesCache(Auto, opts) != r.Estimate {
			t.Errorf("with a limit of %d: %+v", limit, r)
		}
	}
}

func TestOnlyMoatsAndChristofidesSymmetrise(t *testing.T) {
	directed := gametest.OneWay(gametest.Scattered(7, 1))
	dearer := gametest.OneWay(gametest.Scattered(7, 1))
	for i := range dearer {
		for j := range i {
			dearer[i][j] = dearer[j][i]
		}
	}
	for _, m := range Methods() {
		r := split(t, gameOn(t, directed), m, gametest.WithSamples(30))
		if gametest.HasNote(r.Notes, "need symmetry") != (m == Moat || m == Blend || m == Christofides) {
			t.Errorf("%s: notes %q", m, r.Notes)
		}
		if m == Moat || m == Christofides {
			if want := split(t, gameOn(t, dearer), m, gametest.WithSamples(30)); !gametest.Agree(r.Shares, want.Shares) {
				t.Errorf("%s: %v, but %v with the greater of each leg's directions", m, r.Shares, want.Shares)
			}
		}
	}
}

// BenchmarkProxy splits a fresh uniform game each time. The baselines are Equal,
// which only finds the optimal tour, and ApproShapley.
func BenchmarkProxy(b *testing.B) {
	for _, c := range []struct {
		method Method
		stops  int
	}{
		{Equal, 35},
		{Equal, 200},
		{Moat, 35},
		{Moat, 100},
		{Moat, 200},
		{Reroute, 35},
		{Christofides, 35},
		{ApproShapley, 35},
	} {
		b.Run(fmt.Sprintf("%s/%d", c.method, c.stops), func(b *testing.B) {
			for seed := 0; b.Loop(); seed++ {
				g := gameOn(b, gametest.Scattered(c.stops, seed))
				var err error
				if c.method == Equal {
					_, err = g.base.BestTour(b.Context())
				} else {
					_, err = c.method.definition().run(b.Context(), g.base, DefaultOptions(), Resources{})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
