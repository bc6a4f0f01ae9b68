package e2e_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/runs"
)

func nationalTestbed(b *testing.B) *testbed {
	s := privateTestbed(b)
	s.user = s.with("FAIRMILE_HEARTBEAT=")
	*s.db.Settings = model.DefaultSettings()
	s.writeCopies(instance(b, "Flanders1"), 1)
	return s
}

// awaitSlowly waits for a run, and polls only once a second, since the workers need the processors.
func (s *testbed) awaitSlowly(run store.Run, all bool) store.Run {
	pause := func(store.Progress) { time.Sleep(time.Second) }
	return fixture.Must(runs.Wait(s.tb.Context(), s.db.Store.Reader, run.ID, all, pause))(s.tb)
}

// BenchmarkWorkers computes Flanders1 from a cold cache on one worker process
// of one thread, and on two, nine times each in turn.
// Its baseline is how well the machine itself does: one `allocate` of the same routes on one thread, and two at once.
func BenchmarkWorkers(b *testing.B) {
	const rounds = 9
	s := nationalTestbed(b)
	s.run("import week.vrp --solution week.sol --week " + week)
	single := s.with("GOMAXPROCS=1")
	for b.Loop() {
		var one, two, gains, ceilings []float64
		var digest string
		compute := func(count int) float64 {
			s.db.Exec(`TRUNCATE coalition_cache, river_job`)
			for range count {
				worker := single.start("worker --threads 1")
				worker.await("Working the queue")
				defer func() { _ = worker.signal(syscall.SIGTERM) }() // its work is done
			}
			run := s.awaitSlowly(s.db.Start(week), false)
			digest = cmp.Or(digest, run.Digest)
			if run.Digest != digest || !run.Complete {
				b.Fatalf("got %+v, want the digest %s", run, digest)
			}
			return run.EndedAt.Sub(run.CreatedAt).Seconds()
		}
		allocate := func(count int) float64 {
			var running errgroup.Group
			began := time.Now()
			for range count {
				running.Go(single.start("allocate week.vrp --solution week.sol --threads 1").wait)
			}
			err := running.Wait()
			return fixture.Must(time.Since(began).Seconds(), err)(b)
		}
		for i := range rounds {
			one = append(one, compute(1))
			two = append(two, compute(2))
			gains = append(gains, one[i]/two[i])
			ceilings = append(ceilings, 2*allocate(1)/allocate(2))
		}
		b.Logf("times as fast: %.2f; the machine's best: %.2f", gains, ceilings)
		for unit, values := range map[string][]float64{
			"one-s":                 one,
			"two-s":                 two,
			"times-as-fast":         gains,
			"machine-times-as-fast": ceilings,
		} {
			slices.Sort(values)
			b.ReportMetric(values[rounds/2], unit)
		}
	}
}

// footprint is what BenchmarkFootprint measures, each as a query of a running total.
var footprint = []struct{ unit, sql string }{
	{"record-rows", `SELECT sum((xpath('//count/text()', query_to_xml('SELECT count(*) FROM ' || oid::regclass, true, true, '')))[1]::text::bigint)` + recordTables},
	{"record-bytes", `SELECT sum(pg_total_relation_size(oid))` + recordTables},
	{"stops-bytes", `SELECT pg_total_relation_size('stops')`},
	{"allocations-bytes", `SELECT pg_total_relation_size('allocations')`},
	{"alternatives-bytes", `SELECT pg_total_relation_size('alternatives')`},
	{"totals-bytes", `SELECT pg_total_relation_size('customer_totals')`},
	{"cache-bytes", `SELECT pg_total_relation_size('coalition_cache')`},
	{"jobs", `SELECT count(*) FROM river_job`},
	{"queue-bytes", `SELECT pg_total_relation_size('river_job')`},
	{"writing-transactions", `SELECT pg_current_xact_id()::text::bigint`},
	{"WAL-bytes", `SELECT pg_current_wal_lsn() - '0/0'`},
}

const recordTables = ` FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace AND relname !~ '^river_|^coalition_cache$'`

// BenchmarkFootprint reports what a route of Flanders1 costs the database and a worker, with every
// proxy: in a week that is all new, and in one with the same routes two years on.
func BenchmarkFootprint(b *testing.B) {
	s := nationalTestbed(b)
	measure := func() (totals []float64) {
		s.db.Exec(`CHECKPOINT`) // as there is between two weeks, so that each page touched is logged whole
		for _, f := range footprint {
			var total float64
			err := s.db.DB.Pool().QueryRow(b.Context(), "SELECT ("+f.sql+")::float8").Scan(&total)
			totals = append(totals, fixture.Must(total, err)(b))
		}
		return totals
	}
	for i, week := range []string{"2026-W02", "2028-W02"} {
		if i > 0 {
			copyWeek(s.db, 103)
			s.db.Exec(`VACUUM`)
		}
		b.Run([]string{"new", "two-years-on"}[i], func(b *testing.B) {
			for b.Loop() {
				before := measure()
				began := time.Now()
				s.run("import week.vrp --solution week.sol --week " + week)
				s.startWorker()
				run := s.awaitSlowly(s.db.Start(week), true)
				if err := s.worker.signal(syscall.SIGTERM); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(run.EndedAt.Sub(began).Seconds(), "week-s")
				for k, after := range measure() {
					b.ReportMetric((after-before[k])/float64(run.Routes), footprint[k].unit+"/route")
				}
				used := s.worker.cmd.ProcessState.UserTime() + s.worker.cmd.ProcessState.SystemTime()
				b.ReportMetric(used.Seconds()*1000/float64(run.Routes), "worker-CPU-ms/route")
			}
		})
	}
}

// BenchmarkHundredfold stores and computes a week of Flanders1 a hundred times over, in ten files. Its baseline is one
// Flanders1. Sampling stops after its first round, since what is in question is the database and the queue.
func BenchmarkHundredfold(b *testing.B) {
	routes := instance(b, "Flanders1")
	for _, c := range []struct{ files, copies int }{{1, 1}, {10, 10}} {
		b.Run(fmt.Sprint("×", c.files*c.copies), func(b *testing.B) {
			for b.Loop() {
				u := newUser(b)
				u.run(unitRates)
				var imports []string
				for file := range c.files {
					u.write(fmt.Sprint(file, ".csv"), stopListOfCopies(routes, c.copies, file))
					imports = append(imports, fmt.Sprintf("import %d.csv --week %s", file, week))
				}
				u.measure(b, "storing", imports...)
				u.measure(b, "computing", "run --tolerance 0.5 --week "+week)
			}
		})
	}
}

// stopListOfCopies lists the routes several times over. Every route and location has an id that no other copy or file has.
func stopListOfCopies(routes []model.Route, copies, file int) string {
	var stops strings.Builder
	stops.WriteString("route,type,location,x,y,quantity\n")
	for i := range copies * len(routes) {
		route := routes[i%len(routes)]
		id := fmt.Sprintf("%d-%d", file, i)
		fmt.Fprintf(&stops, "%s,depot,DC,%v,%v,\n", id, route.Start.Position.X, route.Start.Position.Y)
		for _, stop := range route.Stops {
			location := id + "-" + stop.ID
			fmt.Fprintf(&stops, "%s,stop,%s,%v,%v,%s\n", id, location, stop.Position.X, stop.Position.Y, stop.Quantity.Decimal)
		}
	}
	return stops.String()
}
