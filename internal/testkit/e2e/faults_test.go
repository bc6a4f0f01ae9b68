package e2e_test

import (
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

// fault is something that goes wrong for a server in the middle of its work.
type fault struct {
	name    string
	testbed func(testing.TB) *testbed
	// inject causes the fault, calls release to let the held work go on, and then does what a supervisor would.
	inject func(s *testbed, release func())
	// acknowledged is set where the request under way must still succeed.
	acknowledged bool
}

var faults = []fault{
	{name: "the server is killed", testbed: testbedBehindProxy, inject: func(s *testbed, release func()) {
		_ = s.server.signal(syscall.SIGKILL) // the error only says that it was killed
		release()
		s.startServer()
	}},
	{name: "the server is stopped", testbed: testbedBehindProxy, acknowledged: true, inject: func(s *testbed, release func()) {
		stopped := make(chan error)
		go func() { stopped <- s.server.signal(syscall.SIGTERM) }()
		s.awaitReadiness(0)
		release()
		if err := <-stopped; err != nil {
			s.tb.Errorf("it ended with %v", err)
		}
		s.startServer()
	}},
	{name: "Postgres is killed", testbed: privateTestbed, inject: func(s *testbed, release func()) {
		var backend int
		if err := s.db.DB.Pool().QueryRow(s.tb.Context(), "SELECT pid FROM "+blocked).Scan(&backend); err != nil {
			s.tb.Fatal(err)
		}
		killPostgres(s.tb, s.dataDir, backend)
		s.server.await("PostgreSQL is back")
		release()
		s.awaitReadiness(http.StatusOK)
	}},
	{name: "the connection is cut", testbed: testbedBehindProxy, inject: func(s *testbed, release func()) {
		s.proxy.cut()
		s.awaitReadiness(http.StatusServiceUnavailable)
		a := s.server.send("GET /api/v1/weeks", nil)
		if a.status != http.StatusServiceUnavailable || strings.Contains(a.body, "127.0.0.1") {
			s.tb.Errorf("meanwhile a request got %d: %s", a.status, a.body)
		}
		contains(s.tb, s.server.metrics(), "fairmile_database_up 0")
		s.server.must(s.server.send("GET /healthz", nil))
		release()
		s.proxy.reconnect()
		s.awaitReadiness(http.StatusOK)
	}},
}

// forEachFault runs a test on a new testbed for each fault. Afterwards the
// week's run must finish, with the figures that it has when nothing goes wrong.
func forEachFault(t *testing.T, test func(t *testing.T, s *testbed, f fault)) {
	want := undisturbed(t)
	t.Parallel()
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			s := f.testbed(t)
			test(t, s, f)
			s.awaitRun()
			s.checkStoredOnce(want)
		})
	}
}

func TestFaultsInTheMiddleOfAnImport(t *testing.T) {
	forEachFault(t, func(t *testing.T, s *testbed, f fault) {
		s.startServer()
		release := s.holdImports()
		answered := make(chan answer, 1)
		go func(server *server) { answered <- server.upload(stops) }(s.server)
		s.awaitBlocked(1)
		contains(t, s.server.get("/locations"), `"items":[]`)

		f.inject(s, release)
		a := <-answered
		weeks := s.run("weeks --format csv").stdout
		stored := strings.Contains(weeks, week)
		if a.succeeded() != f.acknowledged || stored != f.acknowledged || a.status == http.StatusInternalServerError {
			t.Errorf("the import got %d: %s\nand the weeks are\n%s", a.status, a.body, weeks)
		}
		s.server.retry(func() answer { return s.server.upload(stops) })
		s.server.retry(func() answer { return s.server.startRun(week) })
	})
}

func TestFaultsInTheMiddleOfARun(t *testing.T) {
	forEachFault(t, func(_ *testing.T, s *testbed, f fault) {
		release := s.serveUntilMidRun()
		f.inject(s, release)
	})
}

