package whatif_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/whatif"
)

func TestThePapersProspect(t *testing.T) {
	w := newWorld(t, route("R1", 0, acme), route("R2", 0, stop("W", "West", -50, 0)))
	events := w.Count("events")
	o := w.try(`{"add": [{"location": "S2", "x": 105, "y": 0, "revenue": "150"}]}`)
	a := o.Added[0]
	if a.Route != "R1" || a.MarginalCost != "10.00" || a.FairCost != "110.00" || a.StandAloneCost != "210.00" || a.Estimate {
		t.Errorf("the costs are wrong: %+v", a)
	}
	if a.MarginalMargin != "140.00" || a.FairMargin != "40.00" || a.StandAloneMargin != "-60.00" || o.Change != "10.00" {
		t.Errorf("got %+v", o)
	}
	if others := a.Visits[0].RunnersUp; len(others) != 1 || others[0].Route != "R2" || others[0].MarginalCost != "210.00" {
		t.Errorf("the runners-up are %+v", others)
	}
	if len(o.Changes) != 1 || o.Changes[0].Location != "S1" || o.Changes[0].Before != "200.00" || o.Changes[0].After != "100.00" {
		t.Errorf("the changes are %+v", o.Changes)
	}
	if w.Count("events") != events || w.Count("locations") != 3 {
		t.Error("the what-if changed history")
	}
}

func TestTwoRemoteNeighboursPayWhereNeitherDoesAlone(t *testing.T) {
	o := newWorld(t, route("R1", 0, acme)).try(`{"add": [
		{"location": "P", "x": 200, "y": 0, "revenue": "150"}, {"location": "Q", "x": 201, "y": 0, "revenue": "150"}]}`)
	p, q := o.Added[0], o.Added[1]
	if p.MarginalMargin != "-50.00" || q.MarginalMargin != "-52.00" || p.MarginalCostTogether != "0.00" {
		t.Errorf("the prospects are %+v", o.Added)
	}
	if o.MarginalCost != "202.00" || o.Change != "202.00" {
		t.Errorf("got %+v", o)
	}
}

func TestLimitsDecideTheRoute(t *testing.T) {
	w := newWorld(t, route("Near", 0, acme, stop("S3", "Cedar", 90, 0)), route("Far", 0, stop("N", "North", 0, 50)))
	const prospect = `{"add": [{"location": "P", "x": 105, "y": 0, "quantity": "5", "service_minutes": "12"}]}`
	for _, c := range []struct {
		limits model.Limits
		route  string
	}{
		{model.Limits{Capacity: 25}, "Near"},
		{model.Limits{Capacity: 24}, "Far"},
		{model.Limits{Capacity: 14}, "new-1"},
		{model.Limits{LongestShift: 264 * time.Minute}, "Near"}, // 210 km at 50 km/h, and 12 minutes
		{model.Limits{Capacity: 24, LongestShift: 5 * time.Hour}, "new-1"},
	} {
		w.Fleet.Limits = c.limits
		o := w.try(prospect)
		added := o.Added[0]
		isNew := c.route == "new-1"
		if added.Route != c.route || added.NewRoute != isNew || hasNote(o, "the only way") != isNew {
			t.Errorf("%+v: want %s, got %+v", c.limits, c.route, o)
		}
	}
	w.refuses(strings.Replace(prospect, `"x"`, `"route": "Near", "x"`, 1), `add[0] ("P").route`, "capacity")
	w.Fleet.Limits = model.Limits{LongestShift: 263 * time.Minute}
	w.refuses(prospect, `add[0] ("P")`, "even alone")
}

