package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestKillingTheLastCommandLeavesNoOrphan(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	c := startCommand(t, dir)
	c.url(t)
	pid := postmasterPid(t, dir)
	must(t, c.Process.Kill())
	eventually(t, "all has stopped", func() bool { return isUnused(dir) })
	if err := syscall.Kill(pid, 0); !errors.Is(err, syscall.ESRCH) || !stoppedCleanly(dir) {
		t.Errorf("postgres didn't stop cleanly: %v", err)
	}
}

func TestCtrlCOnTheFirstCommandSparesTheServer(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	first := startCommand(t, dir)
	started := query(t, first.url(t), startTime)
	second := mustStart(t, dir)

	must(t, syscall.Kill(-first.Process.Pid, syscall.SIGINT))
	if first.finish() == nil {
		t.Fatal("the signal didn't reach the command")
	}
	if got := query(t, second.URL("postgres"), "SELECT pg_sleep(0.1); "+startTime); got != started {
		t.Errorf("the server of %s was replaced at %s", started, got)
	}
}

func parentOf(t *testing.T, pid int) int {
	t.Helper()
	// The fields are the pid, the name, the state and the parent.
	if stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); err == nil {
		parent, err := strconv.Atoi(strings.Fields(string(stat))[3])
		must(t, err)
		return parent
	}
	out, err := exec.Command("ps", "-o", "ppid=", "-p", strconv.Itoa(pid)).Output()
	must(t, err)
	parent, err := strconv.Atoi(strings.TrimSpace(string(out)))
	must(t, err)
	return parent
}

func TestTheServerComesBackWithWhatWasCommitted(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	c := mustStart(t, dir)
	url := c.URL("postgres")
	query(t, url, "CREATE TABLE kills (victim text)")
	for i, victim := range []string{"postgres", "keeper", "both"} {
		started := query(t, url, "INSERT INTO kills VALUES ('"+victim+"'); "+startTime)
		postgres := postmasterPid(t, dir)
		keeper := parentOf(t, postgres)
		pids := map[string][]int{"postgres": {postgres}, "keeper": {keeper}, "both": {postgres, keeper}}
		for _, pid := range pids[victim] {
			must(t, syscall.Kill(pid, syscall.SIGKILL))
		}
		eventually(t, "the server is back after killing "+victim, func() bool {
			got, err := try(t.Context(), url, startTime)
			return err == nil && got != started
		})
		if got := query(t, url, "SELECT count(*) FROM kills"); got != strconv.Itoa(i+1) {
			t.Errorf("%s rows are left after killing %s", got, victim)
		}
	}
	must(t, c.Close())
	eventually(t, "all has stopped", func() bool { return isUnused(dir) })
}

func TestStalePidFiles(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	c := mustStart(t, dir)
	pidFile := filepath.Join(dir, "data", "postmaster.pid")
	genuine, err := os.ReadFile(pidFile)
	must(t, err)
	must(t, c.Close())

	// postgres itself sees through a reused pid unless it is one of its own user's.
	bystander := exec.Command("sleep", "600")
	bystander.SysProcAttr = &syscall.SysProcAttr{Credential: c.folder.Owner.credential()}
	must(t, bystander.Start())
	_, rest, _ := strings.Cut(string(genuine), "\n")
	reused := fmt.Sprintf("%d\n%s", bystander.Process.Pid, rest)

	for _, stale := range []string{string(genuine), reused, "", "\x00\x00\x00\x00"} {
		must(t, os.Mkdir(c.folder.socketDir(), 0o700))
		for _, path := range []string{pidFile, c.folder.serverSocket() + ".lock", c.folder.keeperAddr().Name} {
			must(t, os.WriteFile(path, []byte(stale), 0o600))
			must(t, c.folder.Owner.chown(path))
		}
		again := mustStart(t, dir)
		query(t, again.URL("postgres"), "SELECT 1")
		must(t, again.Close())
	}
	must(t, bystander.Process.Kill())
	if err := bystander.Wait(); err == nil || !strings.Contains(err.Error(), "killed") {
		t.Errorf("the process with the reused pid ended with %v", err)
	}
}

func TestAServerStartedByHandIsNotStartedTwice(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	c := mustStart(t, dir)
	must(t, c.Close())
	bin, err := c.folder.chooseInstallation(t.Context())
	must(t, err)
	s := server{Folder: c.folder, Bin: bin}

	// Opened like this, the data isn't locked.
	data, err := os.Open(c.folder.dataDir())
	must(t, err)
	defer data.Close()
	byHand := s.command("postgres")
	byHand.Args = append(byHand.Args, "--single", "-D", inheritDir(byHand, data), "postgres")
	stdin, err := byHand.StdinPipe()
	must(t, err)
	must(t, byHand.Start())
	eventually(t, "it has shared memory", func() bool {
		text, _ := os.ReadFile(s.pidPath())
		return strings.Count(string(text), "\n") >= 7
	})

	if second, err := Start(t.Context(), dir, nil); err == nil {
		t.Error("two servers ran on the same data", second.Close())
	} else if !strings.Contains(err.Error(), "still in use") {
		t.Error(err)
	}
	must(t, errors.Join(stdin.Close(), byHand.Wait()))
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	t.Parallel()
	dir := copyCluster(t, emptyDir(t))
	must(t, appendFile(filepath.Join(dir, "data", "postgresql.conf"), "shared_bufers = 1GB\n"))
	if _, err := Start(t.Context(), dir, nil); err == nil || !strings.Contains(err.Error(), "shared_bufers") {
		t.Errorf("got %v", err)
	}
	eventually(t, "all has stopped", func() bool { return isUnused(dir) })
}

func TestAnInterruptedCreationLeavesNoHalfCluster(t *testing.T) {
	t.Parallel()
	dir := emptyDir(t)
	halfMade := func() []string {
		files, err := filepath.Glob(filepath.Join(dir, "data*", "PG_VERSION"))
		must(t, err)
		return files
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error, 1)
	go func() {
		_, err := Start(ctx, dir, nil)
		result <- err
	}()
	eventually(t, "initdb is under way", func() bool { return len(halfMade()) > 0 })
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) || len(halfMade()) > 0 {
		t.Fatalf("got %v, and %v", err, halfMade())
	}

	// A power cut would have left this.
	draft := filepath.Join(dir, draftPrefix+"1")
	must(t, os.MkdirAll(filepath.Join(draft, "base"), 0o700))
	query(t, mustStart(t, dir).URL("postgres"), "SELECT 1")
	if exists(draft) {
		t.Error("the old draft is still there")
	}
}

func TestWaitingForAFolderThatIsLockedEndsWithTheContext(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	lock, err := tryLock(dir)
	must(t, err)
	defer lock.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Start(ctx, dir, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestASocketFolderThatOthersCanEnterIsRefused(t *testing.T) {
	t.Parallel()
	s, err := newFolder(emptyDir(t), false)
	must(t, err)
	must(t, os.Mkdir(s.socketDir(), 0o700))
	defer os.Remove(s.socketDir())
	must(t, os.Chmod(s.socketDir(), 0o777))
	if _, err := Start(t.Context(), s.Dir, nil); err == nil || !strings.Contains(err.Error(), s.socketDir()) {
		t.Errorf("got %v", err)
	}
}
