package e2e_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// plannedRoutes is the part of a plan's JSON that is promised to stay.
type plannedRoutes struct {
	Cost   float64
	Routes []struct {
		Route string
		Stops []struct{ Location string }
	}
	Unserved []struct{ Location, Cause string }
}

func TestAPlannedStopListIsImportedAndRunAtThePlansCost(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).reader()
	const rates = " --currency EUR --per-km 0.875 --per-hour 31 --per-route 50 --per-stop 2.01"
	planned := u.run("plan examples/orders.csv --capacity 15 --effort 0.01 --out plan.csv --format json"+rates).
		says("for 5 of 6 orders", `unserved: "S3" on 2026-12-16. It is too large`, "Wrote plan.csv.")
	plan := decode[plannedRoutes](t, planned.stdout)
	if printed := u.run("plan examples/orders.csv --capacity 15 --effort 0.01 --format csv" + rates).stdout; printed != read(t, u.dir, "plan.csv") {
		t.Errorf("it prints another stop list than it writes:\n%s", printed)
	}

	u.run("rates set --from 2026-01-01" + rates)
	u.run("import plan.csv").says("planned")
	u.run("run --week 2026-W51")
	var cents int64
	for _, row := range records(t, u.run("export --week 2026-W51 --format csv").stdout) {
		cents += fixture.Cents(model.Amount(row["amount"]))
	}
	if float64(cents)/100 != plan.Cost {
		t.Errorf("the run costs %d cents, and the plan %v", cents, plan.Cost)
	}
}

func TestAnInstanceIsPlannedWithoutADatabase(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	instance := refdata.Path(t, "planning/X-n115-k10.vrp")
	plan := decode[plannedRoutes](t, u.run("plan --effort 0.005 --out plan.sol --format json", instance).stdout)
	stops := 0
	for _, route := range plan.Routes {
		stops += len(route.Stops)
	}
	const bestKnown = 12747
	if stops != 114 || plan.Unserved == nil || len(plan.Unserved) > 0 || plan.Cost < bestKnown {
		t.Errorf("got %d stops for %v, and %v unserved", stops, plan.Cost, plan.Unserved)
	}
	contains(t, read(t, u.dir, "plan.sol"), "Route #1: ", "Cost "+strconv.Itoa(int(plan.Cost))+"\n")
	if _, err := os.Stat(filepath.Join(u.dir, ".local")); err == nil {
		t.Error("it made a database")
	}
}

func TestPlanRefusesBeforeItSearches(t *testing.T) {
	t.Parallel()
	u := newUser(t).reader()
	const plan = "plan examples/orders.csv "
	u.refuses(plan+"--out plan.txt", "must end in .csv, .xlsx, .sol or .json")
	u.refuses(plan+"--out nowhere/plan.csv", "there is no folder")
	u.refuses(plan+"--out ./examples/orders.csv", "a file that the plan is made from")
	u.refuses(plan+"--out plan.sol", "write a stop list")
	u.refuses(plan+"--per-km 1", "both --currency and a rate")
	u.refuses(plan+"--capacity 1 --out plan.csv", "no order can be served")
}

func TestAnInterruptedPlanLeavesTheOldFile(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("orders.vrp", string(refdata.Read(t, "planning/X-n115-k10.vrp")))
	u.write("plan.csv", "as it was")
	p := u.start("plan orders.vrp --effort 2 --threads 1 --out plan.csv")
	p.await(`(Planning: \d+%)`)
	if p.signal(syscall.SIGINT) == nil || read(t, u.dir, "plan.csv") != "as it was" {
		t.Error("it succeeded, or changed the file")
	}
	contains(t, p.said(), "fairmile: interrupted")
}

func TestAPlanFromSeveralDepotsSaysWhichServesEachOrder(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	orders := filepath.Join(u.dir, "depots.csv")
	const list = "id,type,x,y\nWest,depot,0,0\nEast,depot,100,0\nA,stop,1,0\nB,stop,99,0\n"
	fixture.Must(0, os.WriteFile(orders, []byte(list), 0o600))(t)
	table := strings.Join(strings.Fields(u.run("plan --effort 0.01", orders).stdout), " ")
	if !strings.Contains(table, "West A") || !strings.Contains(table, "East B") {
		t.Errorf("got %s", table)
	}
}
