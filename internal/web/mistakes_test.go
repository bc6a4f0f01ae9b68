package web_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/web"
)

// mistakenUser makes one slip after another in a browser, and mends each there.
type mistakenUser struct {
	*browser
	site *site
}

// In the end the figures must be those of someone who made no mistake, and the record must verify.
func TestEveryMistakeIsMadeAndMendedInTheBrowser(t *testing.T) {
	u := mistakenUser{browser: newBrowser(t), site: newSite(t, web.Tiles{}).withWorker()}
	u.do(chromedp.Navigate(u.site.signInLink()))
	u.press("Sign in")

	u.mistypeARate()
	u.correctTheRate()
	u.doubleAWeek()
	u.typeTheWrongYear()
	u.splitTheCustomers()

	u.press("Audit")
	u.look("mistakes-audit")
	u.press("Verify")
	u.waitForText("The record is intact")
	u.look("mistakes-verified")

	careful := newSite(t, web.Tiles{})
	perKm, perHour := decimal.RequireFromString("0.85"), decimal.NewFromInt(24)
	careful.SetCard(store.Rates{From: fixture.Week("2026-W02").Monday(), Currency: "GBP", PerKm: perKm, PerHour: perHour})
	for _, name := range []string{"three-weeks.xlsx", "week-50.xlsx", "week-51-customer-numbers.xlsx"} {
		careful.computeMistake(name)
	}
	for name, number := range map[string]string{"Greenway Foods": "C1001", "Costless Stores": "C1002", "Wells Deli": "C2007"} {
		want := slices.Concat(careful.weeklyFigures(name), careful.weeklyFigures(number))
		if got := u.site.weeklyFigures(number); len(want) != 5 || !slices.Equal(got, want) {
			t.Errorf("%s has %+v, want %+v", name, got, want)
		}
	}
}

type weeklyFigure struct {
	week         model.Week
	cost, margin model.Amount
	outdated     bool
}

func (s *site) weeklyFigures(customer string) []weeklyFigure {
	s.tb.Helper()
	query := store.HistoryQuery{Subject: store.Subject{Customer: customer}}
	var figures []weeklyFigure
	for _, week := range fixture.Must(s.Uses().Store.History(s.tb.Context(), query, store.Paging{}))(s.tb).Items {
		figures = append(figures, weeklyFigure{week.Week, week.Amount, *week.Margin, week.Outdated})
	}
	return figures
}

func (u mistakenUser) preview(workbook string) {
	u.t.Helper()
	u.previewFile(u.site.url, refdata.Path(u.t, "mistakes/"+workbook+".xlsx"), "mistakes-preview-"+workbook)
}

// leaveBy presses a button, and waits for the next page and for any run that the button started.
func (u mistakenUser) leaveBy(label string) {
	u.t.Helper()
	u.waitUntil(`window.left = true`)
	u.press(label)
	u.waitUntil(`!window.left && document.readyState == "complete"`)
	fixture.Eventually(u.t, "the runs have finished", func() bool { return u.site.Count("runs WHERE status = 'running'") == 0 })
}

func (u mistakenUser) open(path string) { u.do(chromedp.Navigate(u.site.url + path)) }

func (u mistakenUser) mistypeARate() {
	u.press("Set rates")
	u.waitForText("Set rates from a date on")
	u.fill("from", "2026-01-05", "currency", "GBP", "per_km", "85", "per_hour", "24")
	u.press("Set rates")
	u.waitForText("Is a decimal point missing")
	u.look("mistakes-rates-doubted")
	u.press("Yes, set these rates")
	u.waitForText("The rates are set")

	u.preview("three-weeks")
	u.leaveBy("Import and compute")
	u.open("/weeks/2026-W47")
	u.leaveBy("Close the week")
}

func (u mistakenUser) correctTheRate() {
	const outdated = "The figures of 2026-W47 to 2026-W49 are outdated: the rates have changed"
	u.press("Rates")
	u.leaveBy("Correct")
	u.fill("per_km", "0.85")
	u.press("Set rates")
	u.waitForText("The rate per km falls from 85.00 to 0.85 GBP")
	u.press("Yes, set these rates")
	u.waitForText(outdated)
	u.look("mistakes-rates-corrected")

	u.open("/weeks/2026-W49")
	u.waitForText(outdated)
	u.look("mistakes-week-outdated")
	u.leaveBy("Customers")
	u.leaveBy("Greenway Foods")
	u.waitForText(outdated)
	u.look("mistakes-customer-outdated")
	u.press("Prepare the report")
	u.waitForText("The report is ready")
	u.waitForText(outdated)
	u.look("mistakes-report-outdated")

	u.press("Compute all outdated weeks")
	u.waitForText("A closed week keeps its figures until it is restated")
	u.look("mistakes-outdated-weeks")
	u.fill("reason", "The rate per km was typed in pence.")
	u.press("Restate the closed weeks")
	u.waitForText("No week is outdated")
}

