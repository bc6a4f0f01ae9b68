package whatif_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/whatif"
)

// BenchmarkReplanNoise loses one stop of a day of 150, under several seeds. It reports the mean and the standard deviation
// of the cost avoided: by a replan, and by two separate plans of the same effort and seed.
func BenchmarkReplanNoise(b *testing.B) {
	const capacity, effort, seeds = 60, 0.03, 8
	random := rand.New(rand.NewPCG(11, 0))
	var routes fixture.Routes
	for i := range 25 {
		routes = append(routes, route(fmt.Sprint("R", i), 0))
		for k := range 6 {
			routes[i].Stops = append(routes[i].Stops, fixture.RandomStop(random, fmt.Sprintf("L%d-%d", i, k)))
		}
	}
	w := fixture.New(b)
	w.SetRates("2026-01-01", "1")
	run := w.Compute(week, routes)
	records := fixture.Must(w.Store.Records(b.Context(), run.ID, nil))(b)
	analyst := w.Uses().Analyst

	for _, lost := range []string{"L0-0", "L1-0", "L2-0"} {
		b.Run(lost, func(b *testing.B) {
			var replanned, separate []float64
			for seed := range uint64(seeds) {
				options := planning.Options{Capacity: []string{fmt.Sprint(capacity)}, Effort: new(effort), Seed: new(100 * seed)}
				req := fixture.Must(analyst.PrepareReplan(b.Context(), thisWeek, whatif.Scenario{Remove: []string{lost}}, options))(b)
				o := fixture.Must(analyst.Replan(b.Context(), req, func(int, int) {}))(b)
				replanned = append(replanned, float64(fixture.Cents(o.Removed[0].Avoided))/100)
				separate = append(separate, planWithout(b, records, "", options)-planWithout(b, records, lost, options))
			}
			for name, avoided := range map[string][]float64{"replan": replanned, "separate": separate} {
				mean, variance := stat.MeanVariance(avoided, nil)
				b.ReportMetric(mean, name+"-mean")
				b.ReportMetric(math.Sqrt(variance), name+"-sd")
			}
		})
	}
}

// planWithout plans one day's stops but one, starting from their routes, and returns the cost.
func planWithout(b *testing.B, records []*store.Record, lost string, options planning.Options) float64 {
	b.Helper()
	var routes []model.Route
	for _, record := range records {
		route := record.Route
		route.Stops = slices.DeleteFunc(slices.Clone(route.Stops), func(s model.Stop) bool { return s.ID == lost })
		routes = append(routes, route)
	}
	fleet := fixture.Must(options.Apply(model.Fleet{}))(b)
	day := planning.DaysOf(routes, fleet, func(model.Route) *model.RateCard { return &records[0].Card })[0]
	network := fixture.Must(roads.Resolver{}.Network(b.Context(), day.Area()))(b)
	search := planning.Search{Effort: *options.Effort, Seed: *options.Seed, Threads: 1, SpeedKmh: 50}
	return fixture.Must(day.Plan(b.Context(), network, search))(b).Cost
}
