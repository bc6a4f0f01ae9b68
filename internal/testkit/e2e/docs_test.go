package e2e_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// reader is a user in a folder that has the examples, as a checkout does.
func (u *user) reader() *user {
	u.tb.Helper()
	if err := os.CopyFS(filepath.Join(u.dir, "examples"), os.DirFS(filepath.Join(refdata.ModuleRoot(u.tb), "examples"))); err != nil {
		u.tb.Fatal(err)
	}
	return u
}

// blocks returns a page's fenced blocks of one language.
func blocks(tb testing.TB, page, language string) (found []string) {
	tb.Helper()
	text := string(fixture.Must(os.ReadFile(filepath.Join(refdata.ModuleRoot(tb), page)))(tb))
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	if len(found) == 0 {
		tb.Fatalf("%s has no %s block", page, language)
	}
	return found
}

func (u *user) shell(script string) string {
	u.tb.Helper()
	var stderr strings.Builder
	cmd := u.command("sh", "-ec", script)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		u.tb.Fatalf("%s\n%v\n%s", script, err, stderr.String())
	}
	return string(stdout)
}

// follow types each "$ " line of a page's console blocks, and compares what is printed with any lines shown under it.
func (u *user) follow(page string) {
	u.tb.Helper()
	for _, block := range blocks(u.tb, page, "console") {
		for _, step := range strings.Split("\n"+block, "\n$ ")[1:] {
			command, shown, _ := strings.Cut(step, "\n")
			if got := u.shell(command); strings.TrimSpace(shown) != "" && strings.TrimRight(got, "\n") != strings.TrimRight(shown, "\n") {
				u.tb.Errorf("%s shows\n%s\nbut %s prints\n%s", page, shown, command, got)
			}
		}
	}
}

// The pages build on each other, on a private cluster that each command starts and stops.
func TestTheManualsExamples(t *testing.T) {
	u := newUser(t).reader()
	for _, page := range []string{"README.md", "docs/week.md", "docs/what-if.md", "docs/audit.md", "docs/reports.md", "docs/access.md", "docs/backup.md"} {
		u.follow(page)
	}
	if left, _ := filepath.Glob(filepath.Join(u.dir, ".local/share/fairmile/postgres/data/post*.pid")); len(left) != 0 {
		t.Errorf("Postgres is still running: %v", left)
	}
}

func TestTheAPIsExample(t *testing.T) {
	u := newUserWithDatabase(t).reader()
	script := strings.ReplaceAll(blocks(t, "docs/api.md", "sh")[0], "http://127.0.0.1:8080", u.serve().url)
	contains(t, u.shell(script), `"week":"2026-W51","run":1,"stops":2`)
}

func TestWithoutPostgresTheErrorSaysHowToGetIt(t *testing.T) {
	u := newUser(t)
	u.with("FAIRMILE_POSTGRES_BIN="+u.dir).refuses("migrate", "install")
}

func TestStudyDrawsItsFigures(t *testing.T) {
	u := newUser(t).reader()
	if rows := records(t, u.run("study examples/stops.csv --samples 50 --format csv --out drawn").stdout); len(rows) == 0 || rows[0]["method"] != "depot" {
		t.Errorf("got %v", rows)
	}
	if drawn, _ := filepath.Glob(filepath.Join(u.dir, "drawn", "*.png")); len(drawn) != 3 {
		t.Errorf("it drew %v", drawn)
	}
	u.run("template stops.xlsx")
	u.refuses("template stops.xlsx", "exists")
	u.run("allocate stops.xlsx").prints("exact")
}
