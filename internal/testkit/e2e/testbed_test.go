package e2e_test

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
	"fairmile/internal/testkit/fixture"
)

const (
	week      = "2026-W51"
	fullRates = "rates set --from 2026-01-01 --currency EUR --per-km 0.875 --per-hour 31 --per-route 50 --per-stop 2.01"
)

// weekOfStops is a stop list of several jobs' worth of routes, one of them long enough to be sampled.
func weekOfStops(date string, routes int, seed uint64) string {
	stops := fixture.Header + fixture.RandomRoute(date, "Long", 21, seed)
	for i := range routes - 1 {
		stops += fixture.RandomRoute(date, fmt.Sprint("R", i), 6, seed+uint64(i)+1)
	}
	return stops
}

var stops = weekOfStops("2026-12-14", 24, 1)

// quick sets workers to notice each other's deaths within seconds, and spend little on proxies.
func (u *user) quick() *user { return u.with("FAIRMILE_HEARTBEAT=250ms", "FAIRMILE_PROXY_SAMPLES=2") }

// figures are a week's digest and every cent of it.
func (u *user) figures(week string) string {
	u.tb.Helper()
	listed := u.run("runs --format json --week " + week).stdout
	run := decode[store.Page[store.Run]](u.tb, listed).Items[0]
	return run.Digest + "\n" + u.run("export --week "+week).stdout
}

// undisturbed computes the figures of stops where nothing goes wrong. Call it before going parallel.
func undisturbed(tb testing.TB) string {
	tb.Helper()
	if undisturbedFigures == "" {
		u := newUserWithDatabase(tb).quick()
		u.write("stops.csv", stops)
		u.run(fullRates)
		u.run("import stops.csv")
		u.run("run --week " + week)
		undisturbedFigures = u.figures(week)
	}
	return undisturbedFigures
}

var undisturbedFigures string

// testbed is a Fairmile into which a test injects faults.
// The test has its own connection to the database, to hold work at a chosen point.
type testbed struct {
	*user
	db *fixture.World
	// The database is either behind a proxy, or a private cluster under dataDir.
	proxy   *proxy
	dataDir string

	server *server
	worker *process
}

// testbedBehindProxy has its database behind a proxy.
func testbedBehindProxy(tb testing.TB) *testbed {
	u := newUserWithDatabase(tb)
	p := newProxy(tb, u.database)
	s := newTestbed(u.with("DATABASE_URL="+p.url("")), u.database)
	s.proxy = p
	return s
}

// testbedIn has a private cluster in a folder, which syncs to disk as any user's does.
func testbedIn(tb testing.TB, dir string) *testbed {
	cluster := fixture.Must(localpg.Start(tb.Context(), filepath.Join(dir, "postgres"), nil))(tb)
	tb.Cleanup(func() { cluster.Close() })
	s := newTestbed(newUser(tb).with("FAIRMILE_DATA_DIR="+dir), cluster.URL("postgres"))
	s.dataDir = dir
	return s
}

func privateTestbed(tb testing.TB) *testbed { return testbedIn(tb, tb.TempDir()) }

func newTestbed(u *user, database string) *testbed {
	s := &testbed{user: u.quick(), db: fixture.Join(u.tb, database)}
	s.db.Settings.ProxySamples = 2
	s.run(fullRates)
	s.write("stops.csv", stops)
	return s
}

func (s *testbed) startServer() {
	s.server = s.serveWith(s.db.Token(model.Admin).Secret)
}

func (s *testbed) startWorker() {
	s.worker = s.start("worker")
	s.worker.await("Working the queue")
}

// blocked selects the connections that wait for a lock.
const blocked = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"

func (s *testbed) awaitBlocked(connections int) {
	s.tb.Helper()
	fixture.Eventually(s.tb, "work has reached the lock", func() bool { return s.db.Count(blocked) >= connections })
}

// holdImports stops an import at its last statement, with all of its rows written and none committed.
func (s *testbed) holdImports() (release func()) { return s.db.Hold(`LOCK events IN SHARE MODE`) }

// startHeldRun starts a run whose last job will stop half way through saving its routes.
func (s *testbed) startHeldRun() (release func()) {
	s.db.Start(week)
	return s.db.Hold(`SELECT FROM run_routes WHERE route_id = (SELECT id FROM routes WHERE name = 'R9') FOR UPDATE`)
}

// awaitMidRun waits until some routes are stored and one job is held, and checks that no figure shows.
func (s *testbed) awaitMidRun() {
	s.tb.Helper()
	s.awaitBlocked(1)
	fixture.Eventually(s.tb, "some routes are stored", func() bool { return s.db.Count("allocations") > 0 })
	s.refuses("export --week "+week, "no finished run")
}

// serveUntilMidRun imports the stops, and has a server compute them until its last job is held.
func (s *testbed) serveUntilMidRun() (release func()) {
	s.tb.Helper()
	s.run("import stops.csv")
	release = s.startHeldRun()
	s.startServer()
	s.awaitMidRun()
	return release
}

// awaitRun waits until the first run has finished. It only watches, so the work must resume by itself.
func (s *testbed) awaitRun() {
	s.tb.Helper()
	fixture.Eventually(s.tb, "the run finishes", func() bool {
		run, err := s.db.Store.RunHead(s.tb.Context(), 1)
		return err == nil && run.Status == store.Finished
	})
}

func (s *testbed) awaitReadiness(status int) {
	s.tb.Helper()
	fixture.Eventually(s.tb, "/readyz says "+http.StatusText(status), func() bool {
		return s.server.send("GET /readyz", nil).status == status
	})
}

// checkStoredOnce checks that the week was stored once and computed once, as it is when nothing goes wrong.
func (s *testbed) checkStoredOnce(want string) {
	s.tb.Helper()
	if got := s.figures(week); got != want {
		s.tb.Errorf("the figures are\n%s\nand undisturbed\n%s", got, want)
	}
	s.db.DB.Pool().Reset() // its connections may have died with the server
	for table, want := range map[string]int{
		"imports":                            1,
		"revisions":                          1,
		"runs":                               1,
		"allocations":                        s.db.Count("stops"),
		"events WHERE kind = 'import'":       1,
		"events WHERE kind = 'run.finished'": 1,
	} {
		if got := s.db.Count(table); got != want {
			s.tb.Errorf("%s has %d rows, want %d", table, got, want)
		}
	}
	s.run("verify --digests-only").says("intact")
}

// killPostgres kills the private server under a data folder, and then some of its backends, so that none tidies up.
func killPostgres(tb testing.TB, dataDir string, backends ...int) {
	tb.Helper()
	pidFile := read(tb, dataDir, "postgres/data/postmaster.pid")
	firstLine, _, _ := strings.Cut(pidFile, "\n")
	postmaster := fixture.Must(strconv.Atoi(firstLine))(tb)
	if err := syscall.Kill(postmaster, syscall.SIGKILL); err != nil {
		tb.Fatal(err)
	}
	for _, pid := range backends {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may have followed the server already
	}
}
