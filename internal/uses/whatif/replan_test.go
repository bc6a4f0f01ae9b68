package whatif_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/whatif"
)

// holding gives the vehicles a capacity, and the planner little effort.
func holding(capacity int) planning.Options {
	return planning.Options{Capacity: []string{fmt.Sprint(capacity)}, Effort: new(0.01)}
}

func (w world) replanErr(text string, options planning.Options) (whatif.Outcome, error) {
	req, err := w.PrepareReplan(w.t.Context(), thisWeek, scenario(w.t, text), options)
	if err != nil {
		return whatif.Outcome{}, err
	}
	return w.Replan(w.t.Context(), req, func(int, int) {})
}

// replan replans a scenario given as JSON, and checks that its outcome adds up, by stop, by customer and by day.
func (w world) replan(text string, options planning.Options) whatif.Outcome {
	w.t.Helper()
	o := w.addsUp(fixture.Must(w.replanErr(text, options))(w.t))
	var change, gain int64
	for _, day := range o.Replan.Days {
		change += fixture.Cents(day.Change)
		gain += fixture.Cents(day.Gain)
	}
	if len(o.Replan.Unserved) == 0 && change != fixture.Cents(o.Change) || gain != fixture.Cents(o.Replan.Gain) || !o.Planned {
		w.t.Fatalf("the days don't add up, or aren't marked: %+v and %+v", o, o.Replan)
	}
	return o
}

// crossedRoutes each go both east and west on Monday, for 420 km in all. A plan needs 220.
func crossedRoutes() []fixture.Route {
	return []fixture.Route{
		route("R1", 0, stop("E1", "East", 50, 0), stop("W1", "West", -50, 0)),
		route("R2", 0, stop("E2", "Far East", 55, 0), stop("W2", "Far West", -55, 0)),
		route("R3", 1, stop("N1", "North", 0, 40)),
	}
}

func TestThePlannersOwnGainIsNoPartOfTheChange(t *testing.T) {
	w := newWorld(t, crossedRoutes()...)
	events := w.Count("events")

	lost := w.replan(`{"remove": ["Far East"]}`, holding(20))
	if r := lost.Replan; r.Driven != "420.00" || r.Planned != "220.00" || r.Gain != "200.00" || len(r.Days) != 1 || !lost.PartlyPlanned {
		t.Errorf("got %+v", r)
	}
	removed := lost.Removed[0]
	if lost.Before != "300.00" || lost.Change != "-10.00" || removed.Avoided != "10.00" || removed.Allocated != "60.00" {
		t.Errorf("got %+v", lost)
	}
	// The west is regrouped too, but by the planner and not by the change.
	if len(lost.Customers) != 2 || lost.Customers[0].Customer != "East" || lost.Customers[0].Before != "50.00" || lost.Customers[0].After != "100.00" {
		t.Errorf("the customers are %+v", lost.Customers)
	}

	won := w.replan(`{"add": [{"location": "P", "x": 60, "y": 0, "quantity": "10", "revenue": "50"}]}`, holding(30))
	added := won.Added[0]
	if won.Change != "10.00" || added.MarginalCost != "10.00" || added.MarginalMargin != "40.00" || !added.Visits[0].Planned || !hasNote(won, "planned on Monday") {
		t.Errorf("got %+v", won)
	}
	// With full vehicles the prospect takes E1's place, and E1 gets a trip of its own.
	if full := w.replan(`{"add": [{"location": "P", "x": 60, "y": 0, "quantity": "10", "weekdays": ["mon"]}]}`, holding(20)); full.Added[0].MarginalCost != "110.00" {
		t.Errorf("got %+v", full)
	}

	moved := w.replan(`{"reschedule": [{"id": "North", "weekdays": ["wed"]}, {"id": "E2", "weekdays": ["tue"]}]}`, holding(20))
	if moved.Change != "100.00" || len(moved.Replan.Days) != 3 || moved.Rescheduled[1].Before != "60.00" || moved.Rescheduled[1].After != "110.00" {
		t.Errorf("got %+v", moved)
	}

	dearer := w.replan(`{"rates": {"per_km": "2"}}`, holding(20))
	if dearer.Before != "300.00" || dearer.After != "600.00" || dearer.Replan.Gain != "200.00" || dearer.PartlyPlanned {
		t.Errorf("got %+v", dearer)
	}
	if w.Count("events") != events {
		t.Error("a replan changed history")
	}
}

