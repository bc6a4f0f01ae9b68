package proxy

import (
	"context"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/shapley"
	"fairmile/internal/solve/tsp"
)

// fixedOrderTerms is what a note calls the values of the fixed-order game.
const fixedOrderTerms = "fixed-order values"

// FixedOrder is the Shapley value of the game in which every coalition keeps
// to the order of the optimal tour. O(n²), once that tour is known.
func FixedOrder(ctx context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	best, err := g.BestTour(ctx)
	if err != nil {
		return game.Allocation{}, err
	}
	values := shapley.FixedOrderValues(g.Matrix(), best.Tour)
	return game.SharesOfTrip(values, best.Cost, fixedOrderTerms), nil
}

// InOrder returns the shares of FixedOrder for the tour that visits the nodes of legs in their own order.
func InOrder(legs [][]float64) ([]float64, error) {
	matrix, err := tsp.NewMatrix(legs)
	if err != nil {
		return nil, err
	}
	tour := make(tsp.Tour, len(legs)-1)
	for i := range tour {
		tour[i] = i + 1
	}
	values := shapley.FixedOrderValues(matrix, tour)
	return game.Proportional(values, fixedOrderTerms).Shares, nil
}
