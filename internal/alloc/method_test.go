package alloc

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fairmile/internal/alloc/gametest"
)

// pin is a method's version, and a digest of the results that that version gives on the pinned games.
type pin struct {
	version int
	digest  string
}

// pins must never have a digest changed without the version beside it.
var pins = map[Method]pin{
	Exact:            {1, "9fb7b939e3daa19a"},
	Sampled:          {1, "ea59b713b6bf5750"},
	ApproShapley:     {1, "272a4bc3b78b27a6"},
	SubsetShapley:    {1, "49ad1654e4c7a9e1"},
	Depot:            {1, "5683b02b2bce5227"},
	Shortcut:         {1, "a75ce577be4d5527"},
	Reroute:          {1, "4da96269cebfbc00"},
	Christofides:     {1, "108b2904f49972c7"},
	Moat:             {1, "ca6f49bfbf24d6cb"},
	Blend:            {1, "cf3d526ddb497e55"},
	FixedOrder:       {1, "68e7843815abc498"},
	Equal:            {1, "b33ddcb08884c2ab"},
	Quantity:         {1, "b7b07552eec4e44d"},
	QuantityDistance: {1, "288fd1c72371ca20"},
}

// pinnedLegs are whole numbers, so that they are the same on every CPU: city-block
// distances, plus up to skew more in each direction.
func pinnedLegs(stops, skew int) [][]float64 {
	rng := rand.NewPCG(uint64(stops), 1)
	below := func(n int) float64 { return float64(rng.Uint64() % uint64(n)) }
	points := make([]gametest.Point, stops+1)
	for i := range points {
		points[i] = gametest.At(below(1000), below(1000))
	}
	legs := make([][]float64, len(points))
	for i, from := range points {
		for _, to := range points {
			distance := math.Abs(from.X-to.X) + math.Abs(from.Y-to.Y)
			legs[i] = append(legs[i], distance+below(skew+1))
		}
	}
	return legs
}

// digestOf covers every bit of a method's results on games that reach its different paths.
func digestOf(t *testing.T, m Method) string {
	t.Helper()
	hash := sha256.New()
	for _, c := range []struct {
		stops, skew, samples int
		tolerance            float64
	}{
		{stops: 7, skew: 200, samples: 40, tolerance: 0.01},   // Sampled enumerates.
		{stops: 14, skew: 200, samples: 40, tolerance: 0.003}, // It needs its thorough design.
		{stops: 21, samples: 4, tolerance: 0.05},              // The paper's samplers solve each tour.
		{stops: 41, samples: 1, tolerance: 0.5},               // They limit the work on each.
	} {
		g := gameOn(t, pinnedLegs(c.stops, c.skew))
		opts := Options{Seed: 1, Tolerance: c.tolerance, Samples: c.samples, BlendWeight: 0.6}
		if g.Check(m, opts) != nil {
			continue
		}
		r := split(t, g, m, opts)
		if err := json.NewEncoder(hash).Encode(r); err != nil {
			t.Fatal(err)
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}

// A stored run is recomputed only if its methods still have the versions that it
// recorded, so one version must always give the same results.
func TestResultsChangeOnlyWithTheVersion(t *testing.T) {
	for _, m := range Methods() {
		if m == Auto {
			continue // A result names the method that Auto chose.
		}
		got := pin{m.Version(), digestOf(t, m)}
		want := pins[m]
		switch {
		case got.version < want.version:
			t.Errorf("%s went back from version %d to %d. A version is never used twice: raise its own in the table in method.go.",
				m, want.version, got.version)
		case got.version > want.version:
			t.Errorf("%s is now at version %d. Record it in pins as {%d, %q}.", m, got.version, got.version, got.digest)
		case got.digest != want.digest:
			t.Errorf("%s gives other results than it did at version %d. If that is meant, raise its version in the table in method.go, "+
				"or that of the method in its buildsOn that you changed, and run this test again. "+
				"If the change is to what all methods share, raise model.Engine too.", m, want.version)
		}
	}
}

func TestAVersionRisesWithThoseItBuildsOn(t *testing.T) {
	before := map[Method]int{}
	for _, m := range Methods() {
		before[m] = m.Version()
	}
	depot := &table[slices.Index(Methods(), Depot)]
	depot.version++
	defer func() { depot.version-- }()
	for _, m := range Methods() {
		rose := m.Version() > before[m]
		if want := m == Depot || m == Blend || m == QuantityDistance; rose != want {
			t.Errorf("raising depot's version took %s from %d to %d", m, before[m], m.Version())
		}
	}
}

func TestTheTableIsWellFormed(t *testing.T) {
	for i, def := range table {
		if slices.Index(Methods(), def.name) != i {
			t.Errorf("%s is listed twice", def.name)
		}
		if def.version < 1 || (def.run == nil) != (def.name == Auto) {
			t.Errorf("%s needs a version of at least 1, and a function to run", def.name)
		}
		for _, base := range def.buildsOn {
			if err := base.validate(); err != nil {
				t.Errorf("%s builds on nothing: %v", def.name, err)
			}
		}
	}
	if !slices.Equal(Methods(), slices.Concat(ShapleyMethods(), Proxies())) {
		t.Errorf("the Shapley methods must come before the proxies: %v", Methods())
	}
}

func TestWhichMethodsUseTheCacheOrAreCostly(t *testing.T) {
	opts := DefaultOptions()
	for _, c := range []struct {
		stops          int
		cached, costly []Method
	}{
		{10, nil, []Method{Christofides}},
		{20, []Method{Sampled}, []Method{Christofides}},
		{21, []Method{Auto, Sampled, ApproShapley, SubsetShapley}, []Method{Reroute, Christofides}},
		{41, []Method{Auto, Sampled}, []Method{Reroute, Christofides}},
	} {
		g := gameOn(t, gametest.Scattered(c.stops, 1))
		for _, m := range Methods() {
			if got := g.UsesCache(m, opts); got != slices.Contains(c.cached, m) {
				t.Errorf("%s, %d stops: UsesCache is %v", m, c.stops, got)
			}
			if got := g.Costly(m, opts); got != slices.Contains(c.costly, m) {
				t.Errorf("%s, %d stops: Costly is %v", m, c.stops, got)
			}
		}
	}
}
