package alloc

import (
	"context"
	"math"
	"reflect"
	"testing"

	"fairmile/internal/solve/tsp"

	"gonum.org/v1/gonum/stat/distuv"
)

// coverage is the fraction of stops whose interval holds the true share.
func coverage(t *testing.T, m Method, stops, samples, games int, truth func(*Game) []float64) float64 {
	t.Helper()
	covered := 0
	for seed := range games {
		g := gameOn(t, scatteredLegs(stops, seed))
		opts := withSamples(samples)
		opts.Seed = uint64(seed)
		r := split(t, g, m, opts)
		for i, share := range truth(g) {
			if r.Low[i] <= share && share <= r.High[i] {
				covered++
			}
		}
	}
	return float64(covered) / float64(stops*games)
}

func TestSamplersIntervalsHoldTheTrueValue(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of games")
	}
	optimal := func(g *Game) []float64 { return split(t, g, Exact, DefaultOptions()).Shares }
	christofides := func(g *Game) []float64 {
		builder := tsp.NewChristofides(g.matrix)
		costs := make([]tsp.Cost, 1<<g.Len())
		for group := range costs {
			costs[group] = g.matrix.Length(builder.Tour(stopSet{uint64(group)}.appendNodes(nil)))
		}
		return proportional(shapleyValues(costs), "").Shares
	}
	for m, truth := range map[Method]func(*Game) []float64{ApproShapley: optimal, Christofides: christofides} {
		// Too wide an interval is as wrong as too narrow a one.
		if got := coverage(t, m, 7, 300, 150, truth); got < 0.92 || got > 0.98 {
			t.Errorf("%s: the intervals cover %.3f", m, got)
		}
	}
	for _, c := range []struct{ stops, samples, games int }{{6, 1000, 80}, {10, 100, 30}} {
		if got := coverage(t, SubsetShapley, c.stops, c.samples, c.games, optimal); got < 0.92 {
			t.Errorf("%s, %d stops: the intervals cover %.3f", SubsetShapley, c.stops, got)
		}
	}
}

func TestSamplersConverge(t *testing.T) {
	g := gameOn(t, oneWay(scatteredLegs(5, 1)))
	exact := split(t, g, Exact, DefaultOptions())
	for _, m := range []Method{ApproShapley, SubsetShapley} {
		r := split(t, g, m, withSamples(40_000))
		if miss := Compare(exact.Shares, r.Shares).MeanRelative; miss > 0.02 || r.Reached > 0.04 || !r.Estimate || r.Evaluations != 31 {
			t.Errorf("%s misses by %v: %+v", m, miss, r)
		}
	}
}

func TestSamplingOnProofsMatchesSamplingOnTheTable(t *testing.T) {
	g := gameOn(t, openEnded(scatteredLegs(tabledSamplerStops+1, 1)))
	opts := withSamples(roundIterations + 3)
	costs := groupCosts(t, g)
	s, err := g.simulate(t.Context(), opts, []pricer{tablePricer(costs)}, costs[len(costs)-1], drawOrder)
	if err != nil {
		t.Fatal(err)
	}
	got, want := split(t, g, ApproShapley, opts), s.result(nil)
	if !got.Proven || !reflect.DeepEqual(got.Shares, want.Shares) || got.Evaluations != want.Evaluations {
		t.Errorf("proofs give %+v, the table %+v", got, want)
	}
}

func TestLongRoutesAreSampledWithoutProofsAndSaySo(t *testing.T) {
	g := gameOn(t, scatteredLegs(provenSamplerStops+5, 1))
	best, err := g.best(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var results []Result
	for _, threads := range []int{1, 3} {
		pricers := hire(Resources{Threads: threads}, roundIterations, func() pricer {
			return &optimalPricer{solver: tsp.NewSolver(g.matrix), full: best.Tour}
		})
		s, err := g.simulate(t.Context(), withSamples(roundIterations+3), pricers, best.Cost, drawOrder)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, s.result(nil))
	}
	if r := results[0]; r.Proven || !hasNote(r, "not proven optimal") || !reflect.DeepEqual(r, results[1]) {
		t.Errorf("one thread gives %+v, three %+v", r, results[1])
	}
}

// recorder notes the coalitions that it is asked about.
type recorder map[stopSet]bool

func (recorder) forget() {}

func (r recorder) price(_ context.Context, set stopSet) (tsp.Cost, bool) {
	r[set] = true
	return 1, true
}

func TestCoalitionsRecurWhenARouteLosesAStop(t *testing.T) {
	const stops = 30
	before, after := gameOn(t, scatteredLegs(stops, 1)), gameOn(t, scatteredLegs(stops-1, 1))
	after.stops = before.stops[1:]
	asked := map[*Game]recorder{before: {}, after: {}}
	for g, r := range asked {
		if _, err := g.simulate(t.Context(), withSamples(200), []pricer{r}, 1, drawOrder); err != nil {
			t.Fatal(err)
		}
	}
	recurring := 0
	for set := range asked[after] {
		if asked[before][stopSet{set[0] << 1}] {
			recurring++
		}
	}
	if part := float64(recurring) / float64(len(asked[after])); part < 0.4 {
		t.Errorf("only %.2f of the coalitions recur", part)
	}
}

func TestStudentT(t *testing.T) {
	for _, freedom := range []int{1, 2, 3, 4, 10, 100, 3999} {
		want := distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(0.975)
		if got := studentT(freedom); math.Abs(got/want-1) > 0.002 {
			t.Errorf("%d degrees of freedom: got %v, want %v", freedom, got, want)
		}
	}
}
