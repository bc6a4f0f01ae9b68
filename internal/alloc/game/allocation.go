package game

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/solve/tsp"
)

// An Allocator is a method's algorithm. It may assume that the options are valid.
type Allocator func(ctx context.Context, g *Game, opts Options, res Resources) (Allocation, error)

// Allocation is what an [Allocator] finds. Slices are indexed by stop.
type Allocation struct {
	// Shares sum to 1.
	Shares []float64
	// Estimate is set when Shares carry sampling error.
	Estimate bool
	// Low and High bound each share with 95% confidence. They are nil unless Estimate is set.
	Low, High []float64
	// Reached is the 95% half-width relative to a stop's share, averaged over the route.
	Reached float64
	// Proven is set when every tour that the method takes to be optimal is proven
	// so. It leaves out the game's BestTour, for which package alloc answers.
	Proven bool
	// Evaluations counts the distinct coalitions whose cost was needed, cached or not.
	Evaluations int
	// Notes tell a reader what to know about the shares, a sentence each.
	Notes []string
}

// Notef adds a sentence to the notes.
func (a *Allocation) Notef(format string, args ...any) {
	a.Notes = append(a.Notes, fmt.Sprintf(format, args...))
}

// NoteUnproven records how many of the coalitions evaluated were left without a proof.
func (a *Allocation) NoteUnproven(tours int) {
	if tours > 0 {
		a.Proven = false
		a.Notef("The trips of %d of the %d coalitions are not proven optimal; the shares take them to be.", tours, a.Evaluations)
	}
}

// EqualShares gives each of so many stops the same share.
func EqualShares(stops int) []float64 { return slices.Repeat([]float64{1 / float64(stops)}, stops) }

// Proportional splits in proportion to one term per stop. If the terms' sum isn't
// positive it splits equally, and adds a note that calls the terms by the given name.
func Proportional(terms []float64, name string) Allocation {
	total := 0.0
	for _, term := range terms {
		total += term
	}
	if total <= 0 {
		sum := "zero"
		if total < 0 {
			sum = "less than zero"
		}
		a := Allocation{Shares: EqualShares(len(terms)), Proven: true}
		a.Notef("The %s add up to %s, so the cost is split equally.", name, sum)
		return a
	}
	shares := make([]float64, len(terms))
	for i, term := range terms {
		shares[i] = term / total
	}
	return Allocation{Shares: shares, Proven: true}
}

// SharesOfTrip is Proportional for values that add up to the cost of a trip.
// A trip can be free while parts of it are not. The values' sum is then mere
// rounding error, and is taken for zero.
func SharesOfTrip(values []float64, trip tsp.Cost, name string) Allocation {
	if trip == 0 {
		clear(values)
	}
	return Proportional(values, name)
}
