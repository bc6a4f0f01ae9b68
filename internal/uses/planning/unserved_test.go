package planning_test

import (
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

func wantUnserved(t *testing.T, plan planning.Plan, want map[string]string) {
	t.Helper()
	if len(plan.Unserved) != len(want) {
		t.Errorf("got %+v, want %v", plan.Unserved, want)
	}
	for _, order := range plan.Unserved {
		got := string(order.Cause) + ": " + order.Reason
		if said, ok := want[order.Location]; !ok || !strings.HasPrefix(got, said) {
			t.Errorf("%s: got %q, want %q", order.Location, got, said)
		}
	}
}

func TestEachCauseIsGivenWithItsFigures(t *testing.T) {
	orders := table("type,location,x,y,quantity,weight,service_minutes,opens,closes,vehicle",
		"depot,DC,0,0,,,,,,",
		"stop,Fine,10,0,1,1,,,,",
		"stop,Large,10,1,12.5,1,,,,",
		"stop,Heavy,10,2,1,900,,,,",
		"stop,Early,90,0,1,1,,06:00,07:00,",
		"stop,Late,30,0,1,1,15,17:45,19:00,",
		"stop,Far,150,0,1,1,5,,,",
		"stop,DC,0,0,1,1,,,,",
		"stop,Lost,,,1,1,,,,",
		"stop,Frozen,10,3,1,1,,,,reefer",
	)
	planner := newPlanner()
	planner.Fleet.Vehicles = map[string]model.Limits{"van": {Capacity: 10, Capacities: map[string]float64{"weight": 800}}}
	plan := mustPlan(t, planner, orders, planning.Options{Hours: "06:00-18:00", LongestShift: "5h"})
	wantServed(t, plan, "van DC: Fine")
	wantUnserved(t, plan, map[string]string{
		"Large":  `too_large: It is too large: its quantity is 12.5, and a vehicle of the class "van" holds at most 10.`,
		"Heavy":  "too_large: It is too large: its weight is 900,",
		"Early":  "window_too_early: Its window is too early: it closes at 07:00, and no vehicle can be there before 07:30.",
		"Late":   "ends_too_late: A vehicle that served it would end at 18:30, and its hours end at 18:00.",
		"Far":    "shift_too_long: Serving it alone takes 5 h 05 min, and the longest shift is 5 h 00 min.",
		"DC":     "at_depot",
		"Lost":   "not_located: It has no position",
		"Frozen": `no_vehicle_allowed: It needs a vehicle of the class "reefer"`,
	})
}

func TestAMissingLegIsNeverDriven(t *testing.T) {
	in := fixture.Stops(table("type,location", "depot,DC", "stop,A", "stop,B", "stop,Island", "stop,Unknown"))
	// B can be reached only by way of A, and nothing leads to the island.
	in.Distances = fixture.File("km.csv", table("km,DC,A,B,Island", "DC,0,5,,", "A,50,0,7,", "B,9,,0,", "Island,1,1,1,0"))
	plan := fixture.Must(newPlanner().PlanFile(t.Context(), request(in, planning.Options{})))(t)
	if plan.Cost != 21 {
		t.Errorf("got %v for %v", plan.Cost, served(plan))
	}
	wantUnserved(t, plan, map[string]string{"Island": "unreachable", "Unknown": "not_located: It is not in the matrix km.csv"})
}

func TestTooFewVehiclesSaysHowManyMoreWouldDo(t *testing.T) {
	rows := []string{"2026-12-14,depot,DC,0,0,"}
	for _, id := range strings.Fields("1 2 3 4 5 6 7") {
		rows = append(rows, "2026-12-14,stop,S"+id+",10,"+id+",5")
	}
	orders := table("date,type,location,x,y,quantity", rows...)
	options := planning.Options{Capacity: []string{"10"}, Vehicles: new(2)}
	plan := mustPlan(t, newPlanner(), orders, options)
	const want = `Too few vehicles on 2026-12-14: the depot "DC" has 2, and needs 2 more vehicles to serve 3 more orders.`
	if len(plan.MissingVehicles) != 1 || plan.MissingVehicles[0].Message != want || plan.Unserved[0].Cause != planning.TooFewVehicles {
		t.Fatalf("got %+v and %+v", plan.MissingVehicles, plan.Unserved)
	}
	*options.Vehicles += plan.MissingVehicles[0].Count
	wantUnserved(t, mustPlan(t, newPlanner(), orders, options), nil)
}

func TestAPlanThatServesNothingStillHasItsLists(t *testing.T) {
	contains := func(text string) bool {
		return strings.Contains(written(t, mustPlan(t, newPlanner(), line, capacity("1")), planning.JSON), text)
	}
	if !contains(`"routes": []`) || !contains(`"missing_vehicles": []`) || !contains(`"cost": 0`) {
		t.Error("a list is null, or the cost is missing")
	}
}

// One vehicle takes the two small orders, which are nearest. The large ones then need a vehicle each,
// although two vehicles are enough if each takes one of both.
func TestTheMissingVehiclesAreCountedWithTheWholeDayRegrouped(t *testing.T) {
	orders := table("type,location,x,y,quantity", "depot,DC,0,0,", "stop,A,1,0,3", "stop,B,1,1,3", "stop,C,50,0,7", "stop,D,0,50,7")
	for seed := range uint64(4) {
		plan := mustPlan(t, newPlanner(), orders, planning.Options{Capacity: []string{"10"}, Vehicles: new(1), Seed: &seed})
		if missing := plan.MissingVehicles; len(missing) != 1 || missing[0].Count != 1 || missing[0].Orders != 2 {
			t.Errorf("seed %d: got %+v", seed, missing)
		}
	}
}
