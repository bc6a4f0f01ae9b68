package importing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
)

// trips writes routes such as "14 R1 DC a b": a day of December 2026, a name, a depot and stops.
// Each letter is a location with a position of its own.
func trips(routes ...string) string {
	csv := "date,route,type,location,x,y\n"
	for _, route := range routes {
		words := strings.Fields(route)
		for i, place := range words[2:] {
			kind := "stop"
			if i == 0 {
				kind = "depot"
			}
			csv += fmt.Sprintf("2026-12-%s,%s,%s,%s,%d,%d\n", words[0], words[1], kind, place, place[0], len(place))
		}
	}
	return csv
}

func importAsPlanned(t *testing.T, w *fixture.World, csv string) importing.Report {
	t.Helper()
	in := fixture.Stops(csv)
	batch := fixture.Must(ingest.ReadRoutes(t.Context(), in, ingest.Options{}))(t)
	for i := range batch.Routes {
		batch.Routes[i].Planned = true
	}
	return fixture.Must(w.Importer.Batch(t.Context(), in.Routes, batch, importing.RouteOptions{}))(t)
}

func routeNames(t *testing.T, w *fixture.World) (names []string) {
	t.Helper()
	for _, route := range routesOf(t, w, "2026-W51", 0) {
		names = append(names, route.Route)
	}
	slices.Sort(names)
	return names
}

func TestWhatTakesThePlaceOfAPlan(t *testing.T) {
	w := fixture.New(t)
	const untouched = "East Other Tuesday"
	cases := []struct {
		name    string
		planned bool
		routes  []string
		// want lists the routes afterwards, besides the untouched ones.
		want, notice string
	}{
		{"driven routes under other names", false, []string{"14 V1 DC a b c d"}, "V1", `the driven routes replace the plan of 2026-12-14 from "DC"`},
		{"only some of the driven routes", false, []string{"14 P1 DC a b"}, "P1", `2 locations that it had will have no delivery from it now: "c"`},
		{"driven routes from a renamed depot", false, []string{"14 V1 Hub a b c"}, "V1", `"d"`},
		{"a second plan with fewer routes", true, []string{"14 P1 DC a b"}, "P1", "this plan replaces the earlier one"},
		{"the same plan", true, []string{"14 P1 DC a b", "14 P2 DC c d"}, "P1 P2", ""},
		{"another depot's route to one location", false, []string{"14 V1 Hub a x"}, "P1 P2 V1", ""},
		{"a correction beside the plan", false, []string{"14 East DC y z"}, "P1 P2", ""},
		{"a plan with a driven route's name", true, []string{"14 East DC a b c d"}, "Eastb", "this plan replaces"},
	}
	for _, c := range cases {
		driven := fixture.Stops(trips("14 East DC z"))
		fixture.Must(w.Importer.Routes(t.Context(), driven, importing.RouteOptions{ReplaceWeek: true}))(t)
		importAsPlanned(t, w, trips("14 P1 DC a b", "14 P2 DC c d", "14 Other Far m n", "15 Tuesday DC a b"))

		var report importing.Report
		if c.planned {
			report = importAsPlanned(t, w, trips(c.routes...))
		} else {
			report = w.Import(trips(c.routes...))
		}
		want := slices.Sorted(slices.Values(strings.Fields(c.want + " " + untouched)))
		if got := routeNames(t, w); !slices.Equal(got, want) || report.Weeks[0].Routes != len(want) {
			t.Errorf("%s: got %q, reported as %+v, want %q", c.name, got, report.Weeks[0], want)
		}
		if len(report.Doubts) > 0 || noticed(report, "replace") != (c.notice != "") || (c.notice != "" && !noticed(report, c.notice)) {
			t.Errorf("%s: got the doubts %v and the notices %v", c.name, report.Doubts, report.Notices)
		}
	}
}

func TestALocationThatOnlyASupersededPlanHadIsWithdrawn(t *testing.T) {
	w := fixture.New(t)
	importAsPlanned(t, w, trips("14 P1 DC a b", "14 P2 DC c"))
	if report := w.Import(trips("14 V1 DC a b")); report.WithdrawnLocations != 1 || report.Weeks[0].Removed != 2 {
		t.Errorf("got %+v", report)
	}
}
