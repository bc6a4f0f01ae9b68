package runs_test

import (
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
)

func TestARoadFoundLateServesLaterRunsAndLeavesEarlierOnesAlone(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	server := roadstest.NewValhalla(t)
	w.UseRouter(fixture.Must(roads.NewRouter(server.Config()))(t))
	w.SetRates("2026-01-01", "1")
	runWeekOf := func(monday, week string) store.Run {
		w.Import(strings.ReplaceAll(onRoads, "12-14", monday))
		return w.Run(week)
	}
	notesOf := func(run store.Run) []string {
		return fixture.Must(w.Store.RunRoute(ctx, run.ID, model.Date{}, "R"))(t).Notes
	}
	explain := func(from, to store.Run) audit.Explanation {
		query := audit.ExplainQuery{Subject: store.Subject{Location: "B"}, From: audit.Side{Run: from.ID}, To: audit.Side{Run: to.ID}}
		return fixture.Must(w.Uses().Auditor.Explain(ctx, query))(t)
	}

	server.Miss(roadstest.Pair{From: model.LatLon(50.912346, 4.4), To: model.LatLon(50.7, 4.5)})
	missed := runWeekOf("12-07", "2026-W50")
	missedAgain := runWeekOf("12-14", "2026-W51")
	if len(notesOf(missedAgain)) != 1 || w.Count("road_legs") != 6 {
		t.Fatalf("the gap left the notes %q and %d stored legs", notesOf(missedAgain), w.Count("road_legs"))
	}

	server.Miss(roadstest.Pair{})
	found := runWeekOf("12-21", "2026-W52")
	if len(notesOf(found)) != 0 || found.Amount == missed.Amount {
		t.Errorf("the gap still stands: %s, with notes %q", found.Amount, notesOf(found))
	}
	asked := server.Requests()
	if kept := runWeekOf("12-28", "2026-W53"); kept.Amount != found.Amount || server.Requests() != asked {
		t.Errorf("the road wasn't kept: %s after %d more requests", kept.Amount, server.Requests()-asked)
	}

	w.UseRouter(nil)
	if v := fixture.Must(w.Uses().Auditor.Verify(ctx, audit.VerifyRequest{}, func(int, int) {}))(t); !v.Intact || len(v.Runs) != 4 {
		t.Errorf("without the server, %d runs: %q", len(v.Runs), v.Findings)
	}
	if parts := explain(missed, missedAgain).Parts; len(parts) != 0 {
		t.Errorf("two runs with the same gap differ by %+v", parts)
	}
	if parts := explain(missedAgain, found).Parts; len(parts) != 1 || !strings.Contains(parts[0].Details[0], "found a road") {
		t.Errorf("the road that was found is explained as %+v", parts)
	}
}
