package whatif_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

func TestRanking(t *testing.T) {
	w := newWorld(t, route("East", 0, acme), route("North", 0, stop("N", "Nord", 0, 300)))
	list, _, err := whatif.Read(t.Context(), fixture.File("prospects.csv", `location,x,y,revenue
beside-acme,105,0,150
halfway-to-acme,50,0,120
beside-nord,0,310,155
unpriced,0,40,
S1,100,0,10
`), nil, ingest.Options{})
	req := whatif.RankRequest{Run: 1, Prospects: fixture.Must(list, err)(t).Add}
	for want, ask := range map[string][2]string{
		"beside-acme beside-nord halfway-to-acme unpriced": {"margin"},
		"halfway-to-acme beside-acme beside-nord unpriced": {"fair-margin"},
		"beside-nord beside-acme halfway-to-acme unpriced": {"relief"},
		"beside-acme:100.00 halfway-to-acme:50.00":         {"", "Acme"},
	} {
		req.By = ask[0]
		req.Customer = ask[1]
		last := 0
		ranking := fixture.Must(w.Uses().Analyst.Rank(t.Context(), req, func(done, _ int) { last = done }))(t)
		var got []string
		for _, p := range ranking.Prospects {
			got = append(got, strings.TrimSuffix(p.Location+":"+string(p.CustomerRelief), ":"))
		}
		if strings.Join(got, " ") != want || last != 4 || len(ranking.Failed) != 1 || !strings.Contains(ranking.Failed[0], "serves it already") {
			t.Errorf("%q: got %v after %d, with failures %q; want %s", ask, got, last, ranking.Failed, want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w.Solver.Threads = 1
	if _, err := w.Uses().Analyst.Rank(ctx, req, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: got %v", err)
	}
}

// With one or two stops to a route, the cheapest insertion is the cheapest trip, so the grid should agree with a real what-if.
func TestTheGridAgreesWithWhatIfs(t *testing.T) {
	w := newWorld(t)
	w.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	w.Settings.Method = alloc.FixedOrder
	east := route("East", 0, stop("A", "A", 40, 5), stop("B", "B", 50, -20))
	east.Cost = "300"
	w.Compute(week, fixture.Routes{east, route("West", 1, stop("C", "C", -30, 25))})

	for _, capacity := range []float64{0, 12, 5} {
		w.Fleet.Capacity = capacity
		grid := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 5, Quantity: 2, ServiceMinutes: 6}))(t)
		if len(grid.Cells) != 25 || !grid.Estimate || math.Abs(*grid.Cells[0].X-(-34+8.8)) > 1e-9 || math.Abs(grid.Height-53.0/5) > 1e-9 {
			t.Fatalf("got %+v", grid)
		}
		for _, cell := range grid.Cells {
			added := w.try(fmt.Sprintf(`{"add": [{"location": "P", "x": %v, "y": %v, "quantity": "2", "service_minutes": "6"}]}`, *cell.X, *cell.Y)).Added[0]
			off := func(a, b model.Amount) float64 { return math.Abs(float64(fixture.Cents(a) - fixture.Cents(b))) }
			if strings.TrimPrefix(added.Route, "new-1") != cell.Route || off(cell.MarginalCost, added.MarginalCost) > 1 || off(cell.FairCost, added.FairCost) > 3 {
				t.Errorf("capacity %v: the cell is %+v, and the what-if %+v", capacity, cell, added)
			}
		}
	}
}

func TestAGridOfLatitudesIsGeoJSON(t *testing.T) {
	w := newWorld(t)
	w.Import("date,route,type,location,lat,lon\n2026-12-14,R,depot,DC,50.8,4.3\n2026-12-14,R,stop,A,51.2,4.4\n2026-12-14,Q,depot,Hub,49,4\n2026-12-14,Q,stop,B,49.1,4\n")
	w.Run(week)
	if _, err := w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 2}); err == nil || !strings.Contains(err.Error(), `depot: choose one of the week's depots: ["Hub" "DC"]`) {
		t.Errorf("got %v", err)
	}
	grid := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 2, Depot: "DC"}))(t)
	corner := fixture.Must(grid.GeoJSON())(t).Features[0]
	ring := corner.Geometry.Coordinates[0]
	if len(ring) != 5 || ring[0] != ring[4] || !(ring[0][0] < 4.3 && 4.3 < ring[2][0] && ring[0][1] < 50.8 && 50.8 < ring[2][1]) {
		t.Errorf("the south-west cell should hold the depot, longitude first: %v", ring)
	}
	added := w.try(fmt.Sprintf(`{"add": [{"location": "P", "lat": %v, "lon": %v}]}`, *corner.Properties.Lat, *corner.Properties.Lon)).Added[0]
	if got, want := float64(fixture.Cents(corner.Properties.FairCost)), float64(fixture.Cents(added.FairCost)); math.Abs(got-want) > want/100 {
		t.Errorf("the flat map gives %v cents, and great circles %v", got, want)
	}
}
