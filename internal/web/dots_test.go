package web_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// dottedIDs are the two ids that a path can't hold, and those most easily taken for them.
var dottedIDs = []string{".", "..", "...", "~", "dot", "~/dot", "%2E", "a/../b"}

// dottedSite has two weeks in which each of those ids is a route, a location and a customer.
func dottedSite(t *testing.T) *site {
	t.Helper()
	s := newSite(t, web.Tiles{})
	s.SetRates("2026-01-01", "1")
	for week, date := range map[string]string{"2026-W50": "2026-12-07", "2026-W51": "2026-12-14"} {
		stops := fixture.Header
		for i, id := range dottedIDs {
			stops += fmt.Sprintf("%s,%s,depot,DC,,0,0,,\n", date, id)
			stops += fmt.Sprintf("%s,%s,stop,%s,%s,%d,0,,\n", date, id, id, id, 10+i)
		}
		s.Import(stops)
		s.Run(week)
	}
	return s
}

func TestABrowserReachesTheIDsThatAreDots(t *testing.T) {
	s := dottedSite(t).withWorker()
	b := newBrowser(t) // It starts after the site, so that it stops first.
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")
	for _, id := range []string{".", "..", "~/dot"} {
		heading := `document.querySelector("h1").textContent == ` + strconv.Quote(id)
		b.press("Customers")
		b.waitForText("The portfolio")
		b.press(id)
		b.waitUntil(heading + ` && document.querySelector("[data-load] .lead")`)
		b.fill("week", "2026-W50")
		b.press("Show")
		b.waitUntil(heading + ` && location.search == "?week=2026-W50"`)
		b.waitUntil(`document.querySelector("#history a.csv").pathname == location.pathname`)
		b.press("Prepare the report")
		b.waitForText("The report is ready: " + id + ",")
		b.press("The customer's page")
		b.waitUntil(heading)
		b.do(chromedp.Click(chromedp.CSS("#stops [data-label=Route] a"))) // A hint of twins may link the same text to the customer.
		b.waitForText("Route " + id + ",")
	}
}

func TestSigningInLeadsBackToADottedID(t *testing.T) {
	s := newSite(t, web.Tiles{})
	s.get("/customers/~/dot-dot").goesTo("/sign-in?next=" + url.QueryEscape("/customers/~/dot-dot"))
}

// The API is asked through the whole site, whose router tidies paths before the API sees them.
func TestTheAPIReachesTheIDsThatAreDots(t *testing.T) {
	s := dottedSite(t)
	token := s.Token(model.Admin).Secret
	ask := func(method, path, body string) page { return s.callAPI(token, method, path, body) }
	idAt := map[string]string{"~/dot": ".", "~/dot-dot": "..", "%7E/dot": ".", "%2E": ".", "%2e%2E": ".."}
	for _, id := range dottedIDs[2:] {
		idAt[url.PathEscape(id)] = id
	}
	for path, id := range idAt {
		amount := fmt.Sprintf(`"amount":"%d.00"`, 2*(10+slices.Index(dottedIDs, id)))
		for _, kind := range []string{"/customers/", "/locations/"} {
			ask(http.MethodGet, kind+path, "").want(http.StatusOK, `"id":"`+id+`"`)
			ask(http.MethodGet, kind+path+"/history", "").want(http.StatusOK, amount)
		}
		ask(http.MethodPut, "/scenarios/"+path, `{"remove": ["customer:dot"]}`)
		fixture.Must(s.Store.Scenario(t.Context(), id))(t)
		ask(http.MethodDelete, "/scenarios/"+path, "").want(http.StatusNoContent)

		saving := importing.RouteOptions{Options: importing.Options{SaveMapping: id}}
		fixture.Must(s.Importer.Routes(t.Context(), fixture.Stops(fixture.Paper), saving))(t)
		ask(http.MethodDelete, "/mappings/"+path, "").want(http.StatusNoContent)
	}
}
