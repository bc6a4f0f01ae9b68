// Package lp solves the small linear programmes that cutting planes produce:
//
//	minimise c·x  subject to  lo ≤ x ≤ hi  and  rowLo ≤ A·x ≤ rowHi.
//
// Every bound is finite, so every basis is dual feasible once each nonbasic
// variable sits at the right bound. Rows, columns and bounds can therefore
// change freely between solves, and the dual simplex method resumes from the
// last basis.
//
// Scale a programme so that its coefficients and values are near 1 and a cost
// of 1e-5 is negligible. Nothing here guards against cycling but the limit on
// pivots: perturb costs that tie. Results are the same on every CPU.
package lp

import "slices"

// Entry is a coefficient: of a row in a column, or of a column in a row.
type Entry struct {
	Index int
	Value float64
}

// variable is a column, or a row's logical variable r = a·x, whose own column is −1 in that row.
type variable struct {
	state
	lo, hi, cost float64
	entries      []Entry // a column's rows, or a row's columns
}

// state is what a pivot changes in a variable.
type state struct {
	value    float64
	reduced  float64 // its reduced cost
	position int     // in the basis, or nonbasic
}

const nonbasic = -1

// varID names column j as j, and row i as ^i.
type varID int

// Program is a linear programme and its current basis. The zero value is empty.
type Program struct {
	columns, rows []variable
	basis         []varID
	inverse       []inverseRow // of the basis matrix, by position
	objective     float64
	updates       int // pivots since the inverse was built afresh
	work          int

	// Scratch space.
	dense, direction       []float64
	pivotRow               []Entry
	tableauRow, candidates []tableauEntry
	undo                   undoLog
}

// Reset empties the programme and keeps its memory.
func (p *Program) Reset() {
	p.columns = p.columns[:0]
	p.rows = p.rows[:0]
	p.basis = p.basis[:0]
	p.inverse = p.inverse[:0]
	p.updates = 0
	p.work = 0
}

// AddColumn adds a variable with its coefficients in the existing rows.
func (p *Program) AddColumn(cost, lo, hi float64, rows []Entry) {
	j := len(p.columns)
	p.columns = extend(p.columns)
	v := &p.columns[j]
	*v = variable{
		state:   state{value: lo, position: nonbasic},
		lo:      lo,
		hi:      hi,
		cost:    cost,
		entries: append(v.entries[:0], rows...),
	}
	for _, e := range rows {
		p.rows[e.Index].entries = append(p.rows[e.Index].entries, Entry{j, e.Value})
	}
}

// AddRow adds a constraint with its coefficients in the existing columns, and returns its index.
func (p *Program) AddRow(lo, hi float64, columns []Entry) int {
	i := len(p.rows)
	p.rows = extend(p.rows)
	v := &p.rows[i]
	*v = variable{
		state:   state{position: i},
		lo:      lo,
		hi:      hi,
		entries: append(v.entries[:0], columns...),
	}
	for _, e := range columns {
		p.columns[e.Index].entries = append(p.columns[e.Index].entries, Entry{i, e.Value})
	}
	p.basis = append(p.basis, ^varID(i))
	p.borderInverse(columns)
	return i
}

// SetRowBounds changes the range of a row.
func (p *Program) SetRowBounds(row int, lo, hi float64) { p.rows[row].lo, p.rows[row].hi = lo, hi }

// DropSlackRows calls drop for each row whose logical variable is basic, and removes
// the row if it returns true. The other rows keep their order and are renumbered.
func (p *Program) DropSlackRows(drop func(row int) bool) {
	kept := make([]int, 0, len(p.rows))
	for i := range p.rows {
		if position := p.rows[i].position; position != nonbasic && drop(i) {
			p.removePosition(position)
		} else {
			kept = append(kept, i)
		}
	}
	if len(kept) == len(p.rows) {
		return
	}
	for j := range p.columns {
		p.columns[j].entries = p.columns[j].entries[:0]
	}
	for i, old := range kept {
		p.rows[i], p.rows[old] = p.rows[old], p.rows[i]
		if position := p.rows[i].position; position != nonbasic {
			p.basis[position] = ^varID(i)
		}
		for _, e := range p.rows[i].entries {
			p.columns[e.Index].entries = append(p.columns[e.Index].entries, Entry{i, e.Value})
		}
		p.work += 3 * len(p.rows[i].entries)
	}
	p.rows = p.rows[:len(kept)]
	p.keepInverseColumns(kept)
}

// Value is a column's value after Solve.
func (p *Program) Value(column int) float64 { return p.columns[column].value }

// Dual is a row's dual value after Solve: positive when its lower bound binds,
// negative when its upper bound does.
func (p *Program) Dual(row int) float64 { return p.rows[row].reduced }

// Objective is the optimum after an Optimal solve, and otherwise a lower bound on it.
func (p *Program) Objective() float64 { return p.objective }

// TakeWork returns roughly how many inner-loop steps were made since it was last called.
func (p *Program) TakeWork() int {
	work := p.work
	p.work = 0
	return work
}

func (p *Program) variable(r varID) *variable {
	if r < 0 {
		return &p.rows[^r]
	}
	return &p.columns[r]
}

// extend lengthens s by one element, which keeps whatever buffers it held before.
func extend[T any](s []T) []T { return slices.Grow(s, 1)[:len(s)+1] }

// zeroed returns n zeros, in buf's memory if they fit.
func zeroed(buf []float64, n int) []float64 {
	buf = slices.Grow(buf[:0], n)[:n]
	clear(buf)
	return buf
}
