package proxy

import (
	"context"

	"fairmile/internal/alloc/game"
)

// Depot splits in proportion to each stop's distance from the depot. O(n).
func Depot(_ context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	return game.Proportional(depotDistances(g), "distances from the depot"), nil
}

// depotDistances are the legs out to each stop. The legs back won't do: on an open route they are all 0.
func depotDistances(g *game.Game) []float64 {
	distances := make([]float64, g.Len())
	for stop := range distances {
		distances[stop] = float64(g.Matrix().At(0, stop+1))
	}
	return distances
}
