package localpg

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/testkit/refdata"
)

// commandVariable makes the test binary act as a command that uses the cluster in the folder it names.
const commandVariable = "LOCALPG_TEST_COMMAND"

// templateDir holds a stopped cluster, which is quicker to copy than to make.
var templateDir string

func TestMain(m *testing.M) {
	if dir := os.Getenv(commandVariable); dir != "" {
		if err := actAsCommand(dir); err != nil {
			fmt.Println(err)
			os.Exit(1)
		}
		return
	}
	var err error
	templateDir, err = os.MkdirTemp("", "localpg-template-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(templateDir)
	m.Run()
}

// actAsCommand prints the cluster's URL, and holds the cluster until standard input closes.
func actAsCommand(dir string) error {
	c, err := Start(context.Background(), dir, nil)
	if err != nil {
		return err
	}
	fmt.Println(c.URL("postgres"))
	_, err = io.Copy(io.Discard, os.Stdin)
	return errors.Join(err, c.Close())
}

var makeTemplate = sync.OnceValue(func() error {
	c, err := Start(context.Background(), templateDir, nil)
	if err != nil {
		return err
	}
	return c.Close()
})

func needPostgres(tb testing.TB) {
	tb.Helper()
	err := makeTemplate()
	if errors.Is(err, ErrNotInstalled) {
		refdata.Unavailable(tb, "PostgreSQL", err)
	}
	must(tb, err)
}

// emptyDir names a folder that doesn't exist yet, in a parent that only this user can enter.
func emptyDir(tb testing.TB) string {
	tb.Helper()
	needPostgres(tb)
	home, err := filepath.EvalSymlinks(tb.TempDir())
	must(tb, err)
	must(tb, os.Chmod(home, 0o700))
	return filepath.Join(home, "db")
}

// copyCluster puts a stopped cluster in dir. The copy has lost its owner and mode, as real ones do.
func copyCluster(tb testing.TB, dir string) string {
	tb.Helper()
	template := os.DirFS(filepath.Join(templateDir, "data"))
	must(tb, os.CopyFS(filepath.Join(dir, "data"), template))
	return dir
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func mustStart(tb testing.TB, dir string) *Cluster {
	tb.Helper()
	c, err := Start(tb.Context(), dir, nil)
	must(tb, err)
	tb.Cleanup(func() { must(tb, c.Close()) })
	return c
}

// try runs SQL on a new connection, and returns the first value of its last result.
func try(ctx context.Context, url, sql string) (string, error) {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return "", err
	}
	defer conn.Close(ctx)
	results, err := conn.PgConn().Exec(ctx, sql).ReadAll()
	if err != nil {
		return "", err
	}
	rows := results[len(results)-1].Rows
	if len(rows) == 0 {
		return "", nil
	}
	return string(rows[0][0]), nil
}

func query(tb testing.TB, url, sql string) string {
	tb.Helper()
	value, err := try(tb.Context(), url, sql)
	must(tb, err)
	return value
}

// startTime is a query that tells one run of the server from another.
const startTime = "SELECT pg_postmaster_start_time()"

// eventually waits for something that another process does and can't announce.
func eventually(tb testing.TB, what string, done func() bool) {
	tb.Helper()
	deadline := time.Now().Add(time.Minute)
	for !done() {
		if time.Now().After(deadline) {
			tb.Fatal("gave up waiting until " + what)
		}
		time.Sleep(5 * time.Millisecond)
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func postmasterPid(tb testing.TB, dir string) int {
	tb.Helper()
	pid, _, ok := server{Folder: folder{Dir: dir}}.readPidFile()
	if !ok {
		tb.Fatal("no server is running in " + dir)
	}
	return pid
}

// isUnused reports that neither a keeper nor any postgres process has dir open.
func isUnused(dir string) bool {
	for _, path := range []string{dir, filepath.Join(dir, "data")} {
		lock, err := tryLock(path)
		if err != nil {
			return false
		}
		lock.Close()
	}
	return true
}

// stoppedCleanly relies on postgres removing its pid file last of all.
func stoppedCleanly(dir string) bool {
	return !exists(filepath.Join(dir, "data", "postmaster.pid")) && !exists(folder{Dir: dir}.socketDir())
}

// command is another process that uses a cluster. It leads a process group, as a shell's job does.
type command struct {
	*exec.Cmd
	stdin  io.Closer
	stdout *bufio.Reader
}

func startCommand(tb testing.TB, dir string) command {
	tb.Helper()
	self, err := os.Executable()
	must(tb, err)
	return startCommandAs(tb, self, nil, dir)
}

func startCommandAs(tb testing.TB, executable string, user *syscall.Credential, dir string) command {
	tb.Helper()
	cmd := exec.Command(executable)
	cmd.Dir = "/"
	cmd.Env = append(os.Environ(), commandVariable+"="+dir, "GORACE=atexit_sleep_ms=0")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: user}
	stdin, err := cmd.StdinPipe()
	must(tb, err)
	stdout, err := cmd.StdoutPipe()
	must(tb, err)
	must(tb, cmd.Start())
	c := command{cmd, stdin, bufio.NewReader(stdout)}
	// A test that cares how the command ends has ended it already.
	tb.Cleanup(func() { _ = c.finish() })
	return c
}

// url waits until the command has its cluster.
func (c command) url(tb testing.TB) string {
	tb.Helper()
	line, err := c.stdout.ReadString('\n')
	if err != nil || !strings.HasPrefix(line, "postgres://") {
		tb.Fatalf("the command said %q (%v)", line, err)
	}
	return strings.TrimSpace(line)
}

func (c command) finish() error {
	c.stdin.Close()
	return c.Wait()
}
