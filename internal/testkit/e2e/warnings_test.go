package e2e_test

import (
	"path/filepath"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// On R1 the way from the depot to Birch, which wasn't driven, is ten times the whole trip. R2 is sound.
const (
	oddStops = `date,route,type,location,customer,x,y
2026-12-14,R1,depot,DC,,0,0
2026-12-14,R1,stop,S1,Acme,10,0
2026-12-14,R1,stop,S2,Birch,5,8
2026-12-15,R2,depot,DC,,0,0
2026-12-15,R2,stop,S3,Cedar,0,40
`
	oddMatrix  = "from,to,km\nDC,S1,10\nS1,DC,10\nS1,S2,10\nS2,S1,10\nS2,DC,10\nDC,S2,310\nDC,S3,40\nS3,DC,40\n"
	oddWarning = "% of the route's travel cost"
)

func TestAWarningShowsWhereverItsFiguresDo(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", oddStops)
	u.write("km.csv", oddMatrix)
	u.write("prospects.csv", "id,x,y\nFir,1,9\n")
	u.run(unitRates)
	u.run("import stops.csv --distances km.csv")
	u.run("run --week 2026-W51").says("warning: ", oddWarning)
	u.run("run --week 2026-W51 --method equal").says(oddWarning)

	for _, line := range []string{
		"allocate stops.csv --distances km.csv", "runs show 1", "export --run 1", "export --run 2 --method shapley",
		"history --customer Acme", "history --location S2", "history --customer Acme --method depot", "compare --run 1",
		"explain --customer Acme --from-run 1 --to-run 2", "movers --from-run 1 --to-run 2", "movers --from-run 1 --to-run 2 --by location",
		"whatif --run 1 --remove Cedar --save lose", "scenarios compare lose --run 1",
		"rank prospects.csv --run 1 --estimate-distances", "grid --run 1 --size 1 --estimate-distances",
		"report --customer Acme", "portfolio",
	} {
		u.run(line + " --format json").says(oddWarning).prints(oddWarning)
	}
	u.run("weeks").says("Run 2 of 2026-W51 has warnings on 1 route")
	u.run("runs").says("Run 1 of 2026-W51 has warnings on 1 route")
	u.run("close --week 2026-W51").says(oddWarning)
	u.run("verify").says("intact")
	rows := records(t, u.run("export --run 1").stdout)
	if !strings.Contains(rows[0]["warnings"], oddWarning) || rows[2]["warnings"] != "" {
		t.Errorf("only R1's stops should have the warning: %v", rows)
	}
	for _, line := range []string{
		"history --customer Cedar", "export --run 1 --customer Cedar", "compare --run 1 --route R2",
		"explain --customer Cedar --from-run 1 --to-run 2", "report --customer Cedar",
	} {
		wantNoWarning(t, u.run(line))
	}

	s := u.serve()
	for _, path := range []string{
		"/runs", "/runs/1", "/runs/1/routes", "/runs/1/comparison", "/weeks/2026-W51/allocations", "/customers/Acme/history", "/locations/S1/history",
		"/customers/Acme/changes?from_run=1&to_run=2", "/movers?from_run=1&to_run=2", "/customers/Acme/report", "/portfolio",
	} {
		contains(t, s.get(path), oddWarning)
	}
}

func wantNoWarning(t *testing.T, r result) {
	t.Helper()
	if strings.Contains(strings.ToLower(r.stderr), "warning:") {
		t.Errorf("it says:\n%s", r.stderr)
	}
}

func TestAWhatIfWarnsOfWhatItBringsAbout(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Paper)
	u.write("far.csv", "id,x,y\nFar,9000,0\n")
	u.run(unitRates)
	u.run("import stops.csv")
	wantNoWarning(t, u.run("run --week 2026-W51"))
	u.run("whatif --week 2026-W51 --add far.csv").says("With these changes", "9,000 km")
	u.run("rank far.csv --week 2026-W51").says(`Prospect "Far"`, "9,000 km")
}

func TestEveryReadingSaysWhatItUnderstood(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", strings.Replace(fixture.Paper, "105,0", "2500,0", 1))
	const understood = "Read 1 route on 2026-12-14. A route has 2 stops and drives 5,000 km."
	for _, line := range []string{"allocate stops.csv", "import stops.csv --dry-run", "import stops.csv", "import stops.csv"} {
		r := u.run(line+" --format json").says(
			understood,
			`The depot is "DC"`,
			"Left out: none",
			`warning: Route "R1" of 2026-12-14: The leg from "S2" to "DC" is 2,500 km`,
		)
		if strings.Contains(r.stdout, understood) {
			t.Errorf("%s prints it among its data", line)
		}
	}
	s := u.serve()
	imported := s.must(s.upload(read(t, u.dir, "stops.csv")))
	contains(t, imported, `"understood":{"sentences":["`+understood, `"km":2500`, `"warnings":["Route`)
}

func TestRealRoutesGetNoWarning(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).reader()
	copyIn := func(name string) string {
		u.write(filepath.Base(name), string(refdata.Read(t, name)))
		return filepath.Base(name)
	}
	for _, file := range []string{"examples/stops.csv", copyIn("published/stops.csv"), copyIn("mistakes/three-weeks.xlsx")} {
		wantNoWarning(t, u.run("allocate --currency EUR --per-km 1 "+file))
	}
	// This instance lists its legs, so only its reading can tell a later run that they aren't km.
	u.run(unitRates)
	instance := copyIn("vrplib/ORTEC-n242-k12.vrp")
	solution := copyIn("vrplib/ORTEC-n242-k12.sol")
	wantNoWarning(t, u.run("import --week 2026-W51", instance, "--solution", solution))
	wantNoWarning(t, u.run("run --week 2026-W51"))
}
