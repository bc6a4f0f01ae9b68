package e2e_test

import (
	"net/http"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"fairmile/internal/testkit/fixture"
)

func TestASignalEndsTheWaitForAPipe(t *testing.T) {
	u := newUser(t)
	path := filepath.Join(u.dir, "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT} {
		p := u.start("allocate pipe")
		// Opening a pipe waits for its other end, so the command is now reading.
		pipe := fixture.Must(os.OpenFile(path, os.O_WRONLY, 0))(t)
		if p.signal(signal) == nil {
			t.Errorf("it succeeded after %s", signal)
		}
		contains(t, p.said(), "fairmile: interrupted")
		pipe.Close()
	}
}

func TestAStoppingServerGivesUpALongUploadAndSaysSo(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	s := u.serve()
	w := fixture.Join(t, u.database)
	release := w.Hold("LOCK TABLE stops")
	answered := make(chan answer)
	go func() { answered <- s.upload(fixture.Paper) }()
	fixture.Eventually(t, "the import waits", func() bool { return w.Count(blocked) > 0 })

	if err := s.signal(syscall.SIGTERM); err != nil {
		t.Error(err)
	}
	a := <-answered
	if a.status != http.StatusServiceUnavailable {
		t.Errorf("got %d: %s", a.status, a.body)
	}
	contains(t, a.body, "the server is stopping")
	release()
	if routes := w.Count("routes"); routes != 0 {
		t.Errorf("%d routes were stored", routes)
	}
}
