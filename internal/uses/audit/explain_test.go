package audit_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
)

const before, after = "2026-W50", "2026-W51"

var acme = store.Subject{Customer: "Acme"}

func week(s string) audit.Side {
	return audit.Side{Period: model.Period{First: fixture.Week(s), Last: fixture.Week(s)}}
}

// explain asks for an explanation, and checks that its parts add up.
func explain(t *testing.T, w *fixture.World, subject store.Subject, from, to audit.Side) audit.Explanation {
	t.Helper()
	e := fixture.Must(w.Uses().Auditor.Explain(t.Context(), audit.ExplainQuery{Subject: subject, From: from, To: to}))(t)
	var sum int64
	for _, part := range e.Parts {
		sum += fixture.Cents(part.Amount)
	}
	if sum != fixture.Cents(e.ToAmount)-fixture.Cents(e.FromAmount) || sum != fixture.Cents(e.Change) {
		t.Fatalf("the parts add up to %d cents: %+v", sum, e)
	}
	return e
}

func causes(e audit.Explanation) (all []audit.Cause) {
	for _, part := range e.Parts {
		all = append(all, part.Cause)
	}
	slices.Sort(all)
	return all
}

func TestThePapersNeighbourLeavesAsRatesRise(t *testing.T) {
	w := fixture.New(t)
	near := fixture.Stop{Location: "S1", Customer: "Acme", X: 100}
	far := fixture.Stop{Location: "S2", Customer: "Birch", X: 105}
	w.SetRates("2026-01-01", "1")
	w.SetRates("2026-12-14", "1.10")
	w.Compute(before, fixture.Routes{{ID: "R1", Day: 1, Stops: []fixture.Stop{near, far}}})
	w.Compute(after, fixture.Routes{{ID: "R1", Day: 1, Stops: []fixture.Stop{near}}})

	// 100 at the old rate is 110 at the new, and the trip alone 220.
	for _, c := range []struct{ customer, from, want string }{
		{"Acme", before, "Up 120.00: Birch left Tuesday's route (+110.00) and the rate per km rose from 1.00 to 1.10 (+10.00)."},
		{"Birch", before, "Down 110.00: S2 is no longer served (-110.00)."},
		{"Acme", after, "No change."},
	} {
		e := explain(t, w, store.Subject{Customer: c.customer}, week(c.from), week(after))
		if e.Sentence != c.want {
			t.Errorf("got %q, want %q", e.Sentence, c.want)
		}
	}
}

// baseWeek has each route's stops around a convex ring in driving order, so that one can leave without moving the detour.
func baseWeek(actualCost string) fixture.Routes {
	stop := func(location, customer string, x, y float64) fixture.Stop {
		return fixture.Stop{Location: location, Customer: customer, X: x, Y: y, Quantity: 5, Minutes: 10, Fees: 1}
	}
	return fixture.Routes{
		{ID: "North", Day: 1, Cost: actualCost, Stops: []fixture.Stop{
			stop("A1", "Acme", 20, 20),
			stop("B", "Birch", 15, 45),
			stop("A2", "Acme", -5, 50),
			stop("C", "Cedar", -20, 25),
		}},
		{ID: "South", Day: 3, Stops: []fixture.Stop{stop("D", "Dogwood", 30, -10), stop("E", "Elm", 10, -30)}},
	}
}

