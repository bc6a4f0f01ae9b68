package lp

import "slices"

// undoLog holds what a probe changes.
type undoLog struct {
	open   bool
	states []state
	basis  []ref
	saved  []bool // by place
	places []int
	values []float64 // the inverse's row for each of places
}

// Probe returns the objective after a few pivots with other bounds on one slack
// row, capped at the cutoff, and leaves the solved programme as it was.
func (p *Program) Probe(row int, lo, hi, cutoff float64, pivots int) float64 {
	objective := p.objective
	age := p.age
	oldLo := p.rows[row].lo
	oldHi := p.rows[row].hi
	p.beginProbe()
	p.SetRowBounds(row, lo, hi)
	p.iterate(cutoff, pivots)
	reached := min(p.objective, cutoff)
	p.rollBack()
	p.SetRowBounds(row, oldLo, oldHi)
	p.objective = objective
	p.age = age
	return reached
}

func (p *Program) beginProbe() {
	u := &p.undo
	u.open = true
	u.states = u.states[:0]
	u.places = u.places[:0]
	u.values = u.values[:0]
	u.basis = append(u.basis[:0], p.basis...)
	u.saved = slices.Grow(u.saved[:0], len(p.basis))[:len(p.basis)]
	clear(u.saved)
	for r := ref(-len(p.rows)); r < ref(len(p.columns)); r++ {
		u.states = append(u.states, p.variable(r).state)
	}
}

func (u *undoLog) saveRow(place int, row *inverseRow) {
	if u.open && !u.saved[place] {
		u.saved[place] = true
		u.places = append(u.places, place)
		u.values = append(u.values, row.values...)
	}
}

func (p *Program) rollBack() {
	u := &p.undo
	u.open = false
	copy(p.basis, u.basis)
	for i, s := range u.states {
		p.variable(ref(i - len(p.rows))).state = s
	}
	for i, place := range u.places {
		copy(p.inverse[place].values, u.values[i*len(p.rows):])
		p.inverse[place].norm = 0
	}
	p.work += 6*len(u.states) + len(u.values)/2
}
