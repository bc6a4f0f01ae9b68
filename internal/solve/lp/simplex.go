package lp

import "math"

const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-6
	pivotTolerance  = 1e-7
	// maxRoundingError is the most by which rounding error is taken to have moved a value.
	maxRoundingError = 1e-6
	// maxUpdates is how many pivots may update the inverse before it is built afresh.
	maxUpdates = 600
)

// Status is how a solve ended.
type Status int

// The ways a solve can end.
const (
	// Optimal means that values and duals are optimal.
	Optimal Status = iota
	// CutOff means that the duals show the optimum to exceed the cutoff, or that no values are feasible.
	CutOff
	// Unfinished means that the pivots ran out. Another Solve carries on.
	Unfinished
)

// tableauEntry is a nonbasic variable and its entry in the leaving variable's row of the tableau.
type tableauEntry struct {
	id    varID
	v     *variable
	alpha float64
}

// Solve runs the dual simplex method until the objective is optimal or passes a
// finite cutoff. It prices by dual steepest edge (Forrest and Goldfarb 1992), and
// its ratio test flips bounds and prefers large pivots (Koberstein 2005).
// A pivot costs O(rows² + entries) at worst, and far less while the inverse is sparse.
func (p *Program) Solve(cutoff float64) Status {
	if p.updates > maxUpdates {
		p.reinvert()
	}
	p.computeDuals()
	p.computeValues()
	return p.iterate(cutoff, maxUpdates)
}

// computeDuals derives every reduced cost from the basis.
func (p *Program) computeDuals() {
	p.dense = zeroed(p.dense, len(p.rows))
	for position, r := range p.basis {
		if r >= 0 {
			addScaled(p.dense, p.columns[r].cost, p.inverse[position].values)
		}
	}
	for j := range p.columns {
		p.columns[j].reduced = p.columns[j].cost
	}
	for i, y := range p.dense {
		row := &p.rows[i]
		if row.position != nonbasic {
			row.reduced = 0
			continue
		}
		row.reduced = y
		for _, e := range row.entries {
			p.columns[e.Index].reduced -= float64(y * e.Value)
		}
		p.work += 2 * len(row.entries)
	}
	p.work += len(p.rows) * len(p.rows)
}

// computeValues puts each nonbasic variable at the bound that its reduced cost
// asks for, and derives the basic ones.
func (p *Program) computeValues() {
	rhs := zeroed(p.dense, len(p.rows)) // the right-hand side, given the nonbasic variables
	p.objective = 0
	for i := range p.rows {
		if v := &p.rows[i]; v.position == nonbasic {
			v.moveToBound()
			rhs[i] = v.value
		}
	}
	for j := range p.columns {
		v := &p.columns[j]
		if v.position != nonbasic {
			continue
		}
		v.moveToBound()
		if v.value != 0 {
			p.objective += float64(v.cost * v.value)
			for _, e := range v.entries {
				rhs[e.Index] -= float64(v.value * e.Value)
			}
		}
	}
	for position, r := range p.basis {
		sum := 0.0
		for i, x := range p.inverse[position].values {
			sum += float64(x * rhs[i])
		}
		v := p.variable(r)
		v.value = sum
		v.reduced = 0
		p.objective += float64(v.cost * sum)
	}
	p.work += len(p.rows)*len(p.rows) + 4*len(p.columns)
}

// moveToBound puts a nonbasic variable at the bound that its reduced cost asks for.
// If that cost is about zero either will do, and one at its upper bound stays there.
func (v *variable) moveToBound() {
	const noise = 10 * dualTolerance
	if v.reduced < -noise || v.reduced <= noise && v.value >= v.hi {
		v.value = v.hi
	} else {
		v.value = v.lo
	}
}

// otherBound is the bound at which a nonbasic variable is not.
func (v *variable) otherBound() float64 {
	if v.value == v.hi {
		return v.lo
	}
	return v.hi
}

// infeasibility is how far the value lies above its range, or, negative, below it.
func (v *variable) infeasibility() float64 {
	switch {
	case v.value > v.hi+primalTolerance:
		return v.value - v.hi
	case v.value < v.lo-primalTolerance:
		return v.value - v.lo
	}
	return 0
}

// iterate makes at most so many pivots.
func (p *Program) iterate(cutoff float64, pivots int) Status {
	for ; p.objective <= cutoff; pivots-- {
		position := p.chooseLeaving()
		switch {
		case position == nonbasic:
			return Optimal
		case pivots == 0:
			return Unfinished
		}
		p.pivot(position, cutoff)
	}
	return CutOff
}

// chooseLeaving returns the position of the infeasible variable with the steepest edge, or nonbasic if all are feasible.
func (p *Program) chooseLeaving() int {
	chosen := nonbasic
	steepest := 0.0
	for position, r := range p.basis {
		infeasibility := p.variable(r).infeasibility()
		if infeasibility == 0 {
			continue
		}
		slope := infeasibility * infeasibility / p.inverse[position].squaredNorm()
		if slope > steepest {
			chosen = position
			steepest = slope
		}
	}
	p.work += 4 * len(p.basis)
	return chosen
}

