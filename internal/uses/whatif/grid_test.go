package whatif_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/whatif"
)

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
		grid := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 5, Quantity: 2, ServiceMinutes: new(6.0)}))(t)
		// The places span 80 by 45 km from (-30, -20), and the margin is 4 km on each side.
		if len(grid.Cells) != 25 || !grid.Estimate {
			t.Fatalf("got %+v", grid)
		}
		if math.Abs(*grid.Cells[0].X-(-34+8.8)) > 1e-9 || math.Abs(grid.Height-53.0/5) > 1e-9 {
			t.Fatalf("got %+v", grid)
		}
		for _, cell := range grid.Cells {
			prospect := fmt.Sprintf(`{"location": "P", "x": %v, "y": %v, "quantity": "2", "service_minutes": "6"}`, *cell.X, *cell.Y)
			added := w.try(`{"add": [` + prospect + `]}`).Added[0]
			sameRoute := cell.Route == strings.TrimPrefix(added.Route, "new-1") // A cell names no new route.
			if !sameRoute || centsApart(cell.MarginalCost, added.MarginalCost) > 1 || centsApart(cell.FairCost, added.FairCost) > 3 {
				t.Errorf("capacity %v: the cell is %+v, and the what-if %+v", capacity, cell, added)
			}
		}
	}
}

func TestAGridOfLatitudesIsGeoJSON(t *testing.T) {
	w := newWorld(t)
	w.Import(`date,route,type,location,lat,lon
2026-12-14,R,depot,DC,50.8,4.3
2026-12-14,R,stop,A,51.2,4.4
2026-12-14,Q,depot,Hub,49,4
2026-12-14,Q,stop,B,49.1,4
`)
	w.Run(week)
	_, err := w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 2})
	if err == nil || !strings.Contains(err.Error(), `depot: choose one of the week's depots: ["Hub" "DC"]`) {
		t.Errorf("got %v", err)
	}
	grid := fixture.Must(w.Grid(t.Context(), thisWeek, whatif.GridRequest{Size: 2, Depot: "DC"}))(t)
	corner := fixture.Must(grid.GeoJSON())(t).Features[0]
	ring := corner.Geometry.Coordinates[0]
	if len(ring) != 5 || ring[0] != ring[4] || !(ring[0][0] < 4.3 && 4.3 < ring[2][0] && ring[0][1] < 50.8 && 50.8 < ring[2][1]) {
		t.Errorf("the south-west cell should hold the depot, longitude first: %v", ring)
	}
	cell := corner.Properties
	added := w.try(fmt.Sprintf(`{"add": [{"location": "P", "lat": %v, "lon": %v}]}`, *cell.Lat, *cell.Lon)).Added[0]
	if centsApart(cell.FairCost, added.FairCost) > float64(fixture.Cents(added.FairCost))/100 {
		t.Errorf("the flat map gives %s, and great circles %s", cell.FairCost, added.FairCost)
	}
}

func centsApart(a, b model.Amount) float64 {
	return math.Abs(float64(fixture.Cents(a) - fixture.Cents(b)))
}