func TestWhenOneThingChangesItTakesAllOfTheChange(t *testing.T) {
	rates := func(vehicle string) store.Rates {
		r := fixture.FullRates(fixture.Week(after).Monday())
		r.Vehicle = vehicle
		r.PerHour = decimal.NewFromInt(45)
		r.PerRoute = decimal.NewFromInt(80)
		return r
	}
	for name, c := range map[string]struct {
		change func(*fixture.World, fixture.Routes)
		cause  audit.Cause
		says   string
	}{
		"a location closes": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops = r[0].Stops[1:] },
			cause:  audit.Visits,
			says:   "A1 is no longer served",
		},
		"a location opens": {
			change: func(_ *fixture.World, r fixture.Routes) {
				r[0].Stops = append(r[0].Stops, fixture.Stop{Location: "A3", Customer: "Acme", X: -15, Y: 8})
			},
			cause: audit.Visits,
			says:  "A3 is new",
		},
		"a second visit": {
			change: func(_ *fixture.World, r fixture.Routes) { r[1].Stops = slices.Insert(r[1].Stops, 0, r[0].Stops[0]) },
			cause:  audit.Visits,
			says:   "A1 gained a Thursday visit",
		},
		"a location changes hands": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops[1].Customer = "Acme" },
			cause:  audit.Visits,
			says:   "B changed owner from Birch to Acme",
		},
		"rates": {
			change: func(w *fixture.World, _ fixture.Routes) { w.SetCard(rates("")) },
			cause:  audit.Rates,
			says:   "the rate per hour rose from 31.00 to 45.00 and the rate per route rose from 50.00 to 80.00",
		},
		"the vehicle": {
			change: func(w *fixture.World, r fixture.Routes) {
				w.SetCard(rates("big"))
				r[0].Vehicle = "big"
			},
			cause: audit.Rates,
			says:  "vehicle class big took Tuesday's route instead of a vehicle of no class, so the rate per hour rose from 31.00 to 45.00",
		},
		"its fees": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops[0].Fees = 9 },
			cause:  audit.Service,
			says:   "the fees at A1 went from 1.00 to 9.00",
		},
		"its time": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops[2].Minutes = 40 },
			cause:  audit.Service,
			says:   "the time at A2 went from 10 to 40 minutes",
		},
		"a neighbour leaves": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops = r[0].Stops[:3] },
			cause:  audit.Neighbours,
			says:   "Cedar left Tuesday's route",
		},
		"a neighbour joins": {
			change: func(_ *fixture.World, r fixture.Routes) {
				r[0].Stops = append(r[0].Stops, fixture.Stop{Location: "F", Customer: "Fir", X: -15, Y: 8})
			},
			cause: audit.Neighbours,
			says:  "Fir joined Tuesday's route",
		},
		"a move to another route": {
			change: func(_ *fixture.World, r fixture.Routes) {
				r[1].Stops = slices.Insert(r[1].Stops, 0, r[0].Stops[0])
				r[0].Stops = r[0].Stops[1:]
			},
			cause: audit.Neighbours,
			says:  "A1 moved from Tuesday's route North to Thursday's route South",
		},
		"a neighbour moves house": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Stops[1].Y = 60 },
			cause:  audit.Distances,
			says:   "B moved",
		},
		"the average speed": {
			change: func(w *fixture.World, _ fixture.Routes) { w.Settings.SpeedKmh = 30 },
			cause:  audit.Distances,
			says:   "the average speed went from 50 to 30 km/h",
		},
		"the driving order": {
			change: func(_ *fixture.World, r fixture.Routes) {
				r[0].Stops[0], r[0].Stops[2] = r[0].Stops[2], r[0].Stops[0]
			},
			cause: audit.Detour,
			says:  "the detour on Tuesday's route went from 0.0 to",
		},
		"the actual cost": {
			change: func(_ *fixture.World, r fixture.Routes) { r[0].Cost = "333" },
			cause:  audit.Adjustment,
			says:   "to 333.00",
		},
		"the method": {
			change: func(w *fixture.World, _ fixture.Routes) { w.Settings.Method = alloc.Shortcut },
			cause:  audit.Method,
			says:   "from auto to shortcut",
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := fixture.New(t)
			w.SetCard(fixture.FullRates(fixture.Week("2026-W01").Monday()))
			settings := w.Settings
			// With an actual cost, every change also moves the adjustment, and must still take it all.
			from := []store.Run{w.Compute("2026-W48", baseWeek("")), w.Compute("2026-W49", baseWeek("400"))}
			for i, actualCost := range []string{"", "400"} {
				routes := baseWeek(actualCost)
				w.Settings = settings
				c.change(w, routes)
				to := w.Compute(after, routes)
				e := explain(t, w, acme, audit.Side{Run: from[i].ID}, audit.Side{Run: to.ID})
				if !slices.Equal(causes(e), []audit.Cause{c.cause}) || !strings.Contains(strings.Join(e.Parts[0].Details, "\n"), c.says) {
					t.Errorf("actual cost %q: want only %s, saying %q; got %+v", actualCost, c.cause, c.says, e)
				}
			}
		})
	}
}

func TestAMatrixThatLacksALeaverStillExplains(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	for week, files := range map[string]struct{ stops, matrix string }{
		before: {"DC,\nS1,Acme\nS2,Birch\n", ",DC,S1,S2\nDC,0,100,105\nS1,100,0,5\nS2,105,5,0\n"},
		after:  {"DC,\nS1,Acme\n", ",DC,S1\nDC,0,102\nS1,102,0\n"},
	} {
		in := fixture.Stops("location,customer\n" + files.stops)
		in.Distances = fixture.File("km.csv", files.matrix)
		opts := importing.RouteOptions{}
		opts.Read.Week = fixture.Week(week)
		fixture.Must(w.Importer.Routes(t.Context(), in, opts))(t)
		w.Run(week)
	}
	// With Birch's legs as they were, the longer road costs 204 alone and 212 together: Acme pays 103.
	e := explain(t, w, acme, week(before), week(after))
	if len(e.Parts) != 2 || e.Parts[0].Amount != "101.00" || e.Parts[1].Cause != audit.Distances || e.Parts[1].Amount != "3.00" {
		t.Errorf("got %+v", e)
	}
}

func TestAnotherSeedIsWithinSamplingError(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "100")
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "R", 22, 1))
	first := w.Run(after)
	w.Settings.Seed++
	second := w.Run(after)
	w.SetRates("2026-01-01", "100.10")
	third := w.Run(after)

	customer := store.Subject{Customer: "C1"}
	reseeded := explain(t, w, customer, audit.Side{Run: first.ID}, audit.Side{Run: second.ID})
	if !reseeded.WithinSamplingError || !reseeded.Parts[0].WithinSamplingError {
		t.Errorf("got %+v", reseeded)
	}
	if !strings.Contains(reseeded.Sentence, "within the sampling error") {
		t.Errorf("got %+v", reseeded)
	}
	// The same shares at a higher rate cost more for certain, however little.
	raised := explain(t, w, customer, audit.Side{Run: second.ID}, audit.Side{Run: third.ID})
	if raised.SamplingError != "" {
		t.Errorf("got %+v", raised)
	}
}