func TestAWiderWindowShowsItsWorthInAReplan(t *testing.T) {
	a := timedStop{id: "A", x: 30, opens: 8 * hour, closes: 8*hour + 10, minutes: 30}
	b := timedStop{id: "B", x: 31, opens: 8 * hour, closes: 8*hour + 10, minutes: 30}
	w := newWorldWithWindows(t, []timedStop{a}, []timedStop{b})
	const wider = `{"windows": [{"id": "B", "window": "08:00-16:00"}]}`
	if o := w.try(wider); o.Change != "0.00" {
		t.Errorf("without a replan the week moves by %s", o.Change)
	}
	o := w.replan(wider, holding(10))
	if o.Change != "-60.00" || o.Replan.Gain != "0.00" || o.Windows[0].Before != "62.00" || o.Windows[0].After != "32.00" {
		t.Errorf("got %+v", o)
	}
}

// cheapestPlan tries every way to share some stops among vehicles that hold three, and every order.
func cheapestPlan(stops []timedStop) float64 {
	if len(stops) == 0 {
		return 0
	}
	least := math.Inf(1)
	for set := 1; set < 1<<len(stops); set += 2 {
		var trip, rest []timedStop
		for i, s := range stops {
			if set&(1<<i) != 0 {
				trip = append(trip, s)
			} else {
				rest = append(rest, s)
			}
		}
		if len(trip) <= 3 {
			_, km := bestOrder(nil, trip, math.Inf(1))
			least = min(least, km+cheapestPlan(rest))
		}
	}
	return least
}

func TestAReplanAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	var stops []timedStop
	var routes [][]timedStop
	for i := range 7 {
		opens := 7*hour + random.IntN(3*hour)
		x, y := float64(random.IntN(61)-30), float64(random.IntN(61)-30)
		stops = append(stops, timedStop{id: fmt.Sprint("S", i), x: x, y: y, opens: opens, closes: opens + 45, minutes: 20})
		routes = append(routes, []timedStop{stops[i]})
	}
	w := newWorldWithWindows(t, routes...)
	for i, s := range stops {
		want := cheapestPlan(stops) - cheapestPlan(slices.Delete(slices.Clone(stops), i, i+1))
		o := w.replan(fmt.Sprintf(`{"remove": [%q]}`, s.id), holding(3))
		if got := float64(fixture.Cents(o.Removed[0].Avoided)) / 100; math.Abs(got-want) > 0.03 {
			t.Errorf("losing %s avoids %v, want %.2f", s.id, got, want)
		}
	}
}

func TestAChangeOfNothingIsExactlyZero(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	var routes fixture.Routes
	for i := range 15 {
		routes = append(routes, route(fmt.Sprint("R", i), 0))
		for k := range 4 {
			routes[i].Stops = append(routes[i].Stops, fixture.RandomStop(random, fmt.Sprintf("L%d-%d", i, k)))
		}
	}
	w := newWorld(t, routes...)
	// At so little effort every seed ends at another plan, which is the noise that must not show.
	gains := map[model.Amount]bool{}
	options := holding(36)
	options.Effort = new(0.0002)
	for seed := range uint64(4) {
		options.Seed = &seed
		o := w.replan(`{"reschedule": [{"id": "L3-1", "weekdays": ["mon"]}]}`, options)
		gains[o.Replan.Gain] = true
		if o.Change != "0.00" || slices.ContainsFunc(o.Customers, func(c whatif.CustomerChange) bool { return c.Change != "0.00" }) {
			t.Errorf("seed %d: the week moves by %s, and the customers by %+v", seed, o.Change, o.Customers)
		}
	}
	if len(gains) == 1 {
		t.Error("every seed found the same plan, so there was no noise to cancel")
	}

	const lose = `{"remove": ["L3-1"]}`
	onTwo := w.replan(lose, options)
	w.Solver.Threads = 1
	if onOne := w.replan(lose, options); !reflect.DeepEqual(onOne, onTwo) {
		t.Errorf("the answer depends on the threads: %s and %s", onOne.Change, onTwo.Change)
	}
}

