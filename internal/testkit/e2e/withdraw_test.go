package e2e_test

import (
	"strings"
	"testing"
	"time"

	"fairmile/internal/testkit/refdata"
)

func TestAWeekWithTheWrongYearIsTakenBack(t *testing.T) {
	u := newUserWithDatabase(t)
	u.run("rates set --from 2026-01-01 --currency GBP --per-km 1")
	u.run("import", refdata.Path(t, "mistakes/three-weeks.xlsx"))
	u.run("run --changed")
	questions := []string{
		"weeks", "runs", "customers", "locations",
		"history --customer Nailsea_Deli",
		"report --customer Nailsea_Deli --format json",
		"portfolio --format json",
		"movers --from 2026-W47 --to 2026-W49..2027-W52",
	}
	ask := func(question string, more ...string) string {
		args := strings.Fields(question)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "_", " ")
		}
		return u.run("", append(args, more...)...).stdout
	}
	before := map[string]string{}
	for _, question := range questions {
		before[question] = ask(question)
	}

	wrongYear := refdata.Path(t, "mistakes/wrong-year.xlsx")
	u.run("import", wrongYear)
	u.run("run --week 2027-W49")
	exported := u.run("export --week 2027-W49").stdout
	whileMistaken := time.Now().Format(time.RFC3339Nano)

	u.refuses("withdraw --week 2027-W49", "--reason")
	u.run("withdraw --week 2027-W49 --reason", "The year is 2026").says("is withdrawn", "fairmile revert --week 2027-W49 --to 1")
	for _, question := range questions {
		if after := ask(question); after != before[question] {
			t.Errorf("%s gave\n%s\nbefore the mistake, and now\n%s", question, before[question], after)
		}
	}
	for _, question := range []string{"export", "compare", "run", "close", "whatif --remove X"} {
		u.refuses(question+" --week 2027-W49", "2027-W49 was withdrawn")
	}
	u.run("export --week 2027-W49 --as-known-on", whileMistaken).prints(exported)
	contains(t, ask("history --customer Nailsea_Deli --as-known-on", whileMistaken), "2027-W49")
	contains(t, ask("report --customer Nailsea_Deli --format json --as-known-on", whileMistaken), "2027-W49")
	for _, question := range []string{"export --run 4", "runs show 4", "history --location 5001 --as-known-on " + whileMistaken, "portfolio --as-known-on " + whileMistaken} {
		saysNothingToCompute(t, u.run(question+" --format json"), "the week was withdrawn", `"week_withdrawn": true`)
	}
	u.run("weeks --withdrawn").prints("2027-W49", "The year is 2026")
	u.run("verify").says("intact")

	u.run("import", wrongYear)
	u.run("export --week 2027-W49").prints(exported)
	u.run("close --week 2027-W49")
	u.run("withdraw --week 2027-W49 --reason again").says("is closed", "fairmile restate --week 2027-W49")
	u.run("export --week 2027-W49").says("outdated: the week was withdrawn after closing")
	u.run("run --outdated").says("2027-W49 was withdrawn but is closed")
	u.run("restate --week 2027-W49 --reason gone").says("restated as withdrawn").prints("Nailsea Deli", "lost")
	u.refuses("export --week 2027-W49", "was withdrawn")
	u.run("revisions --week 2027-W49").prints("Withdrew the whole week", "The year is 2026", "wrong-year.xlsx")
	u.run("verify --digests-only").says("intact")
}
