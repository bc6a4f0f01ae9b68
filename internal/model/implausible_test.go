package model_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// triangle is a round trip from DC to A and then B, with every leg 10 km, at 1.00 a km.
type triangle struct {
	route model.Route
	legs  model.Legs
}

// The indexes of a triangle's places.
const (
	atStart = iota
	atA
	atB
)

func newTriangle() *triangle {
	depot := model.Location{ID: "DC"}
	tr := &triangle{route: model.Route{
		ID: "R", Start: depot, End: &depot,
		Stops: []model.Stop{{Location: model.Location{ID: "A"}}, {Location: model.Location{ID: "B"}}},
	}}
	tr.setAll(model.Untimed(10))
	return tr
}

func (tr *triangle) setAll(leg model.Leg) {
	tr.legs = model.Legs{{{}, leg, leg, {}}, {leg, {}, leg, leg}, {leg, leg, {}, leg}, {{}, leg, leg, {}}}
}

func (tr *triangle) warnings(t *testing.T) []string {
	t.Helper()
	card := model.RateCard{Currency: model.Currency{Code: "EUR", Decimals: 2}, PerKm: decimal.NewFromInt(1)}
	game, err := model.NewGame(tr.route, tr.legs, card, 50)
	if err != nil {
		t.Fatal(err)
	}
	result, err := game.Allocate(t.Context(), alloc.Auto, alloc.DefaultOptions(), alloc.Resources{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	split, err := game.Split(result)
	if err != nil {
		t.Fatal(err)
	}
	return game.Warnings(split)
}

func TestEachWarningBeginsAtItsBound(t *testing.T) {
	timed := func(km, minutes float64) model.Leg { return model.Leg{Km: km, Minutes: minutes} }
	for _, c := range []struct {
		want           string
		within, beyond float64
		set            func(tr *triangle, x float64)
	}{
		{"no length at all", 0.034, 0, func(tr *triangle, km float64) { tr.setAll(model.Untimed(km)) }},
		{"only 99 m long", 0.034, 0.033, func(tr *triangle, km float64) { tr.setAll(model.Untimed(km)) }},
		{"route is 3,003 km long", 1000, 1001, func(tr *triangle, km float64) { tr.setAll(model.Untimed(km)) }},
		{`leg from "DC" to "A" is 2,001 km`, 2000, 2001, func(tr *triangle, km float64) {
			tr.route.End = nil
			tr.legs = model.Legs{{{}, model.Untimed(km), model.Untimed(km)}, {{}, {}, model.Untimed(1)}, {{}, model.Untimed(1), {}}}
		}},
		{"driving takes 24 hours", 480, 481, func(tr *triangle, minutes float64) { tr.setAll(timed(500, minutes)) }},
		{"average of 151 km/h", 150, 151, func(tr *triangle, km float64) { tr.setAll(timed(km, 60)) }},
		{"average of 2.9 km/h", 3, 2.9, func(tr *triangle, km float64) { tr.setAll(timed(km, 60)) }},
		{"6 km takes no time", 1, 2, func(tr *triangle, km float64) { tr.setAll(timed(km, 0)) }},
		{"stops take 25 hours", 1440, 1500, func(tr *triangle, minutes float64) {
			tr.route.Stops[0].ServiceMinutes = decimal.NewFromFloat(minutes)
		}},
		{`distance of 141 km from "B" to "A"`, 140, 141, func(tr *triangle, km float64) { tr.legs[atB][atA] = model.Untimed(km) }},
		{"is 5.1 times as long", 130, 133, func(tr *triangle, km float64) { tr.legs[atA][atB] = model.Untimed(km) }},
		// B alone costs 10 + km and A alone 20, so B's share is 1/2 + (km - 10)/60.
		{"of the route's travel cost", 54, 56, func(tr *triangle, km float64) { tr.legs[atStart][atB] = model.Untimed(km) }},
		{"actual cost is 301.00 EUR, but its rate card gives 30.00", 300, 301, func(tr *triangle, cost float64) {
			tr.route.Cost = decimal.NewNullDecimal(decimal.NewFromFloat(cost))
		}},
		{"actual cost is 2.99 EUR", 3, 2.99, func(tr *triangle, cost float64) {
			tr.route.Cost = decimal.NewNullDecimal(decimal.NewFromFloat(cost))
		}},
	} {
		t.Run(c.want, func(t *testing.T) {
			tr := newTriangle()
			c.set(tr, c.within)
			if got := tr.warnings(t); got != nil {
				t.Errorf("within the bound: %q", got)
			}
			tr = newTriangle()
			c.set(tr, c.beyond)
			if got := tr.warnings(t); len(got) != 1 || !strings.Contains(got[0], c.want) {
				t.Errorf("beyond the bound: %q", got)
			}
		})
	}
}

func TestAnInstancesUnitsAreNotHeldToKm(t *testing.T) {
	for name, mark := range map[string]func(*model.Route){
		"by its source": func(r *model.Route) { r.Distances.Kind = model.TSPLIBEuc2D },
		"by its reader": func(r *model.Route) { r.Unitless = true },
	} {
		tr := newTriangle()
		tr.setAll(model.Leg{Km: 50_000, Minutes: 50_000})
		mark(&tr.route)
		if got := tr.warnings(t); got != nil {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestDescribingWarningsGroupsAndCapsThem(t *testing.T) {
	var routes model.WarnedRoutes
	routes.Add(model.Date{}, "sound", nil)
	for i := range 300 {
		for range 2 { // as a route is once for each of its stops
			routes.Add(model.Date{}, fmt.Sprint("R", i), []string{"Shared.", fmt.Sprintf("Own %d.", i)})
		}
	}
	want := []string{
		`Route "R0" and 299 other routes: Shared.`, `Route "R0": Own 0.`, `Route "R1": Own 1.`, `Route "R2": Own 2.`, `Route "R3": Own 3.`,
		"And 296 more warnings, on 300 routes in all.",
	}
	if got := routes.Describe(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
