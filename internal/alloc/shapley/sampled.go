package shapley

import (
	"cmp"
	"context"
	"math"

	"fairmile/internal/alloc/game"
)

const (
	// maxEnumeratedStops is the size up to which Sampled's first round would be
	// as large as the game, so that it takes every coalition instead.
	maxEnumeratedStops = 10
	// baseWork limits Sampled at a tolerance of baseTolerance or more. It is five to ten seconds.
	// A tighter tolerance is allowed more in proportion to its need, up to maxWorkFactor times as much.
	baseWork      = 4e9
	baseTolerance = 0.01
	maxWorkFactor = 8
	// quickWorkPerStop is a few times what the thorough design takes to set up.
	// The quick design is abandoned on a game in which it would need more.
	quickWorkPerStop = 2e6
)

// Sampled estimates the Shapley value φ, which is linear in the game, as
//
//	φ(c) = φ(u) + φ(ĉ − u) + φ(c − ĉ),
//
// where ĉ is a coalition's cost by local search and u is a surrogate fitted to ĉ
// on a pilot sample. The first term has a closed form. The second, the residual,
// is estimated from many fresh coalitions. The third, the audit, is estimated from a
// few that are also solved to proof, and accounts for the bias of local search. Rounds
// of sampling go on until the intervals are within the tolerance or the work runs out.
func Sampled(ctx context.Context, g *game.Game, opts game.Options, res game.Resources) (game.Allocation, error) {
	// Halving an interval takes four times the work.
	tightening := baseTolerance / opts.Tolerance
	factor := min(max(tightening*tightening, 1), maxWorkFactor)
	return sampledWithin(ctx, g, opts, res, baseWork*factor)
}

// SampledUsesCache reports whether Sampled would look for a game's costs in a cache.
func SampledUsesCache(g *game.Game) bool { return g.Len() > maxEnumeratedStops }

// sampledWithin tries the quick design, and starts again with the thorough one if that falls short of the tolerance.
func sampledWithin(ctx context.Context, g *game.Game, opts game.Options, res game.Resources, workLimit float64) (game.Allocation, error) {
	if g.Len() <= maxEnumeratedStops {
		return Exact(ctx, g, opts, res)
	}
	best, err := g.BestTour(ctx)
	if err != nil {
		return game.Allocation{}, err
	}
	if best.Cost == 0 {
		return game.Proportional(make([]float64, g.Len()), shapleyTerms), nil
	}
	cache := g.CacheIn(res)
	// The thorough design repeats the audits of the quick one, so those are cached even if the caller has no cache.
	audits := cmp.Or(cache, game.NewCache(g))

	// The quick design's searches are too few and too cheap to be worth caching.
	quick := newSampler(g, best, quickDesign, opts.Seed, res, caches{audits: audits})
	e, err := quick.run(ctx, stoppingRule{
		tolerance:        opts.Tolerance,
		workLimit:        workLimit,
		maxProjectedWork: quickWorkPerStop * float64(g.Len()),
	})
	if err != nil {
		return game.Allocation{}, err
	}
	if e.reached <= opts.Tolerance {
		return sampledAllocation(g, e, opts.Tolerance, quick), nil
	}

	thorough := newSampler(g, best, thoroughDesign, opts.Seed, res, caches{audits: audits, searches: cache})
	e, err = thorough.run(ctx, stoppingRule{
		tolerance:        opts.Tolerance,
		workLimit:        workLimit,
		maxProjectedWork: math.Inf(1),
	})
	if err != nil {
		return game.Allocation{}, err
	}
	return sampledAllocation(g, e, opts.Tolerance, quick, thorough), nil
}

// sampledAllocation reports an estimate, which is that of the last of the samplers that ran.
func sampledAllocation(g *game.Game, e estimate, tolerance float64, samplers ...*sampler) game.Allocation {
	for _, group := range symmetricStops(g) {
		averageOver(group, e.shares)
		averageOver(group, e.variances)
	}
	a := game.Allocation{
		Shares:      e.shares,
		Estimate:    true,
		Reached:     e.reached,
		Evaluations: countDistinct(samplers) + 1, // The grand coalition is never drawn.
	}
	for stop, share := range a.Shares {
		halfWidth := float64(z95 * math.Sqrt(e.variances[stop]))
		a.Low = append(a.Low, share-halfWidth)
		a.High = append(a.High, share+halfWidth)
	}
	if e.reached > tolerance {
		a.Notef("Sampling met its work limit at a precision of ±%.3g%%, short of the ±%.3g%% asked for.", 100*e.reached, 100*tolerance)
	}
	audits, unproven := samplers[len(samplers)-1].countAudits()
	a.Proven = unproven == 0
	if !a.Proven {
		a.Notef("Of the %d trips solved to check local search, %d are not proven optimal; the intervals take them to be.", audits, unproven)
	}
	return a
}
