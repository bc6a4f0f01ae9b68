package shapley

import (
	"context"
	"math"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

const (
	// maxTabledStops is the longest route on which Appro and Subset read the table
	// of all costs, which is far quicker than a proof for each coalition.
	maxTabledStops = 20
	// maxProvenStops is the longest route on which they prove every tour.
	maxProvenStops = 40
	// longRouteWork is shared among all the coalitions of a longer route.
	longRouteWork = 3 * game.TourWork
)

// An Oracle finds the costs of coalitions for one goroutine.
type Oracle interface {
	// Reset ends any influence of earlier coalitions on later costs.
	Reset()
	// Cost returns a coalition's cost. proven is false if the oracle looked for an optimal tour and ran out of work.
	Cost(ctx context.Context, set game.Coalition) (cost tsp.Cost, proven bool)
}

// NewOracles makes an oracle for each thread that a Monte Carlo run can keep busy.
func NewOracles(res game.Resources, newOracle func() Oracle) []Oracle {
	return game.NewWorkers(res, batchIterations, newOracle)
}

// MonteCarloUsesCache reports whether Appro and Subset would look for a game's costs in a cache.
func MonteCarloUsesCache(g *game.Game) bool {
	return g.Len() > maxTabledStops && g.Len() <= maxProvenStops
}

// sampleOptimalTours runs an estimator on the costs of optimal tours. The estimator needs so many coalitions in each iteration.
func sampleOptimalTours(ctx context.Context, g *game.Game, opts game.Options, res game.Resources, coalitions int, estimate estimator) (*monteCarlo, error) {
	best, err := g.BestTour(ctx)
	if err != nil {
		return nil, err
	}
	if g.Len() <= maxTabledStops {
		costs, release, err := g.AllCosts(ctx, res)
		if err != nil {
			return nil, err
		}
		defer release()
		return runMonteCarlo(ctx, g, opts, []Oracle{tableOracle(costs)}, best.Cost, estimate)
	}
	work := int64(game.TourWork)
	cache := g.CacheIn(res)
	if g.Len() > maxProvenStops {
		work = longRouteWork / int64(opts.Samples*coalitions)
		// A cached proof could differ from what so little work would find.
		cache = nil
	}
	oracles := NewOracles(res, func() Oracle {
		return &solverOracle{solver: tsp.NewSolver(g.Matrix()), cache: cache, fullTour: best.Tour, work: work}
	})
	return runMonteCarlo(ctx, g, opts, oracles, best.Cost, estimate)
}

// tableOracle holds every coalition's cost, by mask.
type tableOracle []tsp.Cost

func (tableOracle) Reset() {}

func (t tableOracle) Cost(_ context.Context, set game.Coalition) (tsp.Cost, bool) {
	return t[set[0]], true
}

// solverOracle solves each coalition's tour, within a limit on the work for each.
type solverOracle struct {
	solver   *tsp.Solver
	cache    *game.Cache
	work     int64
	fullTour tsp.Tour
	lastTour tsp.Tour
	nodes    []int
}

func (o *solverOracle) Reset() { o.lastTour = nil }

func (o *solverOracle) Cost(ctx context.Context, set game.Coalition) (tsp.Cost, bool) {
	if cached, ok := o.cache.Get(game.Proved, set); ok {
		o.lastTour = nil
		return cached.Cost, true
	}
	o.nodes = set.AppendNodes(o.nodes[:0])
	// A coalition mostly adds one stop to the last. Growing that tour is quick, and
	// where neither is proven their errors cancel in the marginal cost.
	hint := o.fullTour
	if len(o.lastTour) == len(o.nodes)-1 {
		hint = o.lastTour
	}
	found := o.solver.SolveContext(ctx, o.nodes, hint, o.work)
	o.lastTour = found.Tour
	if found.Proven {
		work := uint32(min(found.Work, math.MaxUint32))
		o.cache.Put(game.Proved, set, game.CachedCost{Cost: found.Cost, Work: work, Proven: true})
	}
	return found.Cost, found.Proven
}
