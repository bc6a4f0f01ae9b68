package alloc

import "iter"

// stratum estimates one term of the Shapley value of a game r: for each stop i,
//
//	Σ over its sizes s of n/(s(n−s)) · Cov_s(r(S), [i ∈ S]).
//
// With s uniform over those sizes and y_i = sizes · n/(s(n−s)) · ([i ∈ S] − s/n),
// that is Cov(r, y_i). So every coalition informs every stop, and the terms of
// all stops add up to zero.
type stratum struct {
	stream stream
	// The sizes run from first to last.
	first, last int
	// population counts the coalitions, and complete is set once each has been seen exactly once.
	population float64
	complete   bool

	// want is the count to reach in the next round.
	count, want int
	work        int64
	unproven    int

	// origin is the first r. The sums are of r − origin, which keeps their squares from cancelling.
	origin, r, rr float64
	stops         []stopSums
}

// stopSums are the sums of products that one stop's covariance and its variance need.
type stopSums struct{ y, ry, yy, ryy, rryy float64 }

func (h *stratum) sizes() int { return h.last - h.first + 1 }

// next yields the coalitions to add in this round, and their sizes. A stratum
// that wants as many as there are starts afresh and takes each once, which leaves no error.
func (h *stratum) next(draws drawer) iter.Seq2[stopSet, int] {
	return func(yield func(stopSet, int) bool) {
		if !h.complete && float64(h.want) >= h.population {
			h.complete = true
			h.count = 0
			h.r = 0
			h.rr = 0
			clear(h.stops)
			for _, set := range everyCoalition(len(h.stops), h.first) {
				if !yield(set, h.first) {
					return
				}
			}
		}
		for number := h.count; number < h.want && !h.complete; number++ {
			size := h.first + int(scramble(draws.hash(h.stream, h.first, number))%uint64(h.sizes()))
			if !yield(draws.draw(h.stream, size, number), size) {
				return
			}
		}
	}
}

func (h *stratum) add(set stopSet, size int, r float64) {
	if h.count == 0 {
		h.origin = r
	}
	h.count++
	r -= h.origin
	h.r += r
	h.rr += float64(r * r)

	var terms [2]stopSums // for a stop outside the stopSet, and inside
	for in, y := range [2]float64{-float64(h.sizes()) / float64(len(h.stops)-size), float64(h.sizes()) / float64(size)} {
		ry := float64(r * y)
		terms[in] = stopSums{y, ry, float64(y * y), float64(ry * y), float64(ry * ry)}
	}
	for stop := range h.stops {
		sums := &h.stops[stop]
		term := &terms[set[stop>>6]>>(stop&63)&1]
		sums.y += term.y
		sums.ry += term.ry
		sums.yy += term.yy
		sums.ryy += term.ryy
		sums.rryy += term.rryy
	}
}

// terms are a stratum's estimates for each stop, which have no bias, and their variances.
type terms struct{ values, variances []float64 }

func (h *stratum) estimate() terms {
	t := terms{values: make([]float64, len(h.stops)), variances: make([]float64, len(h.stops))}
	count := float64(h.count)
	mean := h.r / count
	for stop, sums := range h.stops {
		products := sums.ry - float64(mean*sums.y)
		if h.complete {
			t.values[stop] = products / count
			continue
		}
		squares := sums.rryy - float64(mean*(sums.ryy+sums.ryy-float64(mean*sums.yy)))
		t.values[stop] = products / (count - 1)
		t.variances[stop] = max(squares-products*products/count, 0) / ((count - 1) * (count - 2))
	}
	return t
}

// variance is that of r.
func (h *stratum) variance() float64 {
	count := float64(h.count)
	return max(h.rr-h.r*h.r/count, 0) / (count - 1)
}

// leverage is the mean of y_i²: the variance that one draw adds to a stop's term, per unit of r's.
func (h *stratum) leverage() float64 {
	total := 0.0
	for size := h.first; size <= h.last; size++ {
		total += float64(h.sizes()) / float64(size*(len(h.stops)-size))
	}
	return total
}
