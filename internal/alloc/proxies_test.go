package alloc

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"fairmile/internal/solve/tsp"
)

// groupCosts is the subset table, which shares nothing with the tour solver.
func groupCosts(tb testing.TB, g *Game) []tsp.Cost {
	tb.Helper()
	costs, release, err := g.allCosts(tb.Context(), Resources{})
	if err != nil {
		tb.Fatal(err)
	}
	defer release()
	return append([]tsp.Cost(nil), costs...)
}

func TestProxiesWorkedByHand(t *testing.T) {
	rectangle := legsBetween(place{0, 0}, place{3, 0}, place{3, 4}, place{0, 4})
	road := legsBetween(place{0, 0}, place{100, 0}, place{105, 0})
	for _, c := range []struct {
		legs   [][]float64
		method Method
		want   []float64
	}{
		{rectangle, Depot, []float64{3. / 12, 5. / 12, 4. / 12}},
		{rectangle, Equal, []float64{1. / 3, 1. / 3, 1. / 3}},
		{rectangle, Quantity, []float64{1. / 6, 2. / 6, 3. / 6}},
		{rectangle, QuantityDistance, []float64{3. / 25, 10. / 25, 12. / 25}},
		{rectangle, Shortcut, []float64{1. / 3, 1. / 3, 1. / 3}},
		{road, Shortcut, []float64{0, 1}},
		{road, Reroute, []float64{0, 1}},
		// One moat of 100 around both, and one of 5 around the second.
		{road, Moat, []float64{50. / 105, 55. / 105}},
		{road, Blend, []float64{0.6*50/105 + 0.4*100/205, 0.6*55/105 + 0.4*105/205}},
		{openEnded(legsBetween(place{0, 0}, place{1, 0}, place{3, 0})), Depot, []float64{0.25, 0.75}},
	} {
		if r := split(t, gameOn(t, c.legs), c.method, DefaultOptions()); !sharesAgree(r.Shares, c.want) || r.Estimate || r.Notes != nil {
			t.Errorf("%s: got %+v, want shares %v", c.method, r, c.want)
		}
	}
}

func TestTermsWithoutProportionsAreSplitEqually(t *testing.T) {
	pairs := legsBetween(place{0, 0}, place{3, 4}, place{3, 4}, place{9, 1}, place{9, 1})
	bypass := [][]float64{{0, 1, 100}, {100, 0, 1}, {1, 100, 0}}
	for _, m := range []Method{Shortcut, Reroute} {
		for note, legs := range map[string][][]float64{"add up to zero": pairs, "add up to less than zero": bypass} {
			if r := split(t, gameOn(t, legs), m, DefaultOptions()); !sharesAgree(r.Shares, evenShares(len(legs)-1)) || !hasNote(r, note) {
				t.Errorf("%s: %+v lacks %q", m, r, note)
			}
		}
	}
}

func TestStopsWithoutAQuantityAreNoted(t *testing.T) {
	g := gameOn(t, scatteredLegs(3, 1))
	g.stops[1].Quantity = 0
	for _, m := range []Method{Quantity, QuantityDistance} {
		if r := split(t, g, m, DefaultOptions()); r.Shares[1] != 0 || !hasNote(r, "no share: 1 of the 3") {
			t.Errorf("%s: %+v", m, r)
		}
	}
}

func TestOnlyMoatsAndChristofidesSymmetrise(t *testing.T) {
	directed := oneWay(scatteredLegs(7, 1))
	dearer := oneWay(scatteredLegs(7, 1))
	for i := range dearer {
		for j := range i {
			dearer[i][j] = dearer[j][i]
		}
	}
	for _, m := range Methods() {
		r := split(t, gameOn(t, directed), m, withSamples(30))
		if hasNote(r, "need symmetry") != (m == Moat || m == Blend || m == Christofides) {
			t.Errorf("%s: notes %q", m, r.Notes)
		}
		if m == Moat || m == Christofides {
			if want := split(t, gameOn(t, dearer), m, withSamples(30)); !sharesAgree(r.Shares, want.Shares) {
				t.Errorf("%s: %v, but %v with the greater of each leg's directions", m, r.Shares, want.Shares)
			}
		}
	}
}

