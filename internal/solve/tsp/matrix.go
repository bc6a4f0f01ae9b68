// Package tsp holds distance matrices and finds tours through them.
//
// Node 0 is the depot: legs out of it leave the route's start and legs into it
// reach the route's end. A route that ends elsewhere, or nowhere, is therefore
// just a directed matrix, and no algorithm needs a case for it.
//
// There are five algorithms to choose from:
//
//   - [Solver] finds one cheapest tour and proves it, by branch and cut.
//   - [Subsets] finds the cost of the cheapest tour of every set, by dynamic programming.
//   - [Descent] improves tours by 3-opt in microseconds, and proves nothing.
//   - [Christofides] builds tours within 3/2 of optimal.
//   - [Moats] solves the dual of the Held-Karp relaxation.
//
// Each gives the same answer on every CPU.
package tsp

import (
	"errors"
	"fmt"
	"math"
)

// Cost is the cost of a leg or a trip in a matrix's integer units. Integers
// make every comparison and every proof exact, on every CPU.
type Cost = int32

// costBits bounds every trip by 2^costBits, so that two trips add without overflow.
const costBits = 30

// Matrix is a complete directed matrix of leg costs. It is immutable.
type Matrix struct {
	n    int
	legs []Cost
	// A real cost x is held as round(x · 2^shift). A power of two keeps integer inputs exact.
	shift     int
	symmetric bool
}

// NewMatrix scales a square table of finite, non-negative costs to integers.
// The diagonal is ignored.
func NewMatrix(legs [][]float64) (*Matrix, error) {
	longest, err := checkLegs(legs)
	if err != nil {
		return nil, err
	}
	n := len(legs)
	m := &Matrix{n: n, legs: make([]Cost, n*n), symmetric: true}
	if longest > 0 {
		// A trip has n legs. Allowing for one more leaves room for their rounding.
		_, bits := math.Frexp(longest * float64(n+1))
		m.shift = costBits - bits
	}
	for i, row := range legs {
		for j, x := range row {
			if i != j {
				m.legs[i*n+j] = Cost(math.Round(math.Ldexp(x, m.shift)))
			}
		}
	}
	for i := range n {
		for j := range i {
			m.symmetric = m.symmetric && m.At(i, j) == m.At(j, i)
		}
	}
	return m, nil
}

// checkLegs returns the longest leg of a table that NewMatrix can take.
func checkLegs(legs [][]float64) (longest float64, err error) {
	if len(legs) == 0 {
		return 0, errors.New("the matrix has no depot")
	}
	for i, row := range legs {
		if len(row) != len(legs) {
			return 0, fmt.Errorf("row %d of the matrix has %d legs, not %d", i, len(row), len(legs))
		}
		for j, x := range row {
			if i == j {
				continue
			}
			if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
				return 0, fmt.Errorf("leg %d to %d costs %v; it must be finite and not negative", i, j, x)
			}
			longest = max(longest, x)
		}
	}
	return longest, nil
}

// Len is the number of nodes, the depot included.
func (m *Matrix) Len() int { return m.n }

// At is the cost of the leg from node i to node j.
func (m *Matrix) At(i, j int) Cost { return m.legs[i*m.n+j] }

// Row is the cost of every leg out of node i. The caller must not change it.
func (m *Matrix) Row(i int) []Cost { return m.legs[i*m.n : (i+1)*m.n] }

// Detour is how much more it costs to go from one node to another by way of a third than directly.
func (m *Matrix) Detour(from, via, to int) Cost {
	return m.At(from, via) + m.At(via, to) - m.At(from, to)
}

// Symmetric reports whether every leg costs the same in both directions.
func (m *Matrix) Symmetric() bool { return m.symmetric }

// Symmetrised returns the matrix in which each leg costs the greater of its two directions.
func (m *Matrix) Symmetrised() *Matrix {
	if m.symmetric {
		return m
	}
	both := &Matrix{n: m.n, legs: make([]Cost, len(m.legs)), shift: m.shift, symmetric: true}
	for i := range m.n {
		for j := range m.n {
			both.legs[i*m.n+j] = max(m.At(i, j), m.At(j, i))
		}
	}
	return both
}

// Shift is the power of two by which real costs were scaled.
func (m *Matrix) Shift() int { return m.shift }

// Real converts from integer units back to the units given to NewMatrix.
func (m *Matrix) Real(cost float64) float64 { return math.Ldexp(cost, -m.shift) }

// Tour lists nodes in visiting order, without the depot at either end.
type Tour []int

// Length is the cost of a tour from the depot and back. The empty tour costs 0.
func (m *Matrix) Length(t Tour) Cost {
	var total Cost
	at := 0
	for _, next := range t {
		total += m.At(at, next)
		at = next
	}
	return total + m.At(at, 0)
}
