package planning_test

import (
	"fmt"
	"slices"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

// driven has A on two routes, an open route, a second depot and a second day.
var driven = table("date,route,type,location,x,y,quantity,vehicle",
	"2026-12-14,R1,depot,DC,0,0,,van", "2026-12-14,R1,stop,A,10,0,2,van",
	"2026-12-14,R2,depot,DC,0,0,,van", "2026-12-14,R2,stop,B,20,0,2,van", "2026-12-14,R2,stop,A,10,0,3,van",
	"2026-12-14,R3,start,North,0,50,,truck", "2026-12-14,R3,stop,C,0,10,9,truck",
	"2026-12-15,R1,depot,DC,0,0,,van", "2026-12-15,R1,stop,A,10,0,1,van",
)

func drivenDays(t *testing.T, fleet model.Fleet) []planning.Day {
	t.Helper()
	routes := fixture.Must(ingest.ReadRoutes(t.Context(), fixture.Stops(driven), ingest.Options{}))(t).Routes
	fixture.Must(0, roads.Chooser{}.Bind(routes, &model.Problems{}))(t)
	return planning.DaysOf(routes, fleet, func(model.Route) *model.RateCard { return nil })
}

func TestADrivenDayIsPlannedAgainFromItsOwnDepots(t *testing.T) {
	days := drivenDays(t, model.Fleet{Limits: model.Limits{Capacity: 9}})
	if len(days) != 2 || len(days[0].Orders) != 4 {
		t.Fatalf("got %+v", days)
	}
	day := days[0]
	network := fixture.Must(roads.Resolver{}.Network(t.Context(), day.Area()))(t)
	for _, from := range [][]model.Route{day.From, nil} {
		day.From = from
		plan := fixture.Must(day.Plan(t.Context(), network, planning.Search{Effort: 0.002, SpeedKmh: 60}))(t)
		wantServed(t, plan, "truck North: C", "van DC: A A B")
		van, truck := plan.Planned[0], plan.Planned[1]
		a := van.Stops[van.StopIndex("A")]
		if plan.Cost != 80 || truck.End != nil || len(van.Stops) != 2 || a.Quantity.Decimal.String() != "5" || !van.Planned {
			t.Errorf("got %v for %+v", plan.Cost, plan.Planned)
		}
	}
}

func TestADrivenDayHasAtLeastTheVehiclesThatDroveIt(t *testing.T) {
	for _, c := range []struct {
		fleet model.Fleet
		want  []string
	}{
		{model.Fleet{}, []string{"van 0", "truck 0"}},
		{model.Fleet{Vehicles: map[string]model.Limits{"van": {Count: 1}}}, []string{"van 2", "truck 0"}},
		{model.Fleet{Vehicles: map[string]model.Limits{"van": {Count: 5}, "truck": {Count: 2}}}, []string{"van 5", "truck 2"}},
		{model.Fleet{Limits: model.Limits{Count: 3}}, []string{"van 3", "truck 3"}},
	} {
		var got []string
		for _, group := range drivenDays(t, c.fleet)[0].Vehicles {
			got = append(got, fmt.Sprint(group.Class, " ", group.Count))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.fleet, got, c.want)
		}
	}
}
