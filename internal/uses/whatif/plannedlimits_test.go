package whatif_test

import (
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
)

func TestAVisitOnAPlanWithoutACapacityGetsANote(t *testing.T) {
	w := newWorld(t)
	w.ImportPlan(fixture.Orders, "15")
	w.Run(week)
	add := `{"add": [` + prospectJSON(stop("New", "New", 15, 0)) + `]}`
	if o := w.try(add); !hasNote(o, "may join a route that has no room") {
		t.Errorf("got the notes %q", o.Notes)
	}
	w.Fleet = model.Fleet{Limits: model.Limits{Capacity: 15}}
	if o := w.try(add); hasNote(o, "may join a route that has no room") || !o.Added[0].NewRoute {
		t.Errorf("got the notes %q, and the prospects %+v", o.Notes, o.Added)
	}
}