func TestVisitsFallOnDifferentDays(t *testing.T) {
	w := newWorld(t, route("A", 0, acme), route("B", 0, stop("S2", "Birch", 99, 0)), route("C", 3, stop("S3", "Cedar", 50, 0)))
	days := func(o whatif.Outcome) (got string) {
		for _, v := range o.Added[0].Visits {
			got += v.Date.Time().Format("Mon:") + v.Route + " "
		}
		return got + string(o.Added[0].MarginalCost)
	}
	for options, want := range map[string]string{
		`"visits_per_week": 2`:         "Mon:A Thu:C 120.00",
		`"visits_per_week": 3`:         "Mon:A Tue:new-1 Thu:C 330.00",
		`"weekdays": ["sun", "thurs"]`: "Thu:C Sun:new-1 320.00",
		`"route": "B"`:                 "Mon:B 12.00",
	} {
		if got := days(w.try(`{"add": [{"location": "P", "x": 105, "y": 0, ` + options + `}]}`)); got != want {
			t.Errorf("%s: got %s, want %s", options, got, want)
		}
	}
}

func TestRemovingAvoidsLessThanWasAllocated(t *testing.T) {
	alone := route("R2", 1, stop("S3", "Birch", 0, 20))
	alone.Cost = "55"
	w := newWorld(t, route("R1", 0, acme, stop("S2", "Birch", 105, 0)), alone)
	o := w.try(`{"remove": ["Birch"]}`)
	want := whatif.Removed{ID: "Birch", Stops: 2, Allocated: "165.00", Avoided: "65.00", Inherited: "100.00", StopsWithoutRevenue: 2}
	if o.Removed[0] != want || o.Change != "-65.00" {
		t.Errorf("got %+v, want %+v", o, want)
	}
	if heir := o.Customers[0]; heir.Customer != "Acme" || heir.After != "200.00" {
		t.Errorf("got %+v", o.Customers)
	}
	if o := w.try(`{"remove": ["S2"]}`); o.Removed[0].Avoided != "10.00" || o.Customers[1].After != "55.00" {
		t.Errorf("one location: got %+v", o)
	}
}

func TestChangesCombine(t *testing.T) {
	w := newWorld(t,
		route("Mon", 0, stop("S0", "Fir", 10, 0), acme),
		route("Thu", 3, stop("S2", "Birch", 105, 0)),
		route("Fri", 4, stop("S3", "Cedar", 0, 7)),
	)
	if o := w.try(`{"reschedule": [{"id": "Acme", "weekdays": ["mon"]}]}`); o.Change != "0.00" || o.Rescheduled[0].Change != "0.00" {
		t.Errorf("to its own day: got %+v", o)
	}
	// At 2.00 a km, Monday shrinks to 20 km and Thursday grows to 220, with Acme's 200 shared three ways.
	o := w.try(`{
		"reschedule": [{"id": "Acme", "weekdays": ["thu"]}],
		"remove": ["Cedar"],
		"rates": {"per_km": "2"},
		"add": [{"location": "P", "x": 110, "y": 0}]
	}`)
	moved := o.Rescheduled[0]
	paysAThird := moved.After == "133.33" || moved.After == "133.34"
	if moved.Before != "190.00" || !paysAThird || moved.Visits[0].Route != "Thu" {
		t.Errorf("the move is %+v", moved)
	}
	if o.After != "480.00" || o.MarginalCost != "20.00" || o.Removed[0].Avoided != "28.00" {
		t.Errorf("got %+v", o)
	}
}

func TestNewPlacesInAWeekOfMatrixDistances(t *testing.T) {
	w := newWorld(t)
	in := fixture.Stops(fixture.Routes{route("R1", 0, acme)}.CSV(fixture.Week(week)))
	in.Distances = fixture.File("km.csv", ",DC,S1,Known\nDC,0,150,160\nS1,150,0,20\nKnown,160,20,0\n")
	fixture.Must(w.Importer.Routes(t.Context(), in, importing.RouteOptions{}))(t)
	w.Run(week)

	const prospect = `"add": [{"location": "P", "x": 110, "y": 0}]`
	w.refuses(`{`+prospect+`}`, `add[0] ("P")`, "matrix lacks", "estimate_distances")
	if o := w.try(`{"add": [{"location": "Known"}]}`); o.Change != "30.00" || o.Estimate {
		t.Errorf("a place that the matrix knows: got %+v", o)
	}
	given := w.try(`{` + prospect + `, "distances": [{"from": "DC", "to": "P", "km": 170}, {"from": "P", "to": "DC", "km": 151},
		{"from": "S1", "to": "P", "km": 3}, {"from": "P", "to": "S1", "km": 4}, {"from": "DC", "to": "S1", "km": 1}]}`)
	if given.Change != "4.00" || given.Estimate {
		t.Errorf("given legs: got %+v", given)
	}
	// The route's roads are half as long again as straight lines.
	o := w.try(`{` + prospect + `, "estimate_distances": true}`)
	if o.Change != "30.00" || !o.Estimate || !strings.Contains(o.Added[0].Visits[0].Distances, "estimates") {
		t.Errorf("estimated legs: got %+v", o)
	}
}

