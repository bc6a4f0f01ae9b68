package e2e_test

import (
	"os"
	"path/filepath"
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
		u.run("report --customer Birch --from 2026-W51 --to 2026-W51 --out", name).says("Wrote "+name, "Open: 2026-W51")
		contains(t, documenttest.Text(t, format, read(name)), "€110.00", "€42.00")
	}
	u.with("FAIRMILE_TARGET_MARGIN=50").run("portfolio --out ALL.PDF")
	contains(t, documenttest.Text(t, report.PDF, read("ALL.PDF")), "€124.50")
	first := records(t, u.run("portfolio --format csv --target-margin 50").stdout)[0]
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
	drafts := fixture.Must(filepath.Glob(filepath.Join(u.dir, ".fairmile-*")))(t)
	if len(drafts) > 0 || string(read("birch.pdf")) != before {
		t.Errorf("a failure changed the file, or left %q behind", drafts)
	}
}
