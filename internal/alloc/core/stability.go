// Package core tests shares against the core of a game: the set of allocations in
// which no group of stops pays more than a trip of its own would cost.
package core

import (
	"context"
	"fmt"
	"math"

	"fairmile/internal/alloc/game"
)

// Stability says whether some group of stops would do better on a trip of its own.
type Stability struct {
	// InCore is set when no group pays more than serving it alone would cost.
	// Group, Pays, Alone and Epsilon are then zero.
	InCore bool
	// Group lists, by index, the stops that together pay the most above that cost, in proportion to it.
	Group []int
	// Pays is what the group is charged and Alone what its own trip costs, in the units of the game's legs.
	Pays, Alone float64
	// Epsilon is Pays/Alone − 1. It is nil if the group's own trip is free.
	Epsilon *float64
	// LeastCore is the least Epsilon that any shares could reach: 0 if some are
	// in the core. It is nil if all leave it above 1,000, which takes legs that
	// break the triangle inequality.
	LeastCore *float64
}

// Assess tests shares of the cheapest trip against every group of stops. It needs
// the table of all their costs, so the game may have at most [game.MaxTableStops].
func Assess(ctx context.Context, g *game.Game, shares []float64, res game.Resources) (Stability, error) {
	if err := check(g, shares); err != nil {
		return Stability{}, err
	}
	costs, release, err := g.AllCosts(ctx, res)
	if err != nil {
		return Stability{}, err
	}
	defer release()
	table := costTable{costs}
	group := table.mostOvercharged(shares)
	if group == 0 {
		return Stability{InCore: true, Epsilon: new(0.0), LeastCore: new(0.0)}, nil
	}

	s := Stability{
		Group: members(group),
		Pays:  g.Matrix().Real(table.pays(shares, group)),
		Alone: g.Matrix().Real(float64(costs[group])),
	}
	if s.Alone > 0 {
		s.Epsilon = new(s.Pays/s.Alone - 1)
	}
	s.LeastCore, err = table.leastCore(ctx)
	if err != nil {
		return Stability{}, err
	}
	return s, nil
}

func check(g *game.Game, shares []float64) error {
	total := 0.0
	for _, share := range shares {
		total += share
	}
	switch {
	case g.Len() > game.MaxTableStops:
		return fmt.Errorf("stability needs the cost of every group of stops, and %d stops are more than the %d for which that is possible",
			g.Len(), game.MaxTableStops)
	case len(shares) != g.Len():
		return fmt.Errorf("%d stops need as many shares, not %d", g.Len(), len(shares))
	case math.IsNaN(total) || math.Abs(total-1) > 1e-6:
		return fmt.Errorf("the shares add up to %v, not 1", total)
	}
	return nil
}