func TestBadScenariosNameTheField(t *testing.T) {
	w := newWorld(t, route("R1", 0, acme, stop("Acme", "Birch", 5, 5)))
	for text, field := range map[string]string{
		`{}`:                           "changes nothing",
		`{"add": [{"location": ""}]}`:  `add[0] ("").location`,
		`{"add": [{"location": "P"}]}`: `add[0] ("P"): "P" needs a position as x and y`,
		`{"add": [{"location": "P", "lat": 50, "lon": 4}]}`:             "needs a position as x and y",
		`{"add": [{"location": "P", "x": 1}]}`:                          `add[0] ("P"): give a position`,
		`{"add": [{"location": "S1", "x": 1, "y": 1}]}`:                 `add[0] ("S1").location`,
		`{"add": [{"location": "P"}, {"location": "P"}]}`:               `add[1] ("P").location`,
		`{"add": [{"location": "P", "visits_per_week": 8}]}`:            `.visits_per_week`,
		`{"add": [{"location": "P", "quantity": "-1"}]}`:                `.quantity`,
		`{"add": [{"location": "P", "revenue": "1e99"}]}`:               `.revenue`,
		`{"add": [{"location": "P", "weekdays": ["mon", "Monday"]}]}`:   `.weekdays`,
		`{"add": [{"location": "P", "x": 1, "y": 1, "route": "R9"}]}`:   `.route: run 1 has no allocated route "R9"`,
		`{"remove": ["Nobody"]}`:                                        "remove[0]",
		`{"remove": ["Acme"]}`:                                          "write customer:Acme or location:Acme",
		`{"remove": ["customer:Acme", "S1"]}`:                           "remove[1]: remove[0] changes",
		`{"reschedule": [{"id": "S1", "weekdays": []}]}`:                "reschedule[0].weekdays",
		`{"reschedule": [{"id": "Nobody", "weekdays": ["mon"]}]}`:       "reschedule[0].id",
		`{"rates": {"per_km": "-1"}}`:                                   "rates: the rate per km",
		`{"add": [` + strings.Repeat(`{"location": "P"},`, 50) + `{}]}`: "rank them",
	} {
		w.refuses(text, field)
	}
}

func TestAScenarioEqualsTheChangedWeekRunForReal(t *testing.T) {
	w := newWorld(t)
	random := rand.New(rand.NewPCG(7, 1))
	w.SetCard(fixture.FullRates(fixture.Week("2026-W02").Monday()))
	for round := range 8 {
		routes := fixture.RandomRoutes(random, 4)
		if round == 0 { // One route is long enough to be sampled.
			for k := range 18 {
				routes[0].Stops = append(routes[0].Stops, fixture.RandomStop(random, fmt.Sprint("more-", k)))
			}
		}
		w.Compute(week, routes)
		prospects := []fixture.Stop{fixture.RandomStop(random, "P"), fixture.RandomStop(random, "Q")}
		prospects[0].Fees = 0
		prospects[1].Fees = 0
		leaver := routes[0].Stops[0].Location
		o := w.try(fmt.Sprintf(`{"add": [%s, %s], "remove": [%q]}`, prospectJSON(prospects[0]), prospectJSON(prospects[1]), leaver))
		if fixture.Cents(o.Change) != fixture.Cents(o.MarginalCost)-fixture.Cents(o.Removed[0].Avoided) {
			t.Errorf("the week doesn't move by the marginal cost less the cost avoided: %+v", o)
		}

		shares := map[string]float64{}
		run := fixture.Must(w.World.Store.FinishedRun(t.Context(), thisWeek))(t)
		for _, a := range w.Allocations(run, "") {
			shares[a.Location] = a.Share
		}
		for _, change := range o.Changes {
			shares[change.Location] = change.Share
		}
		routes[0].Stops = routes[0].Stops[1:]
		for i, added := range o.Added {
			addStop(routes, added.Route, prospects[i])
			shares[added.Location] = added.Visits[0].Share
		}
		for _, a := range w.Allocations(w.Compute("2026-W52", routes), "") {
			if a.Share != shares[a.Location] {
				t.Errorf("round %d: %s has share %v, and the scenario gave %v", round, a.Location, a.Share, shares[a.Location])
			}
		}
	}
}

