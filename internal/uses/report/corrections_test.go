package report_test

import (
	"encoding/json"
	"strings"
	"sync"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
)

// fetched is a report as it comes out of storage now.
func fetched(t *testing.T, w *fixture.World, stored string) (r report.Report) {
	t.Helper()
	fixture.Must(r, json.Unmarshal([]byte(stored), &r))(t)
	fixture.Must(r, r.Recheck(t.Context(), w.Uses().Store))(t)
	return r
}

func TestOutdatedFiguresSaySo(t *testing.T) {
	t.Parallel()
	for input, change := range map[string]func(*fixture.World){
		"rates":    func(w *fixture.World) { w.SetRates("2026-12-14", "1.10") },
		"routes":   func(w *fixture.World) { w.Import(strings.Replace(fixture.Paper, "105,0", "106,0", 1)) },
		"settings": func(w *fixture.World) { w.Settings.SpeedKmh = 40 },
	} {
		t.Run(input, func(t *testing.T) {
			t.Parallel()
			w := computed(t, fixture.Paper+onMonday("2026-W50", fixture.Paper))
			stored := asJSON(t, build(t, w, report.Request{Customer: "Birch"}))
			change(w)

			r := build(t, w, report.Request{Customer: "Birch"})
			p := portfolio(t, w)
			wantJSON(t, []bool{r.Outdated, r.Weeks[0].Outdated, r.Weeks[1].Outdated, p.Outdated, p.Weeks[1].Outdated},
				asJSON(t, []bool{true, input == "settings", true, true, true}))
			said := []string{"Outdated: don't rely on these figures", "2026-W51 are outdated: the " + input + " have changed"}
			wantOnPageOne(t, r.Write, said...)
			wantOnPageOne(t, p.Write, said...)
			wantOnPageOne(t, build(t, w, report.Request{Customer: "Birch", ForCustomer: true}).Write, said...)

			w.Run("2026-W50")
			w.Run("2026-W51")
			wantNowhere(t, build(t, w, report.Request{Customer: "Birch"}).Write, "utdated")
			// The report from before the change keeps its figures, and so stays outdated. Its weeks now show others.
			for i, week := range r.Weeks {
				r.Weeks[i].Superseded = week.Outdated
			}
			r.Caveats[0] = "The figures of " + model.NameWeeks(r.OutdatedWeeks().Weeks()) +
				" shown here are outdated, and no longer in use: the " + input + " have changed since."
			wantJSON(t, fetched(t, w, stored), asJSON(t, r))
		})
	}
}

func TestStoredReportIsCurrentAgainOnceAChangeIsUndone(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper)
	current := asJSON(t, build(t, w, report.Request{Customer: "Birch"}))
	w.SetRates("2026-01-01", "2")
	outdated := asJSON(t, build(t, w, report.Request{Customer: "Birch"}))
	w.SetRates("2026-01-01", "1")
	if outdated == current {
		t.Fatal("the new rate outdated nothing")
	}
	wantJSON(t, fetched(t, w, outdated), current)
}

func TestReportStoredBeforeGoodsWereKnownLosesItsAdvice(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper)
	old := build(t, w, report.Request{Customer: "Acme", GrossMargin: 100})
	old.Total.GoodsFigures = model.GoodsFigures{}
	old.Weeks[0].GoodsFigures = model.GoodsFigures{}
	old.Locations[0].GoodsFigures = model.GoodsFigures{}
	old.Year, old.Peers, old.Caveats = nil, nil, nil
	r := fetched(t, w, asJSON(t, old))
	wantOnPageOne(t, r.Write, "These are not real margins")
	wantNowhere(t, r.Write, advice...)
}

