package web_test

import (
	"encoding/csv"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/web"
)

const hostile = `</script><img src=x onerror=alert(1)>/&?#`

var (
	links  = regexp.MustCompile(`(?:href|src|data-load)="(/[^"]*)"`)
	tables = regexp.MustCompile(`<table>`)
	csvs   = regexp.MustCompile(`class="csv"`)
	// formulas finds a cell of a CSV that a spreadsheet would evaluate.
	formulas = regexp.MustCompile(`(^|,|\n)=`)
)

// Two weeks, with a hostile name, a formula, a failed route and a saved scenario, lead to every kind of page.
func TestEveryLinkLeadsSomewhereAndTextStaysText(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	odd := strings.NewReplacer("Acme", hostile, "S1", hostile, "R1", hostile, "Birch", "=1+1").Replace(fixture.Paper)
	s.Import(strings.NewReplacer("12-14", "12-07", "105,0", "110,0").Replace(odd))
	s.Run("2026-W50")
	s.Import(odd + fixture.RandomRoute("2026-12-15", "Long", 26, 1))
	s.Settings.Method = alloc.Exact
	s.Run("2026-W51")
	s.post("/what-if?week=2026-W50&x=50&y=1", "name", hostile).want(http.StatusSeeOther)
	s.post("/weeks/2026-W50/close", "run", "1").goesTo("/weeks/2026-W50")

	queue := []string{"/"}
	seen := map[string]bool{"/": true}
	kinds := map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		p := s.get(queue[0])
		kind := p.header.Get("Content-Type")
		kinds[kind] = true
		var next []string
		switch {
		case p.status == http.StatusSeeOther:
			next = []string{p.header.Get("Location")}
		case p.status != http.StatusOK && !strings.Contains(p.body, "unallocated"):
			t.Errorf("%s: got %d:\n%s", p.path, p.status, p.body)
		case strings.HasPrefix(kind, "text/csv"):
			rows := fixture.Must(csv.NewReader(strings.NewReader(p.body)).ReadAll())(t)
			if len(rows) < 2 || formulas.MatchString(p.body) {
				t.Errorf("%s has no rows, or a formula:\n%s", p.path, p.body)
			}
		case strings.HasPrefix(kind, "text/html"):
			lacksCSV := len(csvs.FindAllString(p.body, -1)) < len(tables.FindAllString(p.body, -1))
			if strings.Contains(p.body, "<img src=x") || lacksCSV {
				t.Errorf("%s has a user's markup, or a table without a CSV:\n%s", p.path, p.body)
			}
			for _, match := range links.FindAllStringSubmatch(p.body, -1) {
				path, _, _ := strings.Cut(html.UnescapeString(match[1]), "#")
				next = append(next, path)
			}
		}
		for _, path := range next {
			if !seen[path] {
				seen[path] = true
				queue = append(queue, path)
			}
		}
	}
	if !seen["/customers/"+url.PathEscape(hostile)+"?week=2026-W50"] || !kinds["text/csv; charset=utf-8"] || len(seen) < 100 {
		t.Errorf("the crawl reached only %v", seen)
	}
}

func TestCustomersCanBeSearchedSortedAndPaged(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "0.5")
	var routes fixture.Routes
	for i := range 60 {
		id := fmt.Sprintf("Épicerie %02d", i)
		stop := fixture.Stop{Location: id, Customer: id, X: float64(1000 + i)}
		routes = append(routes, fixture.Route{ID: id, Stops: []fixture.Stop{stop}})
	}
	s.Compute("2026-W51", routes)
	for query, want := range map[string]string{
		"":                                "59 58 57",
		"sort=-cost":                      "00 01 02",
		"customers_page=2":                "09 08 07",
		"q=%C3%A9PICERIE+4&sort=customer": "40 41 42",
	} {
		body := s.get("/customers?" + query).want(http.StatusOK).body
		var got []string
		for _, match := range regexp.MustCompile(`>Épicerie (\d+)<`).FindAllStringSubmatch(body, 3) {
			got = append(got, match[1])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", query, got, want)
		}
	}
	s.get("/customers").want(http.StatusOK, "1–50 of 60", "1,059.00")
	if lines := strings.Count(s.get("/customers?csv=customers").body, "\n"); lines != 61 {
		t.Errorf("the CSV has %d lines", lines)
	}
}

