package runs_test

import (
	"os"
	"testing"
	"time"

	"fairmile/internal/app/config"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

func TestOtherVehicleLimitsMakeAnotherRun(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	w.Config.Fleet.Vehicles = map[string]model.Limits{"van": {Capacity: 40, LongestShift: 8 * time.Hour}}
	first := w.Run("2026-W51")
	if first.Fleet == nil || !first.Fleet.Equal(w.Config.Fleet) {
		t.Errorf("the run keeps the limits %+v", first.Fleet)
	}

	startsAnother := func() bool {
		_, isNew, err := w.Uses().Runner.Start(t.Context(), runs.Request{Week: first.Week})
		return fixture.Must(isNew, err)(t)
	}
	if startsAnother() {
		t.Error("the same limits made another run")
	}
	w.Config.Fleet.Capacity = 10
	if !startsAnother() {
		t.Error("other limits made no run")
	}
}

func TestWhatAMatrixFileIsCalledChangesNoDigest(t *testing.T) {
	var digests []string
	for _, name := range []string{"km.csv", "Entfernungen (2).csv"} {
		w := fixture.New(t)
		w.SetRates("2026-01-01", "1")
		in := fixture.Stops(fixture.Paper)
		in.Distances = fixture.File(name, ",DC,S1,S2\nDC,0,100,\nS1,100,0,5\nS2,105,5,0\n") // with no way from DC to S2
		fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
		run := w.Run("2026-W51")
		if w.Count("run_routes WHERE strpos(notes[1], '"+name+"') > 0") != 1 {
			t.Fatalf("no note names %s", name)
		}
		digests = append(digests, run.Digest)
	}
	if digests[0] != digests[1] {
		t.Errorf("got %v", digests)
	}
}

func TestAnInfiniteCapacityIsKeptAsNoLimit(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	t.Setenv("FAIRMILE_CAPACITY", "inf")
	w.Config.Fleet = fixture.Must(config.Load(os.DevNull))(t).Fleet
	if run := w.Run("2026-W51"); !run.Complete || run.Fleet.Capacity < 1e300 {
		t.Errorf("got %+v with the limits %+v", run, run.Fleet)
	}
}
