package game

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/solve/tsp"
)

// TourWork limits the search for the trip through all stops, in the solver's units. It is some fifteen seconds.
const TourWork = 10_000_000_000

// BestTour returns the cheapest trip found through all stops. The game
// remembers it, so the caller must not change its tour.
func (g *Game) BestTour(ctx context.Context) (tsp.Solution, error) {
	if g.best == nil {
		found := tsp.NewSolver(g.matrix).SolveContext(ctx, g.Nodes(), nil, TourWork)
		if err := ctx.Err(); err != nil {
			return tsp.Solution{}, err
		}
		// A restored tour has no record of its work, and the two must be the same.
		found.Work = 0
		g.best = &found
	}
	return *g.best, nil
}

// RestoreBestTour spares BestTour its search, given what it found in a game with the
// same Key. order lists stops, and bound is in the units of the game's legs.
// It does nothing if they can't have come from this game.
func (g *Game) RestoreBestTour(order []int, bound float64, proven bool) {
	tour := make(tsp.Tour, len(order))
	for i, stop := range order {
		tour[i] = stop + 1
	}
	visited := slices.Sorted(slices.Values(tour))
	if !slices.Equal(visited, g.Nodes()) {
		return
	}
	cost := g.matrix.Length(tour)
	scaledBound := math.Ldexp(bound, g.matrix.Shift())
	inRange := scaledBound >= 0 && scaledBound <= float64(cost)
	tight := scaledBound == float64(cost)
	if inRange && proven == tight {
		g.best = &tsp.Solution{Tour: tour, Cost: cost, Bound: tsp.Cost(scaledBound), Proven: proven}
	}
}

// Moats returns an optimal packing of moats in the symmetrised matrix. The game
// remembers it, so the caller must not change it.
func (g *Game) Moats(ctx context.Context) ([]tsp.Moat, error) {
	if g.moats == nil {
		moats, err := tsp.Moats(ctx, g.matrix.Symmetrised())
		if err != nil {
			return nil, err
		}
		g.moats = moats
	}
	return g.moats, nil
}
