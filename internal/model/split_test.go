package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
)

var euro = Currency{"EUR", 2}

func dec(s string) decimal.Decimal { return decimal.RequireFromString(s) }

func stopAt(id string, x, y float64) Stop {
	return Stop{Location: Location{ID: id, Position: XY(x, y)}}
}

func roundTrip(stops ...Stop) Route {
	depot := Location{ID: "DC", Position: XY(0, 0)}
	return Route{ID: "R1", Start: depot, End: &depot, Stops: stops}
}

func straightLegs(route Route) Legs {
	places := route.Places()
	legs := make(Legs, len(places))
	for i, from := range places {
		for _, to := range places {
			km := math.Hypot(to.Position.X-from.Position.X, to.Position.Y-from.Position.Y)
			legs[i] = append(legs[i], Untimed(km))
		}
	}
	return legs
}

func newGame(t *testing.T, route Route, legs Legs, card RateCard) *Game {
	t.Helper()
	game, err := NewGame(route, legs, card, 50)
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func splitBy(t *testing.T, method alloc.Method, route Route, legs Legs, card RateCard) Split {
	t.Helper()
	game := newGame(t, route, legs, card)
	opts := alloc.DefaultOptions()
	opts.Samples = 50
	result, err := game.Allocate(t.Context(), method, opts, alloc.Resources{})
	if err != nil {
		t.Fatal(err)
	}
	split, err := game.Split(result)
	if err != nil {
		t.Fatal(err)
	}
	return split
}

func exactSplit(t *testing.T, route Route, card RateCard) Split {
	t.Helper()
	return splitBy(t, alloc.Exact, route, straightLegs(route), card)
}

func wantComponents(t *testing.T, split Split, want ...Components) {
	t.Helper()
	var got []Components
	for _, a := range split.Allocations {
		got = append(got, a.Components)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("allocations (-want +got):\n%s", diff)
	}
}

// Three stops on a line at 10, 20 and 30 share the first 10 km three ways and the
// next two ways, there and back: 20/3, 50/3 and 110/3 of 60 km.
func TestEveryComponentByHand(t *testing.T) {
	near := stopAt("A", 10, 0)
	middle := stopAt("B", 20, 0)
	far := stopAt("C", 30, 0)
	near.Fees = dec("4.50")
	far.ServiceMinutes = dec("20")
	route := roundTrip(middle, near, far) // 80 km
	route.Cost = decimal.NewNullDecimal(dec("250"))
	// At 50 km/h a km costs 1.20 + 0.60.
	card := RateCard{Currency: euro, PerKm: dec("1.20"), PerHour: dec("30"), PerRoute: dec("50"), PerStop: dec("2")}
	split := exactSplit(t, route, card)

	if want := (Components{Travel: 10800, Detour: 3600, Vehicle: 5000, Service: 2050, Adjustment: 3550}); split.Cost != want {
		t.Errorf("the route costs %+v, want %+v", split.Cost, want)
	}
	if split.DrivenKm != 80 || split.OptimalKm != 60 {
		t.Errorf("driven %v and optimal %v, want 80 and 60", split.DrivenKm, split.OptimalKm)
	}
	wantComponents(t, split,
		Components{Travel: 3000, Detour: 1000, Vehicle: 1667, Service: 200, Adjustment: 971},
		Components{Travel: 1200, Detour: 400, Vehicle: 1667, Service: 650, Adjustment: 648},
		Components{Travel: 6600, Detour: 2200, Vehicle: 1666, Service: 1200, Adjustment: 1931},
	)
}

func TestWhereARouteEnds(t *testing.T) {
	card := RateCard{Currency: euro, PerKm: dec("1")}
	route := roundTrip(stopAt("A", 100, 0), stopAt("B", 105, 0))
	wantComponents(t, exactSplit(t, route, card), Components{Travel: 10000}, Components{Travel: 11000})

	route.End = nil
	wantComponents(t, exactSplit(t, route, card), Components{Travel: 5000}, Components{Travel: 5500})

	// Either stop alone takes the whole way to the other depot.
	route.End = &Location{ID: "East", Position: XY(200, 0)}
	wantComponents(t, exactSplit(t, route, card), Components{Travel: 10000}, Components{Travel: 10000})
}

func TestComingBackToAStopIsADetour(t *testing.T) {
	route := roundTrip(stopAt("A", 0, 10), stopAt("B", 0, 20))
	route.Path = []int{0, 1, 0, 1}
	split := exactSplit(t, route, RateCard{Currency: euro, PerKm: dec("1"), PerStop: dec("2")})
	if want := (Components{Travel: 4000, Detour: 2000, Service: 400}); split.Cost != want {
		t.Errorf("got %+v, want %+v", split.Cost, want)
	}
}

func TestDurationsChangeTheGame(t *testing.T) {
	route := roundTrip(stopAt("A", 10, 0), stopAt("B", -10, 0))
	legs := straightLegs(route)
	for i := range legs {
		for j := range legs[i] {
			if i != j && (i == 2 || j == 2) {
				legs[i][j].Minutes = 60 // B is up a slow road
			} else {
				legs[i][j].Minutes = 0
			}
		}
	}
	wantComponents(t, splitBy(t, alloc.Exact, route, legs, RateCard{Currency: euro, PerKm: dec("1"), PerHour: dec("30")}),
		Components{Travel: 2000}, Components{Travel: 8000})
	wantComponents(t, splitBy(t, alloc.Exact, route, legs, RateCard{Currency: euro, PerHour: dec("30")}),
		Components{}, Components{Travel: 6000})
}

func TestARiseInRatesKeepsTheGame(t *testing.T) {
	route := randomRoute(rand.New(rand.NewPCG(3, 3)))
	before := newGame(t, route, straightLegs(route), RateCard{PerKm: dec("1.10"), PerHour: dec("28")})
	after := newGame(t, route, straightLegs(route), RateCard{PerKm: dec("1.27"), PerHour: dec("31")})
	if before.Key() != after.Key() {
		t.Error("without durations every leg's cost rises alike, so the cache should still serve")
	}
}

func TestANegativeShareIsKeptAndFlagged(t *testing.T) {
	route := roundTrip(stopAt("bridge", 1, 0), stopAt("island", 2, 0))
	legs := straightLegs(route)
	// The direct way to and from the island is 100 km, but it is 2 km by way of the bridge.
	legs[0][2] = Untimed(100)
	legs[2][3] = Untimed(100)
	split := splitBy(t, alloc.Exact, route, legs, RateCard{Currency: euro, PerKm: dec("1")})
	wantComponents(t, split, Components{Travel: -4800}, Components{Travel: 15000})
	if !slices.ContainsFunc(split.Notes, func(note string) bool { return strings.Contains(note, `"bridge"`) }) {
		t.Errorf("no note names the stop: %q", split.Notes)
	}
}

func TestARouteOfNoDistanceIsSplitEqually(t *testing.T) {
	route := roundTrip(stopAt("B", 0, 0), stopAt("A", 0, 0))
	route.Cost = decimal.NewNullDecimal(dec("0.05"))
	split := exactSplit(t, route, RateCard{Currency: euro, PerKm: dec("1")})
	wantComponents(t, split, Components{Adjustment: 2}, Components{Adjustment: 3})
	if got := split.Shares(); !slices.Equal(got, []float64{0.5, 0.5}) {
		t.Errorf("shares are %v", got)
	}
}

func randomRoute(random *rand.Rand) Route {
	route := roundTrip()
	for i := range 1 + random.IntN(7) {
		stop := stopAt(fmt.Sprint("S", i), float64(random.IntN(9)), random.Float64()*30)
		stop.Fees = decimal.New(random.Int64N(9000), -3)
		stop.ServiceMinutes = decimal.New(random.Int64N(30), 0)
		stop.Quantity = decimal.NewNullDecimal(decimal.New(1+random.Int64N(20), 0))
		route.Stops = append(route.Stops, stop)
	}
	if random.IntN(3) == 0 {
		route.End = nil
	}
	if random.IntN(2) == 0 {
		route.Cost = decimal.NewNullDecimal(decimal.New(random.Int64N(500000), -3))
	}
	return route
}

func randomCard(random *rand.Rand) RateCard {
	rate := func(most int64) decimal.Decimal { return decimal.New(random.Int64N(most*1000), -3) }
	currencies := []Currency{euro, {"JPY", 0}, {"KWD", 3}}
	return RateCard{Currency: currencies[random.IntN(3)], PerKm: rate(3), PerHour: rate(50), PerRoute: rate(90), PerStop: rate(4)}
}

func TestMoneyAddsUpByEveryMethod(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 40 {
		route := randomRoute(random)
		card := randomCard(random)
		for _, method := range alloc.Methods() {
			split := splitBy(t, method, route, straightLegs(route), card)
			var sum Components
			for _, a := range split.Allocations {
				sum = sum.Plus(a.Components)
				if a.Low > a.Total() || a.High < a.Total() || !split.Estimate && a.Low != a.High {
					t.Fatalf("%s: %d has bounds %d to %d", method, a.Total(), a.Low, a.High)
				}
			}
			if sum != split.Cost || split.Cost.Detour < 0 {
				t.Fatalf("%s: the stops add up to %+v, and the route costs %+v", method, sum, split.Cost)
			}
			if actual, _ := card.Currency.Round(route.Cost.Decimal); route.Cost.Valid && sum.Total() != actual {
				t.Fatalf("%s: the stops add up to %d, and the actual cost is %d", method, sum.Total(), actual)
			}
		}
	}
}

func TestRowOrderMovesOnlyTheDetour(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 20 {
		route := randomRoute(random)
		card := randomCard(random)
		shuffled := route
		shuffled.Stops = slices.Clone(route.Stops)
		random.Shuffle(len(route.Stops), func(i, j int) { shuffled.Stops[i], shuffled.Stops[j] = shuffled.Stops[j], shuffled.Stops[i] })
		for _, method := range alloc.Methods() {
			a := splitBy(t, method, route, straightLegs(route), card)
			b := splitBy(t, method, shuffled, straightLegs(shuffled), card)
			for i, stop := range shuffled.Stops {
				before := a.Allocations[route.StopIndex(stop.ID)]
				after := b.Allocations[i]
				if before.Share != after.Share || before.Travel != after.Travel || before.Vehicle != after.Vehicle {
					t.Fatalf("%s: %s had %+v, and after shuffling %+v", method, stop.ID, before, after)
				}
			}
		}
	}
}

// The paper's Proposition 1, in money.
func TestAStopsOwnFeeFallsOnItAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 50 {
		route := randomRoute(random)
		card := randomCard(random)
		route.Cost = decimal.NullDecimal{}
		card.Currency = euro
		before := exactSplit(t, route, card)
		payer := random.IntN(len(route.Stops))
		route.Stops[payer].Fees = route.Stops[payer].Fees.Add(dec("7.25"))
		for i, after := range exactSplit(t, route, card).Allocations {
			var want Money
			if i == payer {
				want = 725
			}
			if rise := after.Total() - before.Allocations[i].Total(); rise != want {
				t.Fatalf("a fee of 725 on stop %d raised stop %d by %d", payer, i, rise)
			}
		}
	}
}

func TestIntervalsCarryThroughToMoney(t *testing.T) {
	route := roundTrip(stopAt("A", 100, 0), stopAt("B", 100, 0))
	route.Cost = decimal.NewNullDecimal(dec("300"))
	game := newGame(t, route, straightLegs(route), RateCard{Currency: euro, PerKm: dec("1")})
	split, err := game.Split(alloc.Result{
		Estimate: true,
		Order:    []int{0, 1},
		Shares:   []float64{0.5, 0.5},
		Low:      []float64{0.375, 0.25},
		High:     []float64{0.75, 0.625},
	})
	if a := split.Allocations[0]; err != nil || a.Low != 11250 || a.Total() != 15000 || a.High != 22500 {
		t.Errorf("got %+v, %v; want the same fractions of the actual cost", a, err)
	}
}
