package web_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/importing"
	"fairmile/internal/web"
)

// waitForTextIn waits until the element with an id reads each piece of text.
func (b *browser) waitForTextIn(id string, pieces ...string) {
	b.t.Helper()
	for _, piece := range pieces {
		b.waitUntil(`document.getElementById(` + strconv.Quote(id) + `)?.innerText.includes(` + strconv.Quote(piece) + `)`)
	}
}

func TestWhatIfsOnAWholesalersWeek(t *testing.T) {
	s := newSite(t, web.Tiles{}).withWorker()
	s.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	workbook := ingest.File{Name: "week.xlsx", Data: refdata.Read(t, "mistakes/week-51-customer-numbers.xlsx")}
	fixture.Must(s.Importer.Routes(t.Context(), ingest.Input{Routes: workbook}, importing.RouteOptions{}))(t)
	s.Run("2026-W51")
	b := newBrowser(t)
	b.do(chromedp.Navigate(s.signInLink()))
	b.press("Sign in")

	b.press("What if")
	b.waitForText("Click to place")
	b.fill("lat", "-2.36", "lon", "51.38", "prospect", "Corner Café", "revenue", "200")
	b.press("Work it out")
	b.waitForText("Are its latitude and longitude swapped?")
	b.waitForTextIn("verdict", "profit before goods would fall")
	b.look("what-if-swapped")

	b.fill("lat", "51.38", "lon", "-2.36", "gross_profit", "36")
	b.press("Work it out")
	b.waitForTextIn("verdict", "The week's profit would rise")
	b.waitForTextIn("profit", "+200.00", "+164.00")
	b.waitForText("No time at the door was given")
	b.waitUntil(`!document.querySelector(".warning")`)
	b.look("what-if-recruit")
	b.fill("name", "Win the café")
	b.press("Save")

	b.press("A new what-if")
	b.waitForText("Click to place")
	b.fill("remove", "Greenway Foods")
	b.press("Work it out")
	b.waitForTextIn("removed", "Greenway Foods", "Revenue lost", "Goods saved", "Profit")
	b.waitForTextIn("stops", "Greenway Foods Bath", "leaves the route")
	b.look("what-if-lose")
	b.fill("name", "Lose Greenway")
	b.press("Save")
	b.waitForTextIn("comparison", "Lose Greenway")
	b.do(chromedp.Click(chromedp.CSS(`[name=compare][value^=Win]`)))
	b.press("Compare")
	b.waitForTextIn("comparison", "Win the café", "+164.00", "Profit")
	b.look("scenarios")

	list := filepath.Join(t.TempDir(), "prospects.csv")
	if err := os.WriteFile(list, []byte(`Ship To,Ship To Name,Latitude,Longitude,Net Sales,Gross Profit
P1,Corner Café,51.38,-2.36,200,36
P2,Harbour Inn,-2.60,51.45,300,50
P3,Hill Stores,51.46,-2.59,500,
5001,Greenway Foods Bath,51.37,-2.37,100,18
`), 0o600); err != nil {
		t.Fatal(err)
	}
	b.press("What if")
	b.press("Rank a list of prospects")
	b.waitForText("What the list needs")
	b.look("prospects")
	b.do(chromedp.SetUploadFiles(chromedp.CSS(`[name=file]`), []string{list}))
	b.press("Rank them")
	b.waitForTextIn("ranking", "1. Corner Café", "2. Harbour Inn", "3. Hill Stores", "missing", "looks wrong")
	b.waitForText("Are its latitude and longitude swapped?")
	b.waitForTextIn("unpriced", "Greenway Foods Bath (5001): 2026-W51 serves it already")
	b.look("ranking")

	// The ranking was made before this change, and must not pass as current after it.
	s.SetRates("2026-06-01", "2")
	for _, path := range []string{"/rankings/1", "/what-if?remove=C1001", "/scenarios?compare=Lose+Greenway"} {
		b.do(chromedp.Navigate(s.url + path))
		b.waitForTextIn("outdated", "The figures of 2026-W51 are outdated")
	}
}

func TestAWhatIfsRefusalsUseTheFormsWords(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.Run("2026-W51")
	for query, want := range map[string]string{
		"x=1&y=1&visits_per_week=8": "<p>New customer, visits a week: it is 8",
		"x=1&y=1&cost_of_goods=5":   "<p>New customer, revenue: it is missing",
		"x=1&y=1&gross_margin=0.25": "it must be a percentage from 1 to 100",
		"revenue=100":               `<p>New customer: "New customer" needs a position`,
		"remove=Nobody":             `<p>Lose: "Nobody" is no customer`,
		"reschedule=Acme":           `<p>Reschedule: tick the days`,
	} {
		s.get("/what-if?"+query).want(http.StatusUnprocessableEntity, want)
	}
	s.post("/prospects").want(http.StatusUnprocessableEntity, "choose a file of prospects")
}

func TestWindowsAndAReplan(t *testing.T) {
	s := newSite(t, web.Tiles{})
	s.Config.Fleet.Capacities = map[string]float64{"weight": 1000}
	s = s.withWorker()
	s.SetRates("2026-01-01", "1")
	s.Import(`date,route,type,location,x,y,quantity,weight,service_minutes,window
2026-12-14,R1,depot,DC,0,0,,,,
2026-12-14,R1,stop,Bakery,30,0,5,100,30,08:00-08:10
2026-12-14,R1,stop,Inn,-15,20,5,100,30,any
2026-12-14,R2,depot,DC,0,0,,,,
2026-12-14,R2,stop,Butcher,30,8,5,100,30,08:00-08:10
2026-12-14,R2,stop,Mill,-18,24,5,100,30,any
`)
	s.Run("2026-W51")
	b := newBrowser(t)
	b.signInAs(s, "analyst", model.Analyst)
	b.press("What if")
	b.waitForText("Click to place")
	b.fill("x", "31", "y", "4", "window", "8:00-8:10", "size_weight", "200")
	b.press("Work it out")
	b.waitForText(`Windows keep "New customer" off route`)
	b.look("what-if-window")

	b.do(chromedp.Navigate(s.url + "/what-if?window_of=Butcher&new_window=8am-4pm"))
	b.waitForTextIn("windows", "Butcher", "08:00-16:00")
	b.fill("capacity", "ten")
	b.press("Plan again")
	b.waitForText("is not a capacity")
	b.look("what-if-replan-offer")
	b.fill("capacity", "10")
	b.press("Plan again")
	b.waitForTextIn("gain", "is no part of the figures above")
	b.waitForTextIn("days", "2 driven, 3 without, 2 with")
	b.waitForTextIn("planned", "planned, not driven")
	b.look("replan")
}
