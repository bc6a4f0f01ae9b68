package alloc

import (
	"cmp"
	"context"
	"fmt"
	"math"
)

const (
	// maxEnumeratedStops is the size up to which Sampled's first round would be
	// as large as the game, so that it takes every coalition instead.
	maxEnumeratedStops = 10
	// sampledWork limits Sampled at a tolerance of workTolerance or more: five to ten seconds.
	// A tighter one earns more in proportion to its need, up to maxWorkFactor times as much.
	sampledWork   = 4e9
	workTolerance = 0.01
	maxWorkFactor = 8
	// quickWork, per stop, is a few times what the thorough design takes to set
	// up. The quick one gives way to it on a game that would need more.
	quickWork = 2e6
)

// sampled estimates the Shapley value φ, which is linear in the game, as
//
//	φ(c) = φ(u) + φ(ĉ − u) + φ(c − ĉ),
//
// where ĉ is a coalition's cost by local search and u is a surrogate fitted to ĉ
// on a pilot sample. The first term has a closed form. The second, the residual,
// is estimated from many fresh coalitions. The third, the audit, is estimated from a
// few that are also solved to proof, and answers for the bias of local search. Rounds
// of sampling go on until the intervals are within the tolerance or the work runs out.
func (g *Game) sampled(ctx context.Context, opts Options, res Resources) (Result, error) {
	factor := workTolerance / opts.Tolerance
	return g.sampledWithin(ctx, opts, res, sampledWork*min(max(factor*factor, 1), maxWorkFactor))
}

func (g *Game) sampledWithin(ctx context.Context, opts Options, res Resources, workLimit float64) (Result, error) {
	if g.Len() <= maxEnumeratedStops {
		return g.exact(ctx, res)
	}
	best, err := g.best(ctx)
	if err != nil {
		return Result{}, err
	}
	if best.Cost == 0 {
		return sharesOf(make([]float64, g.Len()), 0, "Shapley values"), nil
	}
	cache := g.cacheIn(res)
	audits := cmp.Or(cache, NewCache(g)) // The second run repeats the audits of the first.

	// Quick searches are too few and too cheap to be worth keeping.
	quick := g.newSampling(best, quickDesign, opts.Seed, res, audits, nil)
	e, err := quick.run(ctx, opts.Tolerance, workLimit, quickWork*float64(g.Len()))
	runs := []*sampling{quick}
	if err == nil && e.reached > opts.Tolerance {
		thorough := g.newSampling(best, thoroughDesign, opts.Seed, res, audits, cache)
		e, err = thorough.run(ctx, opts.Tolerance, workLimit, math.Inf(1))
		runs = append(runs, thorough)
	}
	if err != nil {
		return Result{}, err
	}
	return g.sampledResult(runs, e, opts.Tolerance), nil
}

// run samples in rounds until it reaches the tolerance or the work limit, or
// foresees that the tolerance would take more work than it has patience for.
func (s *sampling) run(ctx context.Context, tolerance, workLimit, patience float64) (estimate, error) {
	if err := s.fit(ctx); err != nil {
		return estimate{}, err
	}
	for {
		if err := s.round(ctx); err != nil {
			return estimate{}, err
		}
		e := s.estimate()
		if e.reached <= tolerance {
			return e, nil
		}
		if next := s.forecast(e, tolerance); next.work > patience || !s.plan(next, workLimit) {
			return e, nil
		}
	}
}

// sampledResult reports the last run's estimate.
func (g *Game) sampledResult(runs []*sampling, e estimate, tolerance float64) Result {
	r := Result{Shares: e.shares, Estimate: true, Reached: e.reached, Evaluations: countDistinct(runs) + 1}
	for _, twins := range g.twins() {
		averageOver(twins, e.shares)
		averageOver(twins, e.variances)
	}
	for stop, share := range r.Shares {
		half := float64(z95 * math.Sqrt(e.variances[stop]))
		r.Low, r.High = append(r.Low, share-half), append(r.High, share+half)
	}
	if e.reached > tolerance {
		r.Notes = append(r.Notes, fmt.Sprintf(
			"Sampling met its work limit at a precision of ±%.3g%%, short of the ±%.3g%% asked for.", 100*e.reached, 100*tolerance))
	}
	audits := 0
	unproven := 0
	for _, h := range runs[len(runs)-1].strata {
		if h.stream == auditStream {
			audits = audits + h.count
			unproven = unproven + h.unproven
		}
	}
	r.Proven = unproven == 0
	if !r.Proven {
		r.Notes = append(r.Notes, fmt.Sprintf(
			"Of the %d trips solved to check local search, %d are not proven optimal; the intervals take them to be.", audits, unproven))
	}
	return r
}
