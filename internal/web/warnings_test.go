package web_test

import (
	"net/http"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/whatif"
	"fairmile/internal/web"
)

func TestPagesShowTheWarningsOfTheirFigures(t *testing.T) {
	const doubt = "Is <b>S1</b> in the right place?"
	s := newSite(t, web.Tiles{}).signedIn()
	s.SetRates("2026-01-01", "1")
	in := fixture.Stops(fixture.Paper + "2026-12-15,R2,depot,DC,,0,0,,\n2026-12-15,R2,stop,S3,Cedar,0,10,,\n")
	batch := fixture.Must(ingest.ReadRoutes(t.Context(), in, ingest.Options{}))(t)
	batch.Routes[0].Warnings = []string{doubt}
	fixture.Must(s.Importer.Batch(t.Context(), in.Routes, batch, importing.RouteOptions{}))(t)
	s.Run("2026-W51")
	err := s.Uses().Analyst.Save(t.Context(), "lose", whatif.Scenario{Remove: []string{"Cedar"}})
	if err != nil {
		t.Fatal(err)
	}

	for _, path := range []string{
		"/weeks/2026-W51",
		"/runs/1",
		"/runs/1/route?route=R1",
		"/customers",
		"/customers/Acme",
		"/customers/Acme/changes?from_run=1&to_run=1",
		"/movers?from_run=1&to_run=1", "/what-if", "/what-if?remove=Birch", "/scenarios?compare=lose",
	} {
		page := s.get(path).want(http.StatusOK, "Check these figures", doubt)
		if strings.Contains(page.body, "<b>S1") {
			t.Errorf("%s has the warning as markup", path)
		}
	}
	s.get("/runs").want(http.StatusOK, "finished, with warnings")
	for _, path := range []string{"/runs/1/route?route=R2", "/customers/Cedar"} {
		body := s.get(path).want(http.StatusOK).body
		if strings.Contains(body, "Check these figures") || strings.Contains(body, "looks wrong") {
			t.Errorf("%s warns of a sound route", path)
		}
	}
}

func TestThePreviewSaysWhatWasUnderstood(t *testing.T) {
	s := newSite(t, web.Tiles{}).signedIn()
	stops := strings.Replace(fixture.Paper, "105,0", "2500,0", 1)
	upload := store.Upload{Role: "file", Name: "stops.csv", Data: []byte(stops)}
	id := fixture.Must(s.Store.AddUploads(t.Context(), []store.Upload{upload}))(t)
	s.get("/import/"+id).
		want(http.StatusOK, "What was understood", "A route has 2 stops and drives 5,000 km.", "further than a truck drives")
}
