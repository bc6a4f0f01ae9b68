package e2e_test

import (
	"testing"

	"fairmile/internal/testkit/fixture"
)

func TestSavingCommand(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Header+`2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,S1,Acme,100,0,12,
2026-12-14,R2,depot,DC,,0,0,,
2026-12-14,R2,stop,S2,Birch,105,0,3,
`)
	u.run(unitRates)
	u.run("import stops.csv")
	u.run("run --week 2026-W51")

	u.refuses("saving --week 2026-W51", "give it with --capacity")
	u.run("saving --date 2026-12-14 --capacity 15").says("no delivery windows").prints("would save 200.00 of 410.00 EUR (48.8%)")
	days := records(t, u.run("saving --week 2026-W51 --capacity 14 --format csv").stdout)
	if len(days) != 1 || days[0]["saving"] != "0.00" || days[0]["planned_routes"] != "2" {
		t.Errorf("got %v, want both routes and no saving", days)
	}
}
