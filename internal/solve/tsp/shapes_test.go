package tsp

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A shape is a family of seeded matrices that is awkward in its own way.
type shape struct {
	name string
	legs func(rng *rand.Rand, n int) [][]float64
}

type point struct{ x, y float64 }

func legTable(n int, leg func(i, j int) float64) [][]float64 {
	legs := make([][]float64, n)
	for i := range legs {
		legs[i] = make([]float64, n)
		for j := range legs[i] {
			legs[i][j] = leg(i, j)
		}
	}
	return legs
}

func planar(n int, place func(i int) point) [][]float64 {
	points := make([]point, n)
	for i := range points {
		points[i] = place(i)
	}
	return legTable(n, func(i, j int) float64 { return math.Hypot(points[i].x-points[j].x, points[i].y-points[j].y) })
}

func rounded(legs [][]float64) [][]float64 {
	return legTable(len(legs), func(i, j int) float64 { return math.Round(legs[i][j]) })
}

func uniformLegs(rng *rand.Rand, n int) [][]float64 {
	return planar(n, func(int) point { return point{1000 * rng.Float64(), 1000 * rng.Float64()} })
}

// metricShapes are symmetric and obey the triangle inequality.
var metricShapes = []shape{
	{"uniform", uniformLegs},
	{"clustered", func(rng *rand.Rand, n int) [][]float64 {
		var centre point
		return planar(n, func(i int) point {
			if i%6 == 0 {
				centre = point{1000 * rng.Float64(), 1000 * rng.Float64()}
			}
			return point{centre.x + 20*rng.NormFloat64(), centre.y + 20*rng.NormFloat64()}
		})
	}},
	{"duplicates", func(rng *rand.Rand, n int) [][]float64 {
		var last point
		return planar(n, func(int) point {
			if rng.IntN(2) == 0 {
				last = point{1000 * rng.Float64(), 1000 * rng.Float64()}
			}
			return last
		})
	}},
	{"collinear", func(rng *rand.Rand, n int) [][]float64 {
		return planar(n, func(int) point { return point{1000 * rng.Float64(), 0} })
	}},
	{"grid", func(rng *rand.Rand, n int) [][]float64 {
		side := int(math.Sqrt(float64(n))) + 2
		cells := rng.Perm(side * side)
		return planar(n, func(i int) point { return point{float64(cells[i] / side), float64(cells[i] % side)} })
	}},
}

var allShapes = append([]shape{
	{"far-rounded", func(rng *rand.Rand, n int) [][]float64 {
		return rounded(planar(n, func(i int) point {
			if i == 0 {
				return point{-900, 400}
			}
			return point{float64(rng.IntN(25)), float64(rng.IntN(25))}
		}))
	}},
	{"open", func(rng *rand.Rand, n int) [][]float64 {
		legs := uniformLegs(rng, n)
		for i := range legs {
			legs[i][0] = 0
		}
		return legs
	}},
	{"other-depot", func(rng *rand.Rand, n int) [][]float64 {
		legs := uniformLegs(rng, n+1)
		for i := range legs {
			legs[i][0] = legs[i][n]
		}
		return legTable(n, func(i, j int) float64 { return legs[i][j] })
	}},
	{"roads", func(rng *rand.Rand, n int) [][]float64 {
		legs := uniformLegs(rng, n)
		return legTable(n, func(i, j int) float64 { return legs[i][j] * (1 + 0.05*rng.Float64()) })
	}},
	{"directed", func(rng *rand.Rand, n int) [][]float64 {
		return legTable(n, func(int, int) float64 { return 1000 * rng.Float64() })
	}},
	{"ties", func(rng *rand.Rand, n int) [][]float64 {
		return legTable(n, func(int, int) float64 { return float64(rng.IntN(6)) })
	}},
	{"zero", func(_ *rand.Rand, n int) [][]float64 { return legTable(n, func(int, int) float64 { return 0 }) }},
}, metricShapes...)

// build returns a matrix of the shape, and its stops.
func (s shape) build(tb testing.TB, stops, seed int) (*Matrix, []int) {
	tb.Helper()
	m, err := NewMatrix(s.legs(rand.New(rand.NewPCG(uint64(seed), uint64(stops))), stops+1))
	if err != nil {
		tb.Fatal(err)
	}
	return m, complement(stops+1, []int{0})
}
