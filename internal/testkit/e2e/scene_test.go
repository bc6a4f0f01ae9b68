package e2e_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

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

// quick has workers notice each other's deaths within seconds, and spend little on proxies.
func (u *user) quick() *user { return u.with("FAIRMILE_HEARTBEAT=250ms", "FAIRMILE_PROXY_SAMPLES=2") }

// figures are a week's digest and every cent of it.
func (u *user) figures(week string) string {
	u.tb.Helper()
	run := decode[store.Page[store.Run]](u.tb, u.run("runs --format json --week "+week).stdout).Items[0]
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

// scene is a Fairmile to do harm to. The test has its own way into the database, to hold work at a chosen point.
type scene struct {
	*user
	db *fixture.World
	// It has either a wire to its database, or a private cluster under dataDir.
	wire    *wire
	dataDir string

	server *server
	worker *process
}

// sceneOnWire has its database behind a wire.
func sceneOnWire(tb testing.TB) *scene {
	u := newUserWithDatabase(tb)
	w := newWire(tb, u.database)
	s := newScene(u.with("DATABASE_URL="+w.url("")), u.database)
	s.wire = w
	return s
}

// sceneIn has a private cluster in a folder, which syncs to disk as any user's does.
func sceneIn(tb testing.TB, dir string) *scene {
	cluster := fixture.Must(localpg.Start(tb.Context(), filepath.Join(dir, "postgres"), nil))(tb)
	tb.Cleanup(func() { cluster.Close() })
	s := newScene(newUser(tb).with("FAIRMILE_DATA_DIR="+dir), cluster.URL("postgres"))
	s.dataDir = dir
	return s
}

func newScene(u *user, database string) *scene {
	s := &scene{user: u.quick(), db: fixture.Join(u.tb, database)}
	s.db.Settings.ProxySamples = 2
	s.run(fullRates)
	s.write("stops.csv", stops)
	return s
}

func (s *scene) startServer() {
	s.server = s.serveWith(s.db.Token(store.Admin).Secret)
}

func (s *scene) startWorker() {
	s.worker = s.start("worker")
	s.worker.await("Working the queue")
}

// blocked selects the connections that wait for a lock.
const blocked = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"

func (s *scene) awaitBlocked(connections int) {
	s.tb.Helper()
	fixture.Eventually(s.tb, "work has reached the lock", func() bool { return s.db.Count(blocked) >= connections })
}

// holdImports stops an import at its last statement, with all of its rows written and none committed.
func (s *scene) holdImports() (release func()) { return s.db.Hold(`LOCK events IN SHARE MODE`) }

// startHeldRun starts a run whose last job will stop half way through saving its routes.
func (s *scene) startHeldRun() (release func()) {
	s.db.Start(week)
	return s.db.Hold(`SELECT FROM run_routes WHERE route_id = (SELECT id FROM routes WHERE name = 'R9') FOR UPDATE`)
}

// awaitMidRun waits until some routes are stored and one job is held, and checks that no figure shows.
func (s *scene) awaitMidRun() {
	s.tb.Helper()
	s.awaitBlocked(1)
	fixture.Eventually(s.tb, "some routes are stored", func() bool { return s.db.Count("allocations") > 0 })
	s.refuses("export --week "+week, "no finished run")
}

// awaitRun only watches, so the work must resume by itself.
func (s *scene) awaitRun() {
	s.tb.Helper()
	fixture.Eventually(s.tb, "the run finishes", func() bool {
		run, err := s.db.Store.RunHead(s.tb.Context(), 1)
		return err == nil && run.Status == store.Finished
	})
}

func (s *scene) awaitReadiness(status int) {
	s.tb.Helper()
	fixture.Eventually(s.tb, "/readyz says "+http.StatusText(status), func() bool { return s.server.send("GET /readyz", nil).status == status })
}

// checkWhole checks that the week was stored once and computed once, as it is when nothing goes wrong.
func (s *scene) checkWhole(want string) {
	s.tb.Helper()
	if got := s.figures(week); got != want {
		s.tb.Errorf("the figures are\n%s\nand undisturbed\n%s", got, want)
	}
	s.db.Store.Pool().Reset() // its connections may have died with the server
	for table, want := range map[string]int{
		"imports": 1, "revisions": 1, "runs": 1, "allocations": s.db.Count("stops"),
		"events WHERE kind = 'import'": 1, "events WHERE kind = 'run.finished'": 1,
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
	first, _, _ := strings.Cut(string(fixture.Must(os.ReadFile(filepath.Join(dataDir, "postgres/data/postmaster.pid")))(tb)), "\n")
	if err := syscall.Kill(fixture.Must(strconv.Atoi(first))(tb), syscall.SIGKILL); err != nil {
		tb.Fatal(err)
	}
	for _, pid := range backends {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may have followed the server already
	}
}
