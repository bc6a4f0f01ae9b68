package report_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

// chainYear is 52 weeks of 25 rounds, each driven twice a week to two of the chain's 50 locations and 18 other
// stops. Each of its routes has 20 stops, the most that are split exactly, and other company in the last week than in the first.
func chainYear(b *testing.B) *fixture.World {
	b.Helper()
	const weeks, rounds, stops, ownStops = 52, 25, 21, 2
	w := fixture.New(b)
	first := fixture.Week("2026-W01")
	w.SetCard(fixture.FullRates(first.Monday()))
	var csv strings.Builder
	csv.WriteString(fixture.Header)
	for week := range weeks {
		for route := range 2 * rounds {
			round := route / 2
			random := rand.New(rand.NewPCG(uint64(round), 0))
			head := fmt.Sprintf("%s,R%d", first.AddWeeks(week).Monday().AddDays(route%2*3), round)
			fmt.Fprintf(&csv, "%s,depot,DC,,0,0,,\n", head)
			for stop := range stops {
				x := random.Float64()*60 - 30
				y := random.Float64()*60 - 30
				customer := fmt.Sprintf("C%d-%d", round, stop)
				if stop < ownStops {
					customer = "chain"
				}
				if absent := ownStops + week/13*2 + route%2; stop != absent {
					fmt.Fprintf(&csv, "%s,stop,L%d-%d,%s,%.3f,%.3f,%d,%d.50\n", head, round, stop, customer, x, y, 1+(stop+week)%20, 10+stop)
				}
			}
		}
	}
	w.Import(csv.String())
	stop := w.StartWorker(jobs.WorkerConfig{})
	for week := range weeks {
		w.Wait(w.Start(first.AddWeeks(week).String()), false)
	}
	stop()
	return w
}

// The baseline is the same customer's history, which is the least that a report must read.
func BenchmarkYearOfAChain(b *testing.B) {
	w := chainYear(b)
	b.Run("history", func(b *testing.B) {
		for b.Loop() {
			fixture.Must(w.Store.History(b.Context(), store.HistoryQuery{Subject: store.Subject{Customer: "chain"}}, store.Paging{}))(b)
		}
	})
	var r report.Report
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			r = build(b, w, report.Request{Customer: "chain"})
		}
		if len(r.Locations) != 50 || len(r.Weeks) != 52 || r.Change == nil || r.Levers.FewerVisits.Change == "" || r.Levers.Recruiting.Change == "" {
			b.Fatalf("the report isn't whole: %+v", r)
		}
	})
	for _, format := range formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				file(b, r.Write, format)
			}
		})
	}
	b.Run("portfolio", func(b *testing.B) {
		for b.Loop() {
			file(b, portfolio(b, w).Write, report.PDF)
		}
	})
}
