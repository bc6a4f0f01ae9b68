package vrp_test

import (
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/solve/vrp"
	"fairmile/internal/testkit/refdata"
)

// readProblem reads a VRPLIB instance that has a matrix, one depot, one capacity and no times.
func readProblem(b *testing.B, name string) vrp.Problem {
	b.Helper()
	file := ingest.File{Name: name, Data: refdata.Read(b, name)}
	list, err := ingest.ReadOrders(b.Context(), ingest.Input{Routes: file}, ingest.Options{})
	if err != nil {
		b.Fatal(err)
	}
	fleet := list.Vehicles[0]
	p := vrp.Problem{Classes: []vrp.Class{{Capacity: []float64{fleet.Capacity}, Rates: vrp.Rates{PerDistance: 1}}}}
	ids := []string{fleet.Start.ID}
	for _, order := range list.Orders {
		p.Orders = append(p.Orders, vrp.Order{Place: len(ids), Size: []float64{order.Quantity.Decimal.InexactFloat64()}})
		ids = append(ids, order.ID)
	}
	p.Leg = func(from, to int) (vrp.Leg, bool) {
		leg, ok := list.Matrix.Leg(ids[from], ids[to])
		return vrp.Leg{Distance: leg.Km}, ok
	}
	return p
}

// BenchmarkPricer plans random sets of 50 orders from nothing. The baseline is the full search, with over a hundred times the work.
func BenchmarkPricer(b *testing.B) {
	const sets, size = 40, 50
	p := readProblem(b, "fleet/sampled/X-n110-k13.vrp")
	pricer, err := vrp.NewPricer(p)
	if err != nil {
		b.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var orders [sets][]int
	var best, costs [sets]float64
	for k := range sets {
		orders[k] = rng.Perm(len(p.Orders))[:size]
		alone := vrp.Problem{Classes: p.Classes, Leg: p.Leg}
		for _, order := range orders[k] {
			alone.Orders = append(alone.Orders, p.Orders[order])
		}
		plan, err := vrp.Solve(b.Context(), alone, vrp.Options{Threads: runtime.NumCPU()})
		if err != nil {
			b.Fatal(err)
		}
		best[k] = plan.Cost
		pricer.Cost(rng.Perm(len(p.Orders))[:size], 1, 0) // Its memory grows on other sets.
	}

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	began := time.Now()
	for b.Loop() {
		for k := range sets {
			costs[k], _ = pricer.Cost(orders[k], 1, uint64(k))
		}
	}
	took := time.Since(began)
	runtime.ReadMemStats(&after)

	gap := 0.0
	for k := range sets {
		gap += 100 * (costs[k]/best[k] - 1) / sets
	}
	priced := float64(b.N * sets)
	b.ReportMetric(gap, "gap-%")
	b.ReportMetric(1000*took.Seconds()/priced, "ms/set")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/priced, "allocs/set")
}
