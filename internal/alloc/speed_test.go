package alloc

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"fairmile/internal/solve/tsp"
)

func secondsFor(do func()) float64 {
	start := time.Now()
	do()
	return time.Since(start).Seconds()
}

// BenchmarkExact20 times the table and the Shapley pass on one thread, as the median of nine.
func BenchmarkExact20(b *testing.B) {
	g := gameOn(b, scatteredLegs(20, 1))
	median := func(fill func(context.Context, *tsp.Matrix, int) (*tsp.Subsets, error)) float64 {
		times := make([]float64, 9)
		for i := range times {
			times[i] = secondsFor(func() {
				table, err := fill(b.Context(), g.matrix, 1)
				if err != nil {
					b.Fatal(err)
				}
				defer table.Release()
				shapleyValues(table.Costs())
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
				splitWith(b, gameOn(b, scatteredLegs(25, 1)), Exact, DefaultOptions(), Resources{Threads: threads})
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N<<20), "MiB")
		})
	}
}

// BenchmarkSampledAccuracy compares 20 games of 21 to 25 stops of each family with their exact values.
func BenchmarkSampledAccuracy(b *testing.B) {
	const games = 20
	res := Resources{Threads: 2}
	opts := DefaultOptions()
	for _, f := range append([]family{skewed}, roadFamilies...) {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				var all accuracy
				var seconds float64
				for seed := range games {
					var r Result
					g := f.game(b, 21+seed%5, seed)
					seconds += secondsFor(func() { r = splitWith(b, g, Sampled, opts, res) })
					all.add(r, splitWith(b, g, Exact, opts, res).Shares)
				}
				b.ReportMetric(all.errorPercent(), "%error")
				b.ReportMetric(all.coveredPercent(), "%covered")
				b.ReportMetric(1000*seconds/games, "ms/route")
			}
		})
	}
}

// BenchmarkSampledCoverage takes 50 games of 21 stops of each family, each with
// its own seed. It stops at the first round, whose few draws are the hardest case.
func BenchmarkSampledCoverage(b *testing.B) {
	for _, f := range allFamilies {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				var all accuracy
				opts := withTolerance(0.9)
				for seed := range 50 {
					g := f.game(b, 21, seed)
					opts.Seed = uint64(seed)
					all.add(firstRounds(b, g, opts), splitWith(b, g, Exact, opts, Resources{Threads: 2}).Shares)
				}
				b.ReportMetric(all.coveredPercent(), "%covered")
			}
		})
	}
}

// BenchmarkSampledAgainstAppro gives ApproShapley at least the time that
// Sampled took, on ten games of 23 stops, with one thread and a cache each.
func BenchmarkSampledAgainstAppro(b *testing.B) {
	for _, f := range roadFamilies[:3] {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				var sampled, appro accuracy
				var sampledTime, approTime float64
				for seed := range 10 {
					g := f.game(b, 23, seed)
					exact := split(b, g, Exact, DefaultOptions()).Shares
					var r Result
					run := func(m Method, samples int) float64 {
						return secondsFor(func() { r = splitWith(b, g, m, withSamples(samples), Resources{Cache: NewCache(g)}) })
					}
					allowed := run(Sampled, 1)
					took := 0.0
					sampled.add(r, exact)
					for samples := 4; took < allowed; samples = 1 + int(1.05*float64(samples)*allowed/took) {
						took = run(ApproShapley, samples)
					}
					appro.add(r, exact)
					sampledTime = sampledTime + allowed
					approTime = approTime + took
				}
				b.ReportMetric(sampled.errorPercent(), "%error")
				b.ReportMetric(appro.errorPercent(), "%error-appro")
				b.ReportMetric(appro.errors/sampled.errors, "times-less-error")
				b.ReportMetric(approTime/sampledTime, "time-appro/sampled")
			}
		})
	}
}

// BenchmarkSampledLongest is the worst case: the most stops, with no far depot to even out their shares.
func BenchmarkSampledLongest(b *testing.B) {
	for b.Loop() {
		r := splitWith(b, gameOn(b, scatteredLegs(MaxStops, 1)), Sampled, DefaultOptions(), Resources{Threads: 2})
		b.ReportMetric(100*r.Reached, "%reached")
	}
}

// BenchmarkCache runs Sampled on 35 uniform stops and one thread: cold, and
// after loading the block of an earlier run. Loading counts toward the time.
func BenchmarkCache(b *testing.B) {
	legs := scatteredLegs(35, 1)
	opts := DefaultOptions()
	route := gameOn(b, legs)
	block := blockOf(b, route, Sampled, opts)
	for _, c := range []struct {
		name  string
		game  *Game
		block []byte
	}{
		{"resumed", route, block},
		{"tighter", route, blockOf(b, route, Sampled, withTolerance(0.0125))},
		{"stop-lost", without(b, legs, 17), block},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var cache *Cache
				b.ReportMetric(1000*secondsFor(func() { split(b, c.game, Sampled, opts) }), "ms-cold")
				b.ReportMetric(1000*secondsFor(func() {
					cache = loadedCache(b, c.game, c.block)
					splitWith(b, c.game, Sampled, opts, Resources{Cache: cache})
				}), "ms-warm")
				b.ReportMetric(float64(cache.Hits()), "hits")
			}
		})
	}
	b.Run("load", func(b *testing.B) {
		var cache *Cache
		for b.Loop() {
			cache = loadedCache(b, route, block)
		}
		costs := float64(len(cache.costs[audited]) + len(cache.costs[searched]))
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/costs, "ns/cost")
		b.ReportMetric(float64(len(block))/costs, "B/cost")
	})
}
