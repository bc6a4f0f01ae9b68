package proxy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/alloc/game"
)

// Quantity splits in proportion to each stop's quantity. The game must pass [CheckQuantities].
func Quantity(_ context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	a := game.Proportional(scaledQuantities(g), "quantities")
	noteEmptyStops(&a, g)
	return a, nil
}

// QuantityDistance splits in proportion to each stop's quantity times its
// distance from the depot. The game must pass [CheckQuantities].
func QuantityDistance(_ context.Context, g *game.Game, _ game.Options, _ game.Resources) (game.Allocation, error) {
	terms := depotDistances(g)
	for stop, quantity := range scaledQuantities(g) {
		terms[stop] *= quantity
	}
	a := game.Proportional(terms, "quantities times distances from the depot")
	noteEmptyStops(&a, g)
	return a, nil
}

// CheckQuantities says why the named method can't split a game by its quantities.
func CheckQuantities(g *game.Game, method string) error {
	for _, stop := range g.Stops() {
		if q := stop.Quantity; q < 0 || math.IsNaN(q) || math.IsInf(q, 0) {
			return fmt.Errorf("stop %q has quantity %v; method %s needs it finite and not negative", stop.ID, q, method)
		}
	}
	if !slices.ContainsFunc(g.Stops(), func(s game.Stop) bool { return s.Quantity > 0 }) {
		return fmt.Errorf("method %s needs quantities, and no stop on the route has one; add a quantity column or use another method", method)
	}
	return nil
}

// scaledQuantities divides the quantities by a power of two that brings the
// largest below 1, so that no sum or product of them overflows.
func scaledQuantities(g *game.Game) []float64 {
	quantities := make([]float64, g.Len())
	for i, stop := range g.Stops() {
		quantities[i] = stop.Quantity
	}
	_, exponent := math.Frexp(slices.Max(quantities))
	for i, q := range quantities {
		quantities[i] = math.Ldexp(q, -exponent)
	}
	return quantities
}

// noteEmptyStops warns of stops that pay nothing, since a blank quantity is more often a gap than a zero.
func noteEmptyStops(a *game.Allocation, g *game.Game) {
	empty := 0
	for i, stop := range g.Stops() {
		if stop.Quantity == 0 && a.Shares[i] == 0 {
			empty++
		}
	}
	if empty > 0 {
		a.Notef("Stops without a quantity get no share: %d of the %d.", empty, g.Len())
	}
}
