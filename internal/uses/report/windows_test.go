package report_test

import (
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

func TestTheInventedNeighbourKeepsTheSameHours(t *testing.T) {
	t.Parallel()
	// Each takes half an hour at the door, so one vehicle can serve both only in the longer window.
	for window, want := range map[string]model.Amount{"08:00-08:20": "200.00", "08:00-08:30": "100.00"} {
		w := computed(t, "date,route,type,location,customer,x,y,service_minutes,window\n"+
			"2026-12-14,R1,depot,DC,,0,0,,\n2026-12-14,R1,stop,S1,Acme,100,0,30,"+window+"\n")
		if got := build(t, w, report.Request{Customer: "Acme"}).Levers.Recruiting.After; got != want {
			t.Errorf("with the window %s, a neighbour leaves Acme %s, want %s", window, got, want)
		}
	}
}
