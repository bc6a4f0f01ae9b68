package web_test

import (
	"net/http"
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
