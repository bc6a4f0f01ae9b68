package alloc

import (
	"context"
	"fmt"
	"math"
	"slices"
)

const (
	// maxEnumeratedStops is the size up to which Sampled's first round would be
	// as large as the game, so that it takes every coalition instead.
	maxEnumeratedStops = 10
	// sampledWork limits Sampled at a tolerance of workTolerance or more: about four seconds.
	// A tighter one earns more in proportion to its need, up to maxWorkFactor times as much.
	sampledWork   = 4e9
	workTolerance = 0.01
	maxWorkFactor = 8
	// z95 is the half-width of a 95% interval, in standard errors.
	z95 = 1.96
	// smallValue is the fraction of the mean value below which a stop's precision is
	// measured against that fraction, since a value near zero has no relative precision.
	smallValue = 0.1
)

// sampled estimates the Shapley value φ, which is linear in the game, as
//
//	φ(c) = φ(u) + φ(ĉ − u) + φ(c − ĉ),
//
// where ĉ is a coalition's cost by local search and u is a surrogate fitted to ĉ
// on a pilot sample. The first term has a closed form. The second, the residual,
// is estimated from many fresh coalitions. The third, the audit, is estimated from a
// few that are also solved to proof, and removes the bias of local search. Rounds of
// sampling go on until the intervals are within the tolerance or the work runs out.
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
		return proportional(make([]float64, g.Len()), "Shapley values"), nil
	}
	s := g.newSampling(best.Tour, opts.Seed, res)
	if err := s.fit(ctx); err != nil {
		return Result{}, err
	}
	known := s.surrogate.values(g.matrix, s.workers[0].guides, best.Cost)
	for {
		if err := s.round(ctx); err != nil {
			return Result{}, err
		}
		e := s.estimate(known, float64(best.Cost))
		if e.reached <= opts.Tolerance || !s.plan(e, opts.Tolerance, workLimit) {
			debugHook(s, e)
			return g.sampledResult(s, e, opts.Tolerance), nil
		}
	}
}

var debugHook = func(*sampling, estimate) {}

// estimate is what the rounds so far say, in fractions of the route's cost.
type estimate struct {
	shares, variances []float64
	// reached is the mean relative half-width.
	reached float64
	// noise is each stratum's part of the variance, relative to a stop's share and averaged over the stops.
	noise []float64
}

func (s *sampling) estimate(known []float64, total float64) estimate {
	n := len(known)
	e := estimate{shares: slices.Clone(known), variances: make([]float64, n), noise: make([]float64, len(s.strata))}
	variances := make([]float64, len(s.strata)*n)
	unseen := s.unseenMiss()
	for k, h := range s.strata {
		extra := 0.0
		if h.stream == auditStream {
			extra = unseen * h.leverage() / float64(h.count*h.count)
		}
		for stop := range n {
			term, variance := h.estimate(stop)
			e.shares[stop] += term
			variances[k*n+stop] = (variance + extra) / (total * total)
		}
	}
	for stop := range n {
		e.shares[stop] /= total
		scale := max(math.Abs(e.shares[stop]), smallValue/float64(n))
		for k := range s.strata {
			e.variances[stop] += variances[k*n+stop]
			e.noise[k] += variances[k*n+stop] / (scale * scale * float64(n))
		}
		e.reached += z95 * math.Sqrt(e.variances[stop]) / (scale * float64(n))
	}
	return e
}

var unseenFactor = 1.0

// unseenMiss is the square that each audit stratum adds to those it saw. Local
// search seldom misses, so an audit that saw no miss would claim there is no
// bias. This allows for one more in all, as large as a typical residual.
func (s *sampling) unseenMiss() float64 {
	pooled, residuals := 0.0, 0
	for _, h := range s.strata {
		if h.stream == residualStream {
			pooled += h.variance()
			residuals++
		}
	}
	return unseenFactor * pooled / float64(residuals*(len(s.strata)-residuals))
}

func (g *Game) sampledResult(s *sampling, e estimate, tolerance float64) Result {
	r := Result{Shares: e.shares, Estimate: true, Reached: e.reached, Evaluations: s.distinct() + 1}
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
	audits, unproven := 0, 0
	for _, h := range s.strata {
		if h.stream == auditStream {
			audits, unproven = audits+h.count, unproven+h.unproven
		}
	}
	if r.Proven = unproven == 0; !r.Proven {
		r.Notes = append(r.Notes, fmt.Sprintf(
			"Of the %d trips solved to check local search, %d are not proven optimal; the intervals take them to be.", audits, unproven))
	}
	return r
}

// twins groups the stops that can be swapped without changing any leg, such as
// two at one address. Their Shapley values are equal, so their estimates should be.
func (g *Game) twins() [][]int {
	alike := func(a, b int) bool {
		m := g.matrix
		for other := range m.Len() {
			if other != a && other != b && (m.At(a, other) != m.At(b, other) || m.At(other, a) != m.At(other, b)) {
				return false
			}
		}
		return m.At(a, b) == m.At(b, a)
	}
	var groups [][]int
	for stop := range g.Len() {
		if at := slices.IndexFunc(groups, func(group []int) bool { return alike(group[0]+1, stop+1) }); at >= 0 {
			groups[at] = append(groups[at], stop)
		} else {
			groups = append(groups, []int{stop})
		}
	}
	return groups
}

func averageOver(stops []int, values []float64) {
	sum := 0.0
	for _, stop := range stops {
		sum += values[stop]
	}
	for _, stop := range stops {
		values[stop] = sum / float64(len(stops))
	}
}
