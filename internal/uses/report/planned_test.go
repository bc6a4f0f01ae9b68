package report_test

import (
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestAReportSaysWhichOfItsOwnDropsArePlanned(t *testing.T) {
	w := computed(t, fixture.PartlyPlanned)

	birch := build(t, w, report.Request{Customer: "Birch", ForCustomer: true})
	wantOnPageOne(t, birch.Write, "Planned, not driven", "The figures of 2026-W51 rest on routes", "would cost", "as planned")
	wantNowhere(t, birch.Write, "partly", "as driven", "were driven")

	acme := build(t, w, report.Request{Customer: "Acme"})
	wantOnPageOne(t, acme.Write, "Planned, not driven", "rest partly on routes", "1 of 2 drops", "partly as planned")
	if planned, driven := acme.Locations[0], acme.Locations[1]; planned.PlannedDrops != 1 || driven.PlannedDrops != 0 {
		t.Errorf("got the locations %+v", acme.Locations)
	}

	wantNowhere(t, build(t, w, report.Request{Customer: "Cedar", ForCustomer: true}).Write, "not driven", "Planned", ", planned", "as planned")

	all := portfolio(t, w)
	wantOnPageOne(t, all.Write, "Planned, not driven", "2 of 4 drops")
	for customer, want := range map[string]string{"Acme": "partly planned", "Birch": "planned", "Cedar": ""} {
		if got := candidate(all, customer).Mark().PlanLabel(); got != want {
			t.Errorf("%s is %q, want %q", customer, got, want)
		}
	}
}
