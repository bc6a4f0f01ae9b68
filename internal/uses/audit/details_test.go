package audit_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/customers"
)

func setCard(w *fixture.World, week, vehicle, perKm, perStop string) {
	w.SetCard(store.Rates{
		From:     fixture.Week(week).Monday(),
		Vehicle:  vehicle,
		Currency: "EUR",
		PerKm:    decimal.RequireFromString(perKm),
		PerStop:  decimal.RequireFromString(perStop),
	})
}

// alone is a route that serves one of Acme's locations, 100 km there and back.
func alone(day int, vehicle string) fixture.Route {
	stop := fixture.Stop{Location: fmt.Sprint("A", day), Customer: "Acme", X: 50}
	return fixture.Route{ID: fmt.Sprint("R", day), Day: day, Vehicle: vehicle, Stops: []fixture.Stop{stop}}
}

func wantSentence(t *testing.T, e audit.Explanation, want string) {
	t.Helper()
	if e.Sentence != want {
		t.Errorf("got  %q\nwant %q", e.Sentence, want)
	}
}

func TestEachClassesRatesAreNamed(t *testing.T) {
	w := fixture.New(t)
	setCard(w, "2026-W01", "", "1", "2")
	setCard(w, "2026-W01", "van", "0.875", "2")
	setCard(w, after, "", "1.10", "1.5")
	setCard(w, after, "van", "0.80", "2")
	routes := fixture.Routes{alone(0, ""), alone(1, "van"), alone(2, "van"), alone(3, "truck")}
	w.Compute(before, routes)
	// The trucks have no card of their own, so this changes nothing about the rates that apply.
	routes[3].Vehicle = "lorry"
	w.Compute(after, routes)

	// Two routes cost 10.00 more and 0.50 less, and the vans' two cost 7.50 less each.
	e := explain(t, w, acme, week(before), week(after))
	wantSentence(t, e, "Up 4.00: the rate per km rose from 1.00 to 1.10 and the rate per stop fell from 2.00 to 1.50; "+
		"the rate per km for van fell from 0.875 to 0.80 (+4.00).")
	const want = `[{"rate":"per_km","from":"1","to":"1.1","from_card":1,"to_card":3},` +
		`{"rate":"per_stop","from":"2","to":"1.5","from_card":1,"to_card":3},` +
		`{"rate":"per_km","from":"0.875","to":"0.8","from_card":2,"to_card":4,"from_vehicle":"van","to_vehicle":"van"}]`
	if got := string(fixture.Must(json.Marshal(e.Parts[0].Rates))(t)); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAListOfRatesIsSetApartFromTheOtherCauses(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.SetCard(store.Rates{
		From: fixture.Week(after).Monday(), Currency: "EUR",
		PerKm: decimal.NewFromInt(2), PerRoute: decimal.NewFromInt(5), PerStop: decimal.NewFromInt(1),
	})
	w.Compute(before, fixture.Routes{alone(0, ""), alone(1, "")})
	w.Compute(after, fixture.Routes{alone(0, "")})
	wantSentence(t, explain(t, w, acme, week(before), week(after)),
		"Up 6.00: the rate per km rose from 1.00 to 2.00, the rate per route rose from 0.00 to 5.00 "+
			"and the rate per stop rose from 0.00 to 1.00 (+106.00); and A1 is no longer served (-100.00).")
}

func TestAMoveHidesNoChangeOfRates(t *testing.T) {
	w := fixture.New(t)
	setCard(w, "2026-W01", "", "1", "0")
	setCard(w, after, "", "1.10", "0")
	setCard(w, after, "truck", "2", "0")
	w.Compute(before, fixture.Routes{alone(0, "van")})
	for vehicle, want := range map[string]struct {
		cause  audit.Cause
		amount model.Amount
		says   string
	}{
		"bike":  {audit.Rates, "10.00", "the rate per km rose from 1.00 to 1.10"},
		"truck": {audit.Neighbours, "100.00", "vehicle class truck took Friday's route instead of vehicle class van, so the rate per km rose from 1.00 to 2.00"},
	} {
		// The new neighbour is at the depot's gate, and so takes none of the cost.
		stops := []fixture.Stop{alone(0, "").Stops[0], {Location: "B", Customer: "Birch"}}
		w.Compute(after, fixture.Routes{{ID: "Other", Day: 4, Vehicle: vehicle, Stops: stops}})
		parts := explain(t, w, acme, week(before), week(after)).Parts
		if len(parts) != 1 || parts[0].Cause != want.cause || parts[0].Amount != want.amount ||
			!slices.Contains(parts[0].Details, want.says) || len(parts[0].Rates) != 1 {
			t.Errorf("%s: got %+v", vehicle, parts)
		}
	}
}

// namedWeeks computes two weeks from rows of date, location, name, customer and x. The customers C1 to C3 have names.
func namedWeeks(t *testing.T, rows ...string) *fixture.World {
	t.Helper()
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	list := "route,type,y,date,location,name,customer,x\n"
	lastDate := ""
	for _, row := range rows {
		if date, _, _ := strings.Cut(row, ","); date != lastDate {
			list += "R,depot,0," + date + ",DC,Depot,,0\n"
			lastDate = date
		}
		list += "R,stop,0," + row + "\n"
	}
	w.Import(list)
	w.Exec(`UPDATE customers SET name = given FROM (VALUES ('C1', 'Acme'), ('C2', 'Birch'), ('C3', 'Birch')) v (number, given) WHERE id = number`)
	w.Run(before)
	w.Run(after)
	return w
}

func TestNeighboursAndLocationsAreCalledByName(t *testing.T) {
	w := namedWeeks(t,
		"2026-12-07,L1,High Street,C1,100", "2026-12-07,L2,Mill Lane,C2,100", "2026-12-07,L3,Quay,C2,100",
		"2026-12-08,L4,Market,C1,10", "2026-12-09,L5,Market,C1,5",
		"2026-12-14,L1,High Street,C1,100", "2026-12-14,L3,Quay,C2,100", "2026-12-16,L5,Market,C1,5")
	e := explain(t, w, acme, week(before), week(after))
	wantSentence(t, e, "Up 13.33: Birch's Mill Lane left Monday's route (+33.33) and Market (L4) is no longer served (-20.00).")
	if e.ID != "C1" || e.Name != "Acme" {
		t.Errorf("it is about %q, called %q", e.ID, e.Name)
	}
}

func TestAChangeOfOwnerIsToldOnEverySide(t *testing.T) {
	w := namedWeeks(t,
		"2026-12-07,L1,High Street,C1,100", "2026-12-07,L2,Mill Lane,C2,105",
		"2026-12-14,L1,High Street,C1,100", "2026-12-14,L2,Mill Lane,C1,105")
	want := []audit.OwnerChange{{
		Location: "L2", LocationName: "Mill Lane", FromCustomer: "C2", FromCustomerName: "Birch", ToCustomer: "C1", ToCustomerName: "Acme",
	}}
	for subject, sentence := range map[store.Subject]string{
		{Customer: "C1"}: "Up 110.00: Mill Lane changed owner from Birch to Acme (+110.00).",
		{Customer: "C2"}: "Down 110.00: Mill Lane changed owner from Birch to Acme (-110.00).",
		{Location: "L2"}: "No change. Mill Lane changed owner from Birch to Acme.",
	} {
		e := explain(t, w, subject, week(before), week(after))
		wantSentence(t, e, sentence)
		if !slices.Equal(e.OwnerChanges, want) {
			t.Errorf("%+v: got %+v", subject, e.OwnerChanges)
		}
	}
	wantSentence(t, explain(t, w, store.Subject{Location: "L1"}, week(before), week(after)), "No change.")
}

func TestLocationsThatChangeOwnerTogetherAreToldTogether(t *testing.T) {
	w := namedWeeks(t,
		"2026-12-07,L1,High Street,C2,10", "2026-12-07,L2,Mill Lane,C2,10", "2026-12-07,L3,Quay,C2,10",
		"2026-12-14,L1,High Street,C1,10", "2026-12-14,L2,Mill Lane,C1,10", "2026-12-14,L3,Quay,Cedar,10")
	wantSentence(t, explain(t, w, store.Subject{Customer: "C2"}, week(before), week(after)),
		"Down 20.00: High Street and Mill Lane changed owner from Birch to Acme, among other things (-20.00). "+
			"Quay changed owner from Birch to Cedar.")
}

func TestAChangeOfOwnerIsFoundOnAnotherRouteAndInMidWeek(t *testing.T) {
	w := namedWeeks(t,
		"2026-12-07,L2,Mill Lane,C2,10", "2026-12-10,L2,Mill Lane,C2,10",
		"2026-12-14,L2,Mill Lane,C2,10", "2026-12-18,L2,Mill Lane,C1,10")
	wantSentence(t, explain(t, w, store.Subject{Customer: "C2"}, week(before), week(after)),
		"Down 20.00: Mill Lane changed owner from Birch to Acme (-20.00).")
	wantSentence(t, explain(t, w, acme, week(before), week(after)), "Up 20.00: Mill Lane changed owner from Birch to Acme (+20.00).")
	wantSentence(t, explain(t, w, acme, week(after), week(after)), "No change.")
}

func TestAMergeIsNoChangeOfOwner(t *testing.T) {
	w := namedWeeks(t, "2026-12-07,L2,Mill Lane,C2,10", "2026-12-14,L2,Mill Lane,C3,10")
	const apart = "Up 20.00: Mill Lane changed owner from Birch (C2) to Birch (C3) (+20.00)."
	wantSentence(t, explain(t, w, store.Subject{Customer: "C3"}, week(before), week(after)), apart)

	beforeMerge := time.Now()
	fixture.Must(customers.Merger{Store: w.Store}.Merge(t.Context(), store.MergePair{From: "C2", Into: "C3"}))(t)
	for _, subject := range []store.Subject{{Customer: "C2"}, {Customer: "C3"}, {Customer: "Birch"}, {Location: "L2"}} {
		e := explain(t, w, subject, week(before), week(after))
		if e.Sentence != "No change." || e.FromAmount != "20.00" || len(e.OwnerChanges) > 0 {
			t.Errorf("%+v: got %+v", subject, e)
		}
	}
	then := audit.ExplainQuery{Subject: store.Subject{Customer: "C3"}, From: week(before), To: week(after), KnownAt: beforeMerge}
	wantSentence(t, fixture.Must(w.Uses().Auditor.Explain(t.Context(), then))(t), apart)
}

func TestComparisonsOfOutdatedRunsSaySo(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Compute(before, baseWeek(""))
	mistyped := w.Compute(after, baseWeek(""))
	check := func(to audit.Side, wantRuns []int64, wantWeeks int, wantNote string) {
		t.Helper()
		e := explain(t, w, acme, week(before), to)
		movers := fixture.Must(w.Uses().Auditor.Movers(t.Context(), audit.MoversQuery{From: week(before), To: to}))(t)
		for notes, stale := range map[*[]string]audit.Staleness{&e.Notes: e.Staleness, &movers.Notes: movers.Staleness} {
			if stale.Outdated != (wantRuns != nil) || !slices.Equal(stale.OutdatedRuns, wantRuns) || len(stale.OutdatedWeeks.Weeks()) != wantWeeks {
				t.Errorf("want runs %v and %d weeks, got %+v", wantRuns, wantWeeks, stale)
			}
			if got := strings.Join(*notes, " "); got != wantNote {
				t.Errorf("got the notes %q", got)
			}
		}
	}
	check(week(after), nil, 0, "")
	w.SetRates("2026-12-14", "2")
	check(week(after), []int64{mistyped.ID}, 1, "")
	w.Run(after)
	check(week(after), nil, 0, "")
	check(audit.Side{Run: mistyped.ID}, []int64{mistyped.ID}, 0,
		"The figures of 2026-W51 shown here are outdated, and no longer in use: the rates have changed since.")
}

func TestAMethodThatCannotTakeARouteLeavesQuantitiesTheirEffect(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	route := fixture.Route{ID: "R", Stops: []fixture.Stop{{Location: "A", Customer: "Acme", X: 50, Quantity: 25}}}
	for i := range alloc.MaxExactStops {
		route.Stops = append(route.Stops, fixture.Stop{Location: fmt.Sprint("N", i), Customer: "Birch", X: 50, Quantity: 3})
	}
	w.Settings.Method = alloc.Quantity
	w.Compute(before, fixture.Routes{route})
	route.Stops = route.Stops[:1]
	route.Stops[0].Quantity = 75
	w.Settings.Method = alloc.Exact
	w.Compute(after, fixture.Routes{route})

	// Exact can't take the earlier route, so it stays split by quantity: 25 of 100, then 75 of 150, and then it is alone.
	wantSentence(t, explain(t, w, acme, week(before), week(after)),
		"Up 75.00: Birch left Monday's route (+50.00) and the quantity at A went from 25 to 75 (+25.00).")
}

func TestStepsInPlaceOfAnotherVersionAreCalledEstimates(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	routes := baseWeek("")
	w.Compute(before, routes)
	routes[0].Stops = routes[0].Stops[:3]
	w.Compute(after, routes)
	routes[0].Stops[1].Y = 60
	w.Compute("2026-W52", routes)
	if e := explain(t, w, acme, week(before), week("2026-W52")); len(e.Notes) > 0 {
		t.Errorf("got %q", e.Notes)
	}

	w.Tamper(`UPDATE runs SET method_versions = method_versions || '{"exact": 9}'`)
	// One change needs only the stored shares, and two need a route in between.
	if e := explain(t, w, acme, week(before), week(after)); len(e.Notes) > 0 {
		t.Errorf("got %q", e.Notes)
	}
	if e := explain(t, w, acme, week(before), week("2026-W52")); len(e.Notes) != 1 || !strings.Contains(e.Notes[0], "is an estimate") {
		t.Errorf("got %q", e.Notes)
	}
}
