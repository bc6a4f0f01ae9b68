package lp

import "math"

const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-6
	pivotTolerance  = 1e-7
	// drift is the most by which rounding error is taken to have moved a value.
	drift = 1e-6
	// maxAge is how many pivots an inverse serves before it is built afresh.
	maxAge = 600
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

// mover is a nonbasic variable and its entry in the leaving variable's row of the tableau.
type mover struct {
	ref   ref
	v     *variable
	alpha float64
}

// Solve runs the dual simplex method until the objective is optimal or passes a
// finite cutoff. It prices by dual steepest edge (Forrest and Goldfarb 1992), and
// its ratio test flips bounds and prefers large pivots (Koberstein 2005).
// A pivot costs O(rows² + entries) at worst, and far less while the inverse is sparse.
func (p *Program) Solve(cutoff float64) Status {
	if p.age > maxAge {
		p.reinvert()
	}
	p.computeDuals()
	p.computeValues()
	return p.iterate(cutoff, maxAge)
}

// computeDuals derives every reduced cost from the basis.
func (p *Program) computeDuals() {
	p.dense = zeroed(p.dense, len(p.rows))
	for place, r := range p.basis {
		if r >= 0 {
			addScaled(p.dense, p.columns[r].cost, p.inverse[place].values)
		}
	}
	for j := range p.columns {
		p.columns[j].reduced = p.columns[j].cost
	}
	for i, y := range p.dense {
		row := &p.rows[i]
		if row.place != nonbasic {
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
	rest := zeroed(p.dense, len(p.rows)) // what the basic variables must make up
	p.objective = 0
	for i := range p.rows {
		if v := &p.rows[i]; v.place == nonbasic {
			v.settle()
			rest[i] = v.value
		}
	}
	for j := range p.columns {
		v := &p.columns[j]
		if v.place != nonbasic {
			continue
		}
		v.settle()
		if v.value != 0 {
			p.objective += float64(v.cost * v.value)
			for _, e := range v.entries {
				rest[e.Index] -= float64(v.value * e.Value)
			}
		}
	}
	for place, r := range p.basis {
		sum := 0.0
		for i, x := range p.inverse[place].values {
			sum += float64(x * rest[i])
		}
		v := p.variable(r)
		v.value = sum
		v.reduced = 0
		p.objective += float64(v.cost * sum)
	}
	p.work += len(p.rows)*len(p.rows) + 4*len(p.columns)
}

// settle leaves a variable at its upper bound unless the wrong sign is more than noise.
func (v *variable) settle() {
	const noise = 10 * dualTolerance
	if v.reduced < -noise || v.reduced <= noise && v.value >= v.hi {
		v.value = v.hi
	} else {
		v.value = v.lo
	}
}

// excess is how far the value lies above its range, or, negative, below it.
func (v *variable) excess() float64 {
	switch {
	case v.value > v.hi+primalTolerance:
		return v.value - v.hi
	case v.value < v.lo-primalTolerance:
		return v.value - v.lo
	}
	return 0
}

func (p *Program) iterate(cutoff float64, pivots int) Status {
	for ; p.objective <= cutoff; pivots-- {
		place := p.chooseLeaving()
		switch {
		case place == nonbasic:
			return Optimal
		case pivots == 0:
			return Unfinished
		}
		p.pivot(place, cutoff)
	}
	return CutOff
}

func (p *Program) chooseLeaving() int {
	chosen := nonbasic
	steepest := 0.0
	for place, r := range p.basis {
		if excess := p.variable(r).excess(); excess != 0 {
			if slope := excess * excess / p.inverse[place].squaredNorm(); slope > steepest {
				chosen = place
				steepest = slope
			}
		}
	}
	p.work += 4 * len(p.basis)
	return chosen
}

// pivot brings the variable in one place of the basis to the bound that it violates.
func (p *Program) pivot(place int, cutoff float64) {
	leaving := p.variable(p.basis[place])
	sign := 1.0
	target := leaving.hi
	if leaving.excess() < 0 {
		sign = -1
		target = leaving.lo
	}
	p.findPivotRow(place)
	p.findMovers(sign)
	passed := 0.0
	for len(p.blockers) > 0 {
		m := p.takeBlocker()
		p.findDirection(m.ref)
		far := m.v.hi
		if m.v.value == far {
			far = m.v.lo
		}
		passed = max(passed, sign*m.v.reduced/m.alpha)
		if math.Abs(leaving.value-target) > float64(math.Abs(m.alpha)*(m.v.hi-m.v.lo))+drift {
			p.move(m.v, far) // Its whole range isn't enough, so flip it and go on.
			continue
		}
		p.move(m.v, m.v.value+(leaving.value-target)/p.direction[place])
		p.stepDuals(leaving, m.v.reduced/m.alpha)
		leaving.value = target
		m.v.reduced = 0
		p.exchange(place, m.ref)
		return
	}
	if math.Abs(leaving.value-target) <= drift {
		leaving.value = target
		p.age = maxAge + 1
		return
	}
	// Nothing can restore feasibility, so the duals rise without limit. Take them past the cutoff.
	beyond := cutoff + math.Abs(cutoff) + 1
	p.stepDuals(leaving, sign*max(passed, (beyond-p.objective)/math.Abs(leaving.value-target)))
	p.objective = max(p.objective, beyond)
}

// findMovers computes the tableau's row from pivotRow. The blockers among them
// are those that can move the leaving variable against sign.
func (p *Program) findMovers(sign float64) {
	p.movers = p.movers[:0]
	p.blockers = p.blockers[:0]
	alphas := zeroed(p.dense, len(p.columns))
	p.dense = alphas
	for _, rho := range p.pivotRow {
		row := &p.rows[rho.Index]
		for _, e := range row.entries {
			alphas[e.Index] += float64(rho.Value * e.Value)
		}
		if row.place == nonbasic {
			p.movers = append(p.movers, mover{^ref(rho.Index), row, -rho.Value})
		}
		p.work += 2 * len(row.entries)
	}
	for j, alpha := range alphas {
		if math.Abs(alpha) > negligible && p.columns[j].place == nonbasic {
			p.movers = append(p.movers, mover{ref(j), &p.columns[j], alpha})
		}
	}
	for _, m := range p.movers {
		push := sign * m.alpha
		if push > pivotTolerance && m.v.value < m.v.hi || push < -pivotTolerance && m.v.value > m.v.lo {
			p.blockers = append(p.blockers, m)
		}
	}
	p.work += 2*len(alphas) + 20*len(p.movers)
}

// takeBlocker removes the blocker whose reduced cost reaches zero first, or of
// those that nearly do the one with the largest pivot (Harris 1973).
func (p *Program) takeBlocker() mover {
	reach := math.Inf(1)
	for _, m := range p.blockers {
		if r := (math.Abs(m.v.reduced) + dualTolerance) / math.Abs(m.alpha); r < reach {
			reach = r
		}
	}
	chosen := 0
	largest := 0.0
	for i, m := range p.blockers {
		if size := math.Abs(m.alpha); math.Abs(m.v.reduced) <= reach*size && size > largest {
			chosen = i
			largest = size
		}
	}
	m := p.blockers[chosen]
	last := len(p.blockers) - 1
	p.blockers[chosen] = p.blockers[last]
	p.blockers = p.blockers[:last]
	p.work += 5 * last
	return m
}

// move gives a nonbasic variable a new value, and the basic ones follow along its direction.
func (p *Program) move(v *variable, value float64) {
	step := value - v.value
	for place, x := range p.direction {
		if x != 0 {
			p.variable(p.basis[place]).value -= float64(step * x)
		}
	}
	v.value = value
	p.objective += float64(step * v.reduced)
}

func (p *Program) stepDuals(leaving *variable, step float64) {
	for _, m := range p.movers {
		m.v.reduced -= float64(step * m.alpha)
	}
	leaving.reduced = -step
}