func (u mistakenUser) doubleAWeek() {
	u.preview("week-50")
	u.leaveBy("Import and compute")
	u.preview("week-50-renamed-routes")
	u.waitForText("This file may count deliveries twice")
	u.do(chromedp.Click(chromedp.CSS(`[name=others][value=keep]`)))
	u.leaveBy("Import and compute")

	u.open("/weeks/2026-W50")
	u.waitForText("on 12 routes")
	u.leaveBy("Withdraw or go back")
	u.look("mistakes-revisions")
	u.waitUntil(`document.querySelector("#revert [name=reason]").value = "The same days were imported twice."`)
	u.leaveBy("Go back")
	u.open("/weeks/2026-W50")
	u.waitForText("on 6 routes")
}

func (u mistakenUser) typeTheWrongYear() {
	u.preview("wrong-year")
	u.leaveBy("Import and compute")
	u.open("/")
	u.waitForText("Week 2027-W49")

	u.leaveBy("Withdraw or go back")
	u.fill("what", "week", "reason", "The year was mistyped.")
	u.leaveBy("Withdraw")
	u.waitForText("This week is withdrawn")
	u.look("mistakes-withdrawn")
	u.open("/")
	u.waitForText("Week 2026-W50")
}

func (u mistakenUser) splitTheCustomers() {
	for _, workbook := range []string{"week-50-other-spellings", "week-51-customer-numbers"} {
		u.preview(workbook)
		u.leaveBy("Import and compute")
	}
	u.open("/")
	u.press("Review the likely twins")
	u.press("Merge all 23")
	u.waitForText("No two customers look like one")
	u.leaveBy("Greenway Foods (C1001)")
	u.look("mistakes-customer-whole")
}

func TestTheRateFormKeepsWhatIsLeftBlankAndSetsOnlyWhatWasConfirmed(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	first := s.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	s.get("/rates").want(http.StatusOK, `name="per_km" value="0.875"`, `name="per_hour" value="31.00"`, `name="from" value=""`)

	s.post("/rates", "from", "2026-06-01", "per_km", "0.9", "per_hour", "").goesTo("/rates?saved=1")
	second := fixture.Must(s.Store.RateCard(t.Context(), first.ID+1))(t)
	if !second.PerHour.Equal(first.PerHour) || !second.PerRoute.Equal(first.PerRoute) || second.Currency != "EUR" {
		t.Errorf("blank rates weren't kept: %+v", second)
	}

	doubted := second.Card()
	doubted.PerKm = decimal.NewFromInt(9)
	confirm := doubted.Digest().String()
	s.post("/rates", "from", "2026-07-01", "per_km", "9").want(http.StatusOK, "rises from 0.90 to 9.00 EUR", confirm)
	s.post("/rates", "from", "2026-07-01", "per_km", "19", "confirm", confirm).want(http.StatusOK, "rises from 0.90 to 19.00 EUR")
	if s.Count("rate_cards") != 2 {
		t.Fatal("a card was set that nobody confirmed")
	}
	s.post("/rates", "from", "2026-07-01", "per_km", "9", "confirm", confirm).goesTo("/rates?saved=1")
}

func TestEveryPageOfOutdatedFiguresSaysSo(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "100")
	s.Import(fixture.Paper)
	s.Run("2026-W51")
	s.Run("2026-W51")
	paths := []string{
		"/weeks/2026-W51", "/customers", "/customers/Acme", "/customers/Acme/changes?from_run=1&to_run=2", "/movers?from_run=1&to_run=2",
		"/runs/2", "/runs/2/route?route=R1", "/what-if?remove=customer:Birch", "/rates",
	}
	for _, path := range paths {
		s.get(path).want(http.StatusOK).lacks("are outdated")
	}
	s.SetRates("2026-01-01", "1")
	for _, path := range paths {
		s.get(path).want(http.StatusOK, "The figures of 2026-W51 are outdated", "Compute all outdated weeks")
	}

	s.post("/outdated").goesTo("/outdated?started=1")
	if waiting := s.get("/outdated?started=1").want(http.StatusOK, "0 of 1 done", "0 of 1 routes"); waiting.header.Get("Refresh") == "" {
		t.Error("the progress doesn't update by itself")
	}
	s.signedInAs(model.Viewer)
	s.get("/customers/Acme").want(http.StatusOK, "are outdated").lacks("Compute all outdated weeks")
}
