package alloc

import (
	"fmt"
	"slices"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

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

// newResult completes a method's allocation with what all methods share: the best tour through all stops.
func (g *Game) newResult(m Method, a game.Allocation, best tsp.Solution) Result {
	r := Result{
		Method:      m,
		Shares:      a.Shares,
		Low:         a.Low,
		High:        a.High,
		Estimate:    a.Estimate,
		Reached:     a.Reached,
		Order:       game.StopsOf(best.Tour),
		Proven:      a.Proven && best.Proven,
		Bound:       g.base.Matrix().Real(float64(best.Bound)),
		Evaluations: a.Evaluations,
		Notes:       a.Notes,
	}
	if r.Low == nil {
		r.Low, r.High = slices.Clone(r.Shares), slices.Clone(r.Shares)
	}
	if !best.Proven {
		gapPercent := 100 * float64(best.Cost-best.Bound) / float64(best.Cost)
		r.Notes = append(r.Notes, fmt.Sprintf(
			"The cheapest trip found is not proven optimal: one up to %.2g%% cheaper may exist.", gapPercent))
	}
	return r
}
