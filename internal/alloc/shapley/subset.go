package shapley

import (
	"context"
	"math"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// rareDraws is the expected number of draws below which a size of coalition counts as unseen.
const rareDraws = 5

// Subset is the other sampler of the paper's Figure 1. For each stop i it
// draws a coalition S of the others, all equally likely, and weighs c(S∪i) − c(S)
// by |S|!(n−|S|−1)!.
//
// Every size of S matters equally to the Shapley value, but the small ones are
// hardly ever drawn, so the sample's own variance understates the error. For each
// such size, the interval leaves room for a marginal cost up to that of the
// stop's own round trip.
func Subset(ctx context.Context, g *game.Game, opts game.Options, res game.Resources) (game.Allocation, error) {
	n := g.Len()
	chances := sizeChances(n - 1)
	subsetMargins := func(keys []uint64, cost func(game.Coalition) tsp.Cost, values []float64) {
		for stop := range keys {
			others, size := drawSubset(keys, stop)
			without := cost(others)
			with := cost(others.With(stop))
			values[stop] = float64(with-without) / (chances[size] * float64(n))
		}
	}
	mc, err := sampleOptimalTours(ctx, g, opts, res, 2*n, subsetMargins)
	if err != nil {
		return game.Allocation{}, err
	}

	rareSizes := 0.0
	for _, chance := range chances {
		if chance*float64(opts.Samples) < rareDraws {
			rareSizes++
		}
	}
	allowance := make([]float64, n)
	for stop := range allowance {
		roundTrip := float64(g.Matrix().Length(tsp.Tour{stop + 1}))
		allowance[stop] = rareSizes * roundTrip / float64(n)
	}
	a := mc.allocation(allowance)
	if rareSizes > 0 && a.Estimate {
		a.Notef("This sampler rarely draws the smallest and largest coalitions, so its shares can be far off.")
	}
	return a, nil
}

// drawSubset takes each stop but one with probability ½.
func drawSubset(keys []uint64, except int) (set game.Coalition, size int) {
	salt := game.SplitMix(keys[except])
	for stop, key := range keys {
		if stop != except && game.SplitMix(salt^key)&1 == 1 {
			set = set.With(stop)
			size++
		}
	}
	return set, size
}

// sizeChances is the binomial distribution C(n, size) / 2^n.
func sizeChances(n int) []float64 {
	chances := []float64{math.Ldexp(1, -n)}
	for size := range n {
		chances = append(chances, chances[size]*float64(n-size)/float64(size+1))
	}
	return chances
}