func TestAProspectGoesToTheCheapestRouteAndLeavesNoTrace(t *testing.T) {
	w := newWorld(t)
	random := rand.New(rand.NewPCG(7, 2))
	for range 5 {
		routes := fixture.RandomRoutes(random, 12)
		baseline := w.Allocations(w.Compute(week, routes), "")
		prospect := fixture.RandomStop(random, "P")
		prospect.Customer = "New"
		prospect.Fees = 0
		chosen := w.try(`{"add": [` + prospectJSON(prospect) + `]}`)
		for _, r := range routes {
			onThisRoute := strings.Replace(prospectJSON(prospect), "{", fmt.Sprintf(`{"route": %q,`, r.ID), 1)
			pinned := w.try(`{"add": [` + onThisRoute + `]}`)
			if fixture.Cents(pinned.Change) < fixture.Cents(chosen.Change) || pinned.Change != pinned.Added[0].MarginalCost {
				t.Errorf("route %s would add %s, but the choice was %+v", r.ID, pinned.Change, chosen.Added)
			}
		}
		o := w.try(`{"add": [` + prospectJSON(prospect) + `], "remove": ["P"]}`)
		if o.Change != "0.00" || len(o.Changes)+len(o.Added) != 0 {
			t.Errorf("added and removed in one scenario: got %+v", o)
		}

		// Recruit it for real, and then ask what losing it would do.
		addStop(routes, chosen.Added[0].Route, prospect)
		w.Compute(week, routes)
		lost := w.try(`{"remove": ["P"]}`)
		for _, change := range lost.Changes {
			i := slices.IndexFunc(baseline, func(a store.Allocation) bool { return a.Location == change.Location })
			if i >= 0 && baseline[i].Share != change.Share {
				t.Errorf("%s had share %v, and gets back %v", change.Location, baseline[i].Share, change.Share)
			}
		}
		if lost.Removed[0].Avoided != chosen.Change {
			t.Errorf("it added %s, and losing it avoids %s", chosen.Change, lost.Removed[0].Avoided)
		}
	}
}

func TestSavedScenariosRunOnALaterWeek(t *testing.T) {
	w := newWorld(t, route("R1", 0, acme, stop("S2", "Birch", 105, 0)))
	w.Compute("2026-W52", fixture.Routes{route("R1", 0, acme)})
	for name, text := range map[string]string{
		"win":  `{"add": [{"location": "P", "x": 110, "y": 0, "weekdays": ["mon"]}]}`,
		"lose": `{"remove": ["Birch"]}`,
	} {
		if err := w.Uses().Analyst.Save(t.Context(), name, scenario(t, text)); err != nil {
			t.Fatal(err)
		}
	}
	names := []string{"win", "lose"}
	now := fixture.Must(w.Compare(t.Context(), thisWeek, names, 0))(t).Scenarios
	if now[0].Change != "10.00" || now[0].Cheaper != 2 || now[1].Change != "-10.00" || now[1].Dearer != 1 || now[1].Cheaper != 0 {
		t.Errorf("this week: got %+v", now)
	}
	nextWeek := store.RunQuery{Week: fixture.Week("2026-W52")}
	later := fixture.Must(w.Compare(t.Context(), nextWeek, names, 0))(t).Scenarios
	if later[0].Change != "20.00" || !strings.Contains(later[1].Failure, "remove[0]") {
		t.Errorf("next week: got %+v", later)
	}
}
