package importing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
)

func TestAChangeOfWindowsOrOfStatusIsARevisionThatMovesNoMoney(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	// R1 gets enough stops for its game to be cached.
	planned := fixture.PartlyPlanned
	for i := range 6 {
		planned += fmt.Sprintf("2026-12-14,R1,stop,T%d,Dale,90,%[1]d,1,10.00,,,true\n", i)
	}
	driven := strings.ReplaceAll(planned, "true", "false")
	withoutWindows := strings.NewReplacer("08:00,12:00", ",", "22:00,02:00", ",").Replace(driven)
	w.Import(planned)
	before := w.Run("2026-W51")

	for _, step := range []struct{ stops, only, note string }{
		{driven, "status (planned, now driven)", "The earlier figures rest partly on routes that were planned, not driven."},
		{withoutWindows, "windows", "The delivery window changed at S1. That by itself moves no cost."},
		{driven, "windows", "The delivery window changed at S1. That by itself moves no cost."},
	} {
		report := w.Import(step.stops)
		want := []importing.RouteChange{{Date: before.Week.Monday(), Route: "R1", Change: "replaced", Only: step.only}}
		if week := report.Weeks[0]; !slices.Equal(week.Changes, want) || week.PlannedStops != 0 {
			t.Fatalf("got %+v, want the changes %+v", week, want)
		}
		notice := model.Problem{Message: "2026-W51: On 1 route only the " + step.only + " changed, which moves no cost."}
		if !slices.Contains(report.Notices, notice) {
			t.Errorf("no %q among %q", notice, report.Notices)
		}
		revisions := fixture.Must(importing.Revisions(ctx, w.Store.Reader, before.Week, store.Paging{}))(t).Items
		if got := revisions[len(revisions)-1].Changes; !slices.Equal(got, want) {
			t.Errorf("the revision lists %+v, want %+v", got, want)
		}

		after := w.Run("2026-W51")
		if after.Planned || after.RoutesReused != 1 {
			t.Errorf("%s: the run is %q, and took %d routes from the cache", step.only, after.PlanLabel(), after.RoutesReused)
		}
		query := audit.ExplainQuery{Subject: store.Subject{Customer: "Acme"}, From: audit.Side{Run: before.ID}, To: audit.Side{Run: after.ID}}
		e := fixture.Must(w.Uses().Auditor.Explain(ctx, query))(t)
		if e.Sentence != "No change." || e.ToAmount != e.FromAmount || !slices.Contains(e.Notes, step.note) {
			t.Errorf("%s: got %q and the notes %q", step.only, e.Sentence, e.Notes)
		}
		before = after
	}

	moved := strings.NewReplacer("105,0", "106,0", "08:00", "09:00").Replace(driven)
	if change := w.Import(moved).Weeks[0].Changes[0]; change.Only != "" {
		t.Errorf("a stop moved, but only the %s are said to have changed", change.Only)
	}
}

func TestWindowsAloneDontOutdateAClosedWeek(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	driven := strings.ReplaceAll(fixture.PartlyPlanned, "true", "false")
	w.Import(strings.Replace(driven, "opens,closes", "a,b", 1))
	week := w.Run("2026-W51").Week
	fixture.Must(w.Uses().Auditor.Close(t.Context(), audit.CloseRequest{Week: week}))(t)

	report := w.Import(driven)
	if report.Weeks[0].Changed || !strings.Contains(fmt.Sprint(report.Notices), "adds only windows or sizes") {
		t.Errorf("got %+v with %q", report.Weeks, report.Notices)
	}
	if corrected := w.Import(strings.Replace(driven, "480.00", "481.00", 1)).Weeks[0]; corrected.Replaced != 2 {
		t.Errorf("a correction must bring the windows of both routes with it: %+v", corrected)
	}
}

func TestAnExportsOwnColumnOfPlannedStopsMakesNoPlan(t *testing.T) {
	w := fixture.New(t)
	export := strings.Replace(fixture.PartlyPlanned, ",begins", "", 1)
	w.Import(strings.Replace(export, "planned", "expected", 1))
	if week := w.Import(export).Weeks[0]; week.Changed || week.Routes != 2 {
		t.Errorf("got %+v", week)
	}
}

func TestAPlannedRouteThatIsRenamedTakesNoOthersName(t *testing.T) {
	w := fixture.New(t)
	const header = "date,route,depot,depot_x,depot_y,location,x,y,planned,begins\n"
	w.Import(header + "2026-12-14,1,DC,0,0,A,1,0,no,\n")
	week := w.Import(header + "2026-12-14,1,DC,0,0,B,2,0,yes,\n2026-12-14,1b,DC,0,0,C,3,0,yes,\n").Weeks[0]
	if len(week.Changes) != 2 || week.Changes[0].Route != "1b" || week.Changes[1].Route != "1bb" {
		t.Errorf("got %+v", week.Changes)
	}
}
