package web_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
	"fairmile/internal/web"
)

// planMarks matches the banner, a tag, a column of a chart, and a label.
var planMarks = regexp.MustCompile(`(?i)not driven|\bplanned[<"]|as planned|planned length`)

// siteWithAPlan has a partly planned 2026-W51 in run 1, after a driven week in run 2.
func siteWithAPlan(t *testing.T) *site {
	t.Helper()
	s := newSite(t, web.Tiles{})
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.PartlyPlanned)
	s.Run("2026-W51")
	s.Import(strings.NewReplacer("2026-12-14", "2026-12-07", "105,0", "125,0").Replace(fixture.Paper))
	s.Run("2026-W50")
	return s
}

func TestPagesSayWhichFiguresArePlanned(t *testing.T) {
	s := siteWithAPlan(t).signedIn()
	fixture.Must(0, s.Uses().Analyst.Save(t.Context(), "lose", whatif.Scenario{Remove: []string{"Cedar"}}))(t)

	const sides = "?from=2026-W50&to=2026-W51"
	for _, path := range []string{
		"/weeks/2026-W51", "/runs/1", "/runs/1/route?route=R1", "/runs/1/route/stability?route=R1", "/customers", "/customers/Acme",
		"/customers/Birch", "/customers/Acme/changes" + sides, "/locations/S1/changes" + sides, "/movers" + sides,
		"/what-if", "/what-if?remove=Birch", "/scenarios?compare=lose",
	} {
		body := s.get(path).want(http.StatusOK, "planned, not driven").body
		if strings.Contains(strings.ToLower(body), "as driven") || strings.Contains(body, ">Driven") {
			t.Errorf("%s says that a plan was driven", path)
		}
	}
	s.get("/customers/Acme").want(http.StatusOK, "Planned route", `"kind":"faintPlan"`, `"kind":"faint"`)
	s.get("/what-if?week=2026-W51").want(http.StatusOK, `"kind":"faintPlan"`, `"kind":"faint"`)
	for _, table := range []string{"removed", "neighbours", "stops"} {
		s.get("/what-if?remove=Birch&csv="+table).want(http.StatusOK, ",planned\n", ",true\n")
	}
	for _, path := range []string{"/runs", "/weeks/2026-W51/revisions", "/customers/Acme?week=2026-W50"} {
		s.get(path).want(http.StatusOK, "partly planned")
	}
	s.get("/runs/1/route?route=R1").want(http.StatusOK, "As planned", "08:00-12:00", "22:00-02:00")
	s.get("/runs/1/route?route=R2").want(http.StatusOK, "As driven", "until 10:00")
	for _, path := range []string{"/weeks/2026-W50", "/runs/2", "/runs/1/route?route=R2", "/customers/Cedar", "/customers?week=2026-W50"} {
		if planMarks.MatchString(s.get(path).want(http.StatusOK).body) {
			t.Errorf("%s says that driven routes were planned", path)
		}
	}
}

func TestPlannedFiguresInTheBrowser(t *testing.T) {
	b := newBrowser(t)
	s := siteWithAPlan(t)
	b.signInAs(s, "Admin", model.Admin)
	b.waitUntil(`document.querySelectorAll(".trend rect.total").length == 2 && document.querySelectorAll(".trend rect.planned").length == 1`)
	b.lookPlain("planned-week")
	for name, path := range map[string]string{"customer": "/customers/Acme", "route": "/runs/1/route?route=R1"} {
		b.do(chromedp.Navigate(s.url + path))
		b.waitForText("planned, not driven")
		b.lookPlain("planned-" + name)
	}
}

func TestPagesSayWhichOrdersTheirFiguresLack(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	s.ImportPlan(strings.Replace(fixture.Orders, "Bulk,Gum", "Bulk,Elm", 1), "15")
	s.Run("2026-W51")
	const lack = "The figures of 2026-W51 lack the cost and revenue of 1 order"
	for _, path := range []string{"/weeks/2026-W51", "/runs/1", "/customers", "/customers/Elm", "/what-if"} {
		s.get(path).want(http.StatusOK, lack)
	}
	if strings.Contains(s.get("/customers/Fir").want(http.StatusOK).body, lack) {
		t.Error("a customer whose orders were all served is said to lack one")
	}
}