func TestWhatAReplanCannotDoIsSaidAndSavesNothing(t *testing.T) {
	bulky := fixture.Stop{Location: "B", Customer: "Bulk", Y: -100, Quantity: 25}
	w := newWorld(t, append(crossedRoutes(), route("R4", 0, bulky, stop("S", "South", 0, -90)))...)

	o := w.replan(`{"remove": ["Far East"]}`, holding(20))
	if r := o.Replan; len(r.Unserved) != 1 || r.Gain != "200.00" || o.Before != "500.00" || !hasNote(o, `route "R4" on Monday isn't planned again`) {
		t.Errorf("got %+v with %q", r, o.Notes)
	}
	if o := w.replan(`{"remove": ["Bulk"]}`, holding(20)); o.Change != "-20.00" {
		t.Errorf("losing the order that no plan can serve changes the week by %s", o.Change)
	}

	few := holding(25)
	few.Vehicles = new(4)
	o = w.replan(`{"add": [{"location": "P", "x": 0, "y": 70, "quantity": "25", "weekdays": ["mon"]}]}`, few)
	if missing := o.Replan.MissingVehicles; len(missing) != 1 || missing[0].Count != 1 || o.Change != "140.00" || !hasNote(o, "With the changes: Too few") {
		t.Errorf("got %+v with %q", o, o.Notes)
	}

	for _, c := range []struct {
		scenario string
		options  planning.Options
		want     string
	}{
		{`{"remove": ["East"]}`, planning.Options{}, "--capacity"},
		{`{"remove": ["East"]}`, planning.Options{Capacity: []string{"weight=1000"}}, "never guessed"},
		{`{"remove": ["East"]}`, planning.Options{LongestShift: "9h"}, "never guessed"},
		{`{"remove": ["East"]}`, planning.Options{Effort: new(-1.0)}, "effort"},
		{`{"add": [{"location": "P", "x": 1, "y": 1, "quantity": "99"}]}`, holding(20), "beyond every vehicle's capacity"},
		{`{"add": [{"location": "P", "x": 1, "y": 1, "route": "R9"}]}`, holding(20), `no allocated route "R9"`},
	} {
		if _, err := w.replanErr(c.scenario, c.options); !model.IsUsersToMend(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.scenario, err, c.want)
		}
	}

	req := fixture.Must(w.PrepareReplan(t.Context(), thisWeek, scenario(t, `{"remove": ["East"]}`), holding(25)))(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := w.Replan(ctx, req, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled replan gives %v", err)
	}
}

func TestAReplanDrivesOnlyTheLegsThatItKnows(t *testing.T) {
	// The matrix has the legs within each route, and none between them.
	const legs = "from,to,km\nDC,E1,50\nDC,W1,50\nE1,W1,100\nDC,E2,55\nDC,W2,55\nE2,W2,110\n"
	w := newWorld(t)
	input := ingest.Input{Routes: *fixture.File("stops.csv", fixture.Routes(crossedRoutes()[:2]).CSV(thisWeek.Week)), Distances: fixture.File("legs.csv", legs)}
	fixture.Must(w.Importer.Routes(t.Context(), input, importing.RouteOptions{}))(t)
	w.Run(week)

	o := w.replan(`{"remove": ["E2"]}`, holding(20))
	if o.Replan.Gain != "0.00" || o.Change != "-110.00" || o.Estimate || !hasNote(o, "lack 8 legs") {
		t.Errorf("got %+v", o)
	}
	o = w.replan(`{"remove": ["E2"], "estimate_distances": true}`, holding(20))
	if o.Replan.Gain != "200.00" || o.Change != "-10.00" || !o.Estimate {
		t.Errorf("got %+v", o)
	}
}

