package ingest

import (
	"regexp"
	"strings"

	"fairmile/internal/plan"
)

var roundedID = regexp.MustCompile(`^\d[.,]\d+E\+[1-9]\d$`)

// id reads an identifier. It is empty after a problem.
func (s *sheet) id(c cell, at spot) string {
	if at.value = c.label(); !s.isUsable(c, at) || !s.checkText(at, maxIDBytes) {
		return ""
	}
	if strings.Contains(at.value, "E+") && roundedID.MatchString(at.value) {
		s.problem(at, "%s is an id that a spreadsheet has rounded; format the column as text, and export it again", at.value)
		return ""
	}
	return at.value
}

// looseID is what two ids have in common when one was typed in capitals, or lost
// its accents or its leading zeros, or was exported as 12.0.
func looseID(id string) string {
	if parts := words(strings.TrimSuffix(id, ".0")); len(parts) > 0 {
		return strings.TrimLeft(strings.Join(parts, " "), "0")
	}
	return id
}

// checkSpelling warns of ids in a column, or in two, that differ only loosely, and so are probably one.
func (t *table) checkSpelling(columns ...*column) {
	seen, first := map[string]bool{"": true}, map[string]spot{}
	for _, r := range t.body {
		for _, c := range columns {
			if seen[c.text(r)] {
				continue
			}
			at := c.spot(r)
			seen[at.value] = true
			loose := looseID(at.value)
			if other, ok := first[loose]; ok {
				t.notice(at, "%q and %q in row %d count as two ids; if they are one, spell them alike", clip(at.value), clip(other.value), other.row)
			} else {
				first[loose] = at
			}
		}
	}
}

// checkCovered refuses routes that have a location which their matrix lacks.
func (r reporter) checkCovered(places []plan.Location, matrix *plan.Matrix) {
	var similar map[string]string
	for _, place := range places {
		if matrix.Has(place.ID) {
			continue
		}
		if similar == nil {
			similar = map[string]string{}
			for _, id := range matrix.Locations() {
				similar[looseID(id)] = id
			}
		}
		at := spot{row: place.Row, value: place.ID}
		if id, ok := similar[looseID(place.ID)]; ok {
			r.problem(at, "location %q is not in %s, which has %q; ids are text, so spell them alike", place.ID, matrix.Name, id)
		} else {
			r.problem(at, "location %q is not in %s; add its distances, or correct its id", place.ID, matrix.Name)
		}
	}
}
