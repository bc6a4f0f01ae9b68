package alloc

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
)

func TestSampledIsAccurateAndItsIntervalsHold(t *testing.T) {
	if testing.Short() {
		t.Skip("samples on one goroutine")
	}
	var all accuracy
	for _, f := range roadFamilies {
		var one accuracy
		for seed := range 12 {
			g := f.game(t, 14+seed%3, seed)
			r := split(t, g, Sampled, DefaultOptions())
			exact := split(t, g, Exact, DefaultOptions()).Shares
			if !r.Estimate || !r.Proven || r.Reached > 0.01 || r.Notes != nil {
				t.Errorf("%s, seed %d: %+v", f.name, seed, r)
			}
			one.add(r, exact)
			all.add(r, exact)
		}
		if one.errorPercent() > 0.5 {
			t.Errorf("%s: the mean error is %.2f%%", f.name, one.errorPercent())
		}
	}
	if got := all.coveredPercent(); got < 92 || got > 99 {
		t.Errorf("%.1f%% of the 95%% intervals hold the exact share", got)
	}
}

// firstRounds is Sampled with no work to spare.
func firstRounds(tb testing.TB, g *Game, opts Options) Result {
	tb.Helper()
	r, err := g.sampledWithin(tb.Context(), opts, Resources{}, 0)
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
	var all accuracy
	for seed := range 12 {
		g := nonMetric.game(t, 13, seed)
		r, err := g.sampledWithin(t.Context(), DefaultOptions(), Resources{}, 6e7)
		if err != nil {
			t.Fatal(err)
		}
		all.add(r, split(t, g, Exact, DefaultOptions()).Shares)
	}
	if all.coveredPercent() < 92 {
		t.Errorf("%.1f%% of the intervals hold the exact share", all.coveredPercent())
	}
}

