package shapley

import (
	"math"
	"slices"
)

const (
	// z95 is the half-width of a 95% interval, in standard errors.
	z95 = 1.96
	// likelyBias is the fraction of its bound that the squared bias of local search
	// is taken to be, for the estimate. The intervals allow for the whole bound.
	likelyBias = 0.5
)

// estimate is what the rounds so far say, in fractions of the route's cost.
type estimate struct {
	shares, variances []float64
	// reached is the mean relative half-width.
	reached float64
	// byStratum is each stratum's part of the variance, relative to a stop's share and averaged over the stops.
	byStratum []float64
}

// estimate adds the strata's terms to the surrogate's Shapley value.
func (s *sampler) estimate() estimate {
	n := s.stops
	total := float64(s.total)
	e := estimate{
		shares:    slices.Clone(s.surrogateValues),
		variances: make([]float64, n),
		byStratum: make([]float64, len(s.strata)),
	}
	all := make([]terms, len(s.strata))
	for k, h := range s.strata {
		all[k] = h.estimate()
	}
	s.shrinkAudit(all)
	for _, t := range all {
		for stop, value := range t.values {
			e.shares[stop] += value
		}
	}
	clearNull(s.isNull, e.shares)
	for stop := range n {
		if s.isNull[stop] {
			continue
		}
		e.shares[stop] /= total
		scale := precisionScale(e.shares[stop], n)
		for k, t := range all {
			variance := t.variances[stop] / (total * total)
			e.variances[stop] += variance
			e.byStratum[k] += variance / (scale * scale * float64(n))
		}
		e.reached += z95 * math.Sqrt(e.variances[stop]) / (scale * float64(n))
	}
	return e
}

// shrinkAudit shrinks the audit's correction toward zero as far as it is noise, and
// turns its variances into mean squared errors that include the bias left.
//
// By Bessel's inequality, misses of standard deviation σ_s can bias the stops
// by at most B = Σ over s of σ_s/√(s(n−s)(n−1)), as a root mean square. With
// fewer audits than stops, the correction's variance V is more than B², and it
// would do harm. A fraction λ of it errs by at most λ²V + (1−λ)²B², and λ tends
// to 1 as audits are added.
func (s *sampler) shrinkAudit(all []terms) {
	n := s.stops
	unseen := s.unseenSquaredMiss()
	var bound, variance float64
	for k, h := range s.strata {
		if h.stream != auditStream {
			continue
		}
		count := float64(h.count)
		missVariance := h.variance() + unseen/count
		for size := h.minSize; size <= h.maxSize; size++ {
			bound += math.Sqrt(missVariance / float64(size*(n-size)*(n-1)))
		}
		for stop := range n {
			all[k].variances[stop] += unseen * h.leverage() / (count * count)
			variance += all[k].variances[stop] / float64(n)
		}
	}
	if variance == 0 {
		return
	}
	likely := float64(likelyBias * bound * bound)
	lambda := likely / (likely + variance)
	squaredBias := float64((1 - lambda) * (1 - lambda) * bound * bound)
	for k, h := range s.strata {
		if h.stream != auditStream {
			continue
		}
		// Each stratum answers for the same part of the remaining bias as of the variance.
		part := 0.0
		for _, v := range all[k].variances {
			part += v / (variance * float64(n))
		}
		for stop, v := range all[k].variances {
			all[k].values[stop] = float64(lambda * all[k].values[stop])
			all[k].variances[stop] = float64(lambda*lambda*v) + float64(part*squaredBias)
		}
	}
}

// unseenSquaredMiss is what each audit stratum adds to the squares of the misses that it saw. Local
// search seldom misses, so an audit that saw no miss would claim there is no
// bias. This allows for one more miss among all the strata, as large as a typical residual.
func (s *sampler) unseenSquaredMiss() float64 {
	pooled := 0.0
	residuals := 0
	for _, h := range s.strata {
		if h.stream == residualStream {
			pooled += h.variance()
			residuals++
		}
	}
	audits := len(s.strata) - residuals
	return pooled / float64(residuals*audits)
}
