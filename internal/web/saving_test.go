package web_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

func TestTheSavingOnADrivenDay(t *testing.T) {
	s := newSite(t, web.Tiles{}).withWorker()
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Header + `2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,<b>S1</b>,Acme,100,0,12,
2026-12-14,R2,depot,DC,,0,0,,
2026-12-14,R2,stop,S2,Birch,105,0,3,
2026-12-15,R1,depot,DC,,0,0,,
2026-12-15,R1,stop,S2,Birch,105,0,3,
`)
	s.Run("2026-W51")
	b := newBrowser(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")

	b.waitForText("Could these routes cost less?")
	b.fill("day", "2026-12-14")
	b.press("Find the saving")
	b.waitForText("never guessed from its loads; enter it")
	b.look("saving-refused")

	b.fill("capacity", "15")
	b.press("Find the saving")
	b.waitForText("48.8%: 200.00 on driving")
	b.waitForTextIn("days", "Mon 14 Dec", "410.00", "210.00", "200.00")
	b.waitForTextIn("plan", "<b>S1</b>")
	b.look("saving")
}
