package web_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/demo"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// computeMistake imports one of the workbooks of mistakes, and computes its weeks.
func (s *site) computeMistake(name string) {
	s.tb.Helper()
	in := ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(s.tb, "mistakes/"+name)}}
	for _, change := range fixture.Must(s.Importer.Routes(s.tb.Context(), in, importing.RouteOptions{}))(s.tb).Weeks {
		s.Run(change.Week.String())
	}
}

func TestASplitCustomerIsPutTogetherInTheBrowser(t *testing.T) {
	s := newSite(t, web.Tiles{})
	s.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	s.computeMistake("three-weeks.xlsx")
	b := newBrowser(t)
	b.signInAs(s, "anna", model.Analyst)
	b.previewFile(s.url, refdata.Path(t, "mistakes/week-50-other-spellings.xlsx"), "preview-twins")
	b.waitForText("under a second name or number")
	b.waitForText(`"GREENWAY FOODS" and "Greenway Foods" may be one customer`)
	s.computeMistake("week-50-other-spellings.xlsx")
	b.press("Overview")
	weeksShown := func(n string) { b.waitUntil(`document.querySelectorAll("#history tbody tr").length == ` + n) }

	b.waitForText("3 customers may be here under two names or numbers")
	b.press("Customers")
	b.press("GREENWAY FOODS")
	b.waitForText("GREENWAY FOODS may be Greenway Foods")
	weeksShown("1")
	b.lookPlain("customer-with-twin")
	b.press("Merge")
	b.waitForText("GREENWAY FOODS is merged into Greenway Foods")
	weeksShown("4")
	b.press("Unmerge")
	weeksShown("3")

	s.computeMistake("week-51-customer-numbers.xlsx")
	b.press("Customers")
	b.waitForText("20 customers may be here")
	b.lookPlain("customers-with-twins")
	b.press("Review the likely twins")
	b.waitForText("Wels Deli may be Wells Deli (C2007)")
	b.lookPlain("merges-before")
	b.press("Merge all 23")
	b.waitForText("No two customers look like one")
	b.lookPlain("merges-after")
	b.press("Greenway Foods (C1001)")
	weeksShown("5")
	b.lookPlain("customer-merged")

	b.press("Customers")
	b.press("Merge customers")
	b.press("Unmerge all 23")
	b.waitForText("Undid 23 merges")
	b.press("Not the same")
	b.waitForText("Merge all 22")
}

func TestTheDemosCustomersReadPlainlyAndHaveNoTwins(t *testing.T) {
	s := newSite(t, web.Tiles{})
	b := newBrowser(t)
	fixture.Must(0, demo.Seed(t.Context(), s.Uses().Rates, s.Importer, fixture.Week("2026-W52").Monday()))(t)
	s.Settings.Tolerance = 0.1
	s.Run("2026-W50")
	s.Run("2026-W51")

	b.signInAs(s, "anna", model.Analyst)
	b.press("Customers")
	b.waitForText("Customers served in 2026-W51")
	b.lookPlain("demo-customers")
	b.do(chromedp.Click(chromedp.CSS("#customers td a")))
	b.waitForText("Names and merges")
	b.lookPlain("demo-customer")
	s.signedIn().get("/merges").want(http.StatusOK, "No two customers look like one")
}

func TestPagesFindAMergedCustomerUnderEachOfItsNames(t *testing.T) {
	const hostile = `<b>"B&B"/..`
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.Run("2026-W51")

	s.post("/merges", "from", "Birch", "into", "Nobody").want(http.StatusNotFound, `no customer "Nobody"`, `value="Birch"`)
	s.post("/merges", "from", "Birch").want(http.StatusUnprocessableEntity, "give both customers")
	s.post("/merges/all", "shown", "another list").want(http.StatusConflict, "nothing was merged")
	s.post("/merges", "from", "Birch", "into", "Acme").goesTo("/merges?merged=1")
	s.post("/merges", "from", "Acme", "into", "Birch").want(http.StatusConflict, `unmerge "Birch" first`)
	s.post("/customers/Birch/name", "name", hostile).goesTo("/customers/Acme")

	s.get("/customers/Birch").want(http.StatusOK, `"Birch" is merged into `+hostile+" (Acme)", "210.00", "2 locations")
	s.get("/customers/Acme?week=2026-W01").want(http.StatusOK, "no figures for 2026-W01")
	for _, search := range []string{"birch", "acme", "b%26b"} {
		s.get("/customers?q="+search).want(http.StatusOK, hostile, "210.00")
	}
	s.get("/customers?q=cedar").want(http.StatusOK, "No customer served")

	s.signedInAs(model.Viewer)
	s.get("/merges").want(http.StatusOK, "Birch is merged into").lacks("Unmerge", "Merge these two")
	s.get("/customers/Acme").want(http.StatusOK, "Birch is merged into").lacks("Unmerge", "Rename")
}

func TestTheAPIMergesAndSaysSo(t *testing.T) {
	s := newSite(t, web.Tiles{})
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper + "2026-12-14,R1,stop,S3,ACME,105,0,1,1\n")
	before := s.Run("2026-W51").EndedAt.UTC().Format(time.RFC3339Nano)
	token := s.Token(model.Analyst).Secret
	get := func(path string) page { return s.callAPI(token, http.MethodGet, path, "").want(http.StatusOK) }
	const pairs = `{"pairs": [{"from": "ACME", "into": "Acme"}]}`

	get("/twins?customer=Acme").want(http.StatusOK, `"ACME"`)
	get("/twins?customer=Birch").lacks("ACME")
	s.callAPI(token, http.MethodPost, "/twins/dismissals", pairs).want(http.StatusOK)
	get("/twins").lacks("ACME")
	s.callAPI(token, http.MethodPost, "/merges", pairs).want(http.StatusOK, `"changed":true`)

	const note = `"merge_note":"\"ACME\" is merged into Acme`
	get("/customers/ACME").want(http.StatusOK, `"id":"Acme"`, `"locations":2`, note)
	get("/customers/ACME/history").want(http.StatusOK, `"stops":2`, note)
	get("/weeks/2026-W51/allocations?customer=ACME").want(http.StatusOK, `"location":"S1"`, `"imported_customer":"ACME"`, note)
	get("/locations/S3").want(http.StatusOK, `"customer":"Acme"`)
	get("/merges").want(http.StatusOK, `"from":"ACME"`)

	get("/customers/ACME/history?as_known_on="+before).want(http.StatusOK, `"stops":1`).lacks("merge_note")
	get("/weeks/2026-W51/allocations?as_known_on="+before).want(http.StatusOK, `"customer":"ACME"`)
	get("/merges?as_known_on=" + before).lacks("ACME")

	s.callAPI(token, http.MethodDelete, "/merges/ACME", "").want(http.StatusOK, `"into":"Acme"`)
	s.callAPI(token, http.MethodDelete, "/merges/ACME", "").want(http.StatusConflict, "isn't merged")
}
