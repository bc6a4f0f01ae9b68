package shapley

import (
	"context"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/solve/tsp"
)

func TestSamplersIntervalsHoldTheTrueValue(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of games")
	}
	exact := func(g *game.Game) []float64 { return gametest.Shares(t, g, Exact) }
	// Too wide an interval is as wrong as too narrow a one.
	trial := gametest.Trial{Games: 150, Stops: 7, Samples: 300}
	if got := trial.CoveredPercent(t, Appro, exact); got < 92 || got > 98 {
		t.Errorf("Appro: the intervals cover %.1f%%", got)
	}
	for _, trial := range []gametest.Trial{
		{Games: 80, Stops: 6, Samples: 1000},
		{Games: 30, Stops: 10, Samples: 100},
	} {
		if got := trial.CoveredPercent(t, Subset, exact); got < 92 {
			t.Errorf("Subset, %d stops: the intervals cover %.1f%%", trial.Stops, got)
		}
	}
}

func TestSamplersConverge(t *testing.T) {
	g := gametest.New(t, gametest.OneWay(gametest.Scattered(5, 1)))
	exact := gametest.Shares(t, g, Exact)
	for name, method := range map[string]game.Allocator{"Appro": Appro, "Subset": Subset} {
		r := gametest.Split(t, g, method, gametest.WithSamples(40_000))
		var accuracy gametest.Accuracy
		accuracy.Add(r, exact)
		if accuracy.ErrorPercent() > 2 || r.Reached > 0.04 || !r.Estimate || r.Evaluations != 31 {
			t.Errorf("%s misses by %.2f%%: %+v", name, accuracy.ErrorPercent(), r)
		}
	}
}

func TestSamplingOnProofsMatchesSamplingOnTheTable(t *testing.T) {
	g := gametest.New(t, gametest.OpenEnded(gametest.Scattered(maxTabledStops+1, 1)))
	opts := gametest.WithSamples(batchIterations + 3)
	costs := gametest.AllCosts(t, g)
	want, err := ApproWith(t.Context(), g, opts, []Oracle{tableOracle(costs)}, costs[len(costs)-1])
	if err != nil {
		t.Fatal(err)
	}
	got := gametest.Split(t, g, Appro, opts)
	if !got.Proven || !reflect.DeepEqual(got.Shares, want.Shares) || got.Evaluations != want.Evaluations {
		t.Errorf("proofs give %+v, the table %+v", got, want)
	}
}

func TestLongRoutesAreSampledWithoutProofsAndSaySo(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(maxProvenStops+5, 1))
	best := gametest.BestTour(t, g)
	var results []game.Allocation
	for _, threads := range []int{1, 3} {
		oracles := NewOracles(game.Resources{Threads: threads}, func() Oracle {
			return &solverOracle{solver: tsp.NewSolver(g.Matrix()), fullTour: best.Tour}
		})
		r, err := ApproWith(t.Context(), g, gametest.WithSamples(batchIterations+3), oracles, best.Cost)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, r)
	}
	if r := results[0]; r.Proven || !gametest.HasNote(r.Notes, "not proven optimal") || !reflect.DeepEqual(r, results[1]) {
		t.Errorf("one thread gives %+v, three %+v", r, results[1])
	}
}

// recorder is an Oracle that notes the coalitions that it is asked about.
type recorder map[game.Coalition]bool

func (recorder) Reset() {}

func (r recorder) Cost(_ context.Context, set game.Coalition) (tsp.Cost, bool) {
	r[set] = true
	return 1, true
}

func TestCoalitionsRecurWhenARouteLosesAStop(t *testing.T) {
	const stops = 30
	before := gametest.New(t, gametest.Scattered(stops, 1))
	after := gametest.NewWithStops(t, before.Stops()[1:], gametest.Scattered(stops-1, 1))
	asked := map[*game.Game]recorder{before: {}, after: {}}
	for g, r := range asked {
		if _, err := ApproWith(t.Context(), g, gametest.WithSamples(200), []Oracle{r}, 1); err != nil {
			t.Fatal(err)
		}
	}
	recurring := 0
	for set := range asked[after] {
		if asked[before][game.Coalition{set[0] << 1}] {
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
