package localpg

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func TestANewClusterIsPrivateDurableAndKeepsItsData(t *testing.T) {
	dir := emptyDir(t)
	// None of these may redirect the server or its clients.
	t.Setenv("PGDATA", "/nowhere")
	t.Setenv("PGPORT", "1")
	t.Setenv("LC_ALL", "xx_XX.ISO-8859-1")

	c := mustStart(t, dir)
	url := c.URL("postgres")
	for sql, want := range map[string]string{
		"SHOW server_encoding": "UTF8",
		"SELECT datcollate FROM pg_database WHERE datname = 'postgres'": "C",
		"SHOW fsync":              "on",
		"SHOW synchronous_commit": "on",
		"SHOW listen_addresses":   "",
	} {
		if got := query(t, url, sql); got != want {
			t.Errorf("%s gives %q, want %q", sql, got, want)
		}
	}
	for _, path := range []string{filepath.Dir(dir), dir, c.folder.dataDir(), c.folder.socketDir()} {
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode().Perm() != 0o700 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
	}
	query(t, url, "CREATE TABLE kept AS SELECT 'Zürich' AS town")
	must(t, c.Close())
	if !stoppedCleanly(dir) {
		t.Error("the server is still there after Close")
	}
	restarted := mustStart(t, dir)
	if got := query(t, restarted.URL("postgres"), "SELECT town FROM kept"); got != "Zürich" {
		t.Errorf("read %q after a restart", got)
	}
}

func TestAwkwardPaths(t *testing.T) {
	needPostgres(t)
	for _, name := range []string{"App Support", `ü, "quoted" & 100%`, strings.Repeat("long", 60)} {
		// Unlike t.TempDir(), this leaves room for a socket beside the data.
		home, err := os.MkdirTemp("/tmp", "pg") //nolint:usetesting // See above.
		must(t, err)
		t.Cleanup(func() { must(t, os.RemoveAll(home)) })
		c := mustStart(t, copyCluster(t, filepath.Join(home, name)))
		query(t, c.URL("postgres"), "SELECT 1")

		bin, err := c.folder.chooseInstallation(t.Context())
		must(t, err)
		pgDump := exec.Command(filepath.Join(bin, "pg_dump"), "--schema-only", c.URL("postgres"))
		if out, err := pgDump.CombinedOutput(); err != nil {
			t.Errorf("libpq can't use %s: %v\n%s", c.URL("postgres"), err, out)
		}
		must(t, c.Close())
		if !stoppedCleanly(c.folder.Dir) {
			t.Errorf("%s was not tidied", name)
		}
	}
}

func TestAnotherSpellingOfTheFolderAttaches(t *testing.T) {
	dir := copyCluster(t, filepath.Join(emptyDir(t), strings.Repeat("long", 30)))
	first := mustStart(t, dir)
	t.Chdir(t.TempDir())
	must(t, os.Symlink(dir, "link"))
	if second := mustStart(t, "link"); second.URL("postgres") != first.URL("postgres") {
		t.Errorf("%s is not %s", second.URL("postgres"), first.URL("postgres"))
	}
}

func TestCommandsThatStartTogetherShareOneServerUntilTheLastLeaves(t *testing.T) {
	t.Parallel()
	dir := emptyDir(t)
	commands := []command{startCommand(t, dir), startCommand(t, dir), startCommand(t, dir)}
	var url string
	for _, c := range commands {
		url = c.url(t)
	}
	started := query(t, url, startTime)
	for _, c := range commands {
		if got := query(t, url, startTime); got != started {
			t.Errorf("the server of %s was replaced at %s", started, got)
		}
		must(t, c.finish())
	}
	if !stoppedCleanly(dir) {
		t.Error("the server outlived its last user")
	}
}

func TestUsersComingAndGoingNeverFindTheServerGone(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	var users sync.WaitGroup
	for range 2 {
		users.Go(func() {
			for range 15 {
				c, err := Start(t.Context(), dir, nil)
				if err == nil {
					_, err = try(t.Context(), c.URL("postgres"), "SELECT 1")
					err = errors.Join(err, c.Close())
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	users.Wait()
	if !stoppedCleanly(dir) {
		t.Error("the server outlived its last user")
	}
}

func TestTheContextBoundsOnlyTheStart(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	c, err := Start(ctx, copyCluster(t, emptyDir(t)), nil)
	cancel()
	must(t, err)
	query(t, c.URL("postgres"), "SELECT pg_sleep(0.1)")
	must(t, c.Close())
}

func TestAThrowawayClusterLeavesNothing(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	c, err := StartThrowaway(t.Context(), dir, nil)
	must(t, err)
	if got := query(t, c.URL("postgres"), "SHOW fsync"); got != "off" {
		t.Errorf("fsync is %s", got)
	}
	must(t, c.Close())
	if exists(dir) || exists(c.folder.socketDir()) {
		t.Error("files are left")
	}
}

func TestAnOrdinaryUserAndRootShareThatUsersCluster(t *testing.T) {
	t.Parallel()
	needPostgres(t)
	if os.Geteuid() != 0 || testing.Short() {
		t.Skip("needs root, and makes a cluster of its own")
	}
	user, err := chooseOwner()
	must(t, err)
	home, err := os.MkdirTemp("/tmp", "pg") //nolint:usetesting // The user can't enter t.TempDir().
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(home)) })
	must(t, user.chown(home))
	self, err := os.Executable()
	must(t, err)
	program, err := os.ReadFile(self)
	must(t, err)
	executable := filepath.Join(home, "command")
	must(t, os.WriteFile(executable, program, 0o755))

	dir := filepath.Join(home, "db")
	first := startCommandAs(t, executable, user.credential(), dir)
	first.url(t)
	must(t, first.finish())

	// What root leaves in the folder must not lock the user out, now or later.
	root := mustStart(t, dir)
	for range 2 {
		c := startCommandAs(t, executable, user.credential(), dir)
		query(t, c.url(t), "SELECT 1")
		must(t, root.Close())
		must(t, c.finish())
	}
}

func BenchmarkStartAndClose(b *testing.B) {
	const rounds = 20
	measure := func(b *testing.B, dir string) {
		for b.Loop() {
			for range rounds {
				must(b, mustStart(b, dir).Close())
			}
		}
		b.ReportMetric(b.Elapsed().Seconds()*1000/float64(rounds*b.N), "ms/command")
	}
	dir := emptyDir(b)
	must(b, mustStart(b, dir).Close())
	b.Run("stopped", func(b *testing.B) { measure(b, dir) })
	mustStart(b, dir)
	b.Run("running", func(b *testing.B) { measure(b, dir) })
}
