package tsp

import (
	"context"
	"math"
	"slices"
)

// widthStep is the precision of a moat's width, in cost units. It rounds away
// the jitter, and makes the arithmetic of nesting exact.
const widthStep = 1.0 / 16

// Moat is a band around some nodes, never the depot. Any trip that serves one of them crosses it twice.
type Moat struct {
	Nodes []int // in order
	Width float64
}

// Moats packs moats of the greatest total width between the nodes of a symmetric
// matrix, so that no leg is shorter than the moats it crosses. Any two are nested
// or disjoint. The widths are the duals of the Held-Karp relaxation; where
// those aren't unique, the choice depends on the matrix alone.
func Moats(ctx context.Context, m *Matrix) ([]Moat, error) {
	h, err := solveHeldKarp(ctx, m)
	if err != nil {
		return nil, err
	}
	var moats packing
	for row, set := range h.sets {
		width := math.Round(h.Dual(row)/widthStep) * widthStep
		moats.widen(set.sets[0], width)
	}
	for moats.uncross() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return moats, nil
}

// packing is a set of moats, no two of them around the same nodes.
type packing []Moat

// widen adds width to the moat around some nodes, which it makes if there is none.
func (p *packing) widen(nodes []int, width float64) {
	if width <= 0 {
		return
	}
	if i := slices.IndexFunc(*p, func(m Moat) bool { return slices.Equal(m.Nodes, nodes) }); i >= 0 {
		(*p)[i].Width += width
	} else {
		*p = append(*p, Moat{nodes, width})
	}
}

// uncross moves width from each two moats A and B that cross to A∖B and B∖A,
// which no leg crosses more often (Özener, Ergun and Savelsbergh 2013). Each
// move lowers Σ width·|nodes|, so repeating this comes to an end. It reports whether it made any.
func (p *packing) uncross() bool {
	moved := false
	for i := range len(*p) {
		for j := range i {
			a, b := &(*p)[i], &(*p)[j]
			width := min(a.Width, b.Width)
			if width == 0 || !cross(a.Nodes, b.Nodes) {
				continue
			}
			a.Width -= width
			b.Width -= width
			onlyA, onlyB := without(a.Nodes, b.Nodes), without(b.Nodes, a.Nodes)
			p.widen(onlyA, width)
			p.widen(onlyB, width)
			moved = true
		}
	}
	*p = slices.DeleteFunc(*p, func(m Moat) bool { return m.Width == 0 })
	return moved
}

// cross reports whether two sorted sets overlap without either holding the other.
func cross(a, b []int) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	common := 0
	for _, node := range a {
		if _, ok := slices.BinarySearch(b, node); ok {
			common++
		}
	}
	return common > 0 && common < len(a)
}

func without(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(node int) bool { return slices.Contains(b, node) })
}
