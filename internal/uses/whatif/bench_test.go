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

// BenchmarkRankWithWindows ranks 500 prospects on 60 routes of 12 stops: without windows, and with one on every stop and prospect.
func BenchmarkRankWithWindows(b *testing.B) {
	halfDays := [2]model.Window{model.Between(8*hour, 12*hour), model.Between(12*hour, 16*hour)}
	for name, windows := range map[string][2]model.Window{"none": {}, "half-days": halfDays} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(5, 0))
			near := func(centre float64) float64 { return centre + 8*random.NormFloat64() }
			csv := "date,route,type,location,x,y,window,service_minutes\n"
			for i := range 60 {
				x, y := 40*math.Cos(float64(i)), 40*math.Sin(float64(i))
				csv += fmt.Sprintf("2026-12-14,R%d,depot,DC,0,0,,\n", i)
				for k := range 12 {
					csv += fmt.Sprintf("2026-12-14,R%d,stop,L%d-%d,%.2f,%.2f,%s,10\n", i, i, k, near(x), near(y), windows[k/6])
				}
			}
			w := fixture.New(b)
			w.SetRates("2026-01-01", "1")
			w.Import(csv)
			req := whatif.RankRequest{Run: w.Run(week).ID}
			for i := range 500 {
				at := model.XY(near(40*math.Cos(float64(i))), near(40*math.Sin(float64(i))))
				prospect := whatif.Prospect{Location: fmt.Sprint("P", i), Coordinates: at.Coordinates(), Window: whatif.Window{Window: windows[i%2]}}
				req.Prospects = append(req.Prospects, prospect)
			}
			for b.Loop() {
				if ranking := fixture.Must(w.Uses().Analyst.Rank(b.Context(), req, func(int, int) {}))(b); len(ranking.Failed) > 0 {
					b.Fatal(ranking.Failed)
				}
			}
		})
	}
}
