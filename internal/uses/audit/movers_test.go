package audit_test

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
)

func TestMovers(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "0.5")
	// Each is alone on its route, so it costs its distance from the depot.
	alone := func(km map[string]float64) (routes fixture.Routes) {
		for id, x := range km {
			routes = append(routes, fixture.Route{ID: id, Stops: []fixture.Stop{{Location: "at-" + id, Customer: id, X: x}}})
		}
		return routes
	}
	w.Compute("2026-W49", alone(map[string]float64{"same": 10}))
	w.Compute(before, alone(map[string]float64{"same": 10, "big": 1000, "small": 10, "down": 100, "lost": 30}))
	w.Compute(after, alone(map[string]float64{"same": 10, "big": 1050, "small": 15, "down": 80, "new": 40}))
	w.Import("date,route,type,location,x,y\n2026-12-15,X,depot,Hub,0,50\n2026-12-15,X,stop,far,0,57\n")
	w.Run(after)

	twoWeeks := audit.Side{Period: model.Period{First: fixture.Week("2026-W49"), Last: fixture.Week(before)}}
	for _, c := range []struct {
		query audit.MoversQuery
		want  string
	}{
		{
			audit.MoversQuery{},
			"big up 50.00 5%, new new 40.00, lost lost -30.00 -100%, down down -20.00 -20%, far new 7.00, small up 5.00 50%",
		},
		{
			audit.MoversQuery{ByPercent: true, Depot: "DC"},
			"lost lost -30.00 -100%, small up 5.00 50%, down down -20.00 -20%, big up 50.00 5%, new new 40.00",
		},
		{audit.MoversQuery{Only: "over", Threshold: 20}, "down down -20.00 -20%, small up 5.00 50%"},
		{audit.MoversQuery{Only: "lost", ByLocation: true}, "at-lost lost -30.00 -100%"},
		{audit.MoversQuery{Depot: "Hub"}, "far new 7.00"},
		{audit.MoversQuery{From: twoWeeks, Only: "down"}, "down down -20.00 -20%, same down -10.00 -50%"},
	} {
		q := c.query
		q.To = week(after)
		if q.From == (audit.Side{}) {
			q.From = week(before)
		}
		movers := fixture.Must(w.Uses().Auditor.Movers(t.Context(), q))(t)
		var got []string
		for _, m := range movers.Items {
			line := fmt.Sprintf("%s %s %s", m.ID, m.Status, m.Change)
			if m.Percent != nil {
				line += fmt.Sprintf(" %v%%", *m.Percent)
			}
			got = append(got, line)
		}
		if strings.Join(got, ", ") != c.want || (len(movers.Notes) > 0) != (q.From == twoWeeks) {
			t.Errorf("%+v:\n got %s, with notes %q\nwant %s", q, strings.Join(got, ", "), movers.Notes, c.want)
		}
	}
}
