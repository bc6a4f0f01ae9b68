package demo

import (
	"testing"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// split prices a route with the default settings.
func split(t *testing.T, d Distributor, route model.Route) model.Split {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	settings := model.DefaultSettings()
	legs, _, err := roads.Resolver{Circuity: settings.Circuity}.Legs(t.Context(), route)
	must(err)
	card, err := model.RateCards(d.Rates).For(route.Date, route.Vehicle)
	must(err)
	game, err := model.NewGame(route, legs, card, settings.SpeedKmh)
	must(err)
	result, err := game.Allocate(t.Context(), settings.Method, settings.Options(settings.Method), alloc.Resources{})
	must(err)
	s, err := game.Split(result)
	must(err)
	return s
}

func TestMostShopsPayTheirWayAndThoseThatDoNotAreRemote(t *testing.T) {
	const remoteKm = 20
	d, last := generate(t)
	profit := map[string]model.Money{}
	places := map[string]model.Position{}
	var travel, detour model.Money
	for _, route := range d.Routes {
		if route.Date.Week() != last || len(route.Stops) > 18 {
			continue
		}
		for i, a := range split(t, d, route).Allocations {
			stop := route.Stops[i]
			earnings, err := stop.Earnings(a.Total(), d.Rates[0].Currency, 0)
			if err != nil || earnings.Kind() != model.AfterGoods {
				t.Fatalf("%s has a margin %s: %v", stop.ID, earnings.Kind(), err)
			}
			profit[stop.ID] += earnings.Margin()
			places[stop.ID] = stop.Position
			travel += a.Travel
			detour += a.Detour
		}
	}
	var losing, remote int
	for id, pence := range profit {
		if pence < 0 {
			losing++
			if roads.StraightKm(depot.Position, places[id]) > remoteKm {
				remote++
			}
		}
	}
	percent := 100 * losing / len(profit)
	if percent < 3 || percent > 15 || 4*remote < 3*losing {
		t.Errorf("%d of %d shops make a loss, and %d of those are remote", losing, len(profit), remote)
	}
	if detour <= 0 || 10*detour > travel {
		t.Errorf("detours cost %d beside %d of travel", detour, travel)
	}
}