// disturb returns a week with up to one random change for each route. The ids of new stops begin with fresh.
func disturb(random *rand.Rand, routes fixture.Routes, fresh string) fixture.Routes {
	routes = routes.Clone()
	for i := range routes {
		r := &routes[i]
		other := &routes[random.IntN(len(routes))]
		if len(r.Stops) == 0 {
			continue
		}
		k := random.IntN(len(r.Stops))
		stop := &r.Stops[k]
		switch random.IntN(9) {
		case 0:
			r.Stops = append(r.Stops, fixture.RandomStop(random, fmt.Sprint(fresh, i)))
		case 1:
			r.Stops = slices.Delete(r.Stops, k, k+1)
		case 2:
			moved := *stop
			r.Stops = slices.Delete(r.Stops, k, k+1)
			other.Stops = append(other.Stops, moved)
		case 3:
			stop.X += 3
			stop.Fees += 2
			stop.Quantity += 4
		case 4:
			random.Shuffle(len(r.Stops), func(a, b int) { r.Stops[a], r.Stops[b] = r.Stops[b], r.Stops[a] })
		case 5:
			r.Cost = []string{"", "250", "310"}[random.IntN(3)]
		case 6:
			r.Day = random.IntN(5)
		case 7:
			stop.Customer = "C0"
		}
	}
	return routes
}

func TestThePartsAlwaysAddUpToTheStoredChange(t *testing.T) {
	w := fixture.New(t)
	random := rand.New(rand.NewPCG(6, 1))
	routes := fixture.RandomRoutes(random, 6)
	seen := map[audit.Cause]bool{}
	const weeks = 12
	for i := range weeks {
		name := fmt.Sprint("2026-W", 10+i)
		rates := fixture.FullRates(fixture.Week(name).Monday())
		rates.PerKm = decimal.New(int64(9+i/2), -1)
		w.SetCard(rates)
		w.Settings.Method = []alloc.Method{alloc.Auto, alloc.Auto, alloc.Quantity, alloc.Quantity, alloc.Moat}[i%5]
		routes = disturb(random, disturb(random, routes, name+"a"), name+"b")
		w.Compute(name, routes)
	}

	subjects := []store.Subject{{Customer: "C0"}, {Customer: "C1"}, {Customer: "C2"}, {Location: "L0-1"}, {Location: "L3-0"}}
	for _, subject := range subjects {
		history := fixture.Must(w.Store.History(t.Context(), store.HistoryQuery{Subject: subject}, store.Paging{}))(t).Items
		for range 2 * len(history) {
			from, to := history[random.IntN(len(history))], history[random.IntN(len(history))]
			e := explain(t, w, subject, week(from.Week.String()), week(to.Week.String()))
			if e.FromAmount != from.Amount || e.ToAmount != to.Amount {
				t.Fatalf("history has %s and %s, but got %+v", from.Amount, to.Amount, e)
			}
			// The last step lands on the stored figures, so it must not be where stray cents end up.
			unadjusted := fixture.Cents(from.Adjustment) == 0 && fixture.Cents(to.Adjustment) == 0
			if unadjusted && slices.Contains(causes(e), audit.Adjustment) {
				t.Fatalf("neither week has an adjustment, but got %+v", e)
			}
			for _, cause := range causes(e) {
				seen[cause] = true
			}
		}
	}
	if len(seen) != 8 {
		t.Errorf("the weeks showed only these causes: %v", seen)
	}
}

func TestExplainRefusesWhatItCannotKnow(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.SetCard(store.Rates{From: fixture.Week("2026-W52").Monday(), Currency: "GBP"})
	w.Compute(before, baseWeek(""))
	w.Compute("2026-W52", baseWeek(""))
	w.Import(fixture.Header + fixture.RandomRoute("2026-12-14", "Long", 26, 1))
	w.Settings.Method = alloc.Exact
	w.Run(after)
	for says, q := range map[string]audit.ExplainQuery{
		"in GBP":          {Subject: acme, From: week(before), To: week("2026-W52")},
		"unallocated":     {Subject: store.Subject{Customer: "C0"}, From: week(before), To: week(after)},
		"no customer":     {Subject: store.Subject{Customer: "Nobody"}, From: week(before), To: week(before)},
		"no finished run": {Subject: acme, From: week("2026-W01"), To: week(before)},
		"compare to":      {Subject: acme, From: week(before)},
	} {
		_, err := w.Uses().Auditor.Explain(t.Context(), q)
		if !model.IsUsersToMend(err) || !strings.Contains(err.Error(), says) {
			t.Errorf("want %q, got %v", says, err)
		}
	}
}
