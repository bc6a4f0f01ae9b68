package roads

import (
	"math"
	"slices"

	"fairmile/internal/model"
)

// legRows holds the legs out of each place of a network.
type legRows []legRow

// legRow is the legs out of one place. A row with many has a cell for every place, and one with few lists only those.
type legRow struct {
	// to is sorted. It is nil where legs has a cell for every place, whose Km is NaN for a gap.
	to   []int32
	legs []model.Leg
}

// legTo is a leg with the number of the place where it ends.
type legTo struct {
	to int
	model.Leg
}

// newLegRow copies some legs, which must be in order of their ends.
func newLegRow(found []legTo, places int) legRow {
	const sparseBelow = 0.25
	if float64(len(found)) < sparseBelow*float64(places) {
		row := legRow{to: make([]int32, len(found)), legs: make([]model.Leg, len(found))}
		for k, leg := range found {
			row.to[k] = int32(leg.to)
			row.legs[k] = leg.Leg
		}
		return row
	}
	row := legRow{legs: slices.Repeat([]model.Leg{{Km: math.NaN()}}, places)}
	for _, leg := range found {
		row.legs[leg.to] = leg.Leg
	}
	return row
}

func (rows legRows) leg(from, to int) (model.Leg, bool) {
	row := &rows[from]
	if row.to == nil {
		if leg := row.legs[to]; !math.IsNaN(leg.Km) {
			return leg, true
		}
	} else if k, ok := slices.BinarySearch(row.to, int32(to)); ok {
		return row.legs[k], true
	}
	return model.Leg{}, false
}
