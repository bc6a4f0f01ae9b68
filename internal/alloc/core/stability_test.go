package core

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/alloc/proxy"
	"fairmile/internal/alloc/shapley"
	"fairmile/internal/solve/tsp"
)

var at = gametest.At

func stabilityOf(tb testing.TB, g *game.Game, shares []float64) Stability {
	tb.Helper()
	s, err := Assess(tb.Context(), g, shares, game.Resources{})
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func TestStabilityWorkedByHand(t *testing.T) {
	g := gametest.New(t, gametest.Between(at(0, 0), at(10, 0), at(100, 0)))
	s := stabilityOf(t, g, gametest.Shares(t, g, shapley.Exact))
	if !s.InCore || s.Group != nil || *s.Epsilon != 0 || *s.LeastCore != 0 {
		t.Errorf("the Shapley value: %+v", s)
	}
	s = stabilityOf(t, g, game.EqualShares(2))
	if s.InCore || !slices.Equal(s.Group, []int{0}) || s.Pays != 100 || s.Alone != 20 || *s.Epsilon != 4 || *s.LeastCore != 0 {
		t.Errorf("an equal split: %+v", s)
	}
}

func TestStabilityOfDegenerateGames(t *testing.T) {
	for name, legs := range map[string][][]float64{
		"one stop":      gametest.Between(at(0, 0), at(1, 1)),
		"all one place": gametest.AllInOnePlace(3),
		// Each side pays exactly its own trip, but for the rounding of legs.
		"opposite sides": gametest.Between(at(0, 0), at(0.1, 0.1), at(0.7, 0.7), at(-0.3, -0.3)),
	} {
		g := gametest.New(t, legs)
		if s := stabilityOf(t, g, gametest.Shares(t, g, shapley.Exact)); !s.InCore {
			t.Errorf("%s: %+v", name, s)
		}
	}
	atDepot := gametest.New(t, gametest.Between(at(0, 0), at(0, 0), at(5, 0)))
	if s := stabilityOf(t, atDepot, game.EqualShares(2)); !slices.Equal(s.Group, []int{0}) || s.Epsilon != nil || *s.LeastCore != 0 {
		t.Errorf("a stop at the depot: %+v", s)
	}
	onlyDearTogether := gametest.New(t, [][]float64{{0, 0, 0}, {0, 0, 7}, {0, 7, 0}})
	if s := stabilityOf(t, onlyDearTogether, game.EqualShares(2)); s.InCore || s.LeastCore != nil {
		t.Errorf("stops that are free alone: %+v", s)
	}
}

// leastCoreByDuality solves the dual programme whole, with another simplex code:
// the greatest t for which weights y on the groups cover each stop t times, at a
// cost Σ y·c(S) of c(N). That t is 1+ε.
func leastCoreByDuality(t *testing.T, costs []tsp.Cost, stops int) float64 {
	t.Helper()
	all := len(costs) - 1
	a := mat.NewDense(stops+1, all, nil) // column 0 is t, and the others are groups
	for stop := range stops {
		a.Set(stop, 0, -1)
	}
	for group := 1; group < all; group++ {
		for _, stop := range members(group) {
			a.Set(stop, group, 1)
		}
		a.Set(stops, group, float64(costs[group])/float64(costs[all]))
	}
	objective := make([]float64, all)
	rhs := make([]float64, stops+1)
	objective[0] = -1
	rhs[stops] = 1
	optimum, _, err := lp.Simplex(objective, a, rhs, 1e-10, nil)
	if err != nil {
		t.Fatal(err)
	}
	return max(0, -optimum-1)
}

func TestStabilityMatchesEnumeration(t *testing.T) {
	emptyCores := 0
	for seed := range 150 {
		legs := gametest.Scattered(2+seed%6, seed)
		if seed >= 30 {
			// Legs that ignore the triangle inequality often leave the core empty.
			rng := rand.New(rand.NewPCG(uint64(seed), 0))
			for _, row := range legs {
				for j := range row {
					row[j] = 1 + 100*math.Pow(rng.Float64(), 3)
				}
			}
		}
		g := gametest.New(t, legs)
		costs := gametest.AllCosts(t, g)
		shares := gametest.Shares(t, g, proxy.Depot)
		epsilon := 0.0
		for group := 1; group < len(costs); group++ {
			pays := costTable{costs}.pays(shares, group)
			epsilon = max(epsilon, pays/float64(costs[group])-1)
		}
		s := stabilityOf(t, g, shares)
		leastCore := leastCoreByDuality(t, costs, g.Len())
		if math.Abs(*s.Epsilon-epsilon) > 1e-6 || s.InCore != (epsilon < 1e-6) || math.Abs(*s.LeastCore-leastCore) > 1e-6 {
			t.Errorf("seed %d: ε %v and least core %v, want %v and %v", seed, *s.Epsilon, *s.LeastCore, epsilon, leastCore)
		}
		if leastCore > 1e-6 {
			emptyCores++
		}
	}
	if emptyCores < 10 {
		t.Errorf("only %d games had an empty core", emptyCores)
	}
}

func TestStabilityRefuses(t *testing.T) {
	for want, c := range map[string]struct {
		stops  int
		shares []float64
	}{
		"26 stops are more than the 25": {26, game.EqualShares(26)},
		"need as many shares":           {3, game.EqualShares(2)},
		"add up to 2":                   {2, []float64{1, 1}},
		"add up to NaN":                 {2, []float64{math.NaN(), 1}},
	} {
		g := gametest.New(t, gametest.Scattered(c.stops, 1))
		_, err := Assess(t.Context(), g, c.shares, game.Resources{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkStability has the subset table alone as its baseline.
func BenchmarkStability(b *testing.B) {
	for _, stops := range []int{20, 25} {
		b.Run(fmt.Sprint(stops, "/table"), func(b *testing.B) {
			for b.Loop() {
				gametest.AllCosts(b, gametest.New(b, gametest.Scattered(stops, 0)))
			}
		})
		b.Run(fmt.Sprint(stops, "/least-core"), func(b *testing.B) {
			for seed := 0; b.Loop(); seed++ {
				stabilityOf(b, gametest.New(b, gametest.Scattered(stops, seed)), game.EqualShares(stops))
			}
		})
	}
}
