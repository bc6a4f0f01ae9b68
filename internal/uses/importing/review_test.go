package importing_test

import (
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

func TestAnImportSaysWhatItUnderstood(t *testing.T) {
	w := fixture.New(t)
	const stops = `Date,Tour,type,location,x,y,Colour
2026-12-14,R1,depot,DC,0,0,
2026-12-14,R1,stop,A,30,40,red
2026-12-14,R2,depot,DC,0,0,
2026-12-14,R2,stop,B,3,0,
2026-12-14,R2,stop,C,3,4,
2026-12-16,R1,depot,Annex,10,0,
2026-12-16,R1,stop,B,3,0,
`
	want := []string{
		"Read 3 routes on 2 days from 2026-12-14 to 2026-12-16, 1 to 2 a day. A route has 1 to 2 stops and drives 12 to 100 (typically 14) km.",
		`There are 2 depots: "DC", "Annex". The longest leg is 50 km, from "DC" to "A" on route "R1" of 2026-12-14.`,
		`Columns used: date, "Tour" as route, type, location, x, y. Left out: "Colour".`,
	}
	for _, when := range []string{"at first", "when nothing changes"} {
		if got := w.Import(stops).Understood.Sentences; !slices.Equal(got, want) {
			t.Errorf("%s: %q", when, got)
		}
	}
}

// A run fills each route's whole table, and so measures the trip in its own way.
func TestTheKmUnderstoodAreThoseThatARunDrives(t *testing.T) {
	const places = "date,location,lat,lon\n2026-12-14,DC,50.8,4.3\n2026-12-14,A,50.9,4.4\n2026-12-14,B,51,4.2\n"
	withGap := fixture.Stops(places)
	withGap.Distances = fixture.File("km.csv", "from,to,km\nDC,A,20\nA,DC,21\nDC,B,30\nB,DC,31\n")
	whole := fixture.Stops(places)
	whole.Distances = fixture.File("km.csv", "from,to,km\nDC,A,20\nA,DC,21\nDC,B,30\nB,DC,31\nA,B,12\nB,A,13\n")
	for says, inputs := range map[string][]ingest.Input{
		"km, estimated from straight lines.": {fixture.Stops(places)},
		"drives 102 km.":                     {withGap},
		"drives 63 km.":                      {whole, fixture.Stops(places)},
	} {
		w := fixture.New(t)
		w.SetRates("2026-01-01", "1")
		w.Settings.Circuity = 1.5
		w.Importer.Circuity = 1.5
		var report importing.Report
		for _, input := range inputs {
			report = fixture.Must(w.Importer.Routes(t.Context(), input, importing.RouteOptions{}))(t)
		}
		driven := fixture.Must(w.Store.RunRoute(t.Context(), w.Run("2026-W51").ID, model.Date{}, "1"))(t).Driven
		understood := report.Understood
		if off := understood.KmPerRoute.Most - driven; off*off > 1e-18 || !strings.HasSuffix(understood.Sentences[0], says) {
			t.Errorf("the run drove %v km, and the import says %v: %s", driven, understood.KmPerRoute.Most, understood.Sentences[0])
		}
	}
}

func TestARoadServersKmAreNotGuessed(t *testing.T) {
	w := fixture.New(t)
	w.Importer.Router = "osrm"
	understood := w.Import("date,location,lat,lon\n2026-12-14,DC,50.8,4.3\n2026-12-14,A,50.9,4.4\n").Understood
	if understood.KmPerRoute != nil || understood.LongestLeg != nil || !strings.Contains(understood.Sentences[0], "until the road server is asked") {
		t.Errorf("got %+v", understood)
	}
}

// importDoubting imports a file as if its reader had these doubts about every route.
func importDoubting(t *testing.T, w *fixture.World, in ingest.Input, dryRun bool, doubts ...string) importing.Report {
	t.Helper()
	batch := fixture.Must(ingest.ReadRoutes(t.Context(), in, ingest.Options{}))(t)
	for i := range batch.Routes {
		batch.Routes[i].Warnings = doubts
	}
	for _, doubt := range doubts {
		batch.Notices = append(batch.Notices, model.Problem{Message: doubt})
	}
	opts := importing.RouteOptions{Options: importing.Options{DryRun: dryRun}}
	return fixture.Must(w.Importer.Batch(t.Context(), in.Routes, batch, opts))(t)
}

func wantStoredWarnings(t *testing.T, w *fixture.World, want ...string) {
	t.Helper()
	routes := fixture.Must(w.Store.WeekRoutes(t.Context(), fixture.Week("2026-W51"), 0, store.Paging{}))(t)
	if got := routes.Items[0].Warnings; !slices.Equal(got, want) {
		t.Errorf("the route has %q, want %q", got, want)
	}
}

func TestTheLatestReadingGivesARouteItsWarnings(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	paper := fixture.Stops(fixture.Paper)
	wantState := func(want runs.State) {
		t.Helper()
		got := fixture.Must(runs.Weeks(t.Context(), w.Store.Reader, store.Paging{}))(t).Items[0]
		if got.State != want || got.Revision != 1 || got.Outdated != (want == runs.Changed) {
			t.Errorf("the week is %+v, want it %s", got, want)
		}
	}

	report := importDoubting(t, w, paper, false, "Miles?")
	if len(report.Warnings) != 1 || len(report.BesideNotices) != 1 || strings.Contains(report.BesideNotices[0], "Miles?") {
		t.Errorf("the doubt should be among the warnings, and not be repeated beside its notice: %+v", report.Review)
	}
	doubted := w.Run("2026-W51")
	importDoubting(t, w, paper, false, "Miles?")
	importDoubting(t, w, paper, true)
	wantStoredWarnings(t, w, "Miles?")
	wantState(runs.Current)

	if report := importDoubting(t, w, paper, false); report.Import != 0 || report.Reread != 1 {
		t.Errorf("got %+v", report)
	}
	wantStoredWarnings(t, w)
	wantState(runs.Changed)
	settled := w.Run("2026-W51")
	wantState(runs.Current)
	if settled.Warnings != nil || settled.Digest != doubted.Digest {
		t.Errorf("the new run has the warnings %q and the digest %s, and the old one %s", settled.Warnings, settled.Digest, doubted.Digest)
	}
	got := fixture.Must(w.Store.Run(t.Context(), doubted.ID))(t).Warnings
	if !slices.Equal(got, []string{`Route "R1" of 2026-12-14: Miles?`}) {
		t.Errorf("the old run has %q", got)
	}
	if _, err := w.DB.Pool().Exec(t.Context(), `UPDATE routes SET actual_cost = 1, reread_at = now()`); err == nil {
		t.Error("a rereading altered the route itself")
	}
}

func TestAReadingWithoutTheMatrixKeepsTheDoubtsAboutIt(t *testing.T) {
	w := fixture.New(t)
	alone := fixture.Stops("date,location\n2026-12-14,DC\n2026-12-14,A\n")
	withMatrix := alone
	withMatrix.Distances = fixture.File("km.csv", "from,to,km\nDC,A,20\nA,DC,21\n")
	importDoubting(t, w, withMatrix, false, "No road?")
	importDoubting(t, w, alone, false)
	importDoubting(t, w, alone, false, "No road?", "Far?")
	wantStoredWarnings(t, w, "No road?", "Far?")
	importDoubting(t, w, withMatrix, false)
	wantStoredWarnings(t, w)
}
