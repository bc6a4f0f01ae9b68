package e2e_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// reader gives the user a copy of the examples, as a checkout has.
func (u *user) reader() *user {
	u.tb.Helper()
	examples := os.DirFS(filepath.Join(refdata.ModuleRoot(u.tb), "examples"))
	if err := os.CopyFS(filepath.Join(u.dir, "examples"), examples); err != nil {
		u.tb.Fatal(err)
	}
	return u
}

// manualPages lists the README and every page of docs, by their paths from the module's root.
func manualPages(tb testing.TB) []string {
	tb.Helper()
	root := os.DirFS(refdata.ModuleRoot(tb))
	pages := fixture.Must(fs.Glob(root, "docs/*.md"))(tb)
	return append(pages, "README.md")
}

func pageText(tb testing.TB, page string) string {
	tb.Helper()
	return read(tb, refdata.ModuleRoot(tb), page)
}

// blocks returns a page's fenced blocks of one language.
func blocks(tb testing.TB, page, language string) (found []string) {
	tb.Helper()
	block := regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
	for _, match := range block.FindAllStringSubmatch(pageText(tb, page), -1) {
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
			printed := u.shell(command)
			if strings.TrimSpace(shown) == "" {
				continue
			}
			if strings.TrimRight(printed, "\n") != strings.TrimRight(shown, "\n") {
				u.tb.Errorf("%s shows\n%s\nbut %s prints\n%s", page, shown, command, printed)
			}
		}
	}
}

// pagesWithExamples have console blocks. They are in reading order, because each page uses the data of those before it.
var pagesWithExamples = []string{
	"README.md",
	"docs/first-report.md",
	"docs/margins.md",
	"docs/week.md",
	"docs/what-if.md",
	"docs/audit.md",
	"docs/reports.md",
	"docs/methods.md",
	"docs/withdrawing.md",
	"docs/access.md",
	"docs/operations.md",
	"docs/backup.md",
	"docs/customers.md",
	"docs/planning.md",
}

// The examples run on a private cluster, which each command starts and stops.
func TestTheManualsExamples(t *testing.T) {
	u := newUser(t).reader()
	for _, page := range pagesWithExamples {
		u.follow(page)
	}
	pidFiles := filepath.Join(u.dir, ".local/share/fairmile/postgres/data/post*.pid")
	if left, _ := filepath.Glob(pidFiles); len(left) != 0 {
		t.Errorf("Postgres is still running: %v", left)
	}
}

func TestTheManualHasNoUntypedExample(t *testing.T) {
	for _, page := range manualPages(t) {
		if strings.Contains(pageText(t, page), "```console") && !slices.Contains(pagesWithExamples, page) {
			t.Errorf("%s has a console block; add it to pagesWithExamples", page)
		}
	}
}

// These lines go to stderr, which follow doesn't compare.
func TestTheManualQuotesWhatWasUnderstood(t *testing.T) {
	allocated := newUser(t).reader().run("allocate examples/stops.csv")
	for _, page := range []string{"docs/first-report.md", "docs/week.md"} {
		allocated.says(blocks(t, page, "text")[0])
	}
}

var (
	fencedBlock  = regexp.MustCompile("(?s)```.*?```")
	markdownLink = regexp.MustCompile(`\]\(([^)]+)\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// prose returns a page without its fenced blocks, where a comment would look like a heading.
func prose(tb testing.TB, page string) string {
	tb.Helper()
	return fencedBlock.ReplaceAllString(pageText(tb, page), "")
}

// anchors returns the names that GitHub gives to a page's headings.
func anchors(tb testing.TB, page string) (names []string) {
	tb.Helper()
	for _, match := range heading.FindAllStringSubmatch(prose(tb, page), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestTheManualsLinksResolve(t *testing.T) {
	root := refdata.ModuleRoot(t)
	for _, page := range manualPages(t) {
		for _, match := range markdownLink.FindAllStringSubmatch(prose(t, page), -1) {
			link := match[1]
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, hasAnchor := strings.Cut(link, "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil {
				t.Errorf("%s links to %s: %v", page, link, err)
			} else if hasAnchor && !slices.Contains(anchors(t, target), anchor) {
				t.Errorf("%s links to %s, but %s has no such heading", page, link, target)
			}
		}
	}
}

func TestTheManualsContentsListEveryPage(t *testing.T) {
	readme := pageText(t, "README.md")
	for _, page := range manualPages(t) {
		if page != "README.md" && !strings.Contains(readme, "]("+page+") |") {
			t.Errorf("the README's table lacks %s", page)
		}
	}
}

func TestTheAPIsExample(t *testing.T) {
	u := newUserWithDatabase(t).reader()
	example := blocks(t, "docs/api.md", "sh")[0]
	script := strings.ReplaceAll(example, "http://127.0.0.1:8080", u.serve().url)
	contains(t, u.shell(script), `"week":"2026-W51","run":1,"stops":2`)
}

func TestWithoutPostgresTheErrorSaysHowToGetIt(t *testing.T) {
	u := newUser(t)
	u.with("FAIRMILE_POSTGRES_BIN="+u.dir).refuses("migrate", "install")
}

func TestStudyDrawsItsFigures(t *testing.T) {
	u := newUser(t).reader()
	study := u.run("study examples/stops.csv --samples 50 --format csv --out drawn")
	if rows := records(t, study.stdout); len(rows) == 0 || rows[0]["method"] != "depot" {
		t.Errorf("got %v", rows)
	}
	if drawn, _ := filepath.Glob(filepath.Join(u.dir, "drawn", "*.png")); len(drawn) != 3 {
		t.Errorf("it drew %v", drawn)
	}
	u.run("template stops.xlsx")
	u.refuses("template stops.xlsx", "exists")
	u.run("allocate stops.xlsx").prints("exact")
}
