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
	n, total := s.stops, float64(s.total)
	e := estimate{shares: slices.Clone(s.known), variances: make([]float64, n), noise: make([]float64, len(s.strata))}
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
	clearNull(s.null, e.shares)
	for stop := range n {
		if s.null[stop] {
			continue
		}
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
	return pooled / float64(residuals*(len(s.strata)-residuals))
}
