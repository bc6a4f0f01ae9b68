package e2e_test

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/migrations"
)

// testdata/released holds what releases have promised: the interfaces of the
// latest, and for each schema a backup with the answers that it gave then.
const released = "testdata/released"

var record = flag.Bool("record", false, "add what is new to "+released+", unless it breaks what is there")

func read(tb testing.TB, path ...string) string {
	tb.Helper()
	return string(fixture.Must(os.ReadFile(filepath.Join(path...)))(tb))
}

func save(tb testing.TB, text string, path ...string) {
	tb.Helper()
	if err := os.WriteFile(filepath.Join(path...), []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
}

// recordedSetting keeps the recording short. A backup is read under it too, or its runs would be outdated.
const recordedSetting = "FAIRMILE_PROXY_SAMPLES=20"

// questions read every kind of stored thing, and compute nothing.
var questions = []string{
	"rates --retired", "customers", "locations", "matrices", "mappings", "scenarios", "token list", "weeks", "runs", "closings", "events",
	"export --week 2026-W51", "export --week 2026-W51 --run 1", "export --week 2026-W52", "export --week 2026-W52 --method christofides",
	"history --customer Acme", "history --customer C1 --method moat", "compare --week 2026-W52",
	"customers merges", "weeks --withdrawn", "revisions --week 2026-W50", "history --customer C7", "export --week 2026-W50",
}

type answered struct {
	Question string          `json:"question"`
	Answer   json.RawMessage `json:"answer"`
}

// recordSchema fills a database with some of everything, a run that is still in the queue included.
func recordSchema(t *testing.T, dir string) {
	u := newUserWithDatabase(t).reader().with(recordedSetting)
	u.write("km.csv", "from,to,distance\nDC,S1,101\nS1,DC,99\n")
	u.write("one.csv", "Wo\nS1\n")
	u.write("long.csv", fixture.Header+fixture.RandomRoute("2026-12-23", "Long", 21, 1))
	u.write("goods.csv", `date,route,type,location,customer,customer_name,x,y,revenue,gross_profit
2026-12-07,G1,depot,DC,,,0,0,,
2026-12-07,G1,stop,S7,C7,Gorse,10,0,400,80
2026-12-08,G2,depot,DC,,,0,0,,
2026-12-08,G2,stop,S8,GORSE,,0,10,300,45.50
`)
	u.write("mistyped.csv", strings.ReplaceAll(fixture.Paper, "2026-12-14", "2026-02-16"))
	for _, page := range []string{"README.md", "docs/week.md", "docs/what-if.md", "docs/audit.md"} {
		u.follow(page)
	}
	for _, line := range []string{
		"import long.csv", "run --week 2026-W52 --all-methods", "token create erp --role analyst --expires never", "token create old", "token revoke 2",
		"import one.csv --distances km.csv --week 2026-W53 --depot DC --column location=Wo --save-mapping erp",
		"import goods.csv", "withdraw --week 2026-W50 --route G2 --reason slip", "revert --week 2026-W50 --to 1 --reason none",
		"run --week 2026-W50 --all-methods", "customers merge GORSE C7", "import mistyped.csv", "withdraw --week 2026-W08 --reason slip",
	} {
		u.run(line)
	}
	fixture.Join(t, u.database).Start("2026-W53")

	if err := os.MkdirAll(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	var answers string
	for _, question := range questions {
		a := answered{question, json.RawMessage(u.run(question + " --format json").stdout)}
		answers += string(fixture.Must(json.Marshal(a))(t)) + "\n"
	}
	save(t, answers, dir, "answers.jsonl")
	save(t, migrationSums(t), dir, "migrations.sha256")
	u.run("backup", fixture.Must(filepath.Abs(filepath.Join(dir, "backup.dump")))(t))
}

func migrationSums(tb testing.TB) (sums string) {
	for _, path := range fixture.Must(filepath.Glob(filepath.Join(refdata.ModuleRoot(tb), "migrations", "*.sql")))(tb) {
		sums += fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(read(tb, path))), filepath.Base(path))
	}
	return sums
}

func TestReleasedDataOpensWhole(t *testing.T) {
	t.Parallel()
	latest := filepath.Join(released, fmt.Sprint("schema-", migrations.Latest))
	if _, err := os.Stat(latest); err != nil && *record {
		recordSchema(t, latest)
	} else if err != nil {
		t.Fatalf("%v; run make record", err)
	}

	for _, dir := range fixture.Must(filepath.Glob(filepath.Join(released, "schema-*")))(t) {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			for _, sum := range missing(read(t, dir, "migrations.sha256"), migrationSums(t)) {
				t.Errorf("a released migration was edited: %s", sum)
			}
			u := newUserWithDatabase(t).with(recordedSetting)
			u.run("restore", fixture.Must(filepath.Abs(filepath.Join(dir, "backup.dump")))(t))
			for line := range strings.Lines(read(t, dir, "answers.jsonl")) {
				then := decode[answered](t, line)
				for _, fact := range missing(facts(t, string(then.Answer)), facts(t, u.run(then.Question+" --format json").stdout)) {
					t.Errorf("%s no longer says %s", then.Question, fact)
				}
			}
			u.run("run --week 2026-W53 --all-methods")
			u.run("verify --all-methods").says("intact")
		})
	}
}

// missing returns the lines of then that now lacks.
func missing(then, now string) []string {
	kept := strings.Split(now, "\n")
	slices.Sort(kept)
	return slices.DeleteFunc(strings.Split(then, "\n"), func(line string) bool {
		_, found := slices.BinarySearch(kept, line)
		return found
	})
}

// facts writes JSON as a line for each value and each array's length, so that a new field adds lines and changes none.
func facts(tb testing.TB, text string) string {
	var lines strings.Builder
	var walk func(path, text string)
	walk = func(path, text string) {
		switch text = strings.TrimSpace(text); text[0] {
		case '{':
			for name, value := range decode[map[string]json.RawMessage](tb, text) {
				walk(path+"."+name, string(value))
			}
		case '[':
			items := decode[[]json.RawMessage](tb, text)
			fmt.Fprintf(&lines, "%s has %d items\n", path, len(items))
			for i, item := range items {
				walk(fmt.Sprintf("%s[%d]", path, i), string(item))
			}
		case '"':
			fmt.Fprintf(&lines, "%s = %q\n", path, decode[string](tb, text))
		default:
			fmt.Fprintf(&lines, "%s = %s\n", path, text)
		}
	}
	walk("", text)
	return lines.String()
}

func TestReleasedAnswersMayOnlyGainFields(t *testing.T) {
	const then = `{"items": [{"amount": "1.00"}]}`
	for now, want := range map[string]int{
		`{"items": [{"amount": "1.00", "new": 1}]}`: 0, `{"items": [{"amount": "1.01"}]}`: 1, `{"items": [{"amount": "1.00"}, {}]}`: 1, `{}`: 2,
	} {
		if got := missing(facts(t, then), facts(t, now)); len(got) != want {
			t.Errorf("%s: got %q", now, got)
		}
	}
}