// pivot brings the variable in one position of the basis to the bound that it violates.
func (p *Program) pivot(position int, cutoff float64) {
	leaving := p.variable(p.basis[position])
	sign := 1.0
	target := leaving.hi
	if leaving.infeasibility() < 0 {
		sign = -1
		target = leaving.lo
	}
	p.findPivotRow(position)
	p.findTableauRow(sign)
	// dualStep is the greatest ratio among the candidates taken so far.
	dualStep := 0.0
	for len(p.candidates) > 0 {
		entering := p.takeCandidate()
		v := entering.v
		p.findDirection(entering.id)
		dualStep = max(dualStep, sign*v.reduced/entering.alpha)
		gap := leaving.value - target
		reach := float64(math.Abs(entering.alpha) * (v.hi - v.lo))
		if math.Abs(gap) > reach+maxRoundingError {
			// The candidate's whole range doesn't close the gap, so flip it and go on.
			p.move(v, v.otherBound())
			continue
		}
		p.move(v, v.value+gap/p.direction[position])
		p.stepDuals(leaving, v.reduced/entering.alpha)
		leaving.value = target
		v.reduced = 0
		p.replaceBasic(position, entering.id)
		return
	}
	gap := math.Abs(leaving.value - target)
	if gap <= maxRoundingError {
		// What is left is rounding error, so have the next Solve build the inverse afresh.
		leaving.value = target
		p.updates = maxUpdates + 1
		return
	}
	// Nothing can restore feasibility, so the duals rise without limit. Take them past the cutoff.
	beyond := cutoff + math.Abs(cutoff) + 1
	dualStep = max(dualStep, (beyond-p.objective)/gap)
	p.stepDuals(leaving, sign*dualStep)
	p.objective = max(p.objective, beyond)
}

// findTableauRow computes the tableau's row from pivotRow. The candidates to enter
// are the variables in it that can move the leaving variable against sign.
func (p *Program) findTableauRow(sign float64) {
	p.tableauRow = p.tableauRow[:0]
	p.candidates = p.candidates[:0]
	alphas := zeroed(p.dense, len(p.columns))
	p.dense = alphas
	for _, rho := range p.pivotRow {
		row := &p.rows[rho.Index]
		for _, e := range row.entries {
			alphas[e.Index] += float64(rho.Value * e.Value)
		}
		if row.position == nonbasic {
			p.tableauRow = append(p.tableauRow, tableauEntry{^varID(rho.Index), row, -rho.Value})
		}
		p.work += 2 * len(row.entries)
	}
	for j, alpha := range alphas {
		if math.Abs(alpha) > negligible && p.columns[j].position == nonbasic {
			p.tableauRow = append(p.tableauRow, tableauEntry{varID(j), &p.columns[j], alpha})
		}
	}
	for _, entry := range p.tableauRow {
		// It must be free to rise where its entry is positive, and to fall where that is negative.
		alpha := sign * entry.alpha
		if alpha > pivotTolerance && entry.v.value < entry.v.hi || alpha < -pivotTolerance && entry.v.value > entry.v.lo {
			p.candidates = append(p.candidates, entry)
		}
	}
	p.work += 2*len(alphas) + 20*len(p.tableauRow)
}

// takeCandidate is the ratio test. It removes the candidate whose reduced cost reaches zero first, or of
// those that nearly do the one with the largest pivot (Harris 1973).
func (p *Program) takeCandidate() tableauEntry {
	maxStep := math.Inf(1)
	for _, entry := range p.candidates {
		step := (math.Abs(entry.v.reduced) + dualTolerance) / math.Abs(entry.alpha)
		if step < maxStep {
			maxStep = step
		}
	}
	chosen := 0
	largest := 0.0
	for i, entry := range p.candidates {
		size := math.Abs(entry.alpha)
		if math.Abs(entry.v.reduced) <= maxStep*size && size > largest {
			chosen = i
			largest = size
		}
	}
	entry := p.candidates[chosen]
	last := len(p.candidates) - 1
	p.candidates[chosen] = p.candidates[last]
	p.candidates = p.candidates[:last]
	p.work += 5 * last
	return entry
}

// move gives a nonbasic variable a new value, and the basic ones follow along its direction.
func (p *Program) move(v *variable, value float64) {
	step := value - v.value
	for position, x := range p.direction {
		if x != 0 {
			p.variable(p.basis[position]).value -= float64(step * x)
		}
	}
	v.value = value
	p.objective += float64(step * v.reduced)
}

// stepDuals moves the reduced costs along the tableau's row.
func (p *Program) stepDuals(leaving *variable, step float64) {
	for _, entry := range p.tableauRow {
		entry.v.reduced -= float64(step * entry.alpha)
	}
	leaving.reduced = -step
}
