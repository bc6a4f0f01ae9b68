package shapley

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
)

func TestSampledIsAccurateAndItsIntervalsHold(t *testing.T) {
	if testing.Short() {
		t.Skip("samples on one goroutine")
	}
	var all gametest.Accuracy
	for _, f := range gametest.RoadFamilies {
		var one gametest.Accuracy
		for seed := range 12 {
			g := f.Game(t, 14+seed%3, seed)
			r := gametest.Split(t, g, Sampled, game.DefaultOptions())
			exact := gametest.Shares(t, g, Exact)
			if !r.Estimate || !r.Proven || r.Reached > 0.01 || r.Notes != nil {
				t.Errorf("%s, seed %d: %+v", f.Name, seed, r)
			}
			one.Add(r, exact)
			all.Add(r, exact)
		}
		if one.ErrorPercent() > 0.5 {
			t.Errorf("%s: the mean error is %.2f%%", f.Name, one.ErrorPercent())
		}
	}
	if got := all.CoveredPercent(); got < 92 || got > 99 {
		t.Errorf("%.1f%% of the 95%% intervals hold the exact share", got)
	}
}

// firstRounds is Sampled with no work to spare.
func firstRounds(tb testing.TB, g *game.Game, opts game.Options) game.Allocation {
	tb.Helper()
	r, err := sampledWithin(tb.Context(), g, opts, game.Resources{}, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// Without geometry local search often misses, and after enough work its bias is the main error.
func TestSampledIntervalsCoverTheBiasOfLocalSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("samples on one goroutine")
	}
	var all gametest.Accuracy
	for seed := range 12 {
		g := gametest.NonMetric.Game(t, 13, seed)
		r, err := sampledWithin(t.Context(), g, game.DefaultOptions(), game.Resources{}, 6e7)
		if err != nil {
			t.Fatal(err)
		}
		all.Add(r, gametest.Shares(t, g, Exact))
	}
	if all.CoveredPercent() < 92 {
		t.Errorf("%.1f%% of the intervals hold the exact share", all.CoveredPercent())
	}
}

