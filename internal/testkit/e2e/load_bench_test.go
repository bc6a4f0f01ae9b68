package e2e_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/runs"
)

const readsPerSecond = 500

// readHistories asks for random customers' histories at a steady rate, whatever comes back, until done is closed or
// two minutes have passed. A read's time counts from when it was due, so a stall counts against all that it holds up.
func (s *server) readHistories(b *testing.B, routes []model.Route, done <-chan struct{}) {
	var (
		reading sync.WaitGroup
		mu      sync.Mutex
		took    []time.Duration
		failed  int
	)
	random := rand.New(rand.NewPCG(1, 1))
	began := time.Now()
	for i := 0; i < 120*readsPerSecond; i++ {
		due := began.Add(time.Duration(i) * time.Second / readsPerSecond)
		time.Sleep(time.Until(due))
		if isClosed(done) {
			break
		}
		stops := routes[random.IntN(len(routes))].Stops
		customer := stops[1+random.IntN(len(stops)-1)].ID
		reading.Go(func() {
			a := s.send("GET /api/v1/customers/"+customer+"/history?limit=200", nil)
			mu.Lock()
			defer mu.Unlock()
			took = append(took, time.Since(due))
			if !a.succeeded() {
				failed++
			}
		})
	}
	reading.Wait()
	slices.Sort(took)
	b.ReportMetric(float64(len(took)), "reads")
	b.ReportMetric(float64(failed), "errors")
	b.ReportMetric(percentileMs(took, 50), "median-ms")
	b.ReportMetric(percentileMs(took, 99), "p99-ms")
}

// percentileMs is a percentile of some sorted times, in milliseconds.
func percentileMs(sorted []time.Duration, percent int) float64 {
	return sorted[len(sorted)*percent/100].Seconds() * 1000
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// BenchmarkLoad reads whole histories from a server on the private cluster: with nothing else to do,
// and while it computes Flanders1 from a cold cache. Both with a quarter stored, and with two years.
func BenchmarkLoad(b *testing.B) {
	for _, weeks := range []int{13, 104} {
		b.Run(fmt.Sprint(weeks, "-weeks"), func(b *testing.B) {
			s := privateTestbed(b)
			s.user = s.with("FAIRMILE_CACHE_MB=0", "FAIRMILE_HEARTBEAT=")
			routes := instance(b, "Flanders1")
			s.db.SetCard(fixture.FullRates(fixture.Week("2025-W01").Monday()))
			storeWeek(b, s.db, "2025-W01", routes)
			copyWeek(s.db, weeks-1)
			s.db.Exec(`DELETE FROM river_job`) // the costly proxies
			s.db.Exec(`VACUUM`)
			s.db.Exec(`CHECKPOINT`)
			s.startServer()
			s.server.client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200, MaxConnsPerHost: 200}}

			for _, name := range []string{"just-started", "idle"} {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						done := make(chan struct{})
						time.AfterFunc(20*time.Second, func() { close(done) })
						s.server.readHistories(b, routes, done)
					}
				})
			}
			b.Run("computing", func(b *testing.B) {
				for b.Loop() {
					run := s.db.Start("2025-W01")
					done := make(chan struct{})
					go func() {
						defer close(done)
						pause := func(store.Progress) { time.Sleep(100 * time.Millisecond) }
						if _, err := runs.Wait(b.Context(), s.db.Store.Reader, run.ID, false, pause); err != nil {
							b.Error(err)
						}
					}()
					s.server.readHistories(b, routes, done)
					<-done
					run = s.db.Wait(run, false)
					b.ReportMetric(run.EndedAt.Sub(run.CreatedAt).Seconds(), "run-s")
				}
			})
		})
	}
}
