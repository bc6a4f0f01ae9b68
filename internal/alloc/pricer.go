package alloc

import (
	"context"

	"fairmile/internal/tsp"
)

const (
	// provenSamplerStops is the longest route on which the paper's samplers prove every tour.
	provenSamplerStops = 40
	// samplerWork is shared among all the coalitions of a longer one.
	samplerWork = 3 * tourWork
)

// simulateOnOptimalTours runs a drawing that needs so many coalitions an iteration.
func (g *Game) simulateOnOptimalTours(ctx context.Context, opts Options, res Resources, coalitions int, draw drawing) (*simulation, error) {
	best, err := g.best(ctx)
	if err != nil {
		return nil, err
	}
	work := int64(tourWork)
	if g.Len() > provenSamplerStops {
		work = samplerWork / int64(opts.Samples*coalitions)
	}
	pricers := hire(res, roundIterations, func() pricer {
		return &optimalPricer{solver: tsp.NewSolver(g.matrix), full: best.Tour, work: work}
	})
	return g.simulate(ctx, opts, pricers, best.Cost, draw)
}

// optimalPricer prices a coalition by its cheapest tour.
type optimalPricer struct {
	solver *tsp.Solver
	work   int64
	full   tsp.Tour // through all stops
	last   tsp.Tour
	nodes  []int
}

func (p *optimalPricer) forget() { p.last = nil }

func (p *optimalPricer) price(ctx context.Context, set stopSet) (tsp.Cost, bool) {
	p.nodes = set.appendNodes(p.nodes[:0])
	// A coalition mostly adds one stop to the last. Growing that tour is quick, and
	// where neither is proven their errors cancel in the marginal cost.
	hint := p.full
	if len(p.last) == len(p.nodes)-1 {
		hint = p.last
	}
	found := p.solver.SolveContext(ctx, p.nodes, hint, p.work)
	p.last = found.Tour
	return found.Cost, found.Proven
}
