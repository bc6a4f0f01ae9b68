package e2e_test

import (
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
)

func TestWhatIfCommandsDoNotFlatter(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Paper)
	u.write("list.csv", "location,x,y,revenue,gross_profit\nFir,110,0,100,30\n")
	u.run(unitRates)
	u.run("import stops.csv")
	u.run("run --week 2026-W51")

	u.run("whatif --week 2026-W51 --remove Birch --save lose").says("cost of goods is missing").prints("profit before goods would fall by 85.50 EUR")
	u.run("whatif --week 2026-W51 --remove Birch --gross-margin 20").prints("estimated profit would fall by 9.10 EUR")
	u.run("scenarios compare lose --week 2026-W51 --gross-margin 20").says("gross margin of 20%").prints("-9.10")

	// Programs cut columns by their places, so the new ones must follow those of the release.
	commands := map[string]string{
		"whatif --add list.csv":  "date,route,location,customer,status,before,after,change,after_low,after_high,share,estimate,marginal_cost,",
		"scenarios compare lose": "scenario,before,after,change,marginal_cost,estimate,currency,customers_cheaper,customers_dearer,failure,warnings,",
		"grid --size 1":          "lat,lon,x,y,date,route,marginal_cost,fair_cost,relief,estimate,",
		"rank list.csv": "rank,location,customer,route,new_route,marginal_cost,marginal_cost_together,fair_cost,fair_cost_low,fair_cost_high," +
			"estimate,stand_alone_cost,revenue,marginal_margin,fair_margin,stand_alone_margin,relief,customer_relief,warnings,",
	}
	u.run("rates set --from 2026-06-01 --currency EUR --per-km 1.10")
	for command, header := range commands {
		r := u.run(command + " --week 2026-W51 --format csv").says("warning: The figures of 2026-W51 are outdated")
		if !strings.HasPrefix(r.stdout, header) {
			t.Errorf("%s prints\n%s", command, r.stdout)
		}
	}
	u.run("whatif --week 2026-W51 --add list.csv --format csv").says("No time at the door was given", "profit would rise by 20.00 EUR")
}
