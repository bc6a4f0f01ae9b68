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
	norm   float64 // squared; 0 until it is asked for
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

// border extends the inverse for a new row a, whose logical variable is basic:
// the inverse of [B 0; a −1] is [B⁻¹ 0; aB⁻¹ −1].
func (p *Program) border(columns []Entry) {
	last := len(p.inverse)
	p.inverse = extend(p.inverse)
	values := zeroed(p.inverse[last].values, last+1)
	for _, e := range columns {
		if place := p.columns[e.Index].place; place != nonbasic {
			addScaled(values, e.Value, p.inverse[place].values)
			p.work += last
		}
	}
	values[last] = -1
	p.inverse[last] = inverseRow{values: values}
	for i := range last {
		p.inverse[i].values = append(p.inverse[i].values, 0)
	}
}

// removePlace takes a place out of the basis, and moves the last one into it.
func (p *Program) removePlace(place int) {
	last := len(p.basis) - 1
	p.basis[place] = p.basis[last]
	p.variable(p.basis[place]).place = place
	p.inverse[place], p.inverse[last] = p.inverse[last], p.inverse[place]
	p.basis = p.basis[:last]
	p.inverse = p.inverse[:last]
}

func (p *Program) keepInverseColumns(kept []int) {
	for place := range p.inverse {
		values := p.inverse[place].values
		for i, old := range kept {
			values[i] = values[old]
		}
		p.inverse[place] = inverseRow{values: values[:len(kept)]}
	}
	p.work += len(kept) * len(kept)
}

// findDirection sets direction to B⁻¹ times a variable's column.
func (p *Program) findDirection(r ref) {
	column := []Entry{{int(^r), -1}}
	if r >= 0 {
		column = p.columns[r].entries
	}
	p.direction = zeroed(p.direction, len(p.inverse))
	for place := range p.inverse {
		values := p.inverse[place].values
		sum := 0.0
		for _, e := range column {
			sum += float64(values[e.Index] * e.Value)
		}
		p.direction[place] = sum
	}
	p.work += len(p.inverse) * (2 + len(column))
}

// findPivotRow sets pivotRow to the entries of one row of the inverse.
func (p *Program) findPivotRow(place int) {
	p.pivotRow = p.pivotRow[:0]
	for i, x := range p.inverse[place].values {
		if math.Abs(x) > negligible {
			p.pivotRow = append(p.pivotRow, Entry{i, x})
		}
	}
}

// exchange puts a variable in a place of the basis, given its direction and that place's pivotRow.
func (p *Program) exchange(place int, entering ref) {
	scale := 1 / p.direction[place]
	for other, x := range p.direction {
		if math.Abs(x) <= negligible {
			continue
		}
		row := &p.inverse[other]
		p.undo.saveRow(other, row)
		factor := -x * scale
		if other == place {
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
	p.variable(p.basis[place]).place = nonbasic
	p.variable(entering).place = place
	p.basis[place] = entering
	p.age++
}

// reinvert sheds accumulated rounding error by Gauss-Jordan elimination with
// partial pivoting. A column that has become dependent leaves the basis.
func (p *Program) reinvert() {
	columns := slices.DeleteFunc(slices.Clone(p.basis), func(r ref) bool { return r < 0 })
	vacant := make([]bool, len(p.rows))
	for _, j := range columns {
		p.columns[j].place = nonbasic
	}
	for i := range p.rows {
		vacant[i] = p.rows[i].place == nonbasic
		p.rows[i].place = i
		p.basis[i] = ^ref(i)
		p.inverse[i] = inverseRow{values: zeroed(p.inverse[i].values, len(p.rows))}
		p.inverse[i].values[i] = -1
	}
	for _, j := range columns {
		p.findDirection(j)
		place := nonbasic
		largest := pivotTolerance
		for i, x := range p.direction {
			if vacant[i] && math.Abs(x) > largest {
				place = i
				largest = math.Abs(x)
			}
		}
		if place != nonbasic {
			vacant[place] = false
			p.findPivotRow(place)
			p.exchange(place, j)
		}
	}
	p.age = 0
}

// addScaled adds a·x to y. The conversion keeps the compiler from fusing the two operations.
func addScaled(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += float64(a * v)
	}
}
