package runs_test

import (
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

const onRoads = "date,route,type,location,lat,lon\n2026-12-14,R,depot,DC,50.8,4.3\n2026-12-14,R,stop,A,50.91234567,4.4\n2026-12-14,R,stop,B,50.7,4.5\n"

func routedWorld(t *testing.T) (*fixture.World, *roadstest.OSRM) {
	t.Helper()
	w := fixture.New(t)
	server := roadstest.NewOSRM(t, roadstest.Map{})
	config := server.Config()
	config.Attempts = 1
	w.UseRouter(fixture.Must(roads.NewRouter(config))(t))
	w.SetRates("2026-01-01", "1")
	w.Import(onRoads)
	return w, server
}

func TestARoadServerIsAskedOnceAndNeededNoMore(t *testing.T) {
	w, server := routedWorld(t)
	first := w.Run(week)
	w.Import(strings.ReplaceAll(onRoads, "12-14", "12-21"))
	if next := w.Run("2026-W52"); !next.Complete || next.Amount != first.Amount || !strings.HasPrefix(next.Distances, "router osrm") || server.Requests() != 1 {
		t.Errorf("after %d requests: %+v", server.Requests(), next)
	}

	prospect := whatif.Prospect{Location: "P", Coordinates: model.LatLon(50.6, 4.6).Coordinates()}
	tried := fixture.Must(w.Uses().Analyst.Try(t.Context(), store.RunQuery{ID: first.ID}, whatif.Scenario{Add: []whatif.Prospect{prospect}}))(t)
	if tried.Estimate || server.Requests() == 1 {
		t.Errorf("a prospect's distances should come from the same server: %+v", tried)
	}

	w.UseRouter(nil)
	if v := fixture.Must(w.Uses().Auditor.Verify(t.Context(), audit.VerifyRequest{}, func(int, int) {}))(t); !v.Intact {
		t.Errorf("without the server: %q", v.Findings)
	}
}

func TestARunWaitsForARoadServerThatIsDown(t *testing.T) {
	w, server := routedWorld(t)
	w.Config.RouterWait = time.Hour
	server.FailNext(1)
	if run := w.Run(week); !run.Complete {
		t.Errorf("got %+v", run)
	}
}

func TestARunNeverFallsBackToStraightLines(t *testing.T) {
	w, server := routedWorld(t)
	server.FailNext(1)
	run := w.Run(week)
	failed := fixture.Must(w.Store.FailedRoutes(t.Context(), run.ID))(t)
	if run.Complete || w.Count("allocations") != 0 || !strings.Contains(failed[0].Failure, "road server") {
		t.Errorf("got %+v with failures %+v", run, failed)
	}
	if state := fixture.Must(runs.Weeks(t.Context(), w.Store.Reader, store.Paging{}))(t).Items[0].State; state != runs.Changed {
		t.Errorf("the schedule should try again, but the week is %s", state)
	}
}