func TestStrataAddUpToTheShapleyValue(t *testing.T) {
	const stops = 9
	g := gametest.NonMetric.Game(t, stops, 1)
	costs := gametest.AllCosts(t, g)
	got := slices.Repeat([]float64{float64(costs[len(costs)-1]) / stops}, stops)
	for size := 1; size < stops; size++ {
		h := newResidualStratum(stops, size, 1<<stops)
		for set := range h.nextDraws(coalitionSource{}) {
			h.add(set, size, float64(costs[set[0]]))
		}
		for stop, term := range h.estimate().values {
			got[stop] += term
		}
	}
	if want := Values(costs); !gametest.Agree(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDrawsAreUniform(t *testing.T) {
	const stops, size, each = 7, 3, 200
	source := coalitionSource{seed: 1, ids: gametest.New(t, gametest.Scattered(stops, 1)).IDHashes()}
	counts := map[game.Coalition]float64{}
	all := everyCoalition(stops, size)
	for number := range each * len(all) {
		counts[source.draw(residualStream, size, number)]++
	}
	chiSquared := 0.0
	for _, set := range all {
		chiSquared += (counts[set] - each) * (counts[set] - each) / each
	}
	// 65.2 is the 99.9% point for 34 degrees of freedom.
	if len(all) != 35 || len(counts) != 35 || chiSquared > 65.2 {
		t.Errorf("%d of %d coalitions drawn, with χ² = %.1f", len(counts), len(all), chiSquared)
	}
}

func checkSampled(t *testing.T, name string, r game.Allocation) {
	t.Helper()
	total := 0.0
	for i, share := range r.Shares {
		total += share
		if !r.Estimate {
			continue
		}
		// NaN fails both of these.
		inside := r.Low[i] <= share && share <= r.High[i]
		bounded := r.High[i]-r.Low[i] < 2
		if !inside || !bounded {
			t.Errorf("%s: share %v has the interval [%v, %v]", name, share, r.Low[i], r.High[i])
		}
	}
	if math.Abs(total-1) > 1e-9 {
		t.Errorf("%s: the shares add up to %v", name, total)
	}
}

func TestSampledTakesRoutesOfEveryLength(t *testing.T) {
	for _, f := range gametest.AllFamilies {
		for _, stops := range []int{1, 2, maxEnumeratedStops, maxEnumeratedStops + 1} {
			r := gametest.Split(t, f.Game(t, stops, 1), Sampled, gametest.WithTolerance(0.5))
			checkSampled(t, f.Name, r)
			if r.Estimate != (stops > maxEnumeratedStops) {
				t.Errorf("%s, %d stops: Estimate is %v", f.Name, stops, r.Estimate)
			}
		}
		if !testing.Short() {
			checkSampled(t, f.Name, firstRounds(t, f.Game(t, 40, 1), game.DefaultOptions()))
		}
	}
}

// On a line from the depot the game is Littlechild and Owen's airport game
// (1973): each stretch is shared equally by the stops at or beyond its far end.
func TestSampledSolvesTheAirportGame(t *testing.T) {
	for _, stops := range []int{11, 64, 65, game.MaxStops} {
		if testing.Short() && stops > 11 {
			break
		}
		line := gametest.Placed(stops, func(node int) gametest.Point { return gametest.At(float64(node), 0) })
		g := gametest.New(t, gametest.OpenEnded(line))
		r := gametest.SplitWith(t, g, Sampled, game.DefaultOptions(), game.Resources{Threads: 2})
		want := 0.0
		for i, share := range r.Shares {
			want += 1 / float64(stops*(stops-i))
			if math.Abs(share-want) > 0.01/float64(stops) {
				t.Errorf("stop %d of %d gets %v, want %v", i, stops, share, want)
			}
		}
	}
}

func TestSampledGivesStopsAtOneAddressOneShare(t *testing.T) {
	legs := gametest.Renumbered(gametest.Scattered(12, 1), 15, func(node int) int { return min(node, 12) })
	r := gametest.Split(t, gametest.New(t, legs), Sampled, gametest.WithTolerance(0.05))
	checkSampled(t, "twins", r)
	if r.Shares[11] != r.Shares[12] || r.Shares[12] != r.Shares[13] || r.High[11] != r.High[13] {
		t.Errorf("three stops at one address get %v", r.Shares[11:])
	}
}

func TestSampledChargesNothingForAStopAtTheDepot(t *testing.T) {
	closed := gametest.Renumbered(gametest.Scattered(12, 1), 14, func(node int) int { return node % 13 })
	shortcut := gametest.Clone(closed)
	// With this leg so dear, the way through the depot's stop saves something.
	shortcut[2][5] = 1e4
	shortcut[5][2] = 1e4
	for name, legs := range map[string][][]float64{"closed": closed, "shortcut": shortcut} {
		g := gametest.New(t, legs)
		r := gametest.Split(t, g, Sampled, gametest.WithTolerance(0.05))
		exact := gametest.Split(t, g, Exact, game.DefaultOptions())
		checkSampled(t, name, r)
		wantFree := name == "closed"
		sampledFree := r.Shares[12] == 0 && r.High[12] == 0
		exactFree := exact.Shares[12] == 0
		if sampledFree != wantFree || exactFree != wantFree {
			t.Errorf("%s: it gets %v to %v, and exactly %v", name, r.Low[12], r.High[12], exact.Shares[12])
		}
	}
}

func TestSampledSaysWhatItReachedAtTheWorkLimit(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(18, 1))
	reached := 1.0
	for _, limit := range []float64{0, 4e7} {
		r, err := sampledWithin(t.Context(), g, gametest.WithTolerance(1e-300), game.Resources{}, limit)
		if err != nil {
			t.Fatal(err)
		}
		checkSampled(t, "limited", r)
		if !gametest.HasNote(r.Notes, "work limit at a precision of ±") || r.Reached >= reached/2 || r.Reached == 0 {
			t.Errorf("with %g work: reached %v, notes %q", limit, r.Reached, r.Notes)
		}
		reached = r.Reached
	}
}

func TestSampledDependsOnTheSeedAndNotOnThreads(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(19, 1))
	opts := gametest.WithTolerance(0.015)
	want := gametest.Split(t, g, Sampled, opts)
	if got := gametest.SplitWith(t, g, Sampled, opts, game.Resources{Threads: 5}); !reflect.DeepEqual(got, want) {
		t.Errorf("five threads give %+v, one %+v", got, want)
	}
	opts.Tolerance = 0.1
	first := gametest.Split(t, g, Sampled, opts)
	opts.Seed++
	if slices.Equal(gametest.Split(t, g, Sampled, opts).Shares, first.Shares) {
		t.Error("another seed gives the same shares")
	}
}

func TestSampledStopsAtOnceWhenCancelled(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(25, 1))
	for _, checks := range []int64{0, 10, 100, 1000, 5000} {
		ctx := gametest.NewCountdown(t.Context(), checks)
		_, err := Sampled(ctx, g, game.DefaultOptions(), game.Resources{Threads: 2})
		if !errors.Is(err, context.Canceled) || ctx.Left.Load() < -30 {
			t.Errorf("cancelled after %d checks: %v, after %d more", checks, err, -ctx.Left.Load())
		}
	}
}
