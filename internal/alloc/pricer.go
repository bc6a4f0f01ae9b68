package alloc

import (
	"context"
	"math"

	"fairmile/internal/solve/tsp"
)

const (
	// tabledSamplerStops is the longest route on which the paper's samplers read
	// the subset table, which is far quicker than a proof for each coalition.
	tabledSamplerStops = 20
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
	if g.Len() <= tabledSamplerStops {
		costs, release, err := g.allCosts(ctx, res)
		if err != nil {
			return nil, err
		}
		defer release()
		return g.simulate(ctx, opts, []pricer{tablePricer(costs)}, best.Cost, draw)
	}
	work := int64(tourWork)
	cache := g.cacheIn(res)
	if g.Len() > provenSamplerStops {
		// A cached proof could differ from what so little work would find.
		work = samplerWork / int64(opts.Samples*coalitions)
		cache = nil
	}
	pricers := hire(res, roundIterations, func() pricer {
		return &optimalPricer{solver: tsp.NewSolver(g.matrix), cache: cache, full: best.Tour, work: work}
	})
	return g.simulate(ctx, opts, pricers, best.Cost, draw)
}

// tablePricer holds every coalition's cost, by mask.
type tablePricer []tsp.Cost

func (tablePricer) forget() {}

func (t tablePricer) price(_ context.Context, set stopSet) (tsp.Cost, bool) { return t[set[0]], true }

// optimalPricer prices a coalition by its cheapest tour.
type optimalPricer struct {
	solver *tsp.Solver
	cache  *Cache
	work   int64
	full   tsp.Tour // through all stops
	last   tsp.Tour
	nodes  []int
}

func (p *optimalPricer) forget() { p.last = nil }

func (p *optimalPricer) price(ctx context.Context, set stopSet) (tsp.Cost, bool) {
	if known, ok := p.cache.get(proved, set); ok {
		p.last = nil
		return known.cost, true
	}
	p.nodes = set.appendNodes(p.nodes[:0])
	// A coalition mostly adds one stop to the last. Growing that tour is quick, and
	// where neither is proven their errors cancel in the marginal cost.
	hint := p.full
	if len(p.last) == len(p.nodes)-1 {
		hint = p.last
	}
	found := p.solver.SolveContext(ctx, p.nodes, hint, p.work)
	p.last = found.Tour
	if found.Proven {
		p.cache.put(proved, set, knownCost{cost: found.Cost, work: uint32(min(found.Work, math.MaxUint32)), proven: true})
	}
	return found.Cost, found.Proven
}
