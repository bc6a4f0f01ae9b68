package gametest

import (
	"math"
	"math/rand/v2"
)

// Point is a place in the plane.
type Point struct{ X, Y float64 }

// At makes a point.
func At(x, y float64) Point { return Point{x, y} }

// Between measures the straight lines between some points. The first is the depot.
func Between(points ...Point) [][]float64 {
	legs := make([][]float64, len(points))
	for i, a := range points {
		for _, b := range points {
			legs[i] = append(legs[i], math.Hypot(a.X-b.X, a.Y-b.Y))
		}
	}
	return legs
}

// Placed measures the straight lines between a depot and some stops, each where a function puts it.
func Placed(stops int, place func(node int) Point) [][]float64 {
	points := make([]Point, stops+1)
	for node := range points {
		points[node] = place(node)
	}
	return Between(points...)
}

// AllInOnePlace has every stop at the depot.
func AllInOnePlace(stops int) [][]float64 { return Between(make([]Point, stops+1)...) }

// Scattered places the depot and the stops uniformly in a square.
func Scattered(stops, seed int) [][]float64 {
	rng := rand.New(rand.NewPCG(uint64(seed), uint64(stops)))
	return Placed(stops, func(int) Point { return randomPoint(rng) })
}

func randomPoint(rng *rand.Rand) Point { return At(1000*rng.Float64(), 1000*rng.Float64()) }

// OneWay makes each leg to a later node dearer than the way back. It changes legs and returns them.
func OneWay(legs [][]float64) [][]float64 {
	for i := range legs {
		for j := i + 1; j < len(legs); j++ {
			legs[i][j] *= 1.25
		}
	}
	return legs
}

// OpenEnded makes the way back to the depot free. It changes legs and returns them.
func OpenEnded(legs [][]float64) [][]float64 {
	for i := range legs {
		legs[i][0] = 0
	}
	return legs
}

// Renumbered returns legs between so many nodes, in which node i has those of node from(i).
func Renumbered(legs [][]float64, nodes int, from func(int) int) [][]float64 {
	moved := make([][]float64, nodes)
	for i := range moved {
		for j := range nodes {
			moved[i] = append(moved[i], legs[from(i)][from(j)])
		}
	}
	return moved
}

// Clone copies legs.
func Clone(legs [][]float64) [][]float64 {
	return Renumbered(legs, len(legs), func(node int) int { return node })
}