func TestRerouteMatchesTheSubsetTable(t *testing.T) {
	for _, legs := range [][][]float64{scatteredLegs(14, 1), oneWay(scatteredLegs(13, 2)), openEnded(scatteredLegs(12, 3))} {
		g := gameOn(t, legs)
		costs := groupCosts(t, g)
		all := len(costs) - 1
		margins := make([]float64, g.Len())
		for stop := range margins {
			margins[stop] = float64(costs[all] - costs[all&^(1<<stop)])
		}
		if got, want := split(t, g, Reroute, DefaultOptions()), proportional(margins, ""); !sharesAgree(got.Shares, want.Shares) {
			t.Errorf("got %v, want %v", got.Shares, want.Shares)
		}
	}
}

// Each stop pays three times its part of the moats. That covers the whole trip,
// and charges no group more than 3/2 of its own.
func TestMoatsLieInTheHalfCore(t *testing.T) {
	for seed := range 60 {
		g := gameOn(t, scatteredLegs(1+seed%12, seed))
		split(t, g, Moat, DefaultOptions())
		costs := groupCosts(t, g)
		for group, cost := range costs {
			pays := 0.0
			for _, stop := range members(group) {
				pays += 3 * g.moatWidths[stop]
			}
			rounding := float64(3 * g.Len())
			if pays > 1.5*float64(cost)+rounding || bits.OnesCount(uint(group)) == g.Len() && pays < float64(cost) {
				t.Fatalf("seed %d: group %b pays %v, and costs %d", seed, group, pays, cost)
			}
		}
	}
}

func TestCompare(t *testing.T) {
	third := 1. / 3
	for name, c := range map[string]struct {
		shapley, proxy []float64
		want           Distance
	}{
		"the same":     {[]float64{.2, .3, .5}, []float64{.2, .3, .5}, Distance{0, 0, 1, true}},
		"reversed":     {[]float64{.2, .3, .5}, []float64{.5, .3, .2}, Distance{math.Sqrt(.18), .7, -1, false}},
		"one swap":     {[]float64{.2, .3, .5}, []float64{.3, .2, .5}, Distance{math.Sqrt(.02), (.5 + third) / 3, third, true}},
		"one tie":      {[]float64{.2, .3, .5}, []float64{.25, .25, .5}, Distance{math.Sqrt(.005), (.25 + third/2) / 3, 2 / math.Sqrt(6), true}},
		"all tied":     {[]float64{.25, .75}, []float64{.5, .5}, Distance{math.Sqrt(.125), (1 + third) / 2, 0, false}},
		"both tied":    {[]float64{.5, .5}, []float64{.5 + 1e-12, .5 - 1e-12}, Distance{0, 0, 1, true}},
		"a zero share": {[]float64{0, 1}, []float64{.1, .9}, Distance{math.Sqrt(.02), .1, 1, true}},
		"one stop":     {[]float64{1}, []float64{1}, Distance{0, 0, 1, true}},
	} {
		got := Compare(c.shapley, c.proxy)
		measures := func(d Distance) []float64 { return []float64{d.RootSquares, d.MeanRelative, d.Tau} }
		if !sharesAgree(measures(got), measures(c.want)) || got.FindsCostliest != c.want.FindsCostliest {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// BenchmarkProxy splits a fresh uniform game each time. The baselines are Equal,
// which only finds the optimal tour, and ApproShapley.
func BenchmarkProxy(b *testing.B) {
	for _, c := range []struct {
		method Method
		stops  int
	}{
		{Equal, 35},
		{Equal, 200},
		{Moat, 35},
		{Moat, 100},
		{Moat, 200},
		{Reroute, 35},
		{Christofides, 35},
		{ApproShapley, 35},
	} {
		b.Run(fmt.Sprintf("%s/%d", c.method, c.stops), func(b *testing.B) {
			for seed := 0; b.Loop(); seed++ {
				g := gameOn(b, scatteredLegs(c.stops, seed))
				var err error
				if c.method == Equal {
					_, err = g.best(b.Context())
				} else {
					_, err = g.dispatch(b.Context(), c.method, DefaultOptions(), Resources{})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
