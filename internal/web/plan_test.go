package web_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/ingest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

// bareOrders say neither where the vehicles start nor on which day.
const bareOrders = `location,customer,lat,lon,quantity,weight,revenue,opens,closes
Aalst,Acme,50.938,4.039,6,120,310.00,08:00,12:00
Dendermonde,Acme,51.028,4.101,5,80,150.00,,
Mechelen,Birch,51.026,4.478,7,200,420.00,09:00,11:00
Lier,Birch,51.131,4.570,4,60,95.50,,
Leuven,Cedar,50.880,4.701,8,150,380.00,,
Wavre,Cedar,50.717,4.601,6,90,240.00,13:00,16:00
<b>Halle</b>,Dogwood,50.734,4.235,40,900,2100.00,,
`

// draftOf plans an upload's orders, and returns the page that shows the plan.
func (s *site) draftOf(offer page, pairs ...string) page {
	s.tb.Helper()
	path := s.submit(offer, append(pairs, "plan", "", "effort", "0.01")...).want(http.StatusSeeOther).header.Get("Location")
	fixture.Eventually(s.tb, "the plan is ready", func() bool { return s.Count("tasks WHERE status = 'running'") == 0 })
	return s.get(path).want(http.StatusOK)
}

func TestThePlanThatWasShownIsImported(t *testing.T) {
	const refused = http.StatusUnprocessableEntity
	s := newSite(t, web.Tiles{}).withWorker().signedIn()
	if strings.Contains(s.previewOf("stops.csv", fixture.Paper).body, "Plan the routes") {
		t.Error("a file with routes is offered a plan")
	}
	offer := s.previewOf("orders.csv", fixture.Orders).want(http.StatusOK, "This file has 5 orders, but no routes.", "Or import it as it is")
	s.submit(offer, "plan", "", "capacity", "lots").want(refused, `"lots" is not a capacity`, `value="lots"`)
	s.submit(offer, "plan", "", "effort", "99").want(refused, "choose a shorter search")
	if nothing := s.draftOf(offer, "capacity", "1").want(http.StatusOK, "No order can be served"); strings.Contains(nothing.body, `id="confirm"`) {
		t.Error("a plan without routes can be imported")
	}

	draft := s.draftOf(offer, "capacity", "15", "save_mapping", "orders").want(http.StatusOK, "leaves 1 order unserved", "It is too large", "capacity=15")
	list := s.get(draft.path + "?download=stops").want(http.StatusOK)
	downloaded := fixture.Must(ingest.ReadRoutes(t.Context(), ingest.Input{Routes: *fixture.File("list.xlsx", list.body)}, ingest.Options{}))(t)
	if len(downloaded.Routes) != 2 || downloaded.Routes[0].ID != "Plan 1 from Yard" {
		t.Errorf("the stop list has %+v", downloaded.Routes)
	}

	// A route arrives that has delivered one of the orders. Planning again would now give one route.
	s.Import(fixture.Header + "2026-12-16,Van,depot,Yard,,0,0,,\n2026-12-16,Van,stop,E1,Elm,10,0,,\n")
	s.Config.Fleet.Count = 1
	asked := s.submit(draft).want(refused, "what is stored has changed", "may count deliveries twice")
	s.submit(asked).want(refused, "Choose whether")
	s.submit(asked, "others", "drop").goesTo("/weeks/2026-W51")
	if s.Count("latest_revisions WHERE routes = 2 AND stops = 4") != 1 || s.Count("routes WHERE planned") != 2 || s.Count("mappings") != 1 {
		t.Error("the week doesn't have the plan's two routes, or the settings weren't saved")
	}
	s.submit(asked, "others", "drop").want(http.StatusNotFound, "has been imported")
	s.get("/weeks/2026-W51").want(http.StatusOK, "A plan left some orders unserved", "Bulk")
	s.get("/import").want(http.StatusOK, "1 order unserved")
}

func TestOrdersArePlannedInTheBrowser(t *testing.T) {
	b := newBrowser(t)
	s := newSite(t, web.Tiles{})
	s.SetRates("2026-01-01", "1.20")
	file := filepath.Join(t.TempDir(), "orders.csv")
	fixture.Must(0, os.WriteFile(file, []byte(bareOrders), 0o600))(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	b.waitForText("Sign out")
	b.previewFile(s.url, file, "plan-offer")
	b.waitForText("Say where the vehicles start")
	b.fill("capacity.weight", "800", "depot", "50.85,4.35", "date", "2026-12-16", "capacity", "15", "longest_shift", "8.5", "hours", "07:00-18:00", "effort", "0.1")

	// No worker runs yet, so the task waits.
	b.press("Plan the routes")
	b.waitForText("Waiting for its turn")
	b.press("Cancel")
	b.waitUntil(`document.getElementsByName("longest_shift")[0]?.value == "8.5"`)

	s.withWorker()
	b.press("Plan the routes")
	b.waitUntil(`document.querySelectorAll(".pin.stop").length == 6 && document.querySelectorAll(".pin.unserved").length == 1`)
	b.waitForText("<b>Halle</b>")
	b.look("plan")
	b.press("Import this plan")
	b.press("See the week")
	b.waitForText("A plan left some orders unserved")
	b.look("planned-week")
	b.press("Import")
	b.press("1 order unserved")
	b.waitForText("with effort 0.1 and seed 1")
	b.look("planned-import")
}
