package shapley

import (
	"iter"
	"math"
	"slices"

	"fairmile/internal/alloc/game"
)

const (
	// firstDraws is the mean size of a residual stratum in the first round.
	firstDraws = 16
	// firstAudits is the size of an audit stratum in the first round.
	firstAudits = 5
)

// stratum estimates one term of the Shapley value of a game r: for each stop i,
//
//	Σ over its sizes s of n/(s(n−s)) · Cov_s(r(S), [i ∈ S]).
//
// With s uniform over those sizes and y_i = sizes · n/(s(n−s)) · ([i ∈ S] − s/n),
// that is Cov(r, y_i). So every coalition informs every stop, and the terms of
// all stops add up to zero.
type stratum struct {
	// stream says what r is: the residual, or the miss that an audit finds.
	stream           stream
	minSize, maxSize int
	// population counts the coalitions of those sizes.
	population float64
	// enumerated is set once each of them has been seen exactly once.
	enumerated bool

	// count is how many coalitions it has seen, and target how many it should have after the next round.
	count, target int
	work          int64
	unproven      int

	// origin is the first r. The sums are of r − origin, which keeps their squares from cancelling.
	origin      float64
	sumR, sumRR float64
	stops       []stopSums
}

// stopSums are the sums of products that one stop's covariance and its variance need. ryy is Σ r·y², and so on.
type stopSums struct{ y, ry, yy, ryy, rryy float64 }

// newStrata lays out the first round for a game of n stops. The dearest strata come
// first, so that the threads finish together.
func newStrata(n int) []*stratum {
	var strata []*stratum
	// Audits are too dear for a stratum per size. Their bands don't depend on
	// n, so that the same coalitions recur on a route with a stop more or less.
	for minSize := 2; minSize < n; {
		maxSize := min(minSize+max(3, minSize/4), n-1)
		strata = append(strata, &stratum{
			stream:     auditStream,
			minSize:    minSize,
			maxSize:    maxSize,
			population: math.Inf(1), // It is never enumerated.
			target:     firstAudits,
			stops:      make([]stopSums, n),
		})
		minSize = maxSize + 1
	}
	slices.Reverse(strata)
	for size := n - 1; size > 0; size-- {
		strata = append(strata, newResidualStratum(n, size, drawsOfSize(n, size, firstDraws*n)))
	}
	return strata
}

func newResidualStratum(n, size, target int) *stratum {
	return &stratum{
		stream:     residualStream,
		minSize:    size,
		maxSize:    size,
		population: binomial(n, size),
		target:     target,
		stops:      make([]stopSums, n),
	}
}

// drawsOfSize shares out about total draws in proportion to 1/√(s(n−s)), whose
// sum is near π. That is best when the residual varies alike at every size.
func drawsOfSize(n, size, total int) int {
	divisor := math.Pi * math.Sqrt(float64(size*(n-size)))
	return int(math.Ceil(float64(total) / divisor))
}

func (h *stratum) sizes() int { return h.maxSize - h.minSize + 1 }

// nextDraws yields the coalitions to add in this round, and their sizes. A stratum whose
// target has reached its population starts afresh and takes each once, which leaves no error.
func (h *stratum) nextDraws(source coalitionSource) iter.Seq2[game.Coalition, int] {
	return func(yield func(game.Coalition, int) bool) {
		if h.enumerated {
			return
		}
		if float64(h.target) >= h.population {
			h.enumerated = true
			h.clearSums()
			for _, set := range everyCoalition(len(h.stops), h.minSize) {
				if !yield(set, h.minSize) {
					return
				}
			}
			return
		}
		for number := h.count; number < h.target; number++ {
			size := source.drawSize(h.stream, h.minSize, h.sizes(), number)
			if !yield(source.draw(h.stream, size, number), size) {
				return
			}
		}
	}
}

func (h *stratum) clearSums() {
	h.count = 0
	h.sumR = 0
	h.sumRR = 0
	clear(h.stops)
}

// add records the value r of a coalition of a given size. O(n).
func (h *stratum) add(set game.Coalition, size int, r float64) {
	if h.count == 0 {
		h.origin = r
	}
	h.count++
	r -= h.origin
	h.sumR += r
	h.sumRR += float64(r * r)

	// y has one value for the stops outside the coalition and one for its members.
	// A stop's bit picks between them without a branch.
	sizes := float64(h.sizes())
	byMembership := [2]stopSums{
		productsOf(r, -sizes/float64(len(h.stops)-size)),
		productsOf(r, sizes/float64(size)),
	}
	for stop := range h.stops {
		sums := &h.stops[stop]
		term := &byMembership[set[stop>>6]>>(stop&63)&1]
		sums.y += term.y
		sums.ry += term.ry
		sums.yy += term.yy
		sums.ryy += term.ryy
		sums.rryy += term.rryy
	}
}

// productsOf is what one observation adds to a stop's sums.
func productsOf(r, y float64) stopSums {
	ry := float64(r * y)
	return stopSums{y: y, ry: ry, yy: float64(y * y), ryy: float64(ry * y), rryy: float64(ry * ry)}
}

// terms are a stratum's estimates for each stop, which have no bias, and their variances.
type terms struct{ values, variances []float64 }

func (h *stratum) estimate() terms {
	t := terms{values: make([]float64, len(h.stops)), variances: make([]float64, len(h.stops))}
	count := float64(h.count)
	mean := h.sumR / count
	for stop, sums := range h.stops {
		// products is Σ (r − mean)·y, and squares is the sum of the squares of those terms.
		products := sums.ry - float64(mean*sums.y)
		if h.enumerated {
			t.values[stop] = products / count
			continue
		}
		squares := sums.rryy - float64(mean*(sums.ryy+sums.ryy-float64(mean*sums.yy)))
		t.values[stop] = products / (count - 1)
		t.variances[stop] = max(squares-products*products/count, 0) / ((count - 1) * (count - 2))
	}
	return t
}

// variance is the sample variance of r.
func (h *stratum) variance() float64 {
	count := float64(h.count)
	return max(h.sumRR-h.sumR*h.sumR/count, 0) / (count - 1)
}

// leverage is the mean of y_i²: the variance that one draw adds to a stop's term, per unit of r's.
func (h *stratum) leverage() float64 {
	total := 0.0
	for size := h.minSize; size <= h.maxSize; size++ {
		total += float64(h.sizes()) / float64(size*(len(h.stops)-size))
	}
	return total
}

func (h *stratum) workPerDraw() float64 { return float64(h.work) / float64(h.count) }
