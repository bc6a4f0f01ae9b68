package e2e_test

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"fairmile/internal/testkit/fixture"
)

const outdatedByRates = "outdated: the rates have changed"

// Every command and path that shows figures of 2026-W51 or 2026-W52.
var (
	commandsWithFigures = []string{
		"weeks", "runs show 1", "export --week 2026-W51", "history --customer Acme", "history --location S1", "compare --week 2026-W51",
		"explain --customer Acme --from 2026-W51 --to 2026-W52", "movers --from 2026-W51 --to 2026-W52",
		"whatif --week 2026-W51 --remove Birch --save lose", "scenarios compare lose --week 2026-W51",
		"rank prospects.csv --week 2026-W51", "grid --week 2026-W51 --size 1", "report --customer Acme", "portfolio",
	}
	pathsWithFigures = []string{
		"/weeks", "/runs", "/runs/1", "/runs/1/comparison", "/weeks/2026-W51/allocations", "/customers/Acme/history", "/locations/S1/history",
		"/customers/Acme/changes?from=2026-W51&to=2026-W52", "/movers?from=2026-W51&to=2026-W52", "/customers/Acme/report", "/portfolio",
	}
)

// userWithTwoWeeks has computed the paper's example twice, at a rate per km.
func userWithTwoWeeks(t *testing.T, perKm string) *user {
	t.Helper()
	u := newUserWithDatabase(t)
	u.write("51.csv", fixture.Paper)
	u.write("52.csv", strings.ReplaceAll(fixture.Paper, "2026-12-14", "2026-12-21"))
	u.write("prospects.csv", "id,x,y\nFir,90,9\n")
	u.run("rates set --from 2026-01-01 --currency EUR --per-km " + perKm)
	u.run("import 51.csv")
	u.run("import 52.csv")
	u.run("run --changed")
	return u
}

func saysOutdated(json string) bool {
	return strings.Contains(strings.ReplaceAll(json, " ", ""), `"outdated":true`)
}

func TestOutdatedFiguresSaySoWhereverTheyShow(t *testing.T) {
	t.Parallel()
	u := userWithTwoWeeks(t, "100")
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1").
		says("The rate per km falls from 100.00 to 1.00 EUR", "2026-W51 to 2026-W52 are "+outdatedByRates, "fairmile run --outdated")

	for _, line := range commandsWithFigures {
		r := u.run(line + " --format json")
		if !strings.Contains(r.stderr, outdatedByRates) || !saysOutdated(r.stdout) {
			t.Errorf("%s doesn't say that it is outdated on both stderr and stdout:\n%s%.300s", line, r.stderr, r.stdout)
		}
	}
	s := u.with("FAIRMILE_SCHEDULE=off").serve()
	for _, path := range pathsWithFigures {
		if !saysOutdated(s.get(path)) {
			t.Errorf("%s doesn't say that it is outdated", path)
		}
	}

	u.run("run --outdated").says("Week 2 of 2").prints("210.00")
	u.run("run --outdated").says("No week is outdated")
	for _, line := range commandsWithFigures {
		r := u.run(line + " --format json")
		if isOldRun := line == "runs show 1"; strings.Contains(r.stderr, "outdated") != isOldRun || saysOutdated(r.stdout) != isOldRun {
			t.Errorf("%s, after computing again:\n%s%.300s", line, r.stderr, r.stdout)
		}
	}
}

// saysNothingToCompute checks what a command says of figures that are no longer in use, on stderr and in its JSON.
func saysNothingToCompute(t *testing.T, r result, reason, field string) {
	t.Helper()
	r.says("no longer in use", reason).prints(field)
	if strings.Contains(r.stderr, "--outdated") {
		t.Errorf("there is nothing to compute, but it says:\n%s", r.stderr)
	}
}

func TestASupersededRunIsNotSentToBeComputed(t *testing.T) {
	t.Parallel()
	u := userWithTwoWeeks(t, "100")
	before := time.Now().Format(time.RFC3339Nano)
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("run --outdated")
	for _, line := range []string{
		"runs show 1", "export --run 1", "compare --run 1", "whatif --run 1 --remove Birch",
		"history --customer Acme --as-known-on " + before, "report --customer Acme --as-known-on " + before,
	} {
		saysNothingToCompute(t, u.run(line+" --format json"), "the rates have changed", `"superseded": true`)
	}
	s := u.with("FAIRMILE_SCHEDULE=off").serve()
	contains(t, s.get("/customers/Acme/history?as_known_on="+url.QueryEscape(before)), `"superseded":true`)
}

func TestClosingWithAnOutdatedRunSaysSo(t *testing.T) {
	t.Parallel()
	u := userWithTwoWeeks(t, "100")
	u.with("FAIRMILE_METHOD=equal").run("close --week 2026-W51 --format json").says("the settings have changed").prints(`"outdated": true`)

	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("run --outdated")
	u.run("restate --week 2026-W51 --reason corrected --format json").prints(`"outdated": false`)
	u.run("restate --week 2026-W51 --run 1 --reason back --format json").says(outdatedByRates).prints(`"outdated": true`)
	var outdated []string
	for _, closing := range records(t, u.run("closings --format csv").stdout) {
		outdated = append(outdated, closing["outdated"])
	}
	if got := strings.Join(outdated, " "); got != "true false true" {
		t.Errorf("the closings are outdated: %s", got)
	}
}

func TestAChangeOfSettingsOutdatesEvenAClosedWeekUntilItIsRestated(t *testing.T) {
	t.Parallel()
	u := userWithTwoWeeks(t, "1")
	u.run("close --week 2026-W51")
	u = u.with("FAIRMILE_METHOD=equal")
	u.run("history --customer Acme").says("the settings have changed").prints("100.00")
	u.refuses("restate --outdated --reason early", "2026-W51 has no finished run of today's inputs")

	u.run("run --outdated").says("2026-W51 is closed")
	u.run("history --customer Acme").says("The figures of 2026-W51 are outdated")
	u.run("restate --outdated --reason", "We split equally now.").prints("2026-W51")
	for _, week := range records(t, u.run("history --customer Acme --format csv").stdout) {
		if week["amount"] != "105.00" || week["outdated"] != "false" {
			t.Errorf("got %v", week)
		}
	}
	u.run("verify").says("intact")
}

func TestTheAPIComputesAndRestatesOutdatedWeeks(t *testing.T) {
	t.Parallel()
	u := userWithTwoWeeks(t, "100")
	u.run("close --week 2026-W51")
	s := u.with("FAIRMILE_SCHEDULE=off").serve()
	post := func(path, body string) string {
		return s.must(s.send("POST /api/v1"+path, strings.NewReader(body), "Content-Type", "application/json"))
	}

	contains(t, post("/rate-cards", `{"from": "2026-01-01", "currency": "EUR", "per_km": "1"}`), "The rate per km falls from 100.00 to 1.00")
	contains(t, s.get("/outdated-weeks"), `"2026-W51"`, `"2026-W52"`, `"outdated_by":["rates"]`, `"next":"compute"`)
	post("/outdated-weeks/runs", "")
	fixture.Eventually(t, "only the closed week is left", func() bool {
		left := s.get("/outdated-weeks")
		return strings.Contains(left, `"next":"restate"`) && !strings.Contains(left, "2026-W52")
	})
	contains(t, post("/outdated-weeks/restatements", `{"reason": "The rate was mistyped."}`), `"210.00"`)
	contains(t, s.get("/outdated-weeks"), `"items":[]`)
}
