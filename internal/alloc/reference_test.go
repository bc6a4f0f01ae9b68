package alloc_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/refdata"
)

// referenceGame is a closed route from the reference data. Its stops are in the order of ids.
type referenceGame struct {
	*alloc.Game
	ids []string
}

func readGames(tb testing.TB, routes, solution string) (games []referenceGame) {
	tb.Helper()
	in := ingest.Input{Routes: ingest.File{Name: routes, Data: refdata.Read(tb, routes)}}
	if solution != "" {
		in.Solution = &ingest.File{Name: solution, Data: refdata.Read(tb, solution)}
	}
	batch, err := ingest.ReadRoutes(tb.Context(), in, ingest.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	for _, route := range batch.Routes {
		if solution == "" {
			route.Distances.Kind = model.Euclidean
		}
		games = append(games, newReferenceGame(tb, route))
	}
	return games
}

func newReferenceGame(tb testing.TB, route model.Route) (g referenceGame) {
	tb.Helper()
	found, _, err := roads.Resolver{}.Legs(tb.Context(), route)
	if err != nil {
		tb.Fatal(err)
	}
	places := map[string]int{}
	for i, stop := range route.Stops {
		g.ids = append(g.ids, stop.ID)
		places[stop.ID] = i + 1
	}
	slices.Sort(g.ids)
	stops := []alloc.Stop{}
	from := []int{0}
	to := []int{len(g.ids) + 1}
	for _, id := range g.ids {
		stops = append(stops, alloc.Stop{ID: id})
		from = append(from, places[id])
		to = append(to, places[id])
	}
	legs := make([][]float64, len(from))
	for i := range legs {
		for _, j := range to {
			legs[i] = append(legs[i], found[from[i]][j].Km)
		}
	}
	g.Game, err = alloc.NewGame(stops, legs)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// readValues reads rows of route, location and Shapley value.
func readValues(tb testing.TB, name string) map[string]float64 {
	tb.Helper()
	rows, err := csv.NewReader(bytes.NewReader(refdata.Read(tb, name))).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	values := map[string]float64{}
	for _, row := range rows[1:] {
		values[row[1]], err = strconv.ParseFloat(row[2], 64)
		if err != nil {
			tb.Fatal(err)
		}
	}
	return values
}

func (g referenceGame) allocate(tb testing.TB, m alloc.Method) alloc.Result {
	tb.Helper()
	r, err := g.Allocate(tb.Context(), m, alloc.DefaultOptions(), alloc.Resources{Threads: 2})
	if err != nil || !r.Proven {
		tb.Fatalf("%+v, %v", r, err)
	}
	return r
}

func (g referenceGame) errorPercent(r alloc.Result, values map[string]float64) (mean float64) {
	for i, id := range g.ids {
		mean += 100 * math.Abs(r.Shares[i]*r.Bound/values[id]-1) / float64(len(g.ids))
	}
	return mean
}

func TestExactMatchesThePublishedValues(t *testing.T) {
	games := readGames(t, "published/stops.csv", "")
	values := readValues(t, "published/shapley.csv")
	if len(games) != 160 {
		t.Fatalf("%d games", len(games))
	}
	for _, g := range games {
		if testing.Short() && g.Len() > 14 {
			continue
		}
		r := g.allocate(t, alloc.Exact)
		for i, id := range g.ids {
			if got := r.Shares[i] * r.Bound; math.Abs(got-values[id]) > 1e-6*r.Bound {
				t.Errorf("%s gets %v, published %v", id, got, values[id])
			}
		}
	}
}

func TestSampledMatchesTheReferenceAt35Stops(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	games := readGames(t, "sampled/stops.csv", "")
	values := readValues(t, "sampled/shapley.csv")
	mean := 0.0
	for _, g := range games {
		mean += g.errorPercent(g.allocate(t, alloc.Auto), values) / float64(len(games))
	}
	if len(games) != 3 || mean > 0.5 {
		t.Errorf("the mean error of %d games is %.2f%%", len(games), mean)
	}
}

// BenchmarkSampled35 times each route on two threads. The error includes the reference's own.
func BenchmarkSampled35(b *testing.B) {
	games := readGames(b, "sampled/stops.csv", "")
	values := readValues(b, "sampled/shapley.csv")
	for b.Loop() {
		var mean float64
		var slowest time.Duration
		for _, g := range games {
			start := time.Now()
			mean += g.errorPercent(g.allocate(b, alloc.Sampled), values) / float64(len(games))
			slowest = max(slowest, time.Since(start))
		}
		b.ReportMetric(mean, "%error")
		b.ReportMetric(slowest.Seconds(), "s/slowest-route")
	}
}

// BenchmarkAutoWeek is the engine's part of a week: every route's optimal tour
// and Shapley value, a route on each core.
func BenchmarkAutoWeek(b *testing.B) {
	for _, week := range []string{"Flanders1", "Leuven2"} {
		b.Run(week, func(b *testing.B) {
			var results []alloc.Result
			for b.Loop() {
				b.StopTimer()
				games := readGames(b, "vrplib/"+week+".vrp", "vrplib/"+week+".sol")
				results = make([]alloc.Result, len(games))
				b.StartTimer()
				var group errgroup.Group
				group.SetLimit(runtime.GOMAXPROCS(0))
				for i, g := range games {
					group.Go(func() (err error) {
						results[i], err = g.Allocate(b.Context(), alloc.Auto, alloc.DefaultOptions(), alloc.Resources{})
						return err
					})
				}
				if err := group.Wait(); err != nil {
					b.Fatal(err)
				}
			}
			var mean, worst, unproven float64
			for _, r := range results {
				mean += r.Reached / float64(len(results))
				worst = max(worst, r.Reached)
				if !r.Proven {
					unproven++
				}
			}
			b.ReportMetric(100*mean, "%reached")
			b.ReportMetric(100*worst, "%reached-worst")
			b.ReportMetric(unproven, "unproven-routes")
		})
	}
}
