package study

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/alloc"
)

func quickConfig(threads int) Config {
	cfg := Config{Options: alloc.DefaultOptions(), Resources: alloc.Resources{Threads: threads}}
	cfg.Options.Samples = 50
	return cfg
}

func uniform(tb testing.TB, minStops, maxStops, perSize int) []Game {
	tb.Helper()
	games, err := Uniform(1, minStops, maxStops, perSize)
	if err != nil {
		tb.Fatal(err)
	}
	return games
}

func run(tb testing.TB, games []Game, cfg Config) Report {
	tb.Helper()
	report, err := Run(tb.Context(), games, cfg)
	if err != nil {
		tb.Fatal(err)
	}
	return report
}

// road has two stops along one road from the depot, with equal quantities.
func road(t *testing.T, near, far float64) Game {
	t.Helper()
	game, err := alloc.NewGame(
		[]alloc.Stop{{ID: "far", Quantity: 1}, {ID: "near", Quantity: 1}},
		[][]float64{{0, far, near}, {far, 0, far - near}, {near, far - near, 0}})
	if err != nil {
		t.Fatal(err)
	}
	return Game{"road", game}
}

// The near stop's Shapley share is near/(2·far): here 1/4 and 1/8. Depot gives it 1/3 and 1/5.
func TestRowsWorkedByHand(t *testing.T) {
	report := run(t, []Game{road(t, 1, 2), road(t, 1, 4)}, quickConfig(2))
	if len(report.Rows) != len(alloc.Proxies()) {
		t.Fatalf("%d rows for %d proxies", len(report.Rows), len(alloc.Proxies()))
	}
	got := report.Rows[slices.Index(alloc.Proxies(), alloc.Depot)]
	first := 1./3 - 1./4
	second := 1./5 - 1./8
	if got.Stops != 2 || got.Method != alloc.Depot || got.Games != 2 {
		t.Errorf("it is the wrong row: %+v", got)
	}
	if got.Tau != 1 || got.TauSD != 0 || got.FindsCostliest != 1 {
		t.Errorf("the rankings should agree: %+v", got)
	}
	wantMean := math.Sqrt2 * (first + second) / 2
	wantSD := first - second
	if math.Abs(got.RootSquares-wantMean) > 1e-9 || math.Abs(got.RootSquaresSD-wantSD) > 1e-9 {
		t.Errorf("got %+v, want a distance of %v ± %v", got, wantMean, wantSD)
	}
}

func TestReportIgnoresThreadsAndCountsItsSteps(t *testing.T) {
	cfg := quickConfig(3)
	var steps, total int
	cfg.Progress = func(done, of int) {
		steps++
		total = of
		if done != steps {
			t.Errorf("step %d is reported as %d", steps, done)
		}
	}
	got := run(t, uniform(t, 3, 5, 2), cfg)
	want := run(t, uniform(t, 3, 5, 2), quickConfig(1))
	if !reflect.DeepEqual(got, want) || steps != total || steps == 0 {
		t.Errorf("%d of %d steps; three threads give %+v, one %+v", steps, total, got, want)
	}
	// Uniform games have no quantities, so two of the proxies don't apply.
	methods := len(alloc.Proxies()) - 2
	if len(got.Rows) != 3*methods || len(got.Overall) != methods || got.Overall[0].Games != 6 {
		t.Errorf("rows %+v, overall %+v", got.Rows, got.Overall)
	}
	for curve := range slices.Chunk(got.Convergence, len(checkpoints)) {
		first, last := curve[0], curve[len(curve)-1]
		if last.Mean > first.Mean/5 || last.Least > last.Mean || last.Mean > last.Greatest {
			t.Errorf("%+v, then %+v", first, last)
		}
	}
}

func TestAnEstimatedShapleyValueIsNoted(t *testing.T) {
	cfg := quickConfig(1)
	cfg.Options.Tolerance = 0.1
	report := run(t, uniform(t, 26, 26, 1), cfg)
	if len(report.Notes) != 1 || !strings.Contains(report.Notes[0], "sampled estimate") {
		t.Errorf("notes %q", report.Notes)
	}
}

func TestDrawCopesWithAnyStudy(t *testing.T) {
	stops := []alloc.Stop{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}}
	zeroLegs := slices.Repeat([][]float64{make([]float64, 5)}, 5)
	nowhere, err := alloc.NewGame(stops, zeroLegs)
	if err != nil {
		t.Fatal(err)
	}
	for name, games := range map[string][]Game{
		"several sizes": uniform(t, 4, 6, 2),
		"one stop":      uniform(t, 1, 1, 1),
		"no distances":  {{"nowhere", nowhere}},
	} {
		report := run(t, games, quickConfig(2))
		if _, err := json.Marshal(report); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		paths, err := report.Draw(filepath.Join(t.TempDir(), "new", "folder"))
		if err != nil || len(paths) != 3 {
			t.Fatalf("%s: %v, %v", name, paths, err)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			size, err := png.DecodeConfig(bytes.NewReader(data))
			if err != nil || size.Width < 1000 {
				t.Errorf("%s, %s: %+v, %v", name, path, size, err)
			}
		}
	}
}

func TestUniformGamesDependOnlyOnSeedSizeAndNumber(t *testing.T) {
	few := uniform(t, 6, 6, 2)
	many := uniform(t, 5, 7, 3)
	reseeded, err := Uniform(2, 6, 6, 1)
	if err != nil {
		t.Fatal(err)
	}
	key := few[0].Game.Key()
	if key != many[3].Game.Key() || key == few[1].Game.Key() || key == reseeded[0].Game.Key() {
		t.Error("the same game differs, or different ones agree")
	}
}

func TestRefusals(t *testing.T) {
	for _, sizes := range [][3]int{{0, 5, 1}, {6, 5, 1}, {4, 201, 1}, {4, 5, 0}} {
		if _, err := Uniform(1, sizes[0], sizes[1], sizes[2]); err == nil {
			t.Errorf("Uniform accepts %v", sizes)
		}
	}
	if _, err := Run(t.Context(), nil, quickConfig(1)); err == nil {
		t.Error("Run accepts no games")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, uniform(t, 4, 5, 2), quickConfig(2)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled study: %v", err)
	}
}

// BenchmarkStudy is the paper's experiment with one game of each size, a twentieth of the whole.
func BenchmarkStudy(b *testing.B) {
	cfg := Config{Options: alloc.DefaultOptions(), Resources: alloc.Resources{Threads: 2}}
	for b.Loop() {
		run(b, uniform(b, DefaultMinStops, DefaultMaxStops, 1), cfg)
	}
}
