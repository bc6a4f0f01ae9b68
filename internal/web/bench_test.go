package web_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// BenchmarkPages loads each page of Flanders1's second week. Its baseline is the page of rates, which reads next to nothing.
func BenchmarkPages(b *testing.B) {
	s := newSite(b, web.Tiles{}).signedIn()
	in := ingest.Input{
		Routes:   ingest.File{Name: "Flanders1.vrp", Data: refdata.Read(b, "vrplib/Flanders1.vrp")},
		Solution: &ingest.File{Name: "Flanders1.sol", Data: refdata.Read(b, "vrplib/Flanders1.sol")},
	}
	for i, week := range []string{"2026-W50", "2026-W51"} {
		s.SetRates(fixture.Week(week).Monday().String(), fmt.Sprint(1+i))
		var opts importing.RouteOptions
		opts.Read.Week = fixture.Week(week)
		fixture.Must(s.Importer.Routes(b.Context(), in, opts))(b)
		s.Run(week)
	}
	for _, path := range []string{
		"/rates",
		"/weeks/2026-W51",
		"/customers",
		"/customers?q=17&sort=customer",
		"/customers/17",
		"/customers/17/changes?from=2026-W50&to=2026-W51",
		"/runs", "/runs/2", "/runs/2/route?route=1", "/movers", "/what-if", "/what-if?x=3000&y=1500", "/audit",
	} {
		b.Run(path[1:], func(b *testing.B) {
			var took []float64
			for b.Loop() {
				for range 11 {
					began := time.Now()
					s.get(path).want(http.StatusOK)
					took = append(took, time.Since(began).Seconds()*1000)
				}
			}
			slices.Sort(took)
			b.ReportMetric(took[len(took)/2], "median-ms")
			b.ReportMetric(took[len(took)-1], "slowest-ms")
		})
	}
}
