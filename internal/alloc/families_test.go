package alloc

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A family is a kind of seeded game.
type family struct {
	name string
	legs func(stops, seed int) [][]float64
}

func familyRandom(stops, seed int) *rand.Rand {
	return rand.New(rand.NewPCG(uint64(stops), uint64(seed)))
}

func placedLegs(stops int, at func(node int) place) [][]float64 {
	places := make([]place, stops+1)
	for node := range places {
		places[node] = at(node)
	}
	return legsBetween(places...)
}

// alteredLegs changes each leg of a uniform game by a random number below 1.
func alteredLegs(alter func(leg, random float64) float64) func(stops, seed int) [][]float64 {
	return func(stops, seed int) [][]float64 {
		legs := scatteredLegs(stops, seed)
		rng := familyRandom(stops, seed)
		for _, row := range legs {
			for j := range row {
				row[j] = alter(row[j], rng.Float64())
			}
		}
		return legs
	}
}

// roadFamilies look like delivery routes.
var roadFamilies = []family{
	{"uniform", scatteredLegs},
	{"clustered", func(stops, seed int) [][]float64 {
		var centre place
		rng := familyRandom(stops, seed)
		return placedLegs(stops, func(node int) place {
			if node == 0 || node%6 == 1 {
				centre = place{1000 * rng.Float64(), 1000 * rng.Float64()}
			}
			return place{centre.x + 40*rng.NormFloat64(), centre.y + 40*rng.NormFloat64()}
		})
	}},
	{"far-depot", func(stops, seed int) [][]float64 {
		rng := familyRandom(stops, seed)
		return placedLegs(stops, func(node int) place {
			if node == 0 {
				return place{-4000, 500}
			}
			return place{1000 * rng.Float64(), 1000 * rng.Float64()}
		})
	}},
	{"directed", func(stops, seed int) [][]float64 {
		// Each way is up to 30% longer than the straight line, and then, as on roads, the shortest there is.
		legs := skewed.legs(stops, seed)
		for via := range legs {
			for _, row := range legs {
				for j := range row {
					row[j] = min(row[j], row[via]+legs[via][j])
				}
			}
		}
		return legs
	}},
	{"open", func(stops, seed int) [][]float64 { return openEnded(scatteredLegs(stops, seed)) }},
}

// skewed is directed without the shortest paths, so that it breaks the triangle inequality and shares can be near zero.
var skewed = family{"directed, not metric", alteredLegs(func(leg, random float64) float64 { return leg * (1 + 0.3*random) })}

// nonMetric has no geometry at all. Local search often misses there, and shares can be negative.
var nonMetric = family{"non-metric", alteredLegs(func(_, random float64) float64 { return 1000 * random })}

var allFamilies = append([]family{
	nonMetric,
	{"ties", alteredLegs(func(_, random float64) float64 { return math.Floor(1 + 4*random) })},
	{"duplicates", func(stops, seed int) [][]float64 {
		rng := familyRandom(stops, seed)
		return placedLegs(stops, func(int) place { return place{float64(rng.IntN(4)), float64(rng.IntN(4))} })
	}},
}, roadFamilies...)

func (f family) game(tb testing.TB, stops, seed int) *Game {
	tb.Helper()
	return gameOn(tb, f.legs(stops, seed))
}

func withTolerance(tolerance float64) Options {
	opts := DefaultOptions()
	opts.Tolerance = tolerance
	return opts
}

func splitWith(tb testing.TB, g *Game, m Method, opts Options, res Resources) Result {
	tb.Helper()
	r, err := g.Allocate(tb.Context(), m, opts, res)
	if err != nil {
		tb.Fatalf("%s: %v", m, err)
	}
	return r
}

// accuracy compares estimates with exact shares, stop by stop.
type accuracy struct{ stops, errors, covered float64 }

func (a *accuracy) add(r Result, exact []float64) {
	for i, share := range exact {
		a.stops++
		a.errors += math.Abs(r.Shares[i]/share - 1)
		if r.Low[i] <= share && share <= r.High[i] {
			a.covered++
		}
	}
}

func (a *accuracy) errorPercent() float64 { return 100 * a.errors / a.stops }

func (a *accuracy) coveredPercent() float64 { return 100 * a.covered / a.stops }
