package planning_test

import (
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
)

func TestACapacityMayBeNamedAsItsColumnIs(t *testing.T) {
	for header, name := range map[string]string{
		"kg": "kg", "Gewicht (kg)": "Gewicht (kg)", "Paletten": "paletten", "Weight": "KG",
		"size_chilled": "size_chilled", "size_boxes": "boxes",
	} {
		orders := table("type,location,x,y,quantity,"+header, "depot,DC,0,0,,", "stop,A,1,0,1,6", "stop,B,2,0,1,6")
		if plan := mustPlan(t, newPlanner(), orders, capacity(name+"=10")); len(plan.Routes) != 2 {
			t.Errorf("%s for the column %s: got the routes %q", name, header, served(plan))
		}
	}
}

func TestWorkingHoursAreReadAsWindowsAre(t *testing.T) {
	for text, want := range map[string]string{
		"06:00-18:00": "06:00 18:00", "6-18": "06:00 18:00", "6am-6pm": "06:00 18:00", "06.30 - 24.00": "06:30 24:00",
		"10pm-6am": "22:00 06:00", "06:00": "06:00 ", "6am": "06:00 ", "6": "06:00 ",
	} {
		fleet, err := planning.Options{Hours: text}.Apply(model.Fleet{})
		if got := fleet.EarliestStart.String() + " " + fleet.LatestEnd.String(); err != nil || got != want {
			t.Errorf("%s: got %q and %v, want %q", text, got, err, want)
		}
	}
}
