package shapley

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/solve/tsp"
)

// BenchmarkExact20 times the table and the Shapley pass on one thread, as the median of nine.
func BenchmarkExact20(b *testing.B) {
	g := gametest.New(b, gametest.Scattered(20, 1))
	median := func(fill func(context.Context, *tsp.Matrix, int) (*tsp.Subsets, error)) float64 {
		times := make([]float64, 9)
		for i := range times {
			times[i] = gametest.Seconds(func() {
				table, err := fill(b.Context(), g.Matrix(), 1)
				if err != nil {
					b.Fatal(err)
				}
				defer table.Release()
				Values(table.Costs())
			})
		}
		slices.Sort(times)
		return times[len(times)/2]
	}
	for b.Loop() {
		fast := median(tsp.NewSubsets)
		plain := median(tsp.NewPlainSubsets)
		b.ReportMetric(1000*fast, "ms")
		b.ReportMetric(1000*plain, "ms-plain")
		b.ReportMetric(plain/fast, "times-plain")
	}
}

func BenchmarkExact25(b *testing.B) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprintf("threads=%d", threads), func(b *testing.B) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				g := gametest.New(b, gametest.Scattered(25, 1))
				gametest.SplitWith(b, g, Exact, game.DefaultOptions(), game.Resources{Threads: threads})
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N<<20), "MiB")
		})
	}
}

// BenchmarkSampledAccuracy compares 20 games of 21 to 25 stops of each family with their exact values.
func BenchmarkSampledAccuracy(b *testing.B) {
	const games = 20
	res := game.Resources{Threads: 2}
	opts := game.DefaultOptions()
	for _, f := range append([]gametest.Family{gametest.Skewed}, gametest.RoadFamilies...) {
		b.Run(f.Name, func(b *testing.B) {
			for b.Loop() {
				var all gametest.Accuracy
				var seconds float64
				for seed := range games {
					var r game.Allocation
					g := f.Game(b, 21+seed%5, seed)
					seconds += gametest.Seconds(func() { r = gametest.SplitWith(b, g, Sampled, opts, res) })
					all.Add(r, gametest.SplitWith(b, g, Exact, opts, res).Shares)
				}
				b.ReportMetric(all.ErrorPercent(), "%error")
				b.ReportMetric(all.CoveredPercent(), "%covered")
				b.ReportMetric(1000*seconds/games, "ms/route")
			}
		})
	}
}

// BenchmarkSampledCoverage takes 50 games of 21 stops of each family, each with
// its own seed. It stops at the first round, whose few draws are the hardest case.
func BenchmarkSampledCoverage(b *testing.B) {
	for _, f := range gametest.AllFamilies {
		b.Run(f.Name, func(b *testing.B) {
			for b.Loop() {
				var all gametest.Accuracy
				opts := gametest.WithTolerance(0.9)
				for seed := range 50 {
					g := f.Game(b, 21, seed)
					opts.Seed = uint64(seed)
					exact := gametest.SplitWith(b, g, Exact, opts, game.Resources{Threads: 2})
					all.Add(firstRounds(b, g, opts), exact.Shares)
				}
				b.ReportMetric(all.CoveredPercent(), "%covered")
			}
		})
	}
}

// BenchmarkSampledAgainstAppro gives Appro at least the time that
// Sampled took, on ten games of 23 stops, with one thread and a cache each.
func BenchmarkSampledAgainstAppro(b *testing.B) {
	for _, f := range gametest.RoadFamilies[:3] {
		b.Run(f.Name, func(b *testing.B) {
			for b.Loop() {
				var sampled, appro gametest.Accuracy
				var sampledTime, approTime float64
				for seed := range 10 {
					g := f.Game(b, 23, seed)
					exact := gametest.Shares(b, g, Exact)
					run := func(method game.Allocator, samples int) (r game.Allocation, seconds float64) {
						opts := gametest.WithSamples(samples)
						res := game.Resources{Cache: game.NewCache(g)}
						seconds = gametest.Seconds(func() { r = gametest.SplitWith(b, g, method, opts, res) })
						return r, seconds
					}
					r, allowed := run(Sampled, 1)
					sampled.Add(r, exact)
					// Appro gets more samples until it has taken as long.
					took := 0.0
					for samples := 4; took < allowed; samples = 1 + int(1.05*float64(samples)*allowed/took) {
						r, took = run(Appro, samples)
					}
					appro.Add(r, exact)
					sampledTime += allowed
					approTime += took
				}
				b.ReportMetric(sampled.ErrorPercent(), "%error")
				b.ReportMetric(appro.ErrorPercent(), "%error-appro")
				b.ReportMetric(appro.ErrorPercent()/sampled.ErrorPercent(), "times-less-error")
				b.ReportMetric(approTime/sampledTime, "time-appro/sampled")
			}
		})
	}
}

// BenchmarkSampledLongest is the worst case: the most stops, with no far depot to even out their shares.
func BenchmarkSampledLongest(b *testing.B) {
	for b.Loop() {
		g := gametest.New(b, gametest.Scattered(game.MaxStops, 1))
		r := gametest.SplitWith(b, g, Sampled, game.DefaultOptions(), game.Resources{Threads: 2})
		b.ReportMetric(100*r.Reached, "%reached")
	}
}