func TestAReplanKeepsOrdersAtTheirDepotsAndEstimatesLegsThatWereNotDriven(t *testing.T) {
	// The routes are open, and measure their own legs at twice the straight line. N1 lies next to the other depot.
	w := newWorld(t)
	w.Import(`date,route,type,location,x,y,quantity,distance_from_previous
2026-12-14,R1,start,DC,0,0,,
2026-12-14,R1,stop,E1,10,0,1,20
2026-12-14,R1,stop,N1,10,90,1,180
2026-12-14,R2,start,DC,0,0,,
2026-12-14,R2,stop,E2,10,10,1,28.28
2026-12-14,R3,start,North,10,100,,
2026-12-14,R3,stop,N2,10,95,1,10
`)
	w.Run(week)
	o := w.replan(`{"remove": ["E1"]}`, holding(3))
	if o.Replan.Gain != "28.28" || o.Change != "-11.72" || !o.Estimate || !hasNote(o, "other legs are estimates") {
		t.Errorf("got %+v and %+v", o, o.Replan)
	}
}

func TestAReplanOnRoadsCostsWhatARunOfItsRoutesDoes(t *testing.T) {
	w := newWorld(t)
	w.UseRouter(fixture.Must(roads.NewRouter(roadstest.NewOSRM(t, roadstest.Map{}).Config()))(t))
	w.Analyst = new(w.Uses().Analyst)
	w.SetCard(fixture.FullRates(thisWeek.Week.Monday()))
	const header = "date,route,type,location,lat,lon,quantity,service_minutes\n"
	w.Import(header + "2026-12-14,R1,depot,DC,50.8,4.3,,\n2026-12-14,R1,stop,A,50.9,4.4,1,5\n" +
		"2026-12-14,R2,depot,DC,50.8,4.3,,\n2026-12-14,R2,stop,B,50.95,4.5,1,5\n")
	w.Run(week)
	o := w.replan(`{"add": [{"location": "P", "lat": 50.85, "lon": 4.5, "quantity": "1"}]}`, holding(3))

	places := o.Replan.Routes[0].After
	planned := header + "2026-12-21,R1,depot,DC,50.8,4.3,,\n"
	for _, place := range places[1 : len(places)-1] {
		planned += fmt.Sprintf("2026-12-21,R1,stop,%s,%v,%v,1,5\n", place.ID, *place.Lat, *place.Lon)
	}
	w.Import(planned)
	if run := w.Run("2026-W52"); run.Amount != o.After || run.Stops != 3 {
		t.Errorf("the plan costs %s, and a run of its %d stops %s", o.After, run.Stops, run.Amount)
	}
}

func TestAReplanAddsTheKindOfVehicleThatIsMissing(t *testing.T) {
	// R2 finishes at its last stop. Only such a route gets 200 km away within the longest shift.
	w := newWorld(t)
	w.Import(`date,route,type,location,x,y,quantity
2026-12-14,R1,depot,DC,0,0,
2026-12-14,R1,stop,Near,1,0,5
2026-12-14,R2,start,DC,0,0,
2026-12-14,R2,stop,East,200,0,5
`)
	w.Run(week)
	w.Fleet.Count = 2
	options := holding(20)
	options.LongestShift = "6h"

	o := w.replan(`{"add": [{"location": "West", "x": -200, "y": 0, "quantity": "5", "weekdays": ["mon"]}]}`, options)
	if o.Change != "200.00" || len(o.Replan.MissingVehicles) != 1 {
		t.Errorf("got a change of %s, with %+v missing", o.Change, o.Replan.MissingVehicles)
	}
}