func TestFaultsOfCommandsAndWorkers(t *testing.T) {
	want := undisturbed(t)
	t.Parallel()
	s := testbedBehindProxy(t)

	release := s.holdImports()
	killed := s.start("import stops.csv")
	s.awaitBlocked(1)
	_ = killed.signal(syscall.SIGKILL) // the error only says that it was killed
	// Two more of the same week line up behind the dead one's connection.
	first := s.start("import stops.csv")
	second := s.start("import stops.csv")
	s.awaitBlocked(3)
	release()
	err := errors.Join(first.wait(), second.wait())
	if err != nil || strings.Count(first.said()+second.said(), "Nothing changed") != 1 {
		t.Fatal("of two imports at once, one should store the week and the other find it stored")
	}

	release = s.startHeldRun()
	s.startWorker()
	s.awaitMidRun()
	_ = s.worker.signal(syscall.SIGKILL)
	// The command takes the dead worker's job, is held in turn, and is then cut off.
	waiting := s.start("run --week " + week)
	waiting.await("took back the jobs")
	s.awaitBlocked(2)
	s.proxy.cut()
	waiting.await("can't reach the database")
	release()
	s.proxy.reconnect()
	if err := waiting.wait(); err != nil {
		t.Errorf("run ended with %v", err)
	}
	s.checkStoredOnce(want)
}

func TestFaultOfAnImportDuringARun(t *testing.T) {
	want := undisturbed(t)
	t.Parallel()
	s := testbedBehindProxy(t)
	release := s.serveUntilMidRun()
	s.server.must(s.server.upload(fixture.Header + fixture.RandomRoute("2026-12-14", "R9", 3, 99)))
	release()
	s.awaitRun()
	if got := s.figures(week); got != want {
		t.Errorf("the figures are\n%s\nand undisturbed\n%s", got, want)
	}
	contains(t, s.server.get("/weeks"), `"revision":2`, `"state":"changed"`)
}

func TestFaultOfAFullDisk(t *testing.T) {
	want := undisturbed(t)
	t.Parallel()
	disk := t.TempDir()
	mount := exec.Command("mount", "-t", "tmpfs", "-o", "size=128m", "tmpfs", disk)
	if out, err := mount.CombinedOutput(); err != nil {
		t.Skipf("it takes root on Linux to mount a small disk: %s", out)
	}
	t.Cleanup(func() {
		if out, err := exec.Command("umount", "--lazy", disk).CombinedOutput(); err != nil {
			t.Errorf("umount: %s", out)
		}
	})
	filler := filepath.Join(disk, "filler")
	fill := func() {
		if err := os.WriteFile(filler, make([]byte, 128<<20), 0o600); err == nil {
			t.Fatal("the disk isn't full")
		}
	}
	free := func() {
		if err := os.Remove(filler); err != nil {
			t.Fatal(err)
		}
	}

	s := testbedIn(t, disk)
	s.startServer()
	s.server.get("/weeks")
	fill()
	if a := s.server.upload(stops); a.status != http.StatusServiceUnavailable || !strings.Contains(a.body, "disk is full") {
		t.Errorf("the import got %d: %s", a.status, a.body)
	}
	contains(t, s.server.get("/locations"), `"items":[]`)
	s.refuses("backup "+filepath.Join(disk, "full.dump"), "No space left")
	if left, _ := filepath.Glob(filepath.Join(disk, "*full.dump*")); left != nil {
		t.Errorf("the backup left %v", left)
	}
	free()
	s.server.must(s.server.upload(stops))

	release := s.db.Hold(`LOCK allocations IN SHARE MODE`)
	s.server.must(s.server.startRun(week))
	s.awaitBlocked(1)
	fill()
	release()
	s.server.await("a job waits for the database.*disk is full")
	if run := decode[store.Run](t, s.server.get("/runs/1")); run.Status != store.Running || run.RoutesFailed > 0 {
		t.Errorf("got %+v", run)
	}
	free()
	s.awaitRun()
	s.checkStoredOnce(want)
}
