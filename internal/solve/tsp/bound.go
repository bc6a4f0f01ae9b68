package tsp

import "math"

const (
	// fractionBits is the precision to which duals are rounded.
	fractionBits = 16
	// maxDualMass keeps every sum of rounded duals below 2^60.
	maxDualMass = 1 << (60 - fractionBits)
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
		total = max(total+r.priceFrom(u), -1<<61)
	}
	r.spent.add(4 * r.n * r.n)
	step := r.grain << fractionBits
	grains := (max(total, 0) + step - 1) / step
	return Cost(min(grains*r.grain, 1<<costBits)), len(r.edges) > columns
}

// roundDuals fills duals for the degree rows, and charges with what the other
// rows take off each edge. It returns the rows' part of the bound.
func (r *relaxation) roundDuals() (total int64, ok bool) {
	mass := 0.0
	round := func(row, weight int) int64 {
		y := r.Dual(row)
		mass += float64(math.Abs(y) * float64(weight))
		if mass < maxDualMass {
			return int64(y * (1 << fractionBits))
		}
		return 0
	}
	r.duals = r.duals[:0]
	r.charges = zeroed(r.charges, r.n*r.n)
	for row := range r.degreeRows() {
		y := round(row, r.degree())
		r.duals = append(r.duals, y)
		total += y * int64(r.degree())
	}
	for _, c := range r.constraints {
		if y := round(c.row, c.limit+len(c.sets)); y != 0 {
			total += min(y*int64(c.lo), y*int64(c.hi))
			r.charge(c, y)
		}
	}
	return total, mass < maxDualMass
}

func (r *relaxation) charge(c *constraint, y int64) {
	for _, set := range c.sets {
		for _, u := range set {
			row := r.charges[u*r.n:]
			for _, v := range set {
				row[v] += y
			}
		}
		r.spent.add(len(set) * len(set))
	}
}

// priceFrom returns the part of the bound from the edges out of u, and adds the most promising absent one.
func (r *relaxation) priceFrom(u int) (total int64) {
	first := u + 1
	if r.directed {
		first = 0
	}
	arrivals := r.duals[r.arrivalRow(0):]
	// Edges that gain less than this can't cost the bound an eighth of a grain between them.
	wanted := -1
	least := -r.grain << fractionBits / int64(8*r.n*r.n)
	for v := first; v < r.n; v++ {
		e := edge{u, v}
		reduced := int64(r.cost(e))<<fractionBits - r.duals[u] - arrivals[v] - r.charges[u*r.n+v]
		if v == u || reduced >= 0 && !r.tie(e) {
			continue
		}
		total = max(total+reduced, -1<<61)
		if reduced < least && !r.present[u*r.n+v] {
			wanted = v
			least = reduced
		}
	}
	if wanted >= 0 {
		r.addEdge(edge{u, wanted})
	}
	return total
}
