package alloc

import (
	"context"
	"math"

	"fairmile/internal/solve/tsp"
)

// rareDraws is the expected number of draws below which a size of coalition counts as unseen.
const rareDraws = 5

// subsetShapley is the other sampler of the paper's Figure 1. For each stop i it
// draws a coalition S of the others, all equally likely, and weighs c(S∪i) − c(S)
// by |S|!(n−|S|−1)!.
//
// Every size of S matters equally to the Shapley value, but the small ones are
// hardly ever drawn, so the sample's own spread understates the error. For each
// such size, the interval leaves room for a marginal cost up to that of the
// stop's own round trip.
func (g *Game) subsetShapley(ctx context.Context, opts Options, res Resources) (Result, error) {
	n := g.Len()
	chances := sizeChances(n - 1)
	s, err := g.simulateOnOptimalTours(ctx, opts, res, 2*n, func(keys []uint64, cost func(stopSet) tsp.Cost, values []float64) {
		for stop := range keys {
			others, size := drawSubset(keys, stop)
			without := cost(others)
			values[stop] = float64(cost(others.with(stop))-without) / (chances[size] * float64(n))
		}
	})
	if err != nil {
		return Result{}, err
	}
	rare := 0.0
	for _, chance := range chances {
		if chance*float64(opts.Samples) < rareDraws {
			rare++
		}
	}
	unseen := make([]float64, n)
	for stop := range unseen {
		unseen[stop] = rare * float64(g.matrix.Length(tsp.Tour{stop + 1})) / float64(n)
	}
	r := s.result(unseen)
	if rare > 0 && r.Estimate {
		r.Notes = append(r.Notes, "This sampler rarely draws the smallest and largest coalitions, so its shares can be far off.")
	}
	return r, nil
}

// drawSubset takes each stop but one with probability ½.
func drawSubset(keys []uint64, except int) (set stopSet, size int) {
	salt := scramble(keys[except])
	for stop, key := range keys {
		if stop != except && scramble(salt^key)&1 == 1 {
			set = set.with(stop)
			size = size + 1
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
