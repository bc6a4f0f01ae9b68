package e2e_test

import (
	"fmt"
	"net/url"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/api"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/runs"
)

const unitRates = "rates set --from 2026-01-01 --currency EUR --per-km 1"

func (u *user) importInstance(name, week string) {
	u.tb.Helper()
	instance := refdata.Path(u.tb, "vrplib/"+name+".vrp")
	solution := refdata.Path(u.tb, "vrplib/"+name+".sol")
	u.run("import --week "+week, instance, "--solution", solution)
}

// costOf reads the cost that a solution file states.
func costOf(tb testing.TB, name string) decimal.Decimal {
	tb.Helper()
	_, cost, _ := strings.Cut(string(refdata.Read(tb, "vrplib/"+name+".sol")), "Cost")
	return decimal.RequireFromString(strings.TrimSpace(cost))
}

// allocations fetches every page of a week's allocations.
func (s *server) allocations(week string) api.WeekAllocations {
	s.tb.Helper()
	var all api.WeekAllocations
	cursor := ""
	for {
		page := decode[api.WeekAllocations](s.tb, s.get("/weeks/"+week+"/allocations?limit=2500&cursor="+cursor))
		all.Items = append(all.Items, page.Items...)
		if page.Next == "" {
			return all
		}
		cursor = page.Next
	}
}

func TestRealWeeksGoThroughTheScheduleToTheHistory(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).with("FAIRMILE_SCHEDULE=@every 1s", "FAIRMILE_PROXY_SAMPLES=2")
	u.run(unitRates)
	s := u.serve()

	var secondNode []string
	for i, name := range []string{"Leuven1", "Antwerp1"} {
		week := fmt.Sprint("2026-W", 50+i)
		began := time.Now()
		u.importInstance(name, week)
		fixture.Eventually(t, "the schedule has computed "+name, func() bool {
			time.Sleep(200 * time.Millisecond) // leave the processors to the run
			return decode[store.Page[runs.Week]](t, s.get("/weeks")).Items[i].State == runs.Current
		})
		t.Logf("%s took %s", name, time.Since(began).Round(100*time.Millisecond))

		var sum decimal.Decimal
		for _, a := range s.allocations(week).Items {
			sum = sum.Add(decimal.RequireFromString(string(a.Amount)))
			if a.Location == "2" {
				secondNode = append(secondNode, string(a.Amount))
			}
		}
		if want := costOf(t, name); !sum.Equal(want) {
			t.Errorf("%s adds up to %s, and its solution costs %s", name, sum, want)
		}
	}

	history := decode[store.Page[store.HistoryWeek]](t, s.get("/customers/2/history")).Items
	if len(history) != 2 || string(history[0].Amount) != secondNode[0] || string(history[1].Amount) != secondNode[1] {
		t.Errorf("the history is %+v, and the allocations %v", history, secondNode)
	}
	if err := s.signal(syscall.SIGTERM); err != nil {
		t.Errorf("stopping: %v", err)
	}
}

func TestCommandsFromRatesToHistory(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", strings.Replace(fixture.Paper, "Birch", "=1+1", 1))
	u.run("migrate --format csv").prints("version,applied")
	u.run("import stops.csv --dry-run").says("nothing was stored")
	u.refuses("run --week 2026-W51", "2026-W51 has no routes")
	u.run("import stops.csv").says("no rate card covers 2026-12-14")
	u.run("import stops.csv").says("Nothing changed")
	u.refuses("run --week 2026-W51", "stops.csv row 2", "no rate card covers 2026-12-14")
	u.refuses("export --week 2026-W51", "no finished run")

	u.run(unitRates + " --per-route 50")
	u.run("run --changed --all-methods").prints("2026-W51", "260.00")
	u.run("run --week 2026-W51").says("Nothing has changed since run 1")
	u.run("export --week 2026-W51").prints(
		"date,route,location,customer,share,travel,detour,vehicle,service,adjustment,amount,",
		"2026-12-14,R1,S2,'=1+1,",
		",110.00,0.00,25.00,0.00,0.00,135.00,",
	)
	u.run("history --customer =1+1 --format json").prints(`"amount": "135.00"`)
	u.run("history --location S1 --method equal").prints("130.00")
	u.run("compare --week 2026-W51").prints("christofides")
	u.refuses("history --customer Nobody", `no customer "Nobody"`)
	for _, list := range []string{"rates", "weeks", "runs", "runs show 1", "customers", "locations", "matrices", "mappings", "token list", "version"} {
		u.run(list + " --format json").prints("{")
		u.run(list + " --format csv").prints(",")
		u.run(list).prints("  ")
	}
}

func TestAnIncompleteRunExitsNonZeroAndKeepsTheRest(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Paper+fixture.RandomRoute("2026-12-14", "Long", 26, 1))
	u.run(unitRates)
	u.run("import stops.csv")
	r := u.try("run --week 2026-W51 --method exact").says("stops.csv row 5", "incomplete", "unallocated")
	if r.state.Success() {
		t.Error("it exited 0")
	}
	exported := u.run("export --week 2026-W51").says("26 of 28 stops")
	if rows := records(t, exported.stdout); len(rows) != 2 {
		t.Errorf("got %v", rows)
	}
}

func TestAnInterruptedRunResumesToTheSameFigures(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).with("FAIRMILE_CACHE_MB=0")
	u.run(unitRates)
	u.importInstance("ORTEC-n242-k12", "2026-W51")
	undisturbed := decode[store.Run](t, u.run("run --week 2026-W51 --format json").stdout)

	// No worker takes this run's jobs while the queue is paused, so the signal can't come too late.
	db := fixture.Must(store.Open(t.Context(), u.database))(t)
	defer db.Close()
	fixture.Must(db.Pool().Exec(t.Context(), `UPDATE river_queue SET paused_at = now()`))(t)
	interrupted := u.start("run --week 2026-W51 --force")
	interrupted.await("0 of 12 routes")
	if interrupted.signal(syscall.SIGINT) == nil {
		t.Error("an interrupted run exited 0")
	}
	contains(t, interrupted.said(), "Run 2 keeps what it has done")
	fixture.Must(db.Pool().Exec(t.Context(), `UPDATE river_queue SET paused_at = NULL`))(t)

	u.start("worker --threads 1").await("Working the queue")
	resumed := decode[store.Run](t, u.run("run --week 2026-W51 --format json").stdout)
	if resumed.ID != 2 || resumed.Digest != undisturbed.Digest {
		t.Errorf("got %+v, want the figures of %+v", resumed, undisturbed)
	}
}

func TestTheDemoKeepsToItself(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	demo := u.start("serve --demo --listen 127.0.0.1:0")
	s := asServer(demo, demo.await(`TOKEN=(\S+)`))
	contains(t, demo.said(), "synthetic")
	contains(t, s.get("/status"), `"synthetic":true`)

	weeks := decode[store.Page[runs.Week]](t, s.get("/weeks")).Items
	if len(weeks) != 12 || weeks[0].State != runs.Current || weeks[11].State != runs.Current {
		t.Errorf("got %+v", weeks)
	}
	chain := fixture.Must(url.PathUnescape(demo.await(`customers/(\S+)/history`)))(t)
	history := records(t, u.run("--demo history --format csv --customer", chain).stdout)
	if len(history) != 12 || history[0]["margin"] == "" {
		t.Errorf("got %v", history)
	}
	if own := records(t, u.run("customers --format csv").stdout); len(own) != 0 {
		t.Errorf("the user's own database has %d customers", len(own))
	}
}
