package tsp

import "math"

const (
	// fractionBits is the precision to which duals are rounded.
	fractionBits = 16
	// maxDualNorm keeps every sum of rounded duals below 2^60.
	maxDualNorm = 1 << (60 - fractionBits)
	// minTotal keeps a sum of reduced costs from overflowing. It is far too low to give a bound.
	minTotal = -1 << 61
)

// price turns the programme's duals into a bound that holds for every tour
// within the current branches, and adds edges that could lower the optimum.
//
// For any multipliers y whatever, a tour costs at least
//
//	Σ over rows of min(y·lo, y·hi)  +  Σ over all edges of min(0, reduced cost).
//
// So the duals are rounded to fixed point and that sum is taken in integers, over
// the true costs (Applegate, Bixby, Chvátal and Cook 2006). Rounding
// error in the simplex method can weaken the bound, but never make it wrong.
func (r *relaxation) price() (bound Cost, added bool) {
	total, ok := r.roundDuals()
	if !ok {
		return 0, false
	}
	columns := len(r.edges)
	for u := range r.n {
		total = max(total+r.priceFrom(u), minTotal)
	}
	r.meter.add(4 * r.n * r.n)
	// Every tour costs a multiple of the granularity, so the bound is rounded up to one.
	step := r.granularity << fractionBits
	multiples := (max(total, 0) + step - 1) / step
	bound = Cost(min(multiples*r.granularity, 1<<costBits))
	return bound, len(r.edges) > columns
}

// roundDuals fills duals for the degree rows, and edgeDuals with what the other rows take off
// each edge. It returns the rows' part of the bound, and false if the duals are too large to add up.
func (r *relaxation) roundDuals() (total int64, ok bool) {
	norm := 0.0
	round := func(row, weight int) int64 {
		y := r.Dual(row)
		norm += float64(math.Abs(y) * float64(weight))
		if norm < maxDualNorm {
			return int64(y * (1 << fractionBits))
		}
		return 0
	}
	r.duals = r.duals[:0]
	r.edgeDuals = zeroed(r.edgeDuals, r.n*r.n)
	for row := range r.degreeRows() {
		y := round(row, r.degree())
		r.duals = append(r.duals, y)
		total += y * int64(r.degree())
	}
	for _, c := range r.constraints {
		if y := round(c.row, c.limit+len(c.sets)); y != 0 {
			total += min(y*int64(c.lo), y*int64(c.hi))
			r.addEdgeDuals(c, y)
		}
	}
	return total, norm < maxDualNorm
}

// addEdgeDuals adds a constraint's dual to each edge, once for each of its sets that holds both ends.
func (r *relaxation) addEdgeDuals(c *constraint, y int64) {
	for _, set := range c.sets {
		for _, u := range set {
			row := r.edgeDuals[u*r.n:]
			for _, v := range set {
				row[v] += y
			}
		}
		r.meter.add(len(set) * len(set))
	}
}

// priceFrom returns the part of the bound from the edges out of u, and adds the most promising absent one.
func (r *relaxation) priceFrom(u int) (total int64) {
	first := u + 1
	if r.directed {
		first = 0
	}
	arrivals := r.duals[r.arrivalRow(0):]
	// Edges that gain less than this can't cost the bound an eighth of the granularity between them.
	least := -r.granularity << fractionBits / int64(8*r.n*r.n)
	best := none
	for v := first; v < r.n; v++ {
		e := edge{u, v}
		cost := int64(r.cost(e)) << fractionBits
		reduced := cost - r.duals[u] - arrivals[v] - r.edgeDuals[u*r.n+v]
		// The closing edge is in every tour, so it counts even if its reduced cost is positive.
		if v == u || reduced >= 0 && !r.isClosingEdge(e) {
			continue
		}
		total = max(total+reduced, minTotal)
		if reduced < least && !r.present[u*r.n+v] {
			best = v
			least = reduced
		}
	}
	if best != none {
		r.addEdge(edge{u, best})
	}
	return total
}
