package gametest

import (
	"math"
	"math/rand/v2"
	"testing"

	"fairmile/internal/alloc/game"
)

// A Family is a kind of seeded game.
type Family struct {
	Name string
	Legs func(stops, seed int) [][]float64
}

// Game makes one of the family's games.
func (f Family) Game(tb testing.TB, stops, seed int) *game.Game {
	tb.Helper()
	return New(tb, f.Legs(stops, seed))
}

var (
	// RoadFamilies look like delivery routes.
	RoadFamilies = []Family{
		{"uniform", Scattered},
		{"clustered", clustered},
		{"far-depot", farDepot},
		{"directed", directed},
		{"open", open},
	}
	// Skewed makes each way up to 30% longer than the straight line. That breaks the triangle inequality, so shares can be near zero.
	Skewed = Family{"directed, not metric", skewed}
	// NonMetric has no geometry at all. Local search often misses there, and shares can be negative.
	NonMetric = Family{"non-metric", nonMetric}
	// AllFamilies adds awkward games to RoadFamilies.
	AllFamilies = append([]Family{NonMetric, {"ties", ties}, {"duplicates", duplicates}}, RoadFamilies...)
)

func newRandom(stops, seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(stops), uint64(seed))) }

func clustered(stops, seed int) [][]float64 {
	rng := newRandom(stops, seed)
	var centre Point
	return Placed(stops, func(node int) Point {
		if node == 0 || node%6 == 1 {
			centre = randomPoint(rng)
		}
		return At(centre.X+40*rng.NormFloat64(), centre.Y+40*rng.NormFloat64())
	})
}

func farDepot(stops, seed int) [][]float64 {
	rng := newRandom(stops, seed)
	return Placed(stops, func(node int) Point {
		if node == 0 {
			return At(-4000, 500)
		}
		return randomPoint(rng)
	})
}

// directed takes the shortest paths through skewed legs, as a road server would.
func directed(stops, seed int) [][]float64 {
	legs := skewed(stops, seed)
	for via := range legs {
		for _, row := range legs {
			for j := range row {
				row[j] = min(row[j], row[via]+legs[via][j])
			}
		}
	}
	return legs
}

func open(stops, seed int) [][]float64 { return OpenEnded(Scattered(stops, seed)) }

func skewed(stops, seed int) [][]float64 {
	return altered(stops, seed, func(leg, random float64) float64 { return leg * (1 + 0.3*random) })
}

func nonMetric(stops, seed int) [][]float64 {
	return altered(stops, seed, func(_, random float64) float64 { return 1000 * random })
}

func ties(stops, seed int) [][]float64 {
	return altered(stops, seed, func(_, random float64) float64 { return math.Floor(1 + 4*random) })
}

func duplicates(stops, seed int) [][]float64 {
	rng := newRandom(stops, seed)
	return Placed(stops, func(int) Point { return At(float64(rng.IntN(4)), float64(rng.IntN(4))) })
}

// altered changes each leg of a uniform game, given a random number below 1.
func altered(stops, seed int, alter func(leg, random float64) float64) [][]float64 {
	legs := Scattered(stops, seed)
	rng := newRandom(stops, seed)
	for _, row := range legs {
		for j := range row {
			row[j] = alter(row[j], rng.Float64())
		}
	}
	return legs
}
