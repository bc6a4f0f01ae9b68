package lp

import (
	"math"
	"slices"
)

// negligible is the size below which an entry of the inverse is rounding error.
const negligible = 1e-11

// inverseRow is one row of the basis matrix's inverse. With a few hundred rows
// at most, holding it outright is simpler and quicker than a factorisation.
type inverseRow struct {
	values []float64
	norm   float64 // squared, or 0 if it has not been computed
}

func (r *inverseRow) squaredNorm() float64 {
	if r.norm == 0 {
		sum := 0.0
		for _, x := range r.values {
			sum += float64(x * x)
		}
		r.norm = sum
	}
	return r.norm
}

// borderInverse extends the inverse for a new row a, whose logical variable is basic:
// the inverse of [B 0; a −1] is [B⁻¹ 0; aB⁻¹ −1].
func (p *Program) borderInverse(columns []Entry) {
	last := len(p.inverse)
	p.inverse = extend(p.inverse)
	values := zeroed(p.inverse[last].values, last+1)
	for _, e := range columns {
		if position := p.columns[e.Index].position; position != nonbasic {
			addScaled(values, e.Value, p.inverse[position].values)
			p.work += last
		}
	}
	values[last] = -1
	p.inverse[last] = inverseRow{values: values}
	for i := range last {
		p.inverse[i].values = append(p.inverse[i].values, 0)
	}
}

// removePosition takes a position out of the basis, and moves the last one into it.
func (p *Program) removePosition(position int) {
	last := len(p.basis) - 1
	p.basis[position] = p.basis[last]
	p.variable(p.basis[position]).position = position
	p.inverse[position], p.inverse[last] = p.inverse[last], p.inverse[position]
	p.basis = p.basis[:last]
	p.inverse = p.inverse[:last]
}

// keepInverseColumns drops the inverse's columns for all rows but those listed.
func (p *Program) keepInverseColumns(kept []int) {
	for position := range p.inverse {
		values := p.inverse[position].values
		for i, old := range kept {
			values[i] = values[old]
		}
		p.inverse[position] = inverseRow{values: values[:len(kept)]}
	}
	p.work += len(kept) * len(kept)
}

// findDirection sets direction to B⁻¹ times a variable's column.
func (p *Program) findDirection(r varID) {
	column := []Entry{{Index: int(^r), Value: -1}} // of a logical variable
	if r >= 0 {
		column = p.columns[r].entries
	}
	p.direction = zeroed(p.direction, len(p.inverse))
	for position := range p.inverse {
		values := p.inverse[position].values
		sum := 0.0
		for _, e := range column {
			sum += float64(values[e.Index] * e.Value)
		}
		p.direction[position] = sum
	}
	p.work += len(p.inverse) * (2 + len(column))
}

// findPivotRow sets pivotRow to the nonzero entries of one row of the inverse.
func (p *Program) findPivotRow(position int) {
	p.pivotRow = p.pivotRow[:0]
	for i, x := range p.inverse[position].values {
		if math.Abs(x) > negligible {
			p.pivotRow = append(p.pivotRow, Entry{i, x})
		}
	}
}

// replaceBasic puts a variable in a position of the basis, given its direction and that position's pivotRow.
func (p *Program) replaceBasic(position int, entering varID) {
	scale := 1 / p.direction[position]
	for other, x := range p.direction {
		if math.Abs(x) <= negligible {
			continue
		}
		row := &p.inverse[other]
		p.undo.saveRow(other, row)
		factor := -x * scale
		if other == position {
			clear(row.values)
			factor = scale
		}
		values := row.values
		for _, e := range p.pivotRow {
			values[e.Index] += float64(factor * e.Value)
		}
		row.norm = 0
		p.work += len(p.pivotRow) + len(values)/4
	}
	p.variable(p.basis[position]).position = nonbasic
	p.variable(entering).position = position
	p.basis[position] = entering
	p.updates++
}

// reinvert builds the inverse afresh, which removes accumulated rounding error. It is
// Gauss-Jordan elimination with partial pivoting, in O(rows³) at worst.
// A column that has become dependent leaves the basis.
func (p *Program) reinvert() {
	columns := slices.DeleteFunc(slices.Clone(p.basis), func(r varID) bool { return r < 0 })
	vacant := make([]bool, len(p.rows))
	for _, j := range columns {
		p.columns[j].position = nonbasic
	}
	// Start from the basis of all logical variables, whose inverse is −I.
	for i := range p.rows {
		vacant[i] = p.rows[i].position == nonbasic
		p.rows[i].position = i
		p.basis[i] = ^varID(i)
		p.inverse[i] = inverseRow{values: zeroed(p.inverse[i].values, len(p.rows))}
		p.inverse[i].values[i] = -1
	}
	for _, j := range columns {
		p.findDirection(j)
		position := nonbasic
		largest := pivotTolerance
		for i, x := range p.direction {
			if vacant[i] && math.Abs(x) > largest {
				position = i
				largest = math.Abs(x)
			}
		}
		if position != nonbasic {
			vacant[position] = false
			p.findPivotRow(position)
			p.replaceBasic(position, j)
		}
	}
	p.updates = 0
}

// addScaled adds a·x to y. The conversion keeps the compiler from fusing the two operations.
func addScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += float64(a * v)
	}
}
