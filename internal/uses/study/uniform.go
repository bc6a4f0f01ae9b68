package study

import (
	"fmt"
	"math"
	"math/rand/v2"

	"fairmile/internal/alloc"
)

// The paper's synthetic corpus: 20 games of each size from 4 to 35 stops.
const (
	DefaultMinStops = 4
	DefaultMaxStops = 35
	DefaultPerSize  = 20
)

const (
	// side is that of the square in which the depot and the stops lie.
	side = 1000
	// maxPerSize keeps a mistyped number from filling the memory.
	maxPerSize = 1000
)

// Uniform makes perSize Euclidean games of each size, with the depot and the
// stops uniformly at random in a square. A game depends only on the seed, its
// size and its number, so a smaller study is part of a larger one.
func Uniform(seed uint64, minStops, maxStops, perSize int) ([]Game, error) {
	switch {
	case minStops < 1 || maxStops > alloc.MaxStops || minStops > maxStops:
		return nil, fmt.Errorf("sizes from %d to %d stops must rise, and lie from 1 to %d", minStops, maxStops, alloc.MaxStops)
	case perSize < 1 || perSize > maxPerSize:
		return nil, fmt.Errorf("%d games of each size must be from 1 to %d", perSize, maxPerSize)
	}
	var games []Game
	for stops := minStops; stops <= maxStops; stops++ {
		for number := 1; number <= perSize; number++ {
			stream := uint64(stops)<<32 | uint64(number)
			rng := rand.New(rand.NewPCG(seed, stream))
			game, err := uniformGame(rng, stops)
			if err != nil {
				return nil, err
			}
			games = append(games, Game{fmt.Sprintf("uniform-%d-%d", stops, number), game})
		}
	}
	return games, nil
}

// uniformGame makes one game. Its conversions to float64 forbid fused multiply-adds,
// so that every CPU makes the same game.
func uniformGame(rng *rand.Rand, size int) (*alloc.Game, error) {
	type point struct{ x, y float64 }
	points := make([]point, size+1)
	for i := range points {
		points[i] = point{float64(side * rng.Float64()), float64(side * rng.Float64())}
	}
	legs := make([][]float64, len(points))
	for i, from := range points {
		for _, to := range points {
			dx, dy := from.x-to.x, from.y-to.y
			legs[i] = append(legs[i], math.Sqrt(float64(dx*dx)+float64(dy*dy)))
		}
	}
	stops := make([]alloc.Stop, size)
	for i := range stops {
		stops[i].ID = fmt.Sprintf("%03d", i+1)
	}
	return alloc.NewGame(stops, legs)
}
