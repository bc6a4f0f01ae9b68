package web_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

func TestTheRatesPageSaysWhenACardEndedAndWithdrawsNoneUnasked(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.SetRates("2026-06-01", "1.1")
	s.SetRates("2026-09-01", "1.2")
	rates := s.get("/rates").want(http.StatusOK, "until Sun 31 May 2026", "until Mon 31 Aug 2026", `<option value="">Choose a card`)
	if n := strings.Count(rates.body, ">in force<"); n != 1 {
		t.Errorf("%d cards are said to be in force", n)
	}
	s.post("/rates/withdraw", "card", "2").goesTo("/rates")
	s.get("/rates").want(http.StatusOK, "until Mon 31 Aug 2026", "Bring back").lacks("31 May")
}

func TestNoScenarioIsChosenForDeletionUnasked(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	s.post("/what-if?remove=Birch", "name", "Without Birch").want(http.StatusSeeOther)
	s.get("/scenarios").want(http.StatusOK, `<select name="name" required>`, `<option value="">Choose a scenario`)
}

func TestACustomersPageSpeaksOfItPlainly(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	s.get("/customers/Acme").want(http.StatusOK, "1 location.", `remove=Acme"`)

	// Acme's shop goes to a customer that has the id of the other shop.
	s.Import(strings.NewReplacer("2026-12-14", "2026-12-21", "Acme", "S2").Replace(fixture.Paper))
	s.Run("2026-W52")
	s.get("/customers/Acme").want(http.StatusOK, "No location belongs to it now").lacks("0 locations")
	s.get("/customers/S2").want(http.StatusOK, `remove=customer%3aS2"`)
}

func TestTheImportPagesShowNoMachinesNotation(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	_, rows, _ := strings.Cut(fixture.Paper, "\n")
	s.Import(strings.ReplaceAll(fixture.Paper, "2026-12-14", "2026-12-21") + strings.ReplaceAll(rows, "2026-12-14", "2026-12-28"))
	s.get("/import").want(http.StatusOK, "2026-W52 to 2026-W53")
	s.previewOf("stops.csv", strings.Replace(fixture.Paper, "95.50", "75.40000000000001", 1)).
		want(http.StatusOK, "480.00 · 75.4<", "It adds no new customers or locations.")
}

func TestAViewerIsNotToldToChangeAClosedWeek(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	s.post("/weeks/2026-W51/close").want(http.StatusSeeOther)
	s.signedInAs(model.Viewer).get("/weeks/2026-W51/revisions").want(http.StatusOK, "This week is closed").lacks("You can change")
}

func TestColumnsLineUpAndTickBoxesKeepTheirSize(t *testing.T) {
	s := paperSite(t, fixture.Paper)
	s.Import(strings.NewReplacer("2026-12-14", "2026-12-21", "Acme", "Elm").Replace(fixture.Paper))
	s.Run("2026-W52")
	b := newBrowser(t)
	b.signInAs(s, "analyst", model.Analyst)
	b.do(chromedp.Navigate(s.url + "/movers"))
	b.waitForText("newly served")
	b.waitUntil(`new Set([...document.querySelectorAll("[data-label=Causes] a")].map((a) => a.getBoundingClientRect().x)).size == 1`)

	b.do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(s.url+"/what-if"))
	b.waitUntil(`[...document.querySelectorAll("[type=checkbox]")].every((box) => box.offsetWidth == box.offsetHeight)`)
}
