package e2e_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

func TestCommandsWarnOfSlipsAndTheirWaysBackWork(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	mistake := func(name string) string { return refdata.Path(t, "mistakes/"+name) }
	u.run("import", mistake("week-50.xlsx"))
	once := u.run("weeks --format csv").stdout

	u.run("import --dry-run", mistake("week-50-renamed-routes.xlsx")).says("warning: 2026-W50", "--replace-week")
	u.run("import --format json", mistake("week-50-renamed-routes.xlsx")).says("--replace-week").prints(`"repeated_deliveries"`)
	wantNoWarning(t, u.run("import --replace-week", mistake("week-50-renamed-routes.xlsx")))

	u.run("import", mistake("wrong-year.xlsx")).says("2027 a slip for 2026", "fairmile withdraw --week 2027-W49 --reason TEXT")
	u.run("withdraw --week 2027-W49 --reason TEXT")

	weeks := records(t, u.run("weeks --format csv").stdout)
	if want := records(t, once)[0]["stops"]; len(weeks) != 1 || weeks[0]["stops"] != want {
		t.Errorf("want one week of %s stops, got %v", want, weeks)
	}

	u.write("list.csv", "location,x,y,visits_per_week\nElm,1,2,1\nFir,3,4,2\n")
	u.refuses("import list.csv --week 2026-W50", "a list of prospects", "fairmile whatif")
}

func TestTheAPIImportsASlipAndSaysSo(t *testing.T) {
	t.Parallel()
	s := newUserWithDatabase(t).serve()
	s.must(s.upload(fixture.Paper))
	contains(t, s.must(s.upload(strings.ReplaceAll(fixture.Paper, "R1", "A"))), `"kind":"repeated_deliveries"`, `"routes":2`, "--replace-week")
	contains(t, s.must(s.upload(strings.ReplaceAll(fixture.Paper, "2026", "2062"))), `"kind":"far_dates"`, `"weeks":["2062-W50"]`)

	refused := s.upload("location,x,y,visits_per_week\nElm,1,2,1\nFir,3,4,2\n")
	if refused.status != http.StatusUnprocessableEntity || !strings.Contains(refused.body, "a list of prospects") {
		t.Errorf("got %d: %s", refused.status, refused.body)
	}
}
