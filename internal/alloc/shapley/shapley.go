// Package shapley computes and estimates the Shapley value of a game: each stop's
// marginal cost, averaged over every order in which the stops could join the route.
//
// [Exact] reads the table of all coalitions' costs. [Sampled] is for longer routes.
// [Appro] and [Subset] are the samplers of Aziz, Cahan, Gretton, Kilby, Mattei and Walsh,
// "A Study of Proxies for Shapley Allocations of Transport Costs", and are kept for comparison.
//
// Below, n is the number of stops, c(S) the cost of the cheapest trip through a
// coalition S, and φ the Shapley value. A product that is added to something is first
// rounded by float64(). That keeps the compiler from fusing the two operations, so
// every CPU computes the same bits.
package shapley

import "math"

const (
	// shapleyTerms is what a note calls the values that these methods normalise.
	shapleyTerms = "Shapley values"
	// smallShare is a fraction of an equal share. The precision of any share below it is
	// measured against that fraction, since a value near zero has no relative precision.
	smallShare = 0.05
)

// precisionScale is what a share's half-width is divided by to make it relative.
func precisionScale(share float64, stops int) float64 {
	return max(math.Abs(share), smallShare/float64(stops))
}