func TestStrataAddUpToTheShapleyValue(t *testing.T) {
	const stops = 9
	g := nonMetric.game(t, stops, 1)
	costs, release, err := g.allCosts(t.Context(), Resources{})
	if err != nil {
		t.Fatal(err)
	}
	defer release()
	got := slices.Repeat([]float64{float64(costs[len(costs)-1]) / stops}, stops)
	for size := 1; size < stops; size++ {
		h := stratum{first: size, last: size, population: binomial(stops, size), want: 1 << stops, stops: make([]stopSums, stops)}
		for set := range h.next(drawer{}) {
			h.add(set, size, float64(costs[set[0]]))
		}
		for stop, term := range h.estimate().values {
			got[stop] += term
		}
	}
	if want := shapleyValues(costs); !sharesAgree(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDrawsAreUniform(t *testing.T) {
	const stops, size, each = 7, 3, 200
	draws := drawer{seed: 1, ids: gameOn(t, scatteredLegs(stops, 1)).idHashes()}
	counts := map[stopSet]float64{}
	all := everyCoalition(stops, size)
	for number := range each * len(all) {
		counts[draws.draw(residualStream, size, number)]++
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

func checkSampled(t *testing.T, name string, r Result) {
	t.Helper()
	total := 0.0
	for i, share := range r.Shares {
		total += share
		if sound := r.Low[i] <= share && share <= r.High[i] && r.High[i]-r.Low[i] < 2; !sound {
			t.Errorf("%s: share %v has the interval [%v, %v]", name, share, r.Low[i], r.High[i])
		}
	}
	if math.Abs(total-1) > 1e-9 {
		t.Errorf("%s: the shares add up to %v", name, total)
	}
}

func TestSampledTakesRoutesOfEveryLength(t *testing.T) {
	for _, f := range allFamilies {
		for _, stops := range []int{1, 2, maxEnumeratedStops, maxEnumeratedStops + 1} {
			r := split(t, f.game(t, stops, 1), Sampled, withTolerance(0.5))
			checkSampled(t, f.name, r)
			if r.Estimate != (stops > maxEnumeratedStops) {
				t.Errorf("%s, %d stops: Estimate is %v", f.name, stops, r.Estimate)
			}
		}
		if !testing.Short() {
			checkSampled(t, f.name, firstRounds(t, f.game(t, 40, 1), DefaultOptions()))
		}
	}
}

// On a line from the depot the game is Littlechild and Owen's airport game
// (1973): each stretch is shared equally by the stops at or beyond its far end.
func TestSampledSolvesTheAirportGame(t *testing.T) {
	for _, stops := range []int{11, 64, 65, MaxStops} {
		if testing.Short() && stops > 11 {
			break
		}
		g := gameOn(t, openEnded(placedLegs(stops, func(node int) place { return place{x: float64(node)} })))
		r := splitWith(t, g, Sampled, DefaultOptions(), Resources{Threads: 2})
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
	legs := renumbered(scatteredLegs(12, 1), 15, func(node int) int { return min(node, 12) })
	r := split(t, gameOn(t, legs), Sampled, withTolerance(0.05))
	checkSampled(t, "twins", r)
	if r.Shares[11] != r.Shares[12] || r.Shares[12] != r.Shares[13] || r.High[11] != r.High[13] {
		t.Errorf("three stops at one address get %v", r.Shares[11:])
	}
}

func TestSampledChargesNothingForAStopAtTheDepot(t *testing.T) {
	closed := renumbered(scatteredLegs(12, 1), 14, func(node int) int { return node % 13 })
	shortcut := renumbered(closed, 14, func(node int) int { return node })
	shortcut[2][5] = 1e4
	shortcut[5][2] = 1e4 // Now the way through the depot's stop saves something.
	for name, legs := range map[string][][]float64{"closed": closed, "shortcut": shortcut} {
		g := gameOn(t, legs)
		r := split(t, g, Sampled, withTolerance(0.05))
		exact := split(t, g, Exact, DefaultOptions())
		checkSampled(t, name, r)
		if (r.Shares[12] == 0 && r.High[12] == 0) != (name == "closed") || (exact.Shares[12] == 0) != (name == "closed") {
			t.Errorf("%s: it gets %v to %v, and exactly %v", name, r.Low[12], r.High[12], exact.Shares[12])
		}
	}
}

func TestSampledSaysWhatItReachedAtTheWorkLimit(t *testing.T) {
	g := gameOn(t, scatteredLegs(18, 1))
	reached := 1.0
	for _, limit := range []float64{0, 4e7} {
		r, err := g.sampledWithin(t.Context(), withTolerance(1e-300), Resources{}, limit)
		if err != nil {
			t.Fatal(err)
		}
		checkSampled(t, "limited", r)
		if !hasNote(r, "work limit at a precision of ±") || r.Reached >= reached/2 || r.Reached == 0 {
			t.Errorf("with %g work: reached %v, notes %q", limit, r.Reached, r.Notes)
		}
		reached = r.Reached
	}
}

func TestSampledDependsOnTheSeedAndNotOnThreads(t *testing.T) {
	g := gameOn(t, scatteredLegs(19, 1))
	opts := withTolerance(0.015)
	want := split(t, g, Sampled, opts)
	if got := splitWith(t, g, Sampled, opts, Resources{Threads: 5}); !reflect.DeepEqual(got, want) {
		t.Errorf("five threads give %+v, one %+v", got, want)
	}
	opts.Tolerance = 0.1
	first := split(t, g, Sampled, opts)
	opts.Seed++
	if slices.Equal(split(t, g, Sampled, opts).Shares, first.Shares) {
		t.Error("another seed gives the same shares")
	}
}

func TestAutoSamplesAboveTheExactLimit(t *testing.T) {
	g := gameOn(t, scatteredLegs(12, 1))
	opts := withTolerance(0.1)
	for limit, want := range map[int]Method{12: Exact, 11: Sampled} {
		opts.ExactLimit = limit
		if r := split(t, g, Auto, opts); r.Method != want || r.Estimate != (want == Sampled) || g.UsesCache(Auto, opts) != r.Estimate {
			t.Errorf("with a limit of %d: %+v", limit, r)
		}
	}
}

// fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func newFuse(ctx context.Context, asks int64) *fuse {
	f := &fuse{Context: ctx}
	f.left.Store(asks)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestSampledStopsAtOnceWhenCancelled(t *testing.T) {
	g := gameOn(t, scatteredLegs(25, 1))
	for _, asks := range []int64{0, 10, 100, 1000, 5000} {
		ctx := newFuse(t.Context(), asks)
		_, err := g.sampled(ctx, DefaultOptions(), Resources{Threads: 2})
		if !errors.Is(err, context.Canceled) || ctx.left.Load() < -30 {
			t.Errorf("cancelled after %d checks: %v, after %d more", asks, err, -ctx.left.Load())
		}
	}
}
