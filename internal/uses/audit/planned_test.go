package audit_test

import (
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
)

func TestVerifyFindsAPlanPassedOffAsDriven(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.PartlyPlanned)
	w.Run("2026-W51")
	findings := func() string {
		v := fixture.Must(w.Uses().Auditor.Verify(t.Context(), audit.VerifyRequest{DigestsOnly: true}, nil))(t)
		return strings.Join(v.Findings, "\n")
	}
	for _, c := range []struct{ change, undo, finding string }{
		{"UPDATE routes SET planned = false", "UPDATE routes SET planned = (name = 'R1')", "the route or its stops were changed"},
		{"UPDATE stops SET closes = closes + 1", "UPDATE stops SET closes = closes - 1", "the route or its stops were changed"},
		{"UPDATE revisions SET planned_stops = 0", "UPDATE revisions SET planned_stops = 2", "0 planned stops, and its routes have 2"},
		{"UPDATE customer_totals SET planned_stops = 0", "UPDATE customer_totals SET planned_stops = 1 WHERE customer <> 'Cedar'", "Birch"},
	} {
		w.Tamper(c.change)
		if got := findings(); !strings.Contains(got, c.finding) {
			t.Errorf("after %s, verify finds %q", c.change, got)
		}
		w.Tamper(c.undo)
	}
	if got := findings(); got != "" {
		t.Errorf("the record is as it was, but verify finds %q", got)
	}
}
