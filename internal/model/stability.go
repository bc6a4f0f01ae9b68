package model

import (
	"cmp"
	"context"

	"fairmile/internal/alloc"
)

// Stability says whether some group of a route's stops would do better on a trip of its own.
type Stability struct {
	InCore     bool     `json:"in_core" doc:"No group pays more for travel than its own trip would cost."`
	Group      []string `json:"group,omitempty" doc:"The stops that together pay most above that cost, in proportion to it."`
	GroupPays  *float64 `json:"group_pays,omitempty" doc:"The sum of the group's shares."`
	GroupAlone *float64 `json:"group_alone,omitempty" doc:"The cost of its own trip, as a share of the route's."`
	Epsilon    *float64 `json:"epsilon,omitempty" doc:"group_pays / group_alone - 1. Absent if the group's own trip is free."`
	LeastCore  *float64 `json:"least_core,omitempty" doc:"The least epsilon that any shares could reach. Absent if none stay below 1,000."`
	PlanMark
}

// Stability tests shares, indexed like the route's stops, against every group of stops.
func (g *Game) Stability(ctx context.Context, shares []float64, res alloc.Resources) (Stability, error) {
	byPlayer := make([]float64, len(g.players))
	for p, i := range g.players {
		byPlayer[p] = shares[i]
	}
	found, err := g.Game.Stability(ctx, byPlayer, res)
	if err != nil {
		return Stability{}, cmp.Or(ctx.Err(), Errorf(ErrInvalid, "%w", err))
	}
	s := Stability{InCore: found.InCore, Epsilon: found.Epsilon, LeastCore: found.LeastCore}
	if !found.InCore {
		pays := 0.0
		for _, p := range found.Group {
			pays += byPlayer[p]
		}
		s.Group = g.StopIDs(found.Group)
		s.GroupPays = &pays
		s.GroupAlone = new(pays * found.Alone / found.Pays)
	}
	return s, nil
}
