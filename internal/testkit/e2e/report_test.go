package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestReportCommands(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	read := func(name string) []byte { return fixture.Must(os.ReadFile(filepath.Join(u.dir, name)))(t) }
	u.refuses("portfolio", "no week has a finished run")
	u.write("stops.csv", fixture.Paper)
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("import stops.csv")
	u.run("run --week 2026-W51")

	for _, format := range []report.Format{report.PDF, report.XLSX, report.HTML} {
		name := "birch." + string(format)
		u.run("report --customer Birch --from 2026-W51 --to 2026-W51 --gross-margin 100% --out", name).
			says("Wrote "+name, "a stated gross margin of 100%", "Open: 2026-W51")
		contains(t, documenttest.Text(t, format, read(name)), "€110.00", "€42.00")
	}
	u.with("FAIRMILE_TARGET_MARGIN=50", "FAIRMILE_GROSS_MARGIN=100").run("portfolio --out ALL.PDF")
	contains(t, documenttest.Text(t, report.PDF, read("ALL.PDF")), "€124.50")
	first := records(t, u.run("portfolio --format csv --target-margin 50 --gross-margin 100").stdout)[0]
	if first["customer"] != "Birch" || first["shortfall"] != "124.50" {
		t.Errorf("the first candidate is %v", first)
	}
	u.with("FAIRMILE_RULE_OF_THUMB=equal").run("report --customer Birch --out rule.html")
	contains(t, string(read("rule.html")), "equally per drop would charge €105.00")
	r := decode[report.Report](t, u.run("report --customer Birch --for-customer --format json").stdout)
	if r.Total.Amount != "110.00" || r.Range != nil {
		t.Errorf("the customer's edition is %+v", r)
	}

	before := string(read("birch.pdf"))
	if err := os.Mkdir(filepath.Join(u.dir, "folder.pdf"), 0o700); err != nil {
		t.Fatal(err)
	}
	u.refuses("report --customer Nobody --out birch.pdf", `no customer "Nobody"`)
	u.refuses("report --customer Birch --out birch.docx", ".pdf, .xlsx or .html")
	u.refuses("report --customer Birch --out nowhere/birch.pdf", `no folder "nowhere"`)
	u.refuses("portfolio --out folder.pdf", "can't write folder.pdf")
	badLogo := u.with("FAIRMILE_COMPANY_LOGO=stops.csv")
	for _, line := range []string{"report --customer Birch --out birch.pdf", "serve --listen 127.0.0.1:0"} {
		badLogo.refuses(line, "company_logo: stops.csv", "not a PNG")
	}
	drafts := fixture.Must(filepath.Glob(filepath.Join(u.dir, ".fairmile-*")))(t)
	if len(drafts) > 0 || string(read("birch.pdf")) != before {
		t.Errorf("a failure changed the file, or left %q behind", drafts)
	}
}

func TestReportCommandsWarnOfWhatLimitsThem(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	u.write("stops.csv", fixture.Paper)
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1")
	u.run("import stops.csv")
	u.run("run --week 2026-W51")
	u.run("rates set --from 2026-01-01 --currency EUR --per-km 1.10")

	const figures = "drops,travel,detour,vehicle,service,adjustment,amount,amount_low,amount_high,estimate,per_drop," +
		"quantity,drop_size,per_unit,km,co2e_kg,revenue,margin,margin_percent"
	releasedColumns := map[string]string{
		"report --customer Birch": "location,name,lat,lon,x,y," + figures + ",break_even_drop_size,",
		"portfolio":               "rank,customer,name," + figures + ",shortfall,price_change,excess_cost,cumulative_margin,",
	}
	for command, columns := range releasedColumns {
		said := u.run(command+" --format json").says("warning: The figures of 2026-W51 are outdated", "goods is missing", "--gross-margin")
		weeks := decode[struct{ Weeks []report.WeekSource }](t, said.stdout).Weeks
		if !weeks[0].Outdated {
			t.Errorf("%s has the weeks %+v", command, weeks)
		}
		if printed := u.run(command + " --format csv").stdout; !strings.HasPrefix(printed, columns) {
			t.Errorf("%s has moved a column: %s", command, printed)
		}
	}
}
