package planning_test

import (
	"encoding/json"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
	"fairmile/internal/uses/adhoc"
	"fairmile/internal/uses/planning"
)

// allocated splits a file's routes as a run would, and returns what they cost in cents.
func allocated(t *testing.T, in ingest.Input, read ingest.Options, planner planning.Planner) (total model.Money) {
	t.Helper()
	planner.Settings.Method = alloc.Equal
	split := fixture.Must(adhoc.Allocate(t.Context(), adhoc.Request{
		Input: in, Read: read, Settings: planner.Settings, Rates: planner.Rates[0], Threads: 1, Memory: alloc.NewMemory(1 << 28),
	}))(t)
	for _, route := range split.Routes {
		total += model.Money(fixture.Cents(route.Amount))
	}
	return total
}

func wantSameRoutes(t *testing.T, plan planning.Plan, list ingest.Input) {
	t.Helper()
	batch := fixture.Must(ingest.ReadRoutes(t.Context(), list, ingest.Options{}))(t)
	if len(batch.Columns.LeftOut) > 0 {
		t.Errorf("the columns %q were not understood", batch.Columns.LeftOut)
	}
	if len(batch.Routes) != len(plan.Planned) {
		t.Fatalf("%d routes were read, and %d planned", len(batch.Routes), len(plan.Planned))
	}
	for i, read := range batch.Routes {
		read.Distances = plan.Planned[i].Distances
		if read.Digest() != plan.Planned[i].Digest() {
			t.Errorf("%s: read\n%+v\nbut planned\n%+v", list.Routes.Name, read, plan.Planned[i])
		}
	}
}

func TestAStopListReadsBackToTheSameRoutesAndCost(t *testing.T) {
	planner := newPlanner()
	planner.Settings.SpeedKmh = 47
	planner.Rates = model.RateCards{fullCard}
	for seed := range uint64(4) {
		plan := mustPlan(t, planner, table(randomHeader, randomOrders(seed, 12)...), capacity("45", "weight=1200"))
		for _, format := range []planning.Format{planning.CSV, planning.XLSX} {
			list := ingest.Input{Routes: *fixture.File("plan."+string(format), written(t, plan, format))}
			wantSameRoutes(t, plan, list)
			if got := allocated(t, list, ingest.Options{}, planner); got != plan.Total || len(plan.Unserved) > 0 {
				t.Errorf("seed %d, %s: a run computes %d, and the plan says %d", seed, format, got, plan.Total)
			}
		}
	}
}

func TestAStopListSurvivesJSON(t *testing.T) {
	plan := mustPlan(t, newPlanner(), table(randomHeader, randomOrders(1, 6)...), capacity("20"))
	var stored planning.Plan
	fixture.Must(0, json.Unmarshal([]byte(written(t, plan, planning.JSON)), &stored))(t)
	if got, want := written(t, stored, planning.CSV), written(t, plan, planning.CSV); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUsersTextStaysTextAndReadsBack(t *testing.T) {
	orders := table("type,location,name,customer,customer_name,x,y", "depot,DC,,,,0,0", `stop,007,"Fir, ""the"" shop",-12,@home,-3,0`, "stop,+32,=1+1,K1,Oak,3,4")
	plan := mustPlan(t, newPlanner(), orders, planning.Options{})
	if list := written(t, plan, planning.CSV); !strings.Contains(list, ",'=1+1,") || !strings.Contains(list, ",'@home,-3,") {
		t.Errorf("got\n%s", list)
	}
	for _, format := range []planning.Format{planning.CSV, planning.XLSX} {
		wantSameRoutes(t, plan, ingest.Input{Routes: *fixture.File("plan."+string(format), written(t, plan, format))})
	}
}

func TestAFilesOwnDistancesGoWithItsStopList(t *testing.T) {
	planner := newPlanner()
	planner.Rates = model.RateCards{fullCard}
	for _, name := range []string{"planning/X-n115-k10.vrp", "tsplib/att48.tsp", "tsplib/gr17.tsp", "vrplib/ORTEC-n242-k12.vrp", "vroom/example_2.json"} {
		req := request(ingest.Input{Routes: ingest.File{Name: name, Data: refdata.Read(t, name)}}, planning.Options{})
		plan := fixture.Must(planner.PlanFile(t.Context(), req))(t)
		if got := allocated(t, fixture.Stops(written(t, plan, planning.CSV)), ingest.Options{}, planner); got != plan.Total {
			t.Errorf("%s: a run computes %d, and the plan says %d", name, got, plan.Total)
		}
	}
}

func TestAnInstancesPlanReadsBackToItsCost(t *testing.T) {
	planner := newPlanner()
	planner.Rates = model.RateCards{{Currency: euro, PerKm: dec("1")}}
	for name, rounding := range map[string]string{"X-n115-k10.vrp": "nearest", "R101.vrp": "dimacs"} {
		instance := ingest.File{Name: name, Data: refdata.Read(t, "planning/"+name)}
		req := request(ingest.Input{Routes: instance}, planning.Options{})
		req.Read.Rounding = rounding
		req.Format = planning.CSV
		plan := fixture.Must(planner.PlanFile(t.Context(), req))(t)
		if !strings.Contains(notices(plan), "--rounding "+rounding) || len(plan.Unserved) > 0 {
			t.Errorf("%s: got the notices %s, and %d unserved", name, notices(plan), len(plan.Unserved))
		}
		for _, in := range []ingest.Input{
			{Routes: *fixture.File("plan.csv", written(t, plan, planning.CSV))},
			{Routes: instance, Solution: fixture.File("plan.sol", written(t, plan, planning.Sol))},
		} {
			if got := allocated(t, in, req.Read, planner); got != plan.Total {
				t.Errorf("%s: a run of %s computes %d, and the plan says %d", name, in.Routes.Name, got, plan.Total)
			}
		}
	}
}
