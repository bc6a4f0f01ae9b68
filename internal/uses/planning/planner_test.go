package planning_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

// line has two orders on the way east, of which each is 6 pallets.
var line = table("date,type,location,x,y,quantity,weight",
	"2026-12-14,depot,DC,0,0,,", "2026-12-14,stop,A,10,0,6,100", "2026-12-14,stop,B,20,0,6,700")

func TestEveryDimensionMustFit(t *testing.T) {
	for _, c := range []struct {
		capacities []string
		cost       float64
	}{
		{[]string{"12", "weight=800"}, 40},
		{[]string{"11", "weight=800"}, 60},
		{[]string{"12", "Weight=799"}, 60},
	} {
		if plan := mustPlan(t, newPlanner(), line, capacity(c.capacities...)); plan.Cost != c.cost || len(plan.Unserved) > 0 {
			t.Errorf("%v: got %v for %v, want %v", c.capacities, plan.Cost, served(plan), c.cost)
		}
	}
}

func TestRowsAndThreadsChangeNothing(t *testing.T) {
	rows := randomOrders(1, 25)
	planner := newPlanner()
	want := written(t, mustPlan(t, planner, table(randomHeader, rows...), capacity("30")), planning.CSV)
	rand.New(rand.NewPCG(2, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	planner.Threads = 3
	if got := written(t, mustPlan(t, planner, table(randomHeader, rows...), capacity("30")), planning.CSV); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestClassesKeepToTheirDepotsAndAreChosenByTheirRates(t *testing.T) {
	orders := table("date,type,location,x,y,quantity",
		"2026-12-14,depot,West,0,0,", "2026-12-14,depot,East,100,0,",
		"2026-12-14,stop,A,10,0,2", "2026-12-14,stop,B,90,0,2", "2026-12-14,stop,C,-50,0,9")
	planner := newPlanner()
	planner.Fleet.Vehicles = map[string]model.Limits{
		"van":   {Capacity: 5},
		"truck": {Capacity: 9, Depots: []string{"East"}},
		"bike":  {Depots: []string{"Wset"}},
	}
	planner.FallbackRates = model.RateCards{{Currency: euro, PerKm: dec("1")}, {Vehicle: "truck", Currency: euro, PerKm: dec("3")}}
	plan := mustPlan(t, planner, orders, planning.Options{})
	wantServed(t, plan, "truck East: C", "van East: B", "van West: A")
	if !strings.Contains(notices(plan), `the class "bike" isn't used`) {
		t.Errorf("got the notices %s", notices(plan))
	}
	if plan.Amount != "940.00" || plan.Total != 94000 {
		t.Errorf("got %s, want 300 km at 3.00 and 40 at 1.00", plan.Amount)
	}
}

func TestEachDayHasTheCardOfItsDate(t *testing.T) {
	orders := line + "2026-12-15,stop,A,10,0,1,1\n"
	tuesday := fixture.Must(model.ParseDate("2026-12-15"))(t)
	planner := newPlanner()
	planner.Rates = model.RateCards{{From: tuesday, Currency: euro, PerKm: dec("2")}}
	if plan := mustPlan(t, planner, orders, capacity("99")); plan.Cost != 60 || plan.Currency != "" ||
		!strings.Contains(notices(plan), "no rate card covers a vehicle on 2026-12-14") {
		t.Errorf("with Monday uncovered: got %v %s, %s", plan.Cost, plan.Currency, notices(plan))
	}

	planner.FallbackRates = model.RateCards{{Currency: euro, PerKm: dec("10")}}
	if plan := mustPlan(t, planner, orders, capacity("99")); plan.Amount != "600.00" || !strings.Contains(notices(plan), "in the settings") {
		t.Errorf("with the settings' rates: got %s, %s", plan.Amount, notices(plan))
	}

	planner.Rates = append(planner.Rates, model.RateCard{Currency: euro, PerKm: dec("1")})
	if plan := mustPlan(t, planner, orders, capacity("99")); plan.Amount != "80.00" {
		t.Errorf("got %s, want 40 km at 1.00 and 20 at 2.00", plan.Amount)
	}

	planner.Rates[0].Currency.Code = "GBP"
	_, err := planner.PlanFile(t.Context(), request(fixture.Stops(orders), capacity("99")))
	if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), "both EUR and GBP") {
		t.Errorf("with two currencies: got %v", err)
	}
}

func TestWhereDrivingIsFreeRoutesAreStillShort(t *testing.T) {
	rows := []string{"depot,DC,0,0"}
	for _, x := range []int{5, 1, 8, 3, 9, 2, 7} {
		rows = append(rows, fmt.Sprintf("stop,S%d,%d,0", len(rows), x))
	}
	planner := newPlanner()
	planner.Rates = model.RateCards{{Currency: euro, PerRoute: dec("50")}}
	if plan := mustPlan(t, planner, table("type,location,x,y", rows...), planning.Options{}); plan.Distance != 18 || plan.Amount != "50.00" {
		t.Errorf("got %v km for %s", plan.Distance, plan.Amount)
	}
}

func TestAVehicleWaitsForAWindowAndKeepsItsHours(t *testing.T) {
	orders := table("type,location,x,y,service_minutes,opens,closes", "depot,DC,0,0,,,", "stop,A,30,0,10,06:00,07:00", "stop,B,60,0,10,09:00,10:00")
	route := mustPlan(t, newPlanner(), orders, planning.Options{Hours: "06:00-18:00"}).Routes[0]
	b := route.Stops[1]
	if got := fmt.Sprint(route.Leaves.Clock, " ", b.Arrives.Clock, " ", b.Begins.Clock, " ", route.Ends.Clock); got != "06:30 07:40 09:00 10:10" {
		t.Errorf("got the times %s", got)
	}
}

func TestANightShiftServesTheSmallHoursOfTheNextDay(t *testing.T) {
	orders := table("type,location,x,y,window", "depot,DC,0,0,", "stop,A,30,0,22:00-23:00", "stop,B,60,0,01:00-02:00", "stop,C,1,0,")
	plan := mustPlan(t, newPlanner(), orders, planning.Options{Hours: "22:00-06:00"})
	wantServed(t, plan, "DC: A B C")
	if !strings.Contains(written(t, plan, planning.CSV), ",25:00,26:00,") || !strings.Contains(notices(plan), `the windows of "B" are`) {
		t.Errorf("got %+v and %s", plan.Routes, notices(plan))
	}
}

func TestNoRouteIsTooLongForARun(t *testing.T) {
	rows := []string{"depot,DC,0,0"}
	for i := range alloc.MaxStops + 1 {
		rows = append(rows, fmt.Sprintf("stop,S%d,%d,%d", i, 50+i%15, i/15))
	}
	plan := mustPlan(t, newPlanner(), table("type,location,x,y", rows...), planning.Options{})
	if len(plan.Routes) != 2 || len(plan.Unserved) > 0 {
		t.Errorf("got %d routes, and %d orders unserved", len(plan.Routes), len(plan.Unserved))
	}
}

func TestALimitThatLimitsNothingIsPointedOut(t *testing.T) {
	pallets := strings.Replace(line, "quantity,weight", "pallets,weight", 1)
	for _, c := range []struct {
		orders     string
		capacities []string
		want       string
	}{
		{line, nil, "there is no capacity, longest shift or window"},
		{line, []string{"9"}, `the orders have a size "weight", but no vehicle has a capacity for it`},
		{line, []string{"weight=900"}, "the orders have a quantity, but no vehicle"},
		{line, []string{"9", "weight=900", "volume=1"}, `a capacity for a size "volume", but no order has one`},
		{line + "2026-12-14,stop,C,5,0,,1\n", []string{"9", "weight=900"}, "there is no quantity for 1 order"},
		{pallets, []string{"pallets=9", "weight=900"}, ""},
		{pallets, []string{"9", "weight=900"}, ""},
	} {
		plan := mustPlan(t, newPlanner(), c.orders, planning.Options{Capacity: c.capacities, Hours: "06:00"})
		if got := notices(plan); !strings.Contains(got, c.want) || (c.want == "" && strings.Contains(got, "capacity")) {
			t.Errorf("%v: got %s, want %q", c.capacities, got, c.want)
		}
	}
}

func TestABadOptionIsRefused(t *testing.T) {
	planner := newPlanner()
	planner.Fleet.Vehicles = map[string]model.Limits{"van": {}, "truck": {}}
	for want, options := range map[string]planning.Options{
		`"1,000" is not a capacity`:   capacity("1,000"),
		`"0" is not a capacity`:       capacity("0"),
		`"NaN" is not a capacity`:     capacity("NaN"),
		"weight is given twice":       capacity("weight=1", "weight=2"),
		`"9" is not a longest shift`:  {LongestShift: "9"},
		"not working hours":           {Hours: "early"},
		"the effort is 0":             {Effort: new(0.0)},
		"each class its own count":    {Vehicles: new(3)},
		"the number of vehicles is 0": {Vehicles: new(0)},
	} {
		_, err := planner.PlanFile(t.Context(), planning.FileRequest{Input: fixture.Stops(line), Options: options})
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestALargeDayIsPlannedOnARoadServersNearLegs(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	rows := []string{"depot,DC,50.5,4.5,"}
	for i := range 300 {
		rows = append(rows, fmt.Sprintf("stop,S%d,%.4f,%.4f,1", i, 50+rng.Float64(), 4+rng.Float64()))
	}
	planner := newPlanner()
	planner.Router = fixture.Must(roads.NewRouter(roadstest.NewOSRM(t, roadstest.Map{}).Config()))(t)
	plan := mustPlan(t, planner, table("type,location,lat,lon,quantity", rows...), capacity("20"))
	km := 0.0
	for _, route := range plan.Planned {
		places := route.Places()
		for i := range places[1:] {
			km += roadstest.Leg(places[i].Position, places[i+1].Position).Km
		}
	}
	if len(plan.Unserved) > 0 || len(plan.Routes) > 17 || fmt.Sprintf("%.3f", km) != fmt.Sprintf("%.3f", plan.Cost) {
		t.Errorf("got %d routes of %v km, said to cost %v, and %d unserved", len(plan.Routes), km, plan.Cost, len(plan.Unserved))
	}
}

func TestProgressRisesToTheEndAndASearchCanBeCancelled(t *testing.T) {
	req := request(fixture.Stops(table(randomHeader, randomOrders(1, 25)...)), capacity("30"))
	var last planning.Progress
	req.Progress = func(state planning.Progress) {
		if state.Done < last.Done {
			t.Errorf("it fell from %v to %v", last.Done, state.Done)
		}
		last = state
	}
	plan := fixture.Must(newPlanner().PlanFile(t.Context(), req))(t)
	if last.Done != 1 || last.Routes != len(plan.Routes) {
		t.Errorf("it ended at %+v", last)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	req.Progress = func(planning.Progress) { cancel() }
	if _, err := newPlanner().PlanFile(ctx, req); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
