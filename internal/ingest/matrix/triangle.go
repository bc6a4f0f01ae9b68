package matrix

import (
	"math"
	"slices"

	"fairmile/internal/ingest/table"
)

// alignUpperTriangle moves values to their columns, if each row is one
// shorter than the last because it begins at the diagonal.
func alignUpperTriangle(rows []table.Row, first, width int) {
	if len(rows) < 3 || rows[0].Width() < width-1 || rows[0].Width() > width {
		return
	}
	for i, r := range rows {
		if max(r.Width(), first) != rows[0].Width()-i {
			return
		}
	}
	for i, r := range rows {
		if r.Width() > first {
			blanks := make([]table.Cell, width-r.Width())
			rows[i].Cells = slices.Concat(r.Cells[:first], blanks, r.Cells[first:r.Width()])
		}
	}
}

// keepTriangle reports whether one side of the diagonal has values, and the
// other blanks or nothing but zeros. It then drops those zeros.
func (l *List) keepTriangle() bool {
	var filled, positive [2]int
	side := func(leg listedLeg) int {
		if leg.from < leg.to {
			return 0
		}
		return 1
	}
	for _, leg := range l.legs {
		filled[side(leg)]++
		if leg.km > 0 || leg.minutes > 0 {
			positive[side(leg)]++
		}
	}
	for empty := range 2 {
		other := 1 - empty
		isBlank := filled[other] > 0 && filled[empty] == 0
		isZeros := positive[other] > 1 && positive[empty] == 0
		if isBlank || isZeros {
			l.legs = slices.DeleteFunc(l.legs, func(leg listedLeg) bool { return side(leg) == empty })
			return true
		}
	}
	return false
}

// isShuffledTriangle recognises a triangle whose rows and columns are in different
// orders. It has each pair once, and its rows hold 0, 1, 2... values.
func (l *List) isShuffledTriangle() bool {
	n := len(l.ids)
	if len(l.legs) != n*(n-1)/2 {
		return false
	}
	seen := make([]bool, n*n)
	lengths := make([]int, n)
	for _, leg := range l.legs {
		pair := int(min(leg.from, leg.to))*n + int(max(leg.from, leg.to))
		if seen[pair] {
			return false
		}
		seen[pair] = true
		lengths[leg.from]++
	}
	slices.Sort(lengths)
	return len(slices.Compact(lengths)) == n
}

// dropBlanks forgets the legs that have no value left, so that a half full of markers counts as empty.
func (l *List) dropBlanks() {
	l.legs = slices.DeleteFunc(l.legs, func(leg listedLeg) bool { return math.IsNaN(leg.km) && math.IsNaN(leg.minutes) })
}
