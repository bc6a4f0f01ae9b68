package lp

import "slices"

// undoLog holds what a probe changes, so that it can be put back.
type undoLog struct {
	open      bool
	states    []state
	basis     []varID
	saved     []bool // by position in the basis
	positions []int
	values    []float64 // the inverse's row for each of positions
}

// Probe returns the objective after a few pivots with other bounds on one slack
// row, capped at the cutoff, and leaves the solved programme as it was.
func (p *Program) Probe(row int, lo, hi, cutoff float64, pivots int) float64 {
	objective := p.objective
	updates := p.updates
	oldLo, oldHi := p.rows[row].lo, p.rows[row].hi
	p.beginProbe()
	p.SetRowBounds(row, lo, hi)
	p.iterate(cutoff, pivots)
	reached := min(p.objective, cutoff)
	p.rollBack()
	p.SetRowBounds(row, oldLo, oldHi)
	p.objective = objective
	p.updates = updates
	return reached
}

func (p *Program) beginProbe() {
	u := &p.undo
	u.open = true
	u.states = u.states[:0]
	u.positions = u.positions[:0]
	u.values = u.values[:0]
	u.basis = append(u.basis[:0], p.basis...)
	u.saved = slices.Grow(u.saved[:0], len(p.basis))[:len(p.basis)]
	clear(u.saved)
	for r := varID(-len(p.rows)); r < varID(len(p.columns)); r++ {
		u.states = append(u.states, p.variable(r).state)
	}
}

// saveRow keeps a row of the inverse before a probe first changes it. Outside a probe it does nothing.
func (u *undoLog) saveRow(position int, row *inverseRow) {
	if u.open && !u.saved[position] {
		u.saved[position] = true
		u.positions = append(u.positions, position)
		u.values = append(u.values, row.values...)
	}
}

func (p *Program) rollBack() {
	u := &p.undo
	u.open = false
	copy(p.basis, u.basis)
	for i, s := range u.states {
		p.variable(varID(i - len(p.rows))).state = s
	}
	for i, position := range u.positions {
		copy(p.inverse[position].values, u.values[i*len(p.rows):])
		p.inverse[position].norm = 0
	}
	p.work += 6*len(u.states) + len(u.values)/2
}