func TestReportsFollowMerges(t *testing.T) {
	t.Parallel()
	const name, twin = "Greenway Foods", "GREENWAY FOODS"
	w := wholesaler(t, "three-weeks.xlsx", "week-50-other-spellings.xlsx")
	split := build(t, w, report.Request{Customer: name})
	wantOnPageOne(t, split.Write, `9 of these locations were also recorded under "GREENWAY FOODS"`)
	wantOnPageOne(t, portfolio(t, w).Write, "recorded under more than one customer")
	handedOver := build(t, w, report.Request{Customer: name, ForCustomer: true})
	wantOnPageOne(t, handedOver.Write, "also recorded under another name")
	wantNowhere(t, handedOver.Write, twin)

	merger := customers.Merger{Store: w.Store}
	fixture.Must(merger.Merge(t.Context(), store.MergePair{From: twin, Into: name}))(t)
	merged := build(t, w, report.Request{Customer: twin})
	wantOnPageOne(t, merged.Write, `Greenway Foods includes what was imported as "GREENWAY FOODS"`)
	wantNowhere(t, merged.Write, "also recorded under")
	wantOnPageOne(t, fetched(t, w, asJSON(t, split)).Write, "merged or unmerged since")

	// The same week, spelt rightly, is the independent answer.
	right := build(t, wholesaler(t, "three-weeks.xlsx", "week-50.xlsx"), report.Request{Customer: name})
	parts := func(r report.Report) []any {
		return []any{r.Customer, r.Total, r.Locations, r.Pricing, r.Range, r.Levers, r.RulesOfThumb, r.Year, r.Rates, r.Change}
	}
	wantJSON(t, parts(merged), asJSON(t, parts(right)))

	p := portfolio(t, w)
	own := candidate(p, name)
	wantJSON(t, []any{own.Merged, own.Figures}, asJSON(t, []any{[]string{twin}, right.Total}))
	wantOnPageOne(t, p.Write, "Other customers are merged into Greenway Foods")

	before := build(t, w, report.Request{Customer: name, KnownAt: split.AsOf})
	wantJSON(t, parts(before), asJSON(t, parts(split)))
}

func TestWithdrawnWeekLeavesTheReports(t *testing.T) {
	t.Parallel()
	w := wholesaler(t, "three-weeks.xlsx", "wrong-year.xlsx")
	request := report.Request{Customer: "Bath Deli"}
	mistaken := build(t, w, request)
	withdraw := func(week model.Week) {
		fixture.Must(w.Importer.Withdraw(t.Context(), importing.UndoRequest{Week: week, Reason: "a slip"}, importing.Selection{}))(t)
	}
	withdraw(mistaken.To)
	withdraw(fixture.Week("2026-W48"))

	r := build(t, w, request)
	p := portfolio(t, w)
	wantJSON(t, []any{r.From, r.To, r.Weeks[1].Status, r.Total.Drops, p.To, p.Year.Weeks}, `["2026-W47","2026-W49","missing",4,"2026-W49",2]`)
	wantOnPageOne(t, r.Write, "Missing: 2026-W48.", "withdrawn")
	wantOnPageOne(t, fetched(t, w, asJSON(t, mistaken)).Write, "Outdated")
	wantJSON(t, build(t, w, report.Request{Customer: "Bath Deli", KnownAt: mistaken.AsOf}).Total, asJSON(t, mistaken.Total))
}

func TestNamesShowInPlaceOfIDs(t *testing.T) {
	t.Parallel()
	w := wholesaler(t, "week-50.xlsx", "week-51-customer-numbers.xlsx")
	r := build(t, w, report.Request{Customer: "C1001"})
	wantOnPageOne(t, r.Write, "Greenway Foods", "Customer C1001")
	wantJSON(t, r.FileName(report.PDF), `"cost-to-serve-Greenway-Foods-internal-2026-W50-2026-W51.pdf"`)
	text := documenttest.Text(t, report.HTML, file(t, r.Write, report.HTML))
	if !strings.Contains(text, "Greenway Foods Bath") || !strings.Contains(text, "Costless Stores") || strings.Contains(text, "C1002") {
		t.Errorf("it reads %s", text)
	}
	// Two rows of one name must be told apart.
	wantText(t, report.HTML, file(t, portfolio(t, w).Write, report.HTML), "Greenway Foods (C1001)")
}

func TestAMergeWhileAReportIsBuiltLeavesItWhole(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper+onMonday("2026-W50", fixture.Paper))
	req := report.Request{Customer: "Birch"}
	undisturbed := asJSON(t, build(t, w, req))

	var once sync.Once
	merge := func(int, int) {
		once.Do(func() {
			if _, err := w.Uses().Merger.Merge(t.Context(), store.MergePair{From: "Birch", Into: "Acme"}); err != nil {
				t.Error(err)
			}
		})
	}
	wantJSON(t, fixture.Must(w.Uses().Reporter.Build(t.Context(), req, merge))(t), undisturbed)
	wantJSON(t, build(t, w, req).Customer, `"Acme"`)
}
