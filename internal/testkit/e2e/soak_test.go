package e2e_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"
	"time"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

var kills = flag.Int("kills", 0, "make the soak this long, at the default heartbeat")

// A server and two workers take in one week after another. Soon after each is sent, one of them or Postgres is killed.
func TestSoak(t *testing.T) {
	t.Parallel()
	dataDir := t.TempDir()
	random := rand.New(rand.NewPCG(9, 9))
	reference := newUserWithDatabase(t).quick()
	u := newUser(t).quick().with("FAIRMILE_DATA_DIR=" + dataDir)
	weeks := 4
	routes := 9
	if *kills > 0 {
		weeks = *kills
		routes = 400
		u = u.with("FAIRMILE_HEARTBEAT=")
	}
	reference.run(fullRates)
	u.run(fullRates)
	s := u.serve()
	workers := []*process{u.start("worker --threads 1"), u.start("worker --threads 1")}

	victims := []string{"the server", "a worker", "Postgres"}
	var killed [3]int
	var cutImports, cutRuns int
	for i := range weeks {
		w := fixture.Week("2026-W02").AddWeeks(i)
		stops := weekOfStops(w.Monday().String(), routes, uint64(1000*i))
		reference.write("stops.csv", stops)
		reference.run("import stops.csv")

		s.retry(func() answer { return s.send("GET /readyz", nil) })
		imported := make(chan answer, 1)
		go func(s *server) {
			a := s.upload(stops)
			s.startRun(w.String())
			imported <- a
		}(s)
		window := int64(routes) * int64(4*time.Millisecond)
		time.Sleep(time.Duration(random.Int64N(window)))
		if runs := s.send("GET /api/v1/runs?limit=1", nil); runs.succeeded() {
			for _, run := range decode[store.Page[store.Run]](t, runs.body).Items {
				if run.Status == store.Running {
					cutRuns++
				}
			}
		}
		victim := random.IntN(len(victims))
		killed[victim]++
		switch victims[victim] {
		case "the server":
			_ = s.signal(syscall.SIGKILL) // the error only says that it was killed
			s = u.serveWith(s.token)
		case "a worker":
			_ = workers[0].signal(syscall.SIGKILL)
			workers = append(workers[1:], u.start("worker --threads 1"))
			workers[1].await("Working the queue")
		case "Postgres":
			killPostgres(t, dataDir)
		}

		// What was acknowledged is never sent again, so it must have been kept.
		if a := <-imported; !a.succeeded() {
			cutImports++
			if !a.isOutage() {
				t.Errorf("%s: the import got %d: %s", w, a.status, a.body)
			}
			s.retry(func() answer { return s.upload(stops) })
		}
		s.retry(func() answer { return s.startRun(w.String()) })
	}

	var runs []store.Run
	fixture.Eventually(t, "every run has finished", func() bool {
		time.Sleep(200 * time.Millisecond) // leave the processors to the runs
		listed := s.retry(func() answer { return s.send("GET /api/v1/runs?limit=5000", nil) })
		runs = decode[store.Page[store.Run]](t, listed).Items
		return !slices.ContainsFunc(runs, func(run store.Run) bool { return run.Status == store.Running })
	})
	if len(runs) != weeks {
		t.Errorf("%d weeks have %d runs", weeks, len(runs))
	}
	reference.run("run --changed")
	var longest time.Duration
	for _, run := range runs {
		w := run.Week.String()
		if run.Revision != 1 || u.figures(w) != reference.figures(w) {
			t.Errorf("%s differs from the undisturbed one: %+v", w, run)
		}
		longest = max(longest, run.EndedAt.Sub(run.CreatedAt))
	}
	u.run("verify").says("intact")
	t.Logf("killed %v %v times; %d imports were cut short, and %d kills met a run; the longest run took %s",
		victims, killed, cutImports, cutRuns, longest.Round(time.Second))
}
