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
	for _, path := range slices.Concat(pathsWithFigures, []string{"/weeks/2026-W51/routes", "/runs/1/routes", "/weeks/2026-W51/grid?size=1"}) {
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
