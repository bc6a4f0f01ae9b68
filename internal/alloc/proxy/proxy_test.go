package proxy

import (
	"slices"
	"testing"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/alloc/shapley"
	"fairmile/internal/solve/tsp"
)

var at = gametest.At

func TestProxiesWorkedByHand(t *testing.T) {
	rectangle := gametest.Between(at(0, 0), at(3, 0), at(3, 4), at(0, 4))
	road := gametest.Between(at(0, 0), at(100, 0), at(105, 0))
	open := gametest.OpenEnded(gametest.Between(at(0, 0), at(1, 0), at(3, 0)))
	for _, c := range []struct {
		name   string
		legs   [][]float64
		method game.Allocator
		want   []float64
	}{
		{"Depot on a rectangle", rectangle, Depot, []float64{3. / 12, 5. / 12, 4. / 12}},
		{"Equal on a rectangle", rectangle, Equal, []float64{1. / 3, 1. / 3, 1. / 3}},
		{"Quantity on a rectangle", rectangle, Quantity, []float64{1. / 6, 2. / 6, 3. / 6}},
		{"QuantityDistance on a rectangle", rectangle, QuantityDistance, []float64{3. / 25, 10. / 25, 12. / 25}},
		{"Shortcut on a rectangle", rectangle, Shortcut, []float64{1. / 3, 1. / 3, 1. / 3}},
		{"Shortcut on a road", road, Shortcut, []float64{0, 1}},
		{"Reroute on a road", road, Reroute, []float64{0, 1}},
		// One moat of 100 around both, and one of 5 around the second.
		{"Moat on a road", road, Moat, []float64{50. / 105, 55. / 105}},
		{"Blend on a road", road, Blend, []float64{0.6*50/105 + 0.4*100/205, 0.6*55/105 + 0.4*105/205}},
		{"Depot on an open route", open, Depot, []float64{0.25, 0.75}},
	} {
		r := gametest.Split(t, gametest.New(t, c.legs), c.method, game.DefaultOptions())
		if !gametest.Agree(r.Shares, c.want) || r.Estimate || r.Notes != nil {
			t.Errorf("%s: got %+v, want shares %v", c.name, r, c.want)
		}
	}
}

func TestTermsWithoutProportionsAreSplitEqually(t *testing.T) {
	pairs := gametest.Between(at(0, 0), at(3, 4), at(3, 4), at(9, 1), at(9, 1))
	bypass := [][]float64{{0, 1, 100}, {100, 0, 1}, {1, 100, 0}}
	for name, method := range map[string]game.Allocator{"Shortcut": Shortcut, "Reroute": Reroute} {
		for note, legs := range map[string][][]float64{"add up to zero": pairs, "add up to less than zero": bypass} {
			r := gametest.Split(t, gametest.New(t, legs), method, game.DefaultOptions())
			if !gametest.Agree(r.Shares, game.EqualShares(len(legs)-1)) || !gametest.HasNote(r.Notes, note) {
				t.Errorf("%s: %+v lacks %q", name, r, note)
			}
		}
	}
}

func TestStopsWithoutAQuantityAreNoted(t *testing.T) {
	stops := gametest.Stops(3)
	stops[1].Quantity = 0
	g := gametest.NewWithStops(t, stops, gametest.Scattered(3, 1))
	for name, method := range map[string]game.Allocator{"Quantity": Quantity, "QuantityDistance": QuantityDistance} {
		r := gametest.Split(t, g, method, game.DefaultOptions())
		if r.Shares[1] != 0 || !gametest.HasNote(r.Notes, "no share: 1 of the 3") {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestRerouteMatchesTheSubsetTable(t *testing.T) {
	for _, legs := range [][][]float64{
		gametest.Scattered(14, 1),
		gametest.OneWay(gametest.Scattered(13, 2)),
		gametest.OpenEnded(gametest.Scattered(12, 3)),
	} {
		g := gametest.New(t, legs)
		costs := gametest.AllCosts(t, g)
		all := len(costs) - 1
		margins := make([]float64, g.Len())
		for stop := range margins {
			margins[stop] = float64(costs[all] - costs[all&^(1<<stop)])
		}
		got := gametest.Shares(t, g, Reroute)
		want := game.Proportional(margins, "").Shares
		if !gametest.Agree(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// Each stop pays three times its part of the moats. That covers the whole trip,
// and charges no group more than 3/2 of its own.
func TestMoatsLieInTheHalfCore(t *testing.T) {
	for seed := range 60 {
		g := gametest.New(t, gametest.Scattered(1+seed%12, seed))
		widths, err := moatWidths(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		rounding := float64(3 * g.Len())
		for group, cost := range gametest.AllCosts(t, g) {
			set := game.Coalition{uint64(group)}
			pays := 0.0
			for stop := range set.Members() {
				pays += 3 * widths[stop]
			}
			overcharged := pays > 1.5*float64(cost)+rounding
			tripNotCovered := set == g.GrandCoalition() && pays < float64(cost)
			if overcharged || tripNotCovered {
				t.Fatalf("seed %d: group %b pays %v, and costs %d", seed, group, pays, cost)
			}
		}
	}
}

func TestFixedOrderMatchesTheDefinition(t *testing.T) {
	for _, f := range gametest.AllFamilies {
		for seed := range 21 {
			g := f.Game(t, 1+seed%7, seed)
			best := gametest.BestTour(t, g)
			want := gametest.SharesByDefinition(g, func(nodes []int) tsp.Cost {
				slices.SortFunc(nodes, func(a, b int) int { return slices.Index(best.Tour, a) - slices.Index(best.Tour, b) })
				return g.Matrix().Length(nodes)
			})
			got := gametest.Shares(t, g, FixedOrder)
			if best.Bound > 0 && !gametest.Agree(got, want) {
				t.Errorf("%s, seed %d: got %v, want %v", f.Name, seed, got, want)
			}
		}
	}
}

func TestChristofidesIntervalsHoldTheTrueValue(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of games")
	}
	truth := func(g *game.Game) []float64 {
		builder := tsp.NewChristofides(g.Matrix())
		costs := make([]tsp.Cost, 1<<g.Len())
		for group := range costs {
			nodes := game.Coalition{uint64(group)}.AppendNodes(nil)
			costs[group] = g.Matrix().Length(builder.Tour(nodes))
		}
		return game.Proportional(shapley.Values(costs), "").Shares
	}
	// Too wide an interval is as wrong as too narrow a one.
	trial := gametest.Trial{Games: 150, Stops: 7, Samples: 300}
	if got := trial.CoveredPercent(t, Christofides, truth); got < 92 || got > 98 {
		t.Errorf("the intervals cover %.1f%%", got)
	}
}
