package planning_test

import (
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

func TestTwoOrdersAtOneDoorEachCostTheirOwnTime(t *testing.T) {
	planner := newPlanner()
	planner.Rates = model.RateCards{{Currency: euro, PerHour: dec("60")}}
	orders := table("type,location,x,y,service_minutes,window", "depot,DC,0,0,,", "stop,A,10,0,20,08:00-09:00", "stop,A,10,0,30,10:00-11:00")
	plan := mustPlan(t, planner, orders, planning.Options{})
	if plan.Amount != "70.00" {
		t.Errorf("20 minutes of driving and 50 of service cost %s", plan.Amount)
	}
	readBack := fixture.Must(ingest.ReadRoutes(t.Context(), fixture.Stops(written(t, plan, planning.CSV)), ingest.Options{}))(t)
	if minutes := readBack.Routes[0].Stops[0].ServiceMinutes; !minutes.Equal(dec("50")) {
		t.Errorf("the stop list reads back with %s minutes of service", minutes)
	}
}
