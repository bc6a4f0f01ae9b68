package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

func TestReportPageSaysWhatLimitsItAndLetsThatBeMended(t *testing.T) {
	s := newSite(t, web.Tiles{}).withWorker()
	s.SetRates("2026-01-01", "1.50")
	s.Import(fixture.Paper)
	s.Wait(s.Start("2026-W51"), false)
	b := newBrowser(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	b.press("Customers")
	b.waitForText("The portfolio")
	b.press("Acme")
	b.press("Prepare the report")
	b.waitForText("These are not real margins")
	b.waitForText("Margin before goods")

	b.fill("gross_margin", "0.25")
	b.press("Prepare it again")
	b.waitForText("it must be a percentage from 1 to 100")
	b.fill("gross_margin", "25%")
	b.press("Prepare it again")
	b.waitForText("a stated gross margin of 25%")
	b.waitForText("−30.00") // 480.00, less 360.00 of goods and 150.00 to serve

	s.SetRates("2026-01-01", "1")
	b.do(chromedp.Reload())
	b.waitForText("The figures of 2026-W51 are outdated")
	b.look("report-outdated")

	s.Wait(s.Start("2026-W51"), false)
	b.do(chromedp.Reload())
	b.waitForText("are outdated, and no longer in use")
	b.waitUntil(`!document.body.innerText.includes("Compute all")`)
	b.press("Prepare it again")
	b.waitForText("5,200.00") // a year of 100.00 a week
	b.waitUntil(`document.body.innerText.includes("gross margin of 25%") && !document.getElementById("outdated")`)
	b.look("report")

	s.signedIn()
	s.get("/reports/2/file?format=html").want(http.StatusOK, "Outdated", "150.00")
	s.get("/portfolio?format=html&gross_margin=25").want(http.StatusOK, "a stated gross margin of 25%")
	s.get("/portfolio?format=html&gross_margin=lots").want(http.StatusUnprocessableEntity, "percentage")
}

func TestAReportOfAWrongYearIsPreparedAgainForTheRightOne(t *testing.T) {
	s := newSite(t, web.Tiles{}).withWorker().signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.Import(strings.ReplaceAll(fixture.Paper, "2026-12-14", "2027-12-27"))
	s.Wait(s.Start("2026-W51"), false)
	s.Wait(s.Start("2027-W52"), false)
	finished := func(path string) page {
		fixture.Eventually(t, "the report is done", func() bool { return s.get(path).header.Get("Refresh") == "" })
		return s.get(path)
	}
	s.post("/customers/Acme/reports").goesTo("/reports/1")
	finished("/reports/1").want(http.StatusOK, "to 2027-W52.")

	s.post("/weeks/2027-W52/withdraw", "what", "week", "reason", "The year is wrong.").want(http.StatusSeeOther)
	s.get("/reports/1").want(http.StatusOK, "no longer in use: the week was withdrawn").lacks("outdated weeks")
	s.get("/reports/1/file?format=html").want(http.StatusOK, "the week was withdrawn").lacks("computed again")
	s.post("/reports/1/again").goesTo("/reports/2")
	finished("/reports/2").want(http.StatusOK, "The report is ready: Acme, 2026-W51.")

	s.post("/customers/Acme/reports", "from", "2026-W01", "to", "2026-W03").want(http.StatusNotFound, "no week of 2026-W01 to 2026-W03")
}
