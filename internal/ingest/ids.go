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
	if isOneWord(id) {
		return strings.TrimLeft(strings.ToUpper(id), "0")
	}
	if parts := words(strings.TrimSuffix(id, ".0")); len(parts) > 0 {
		return strings.TrimLeft(strings.ToUpper(strings.Join(parts, " ")), "0")
	}
	return id
}

// checkSpelling warns of ids in a column, or in two, that differ only loosely, and so are probably one.
func (t *table) checkSpelling(columns ...*column) {
	first, warned := map[string]token{}, map[string]bool{}
	for _, r := range t.body {
		for _, c := range columns {
			id := c.text(r)
			if id == "" {
				continue
			}
			loose := looseID(id)
			if other, ok := first[loose]; !ok {
				first[loose] = token{id, r.number}
			} else if other.text != id && !warned[id] {
				warned[id] = true
				t.notice(c.spot(r), "%q and %q in row %d count as two ids; if they are one, spell them alike", clip(id), clip(other.text), other.line)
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
