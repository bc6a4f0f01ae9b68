// Package e2e_test drives the real binary as a user would: commands, files,
// signals and HTTP, against a real Postgres.
package e2e_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/pgtest"
)

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "fairmile-e2e")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "fairmile")
	build := exec.Command("go", "build", fmt.Sprint("-race=", racing()), "-o", binary, "fairmile")
	if out, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("go build: %v\n%s", err, out))
	}
	m.Run()
}

// racing reports whether these tests run under the race detector. The binary then does too.
func racing() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// user has a folder and an environment of their own.
type user struct {
	tb  testing.TB
	dir string
	env []string
	// database is the URL of the user's own server, if they have one.
	database string
}

// newUser makes a user with no database yet, who would get a private one.
func newUser(tb testing.TB) *user {
	dir := tb.TempDir()
	return &user{tb: tb, dir: dir, env: []string{
		"HOME=" + dir,
		"PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH"),
		"TZ=UTC",
		"FAIRMILE_POSTGRES_BIN=" + os.Getenv("FAIRMILE_POSTGRES_BIN"),
		"GORACE=atexit_sleep_ms=0",
	}}
}

func newUserWithDatabase(tb testing.TB) *user {
	u := newUser(tb)
	u.database = pgtest.URL(tb)
	return u.with("DATABASE_URL=" + u.database)
}

// with returns the same user with more variables set.
func (u *user) with(env ...string) *user {
	return &user{tb: u.tb, dir: u.dir, env: slices.Concat(u.env, env), database: u.database}
}

func (u *user) write(name, content string) {
	u.tb.Helper()
	if err := os.WriteFile(filepath.Join(u.dir, name), []byte(content), 0o600); err != nil {
		u.tb.Fatal(err)
	}
}

func (u *user) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = u.dir
	cmd.Env = u.env
	return cmd
}

type result struct {
	tb             testing.TB
	stdout, stderr string
	state          *os.ProcessState
}

// try runs a command line, split at spaces, with any more arguments as they are.
func (u *user) try(line string, more ...string) result {
	u.tb.Helper()
	var stdout, stderr bytes.Buffer
	cmd := u.command(binary, append(strings.Fields(line), more...)...)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		u.tb.Fatal(err)
	}
	return result{tb: u.tb, stdout: stdout.String(), stderr: stderr.String(), state: cmd.ProcessState}
}

// run runs a command that must succeed.
func (u *user) run(line string, more ...string) result {
	u.tb.Helper()
	r := u.try(line, more...)
	if !r.state.Success() {
		u.tb.Fatalf("fairmile %s %s: %s\n%s", line, more, r.state, r.stderr)
	}
	return r
}

// refuses runs a command that must fail, print no data, and say each of the pieces.
func (u *user) refuses(line string, pieces ...string) {
	u.tb.Helper()
	r := u.try(line)
	if r.state.Success() || r.stdout != "" {
		u.tb.Errorf("fairmile %s: %s, with output %q", line, r.state, r.stdout)
	}
	r.says(pieces...)
}

// says checks that the command wrote each piece to standard error.
func (r result) says(pieces ...string) result {
	r.tb.Helper()
	contains(r.tb, r.stderr, pieces...)
	return r
}

// prints checks that the command wrote each piece to standard output.
func (r result) prints(pieces ...string) {
	r.tb.Helper()
	contains(r.tb, r.stdout, pieces...)
}

func contains(tb testing.TB, text string, pieces ...string) {
	tb.Helper()
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			tb.Errorf("no %q in:\n%s", piece, text)
		}
	}
}

func decode[T any](tb testing.TB, text string) (value T) {
	tb.Helper()
	err := json.Unmarshal([]byte(text), &value)
	return fixture.Must(value, err)(tb)
}

// records reads CSV into a map per row, by header.
func records(tb testing.TB, text string) []map[string]string {
	tb.Helper()
	lines := fixture.Must(csv.NewReader(strings.NewReader(text)).ReadAll())(tb)
	rows := make([]map[string]string, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = map[string]string{}
		for k, cell := range line {
			rows[i][lines[0][k]] = cell
		}
	}
	return rows
}
