package alloc

import (
	"math"
	"slices"
)

const (
	// z95 is the half-width of a 95% interval, in standard errors.
	z95 = 1.96
	// smallValue is the fraction of the mean value below which a stop's precision is
	// measured against that fraction, since a value near zero has no relative precision.
	smallValue = 0.05
	// likelyBias is the fraction of its bound that the squared bias of local search
	// is taken to be, for the estimate. The intervals allow for the whole bound.
	likelyBias = 0.5
)

// estimate is what the rounds so far say, in fractions of the route's cost.
type estimate struct {
	shares, variances []float64
	// reached is the mean relative half-width.
	reached float64
	// noise is each stratum's part of the variance, relative to a stop's share and averaged over the stops.
	noise []float64
}

func (s *sampling) estimate() estimate {
	n := s.stops
	total := float64(s.total)
	e := estimate{shares: slices.Clone(s.known), variances: make([]float64, n), noise: make([]float64, len(s.strata))}
	all := make([]terms, len(s.strata))
	for k, h := range s.strata {
		all[k] = h.estimate()
	}
	s.temperAudit(all)
	for _, t := range all {
		for stop, value := range t.values {
			e.shares[stop] += value
		}
	}
	clearNull(s.null, e.shares)
	for stop := range n {
		if s.null[stop] {
			continue
		}
		e.shares[stop] /= total
		scale := max(math.Abs(e.shares[stop]), smallValue/float64(n))
		for k, t := range all {
			variance := t.variances[stop] / (total * total)
			e.variances[stop] += variance
			e.noise[k] += variance / (scale * scale * float64(n))
		}
		e.reached += z95 * math.Sqrt(e.variances[stop]) / (scale * float64(n))
	}
	return e
}

// temperAudit weighs the audit's correction by how much it can be trusted, and
// turns its variances into mean squared errors that include the bias left.
//
// By Bessel's inequality, misses of standard deviation σ_s can bias the stops
// by at most B = Σ over s of σ_s/√(s(n−s)(n−1)), as a root mean square. With
// fewer audits than stops, the correction's variance V is more than B², and it
// would do harm. A fraction λ of it errs by at most λ²V + (1−λ)²B², and λ tends
// to 1 as audits are added.
func (s *sampling) temperAudit(all []terms) {
	n := s.stops
	unseen := s.unseenMiss()
	var bound, variance float64
	for k, h := range s.strata {
		if h.stream != auditStream {
			continue
		}
		count := float64(h.count)
		for size := h.first; size <= h.last; size++ {
			bound += math.Sqrt((h.variance() + unseen/count) / float64(size*(n-size)*(n-1)))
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
	kept := likely / (likely + variance)
	left := float64((1 - kept) * (1 - kept) * bound * bound)
	for k, h := range s.strata {
		if h.stream != auditStream {
			continue
		}
		part := 0.0 // of the variance, and so of the bias left, that is put down to this stratum
		for _, v := range all[k].variances {
			part += v / (variance * float64(n))
		}
		for stop, v := range all[k].variances {
			all[k].values[stop] = float64(kept * all[k].values[stop])
			all[k].variances[stop] = float64(kept*kept*v) + float64(part*left)
		}
	}
}

// unseenMiss is the square that each audit stratum adds to those it saw. Local
// search seldom misses, so an audit that saw no miss would claim there is no
// bias. This allows for one more in all, as large as a typical residual.
func (s *sampling) unseenMiss() float64 {
	pooled := 0.0
	residuals := 0
	for _, h := range s.strata {
		if h.stream == residualStream {
			pooled += h.variance()
			residuals++
		}
	}
	return pooled / float64(residuals*(len(s.strata)-residuals))
}
