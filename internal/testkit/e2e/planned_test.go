package e2e_test

import (
	"slices"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
)

const notDriven = "planned, not driven"

func saysPlanned(json string) bool {
	return strings.Contains(strings.ReplaceAll(json, " ", ""), `"planned":true`)
}

// marksARow reports whether some row of a CSV file has a column about planning that is set.
func marksARow(t *testing.T, csv string) bool {
	t.Helper()
	return slices.ContainsFunc(records(t, csv), func(row map[string]string) bool {
		return row["planned"] == "true" || row["planned_drops"] != "" && row["planned_drops"] != "0"
	})
}

func TestPlannedFiguresSaySoWhereverTheyShow(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("51.csv", fixture.PartlyPlanned)
	u.write("52.csv", strings.ReplaceAll(fixture.Paper, "2026-12-14", "2026-12-21"))
	u.write("prospects.csv", "id,x,y\nFir,90,9\n")
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("import 52.csv")
	u.run("import 51.csv").says("One of the routes was " + notDriven).prints("planned_stops")
	u.run("run --changed").says("The figures of 2026-W51 rest partly on routes that were " + notDriven)
	u.run("close --week 2026-W51").says(notDriven, "until you run and restate it")

	for _, line := range slices.Concat(commandsWithFigures, []string{"allocate 51.csv"}) {
		r := u.run(line + " --format json")
		if !strings.Contains(r.stderr, notDriven) || !saysPlanned(r.stdout) {
			t.Errorf("%s doesn't say that it is planned on both stderr and stdout:\n%s%.300s", line, r.stderr, r.stdout)
		}
		if csv := u.run(line + " --format csv").stdout; !marksARow(t, csv) {
			t.Errorf("%s marks no row of its CSV:\n%s", line, csv)
		}
	}
	for _, line := range []string{"runs", "closings", "verify"} {
		u.run(line).prints("partly_planned")
	}
	u.run("revisions --week 2026-W51 --format csv").prints("route,reason,summary,added,replaced,removed,planned_stops")
	s := u.with("FAIRMILE_SCHEDULE=off").serve()
	for _, path := range slices.Concat(pathsWithFigures, []string{
		"/weeks/2026-W51/routes", "/runs/1/routes", "/weeks/2026-W51/grid?size=1", "/runs/1/stability?route=R1",
	}) {
		if !saysPlanned(s.get(path)) {
			t.Errorf("%s doesn't say that it is planned", path)
		}
	}
	contains(t, s.get("/weeks/2026-W51/routes"), `"opens":"08:00","closes":"12:00"`)

	var stops []string
	for _, row := range records(t, u.run("export --week 2026-W51").stdout) {
		stops = append(stops, strings.Join([]string{row["location"], row["amount"], row["opens"], row["closes"], row["planned"]}, " "))
	}
	want := []string{"S1 100.00 08:00 12:00 true", "S2 110.00 22:00 26:00 true", "S3 10.00   false", "S4 30.00  10:00 false"}
	if !slices.Equal(stops, want) {
		t.Errorf("exported %q, want %q", stops, want)
	}

	// Figures that rest on driven routes alone aren't marked, even in a week that has a plan.
	for _, line := range []string{
		"history --customer Cedar", "history --location S3", "export --week 2026-W51 --customer Cedar", "export --week 2026-W52",
		"compare --week 2026-W51 --route R2", "report --customer Cedar",
	} {
		if r := u.run(line + " --format json"); strings.Contains(r.stderr, "planned") || saysPlanned(r.stdout) {
			t.Errorf("%s says that it is planned:\n%s%.300s", line, r.stderr, r.stdout)
		}
	}
}

func TestFiguresSayWhichOrdersTheyLack(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	// In the second week, no vehicle holds Gum's only order or one of Elm's two.
	u.write("50.csv", strings.NewReplacer("2026-12-16", "2026-12-09", ",16,", ",1,").Replace(fixture.Orders))
	u.write("51.csv", strings.Replace(fixture.Orders, "Elm,20,0,8", "Elm,20,0,18", 1))
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("import 50.csv --plan --capacity 15 --effort 0.01")
	u.run("import 51.csv --plan --capacity 15 --effort 0.01")
	const lack = "lack the cost and revenue of "
	u.run("run --changed").says("The figures of 2026-W51 " + lack + "2 orders that a plan left unserved.")

	const sides = " --from 2026-W50 --to 2026-W51"
	for line, orders := range map[string]string{
		"weeks": "2", "export --week 2026-W51": "2", "movers" + sides: "2", "portfolio": "2", "whatif --week 2026-W51 --remove Fir": "2",
		"export --week 2026-W51 --customer Elm": "1", "history --customer Elm": "1", "report --customer Elm": "1",
		"explain --customer Gum" + sides: "1", "report --customer Gum --for-customer": "1",
	} {
		r := u.run(line + " --format json")
		if !strings.Contains(r.stderr, lack+orders+" order") || !strings.Contains(r.stdout, `"unserved_orders": `+orders) {
			t.Errorf("%s doesn't say on both stderr and stdout that it lacks %s:\n%s%.300s", line, orders, r.stderr, r.stdout)
		}
	}
	for _, line := range []string{"history --customer Gum", "history --location E2"} {
		u.run(line + " --format json").says("2026-W51 " + lack + "1 order").prints(`"orders": 1`)
	}
	for _, line := range []string{"history --customer Fir", "history --location E1", "export --week 2026-W50", "report --customer Fir"} {
		if r := u.run(line + " --format json"); strings.Contains(r.stderr+r.stdout, "unserved") {
			t.Errorf("%s says that it lacks orders:\n%s", line, r.stderr)
		}
	}

	u.run("whatif --week 2026-W51 --remove Fir --replan --capacity 15 --effort 0.01").says(lack + "2 orders").prints("as imported")
}
