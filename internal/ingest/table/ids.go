package table

import (
	"regexp"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

var roundedID = regexp.MustCompile(`^\d[.,]\d+E\+[1-9]\d$`)

// ID reads an identifier. It is empty after a problem.
func (s *Sheet) ID(c Cell, at source.Spot) string {
	at.Value = c.Label()
	if !s.isUsable(c, at) || !s.CheckText(at, value.MaxIDBytes) {
		return ""
	}
	if strings.Contains(at.Value, "E+") && roundedID.MatchString(at.Value) {
		s.Problem(at, "%s is an id that a spreadsheet has rounded; format the column as text, and export it again", at.Value)
		return ""
	}
	return at.Value
}

// CheckSpelling warns of ids in a column, or in two, that differ only loosely, and so are probably one.
// A route that has both keeps the warning: one of them may be its depot, paying as a customer.
func (t *Table) CheckSpelling(columns ...*Column) {
	type spelling struct {
		text string
		row  int
	}
	first := map[string]spelling{}
	warned := map[string]bool{}
	for _, r := range t.Body {
		t.Checkpoint()
		for _, c := range columns {
			id := c.Text(r)
			if id == "" {
				continue
			}
			loose := value.LooseID(id)
			other, seen := first[loose]
			if !seen {
				first[loose] = spelling{id, r.Number}
				continue
			}
			if other.text != id && !warned[id] && !value.IsPlaceholder(id) && !value.IsPlaceholder(other.text) {
				warned[id] = true
				t.WarnLeg(id, other.text, c.Spot(r),
					"%q and %q in row %d count as two ids; if they are one, spell them alike",
					value.Clip(id), value.Clip(other.text), other.row)
			}
		}
	}
}
