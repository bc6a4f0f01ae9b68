package alloc

import "fmt"

// Result is one method's split of a game. Slices are indexed by stop.
type Result struct {
	// Method is the one used: never Auto, but what Auto chose.
	Method Method
	// Shares sum to 1. One can be negative where legs break the triangle inequality.
	Shares []float64
	// Low and High bound each share with 95% confidence. They equal Shares
	// where nothing was sampled.
	Low, High []float64
	// Estimate is set when Shares carry sampling error.
	Estimate bool
	// Reached is the 95% half-width relative to a stop's share, averaged over the route.
	Reached float64
	// Order lists the stops, by index, along the cheapest trip found through them all.
	Order []int
	// Proven is set when Order, and every other tour that the method takes to
	// be optimal, is proven so.
	Proven bool
	// Bound is a lower bound on the cost of any trip through all stops, in the
	// units of the game's legs.
	Bound float64
	// Evaluations counts the distinct coalitions whose cost was needed, cached or not.
	Evaluations int
	// Notes tell a reader what to know about this result, a sentence each.
	Notes []string
}

// noteUnproven records how many of the coalitions evaluated were left without a proof.
func (r *Result) noteUnproven(tours int) {
	if tours > 0 {
		r.Proven = false
		r.Notes = append(r.Notes, fmt.Sprintf(
			"The trips of %d of the %d coalitions are not proven optimal; the shares take them to be.", tours, r.Evaluations))
	}
}
