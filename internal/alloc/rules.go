package alloc

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// proportional splits in proportion to one term per stop. Terms whose sum isn't
// positive have no proportions; the split is then equal, and a note names them.
func proportional(terms []float64, name string) Result {
	total := 0.0
	for _, term := range terms {
		total += term
	}
	if total <= 0 {
		sum := "zero"
		if total < 0 {
			sum = "less than zero"
		}
		note := fmt.Sprintf("The %s add up to %s, so the cost is split equally.", name, sum)
		return Result{Shares: evenShares(len(terms)), Proven: true, Notes: []string{note}}
	}
	shares := make([]float64, len(terms))
	for i, term := range terms {
		shares[i] = term / total
	}
	return Result{Shares: shares, Proven: true}
}

func evenShares(stops int) []float64 { return slices.Repeat([]float64{1 / float64(stops)}, stops) }

func (g *Game) depot() Result { return proportional(g.depotDistances(), "distances from the depot") }

// depotDistances are the legs out to each stop. The legs back won't do: on an open route they are all 0.
func (g *Game) depotDistances() []float64 {
	distances := make([]float64, g.Len())
	for i := range distances {
		distances[i] = float64(g.matrix.At(0, i+1))
	}
	return distances
}

// shortcut charges each stop what skipping it would save on the optimal tour.
func (g *Game) shortcut(ctx context.Context) (Result, error) {
	best, err := g.best(ctx)
	if err != nil {
		return Result{}, err
	}
	path := slices.Concat([]int{0}, best.Tour, []int{0})
	savings := make([]float64, g.Len())
	for i, node := range best.Tour {
		before, after := path[i], path[i+2]
		savings[node-1] = float64(g.matrix.At(before, node) + g.matrix.At(node, after) - g.matrix.At(before, after))
	}
	return proportional(savings, "savings from skipping each stop"), nil
}

// quantities are relative to the largest, so that no sum or product of them overflows.
func (g *Game) quantities() []float64 {
	quantities := make([]float64, g.Len())
	for i, stop := range g.stops {
		quantities[i] = stop.Quantity
	}
	_, scale := math.Frexp(slices.Max(quantities))
	for i, q := range quantities {
		quantities[i] = math.Ldexp(q, -scale)
	}
	return quantities
}

func (g *Game) quantity() Result { return g.noteEmptyStops(proportional(g.quantities(), "quantities")) }

func (g *Game) quantityDistance() Result {
	terms := g.depotDistances()
	for i, q := range g.quantities() {
		terms[i] *= q
	}
	return g.noteEmptyStops(proportional(terms, "quantities times distances from the depot"))
}

// noteEmptyStops warns of stops that ride free, since a blank quantity is more often a gap than a zero.
func (g *Game) noteEmptyStops(r Result) Result {
	empty := 0
	for i, stop := range g.stops {
		if stop.Quantity == 0 && r.Shares[i] == 0 {
			empty++
		}
	}
	if empty > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("Stops without a quantity get no share: %d of the %d.", empty, g.Len()))
	}
	return r
}

func (g *Game) checkQuantities(m Method) error {
	for _, stop := range g.stops {
		if q := stop.Quantity; q < 0 || math.IsNaN(q) || math.IsInf(q, 0) {
			return fmt.Errorf("stop %q has quantity %v; method %s needs it finite and not negative", stop.ID, q, m)
		}
	}
	if !slices.ContainsFunc(g.stops, func(s Stop) bool { return s.Quantity > 0 }) {
		return fmt.Errorf("method %s needs quantities, and no stop on the route has one; add a quantity column or use another method", m)
	}
	return nil
}