func TestAWrongFormSaysWhyAndKeepsWhatWasTyped(t *testing.T) {
	const invalid = http.StatusUnprocessableEntity
	s := newSite(t, web.Tiles{}).signedIn()
	s.post("/rates", "currency", "Euro", "per_km", "1,20", "per_stop", "2").want(invalid,
		`Per km: "1,20" is not a number`, "From: give the first date", "ISO 4217", `name="per_stop" value="2"`)
	s.post("/import").want(invalid, "Choose a file")
	s.get("/customers").want(http.StatusNotFound, "no routes yet")

	s.Import(fixture.Paper)
	s.get("/weeks/2026-W51").want(http.StatusOK, "no rate card covers", "/rates?from=2026-12-14")
	s.SetRates("2026-01-01", "1")
	s.Run("2026-W51")
	s.get("/what-if?x=1&y=far").want(invalid, `Y: "far" is not a number`, `name="x" value="1"`)
	s.get("/what-if?remove=Nobody").want(invalid, `"Nobody" is no customer`)
	s.post("/what-if?x=1&y=1").want(invalid, "Name: give")
	s.get("/movers?from=last+week&to=2026-W51").want(invalid, "From:", "write it as 2026-W51")
	s.post("/verifications", "week", "51").want(invalid, "Week:")
	s.get("/nowhere").want(http.StatusNotFound, "no page")
}

func TestClosingRestatingAndVerifying(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn().withWorker()
	until := func(path, says string) {
		t.Helper()
		fixture.Eventually(t, path+" says "+says, func() bool {
			return strings.Contains(s.get(path).want(http.StatusOK).body, says)
		})
	}
	s.SetRates("2026-01-01", "1")
	s.Import(fixture.Paper)
	s.post("/weeks/2026-W51/run").goesTo("/runs/1")
	until("/weeks/2026-W51", "Close the week")
	s.post("/weeks/2026-W51/close", "run", "1").goesTo("/weeks/2026-W51")

	s.SetRates("2026-01-01", "2")
	s.get("/weeks/2026-W51").want(http.StatusOK, "these figures stand until it is computed again and restated", "210.00")
	s.post("/weeks/2026-W51/run").goesTo("/runs/2")
	until("/weeks/2026-W51", "Restate the week")
	s.post("/weeks/2026-W51/restate", "run", "2").want(http.StatusUnprocessableEntity, "takes a reason")
	s.post("/weeks/2026-W51/restate", "run", "2", "reason", "The rate was wrong").goesTo("/weeks/2026-W51")
	s.get("/weeks/2026-W51").want(http.StatusOK, "420.00", "The rate was wrong")
	s.get("/movers?from_run=1&to_run=2").want(http.StatusOK, "+110.00")
	s.get("/audit?kind=week.restated").want(http.StatusOK, ">tester<", "in place of run 1. The reason given: “The rate was wrong”")

	s.post("/verifications", "recompute", "on").goesTo("/verifications/1")
	until("/verifications/1", "The record is intact")
}

// Package report's tests carry the same total on into the PDF and the workbook.
func TestThePageTheAPIAndTheReportAgreeToTheCent(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn().withWorker()
	s.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
	s.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "A", 9, 1) + fixture.RandomRoute("2026-12-15", "B", 22, 2))
	s.Wait(s.Start("2026-W51"), false)
	history := s.callAPI(s.Token(model.Viewer).Secret, http.MethodGet, "/customers/C1/history", "").want(http.StatusOK)
	amount := regexp.MustCompile(`"amount":"([\d.]+)"`).FindStringSubmatch(history.body)[1]

	s.get("/customers/C1").want(http.StatusOK, amount+" <small>EUR")
	s.get("/customers").want(http.StatusOK, amount+"</td>")
	s.post("/customers/C1/reports", "target_margin", "120").want(http.StatusUnprocessableEntity, "margin")
	s.post("/customers/C1/reports", "to", "2026-W51").goesTo("/reports/1")
	fixture.Eventually(t, "the report is ready", func() bool {
		return strings.Contains(s.get("/reports/1").body, "is ready")
	})
	s.get("/reports/1").want(http.StatusOK, amount+" <small>EUR")
	s.get("/reports/1/file?format=html").want(http.StatusOK, amount)
	s.get("/portfolio?format=html").want(http.StatusOK, amount)
}
