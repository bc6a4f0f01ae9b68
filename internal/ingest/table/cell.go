package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/value"
)

// CellKind is a cell's type in a workbook. In CSV every cell is text.
type CellKind uint8

const (
	// CellText has its text as it was written.
	CellText CellKind = iota
	// cellNumber has its text in Go's notation. Its detail is 1 more than an index into formatUnits, or percentFormat, or 0.
	cellNumber
	// cellDate has its text as 2026-12-14. Its detail is the minute of the day.
	cellDate
	// cellTime has its text as a number of days.
	cellTime
	// cellUncomputed is a formula that was saved without its result.
	cellUncomputed
	// cellDoubtedZero is a formula whose result of 0 may only hold the place of the real one.
	cellDoubtedZero
	// cellLong has only the beginning of a text that is too long for any one value. Its detail is an index into Sheet.long.
	cellLong
)

// Cell is one value of a table. A table may have twenty million, so it is kept to three words of memory.
type Cell struct {
	Text string
	Kind CellKind
	// Merged marks a copy of the cell above, with which this one is merged.
	Merged bool
	// detail depends on the kind.
	detail int32
}

func textCell(text string) Cell {
	text = value.Tidy(text)
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
		text = value.Tidy(text[2 : len(text)-1]) // how exports keep a spreadsheet from dropping zeros
	}
	if text == "NULL" || text == `\N` { // how databases export a blank
		text = ""
	}
	return Cell{Text: text}
}

// DropFormulaGuards removes the apostrophe that Fairmile's own CSV files put before a text that looks like a formula.
func (t *Table) DropFormulaGuards() {
	if t.Delimiter == 0 {
		return
	}
	for _, r := range t.Body {
		t.Checkpoint()
		for i, c := range r.Cells {
			if len(c.Text) > 1 && c.Text[0] == '\'' && strings.ContainsAny(c.Text[1:2], "=+-@") {
				r.Cells[i].Text = c.Text[1:]
			}
		}
	}
}

// IsFilled reports whether the cell holds anything.
func (c Cell) IsFilled() bool { return c.Text != "" }

// IsNumber reports whether the cell holds a number, with or without a unit or a currency.
func (c Cell) IsNumber() bool {
	n, ok := value.ParseNumeral(c.Text)
	return ok && (n.Label == "" || value.IsCurrency(n.Label) || value.IsUnit(value.Fold(n.Label)))
}

// IsMoney reports whether the cell holds a number, with or without a currency.
func (c Cell) IsMoney() bool {
	n, ok := value.ParseNumeral(c.Text)
	return ok && c.Kind != cellTime && (n.Label == "" || value.IsCurrency(n.Label))
}

// IsError recognises #N/A, #REF! and their translations, in CSV too.
func (c Cell) IsError() bool {
	if !strings.HasPrefix(c.Text, "#") || c.Text != strings.ToUpper(c.Text) {
		return false
	}
	endsLikeError := strings.HasSuffix(c.Text, "!") || strings.HasSuffix(c.Text, "?")
	isTooNarrow := strings.HasPrefix(c.Text, "####")
	return endsLikeError || isTooNarrow || slices.Contains([]string{"#N/A", "#NV", "#N/D", "#N/B"}, c.Text)
}

// Label is the cell as an id: a workbook may store 12 as 12.0 or 1.2E1.
func (c Cell) Label() string {
	if c.Kind == cellNumber && !value.AllDigits(c.Text) {
		if number, err := strconv.ParseFloat(c.Text, 64); err == nil {
			return value.FormatNumber(number)
		}
	}
	return c.Text
}

// IsMeasure reports whether the cell could be a distance or a duration.
func (c Cell) IsMeasure() bool {
	return c.IsFilled() && (c.IsNumber() || clockTime.MatchString(c.Text))
}

// infinities are how programs write a distance that has no end, or no value.
var infinities = value.NewWordSet("nan -nan inf +inf -inf infinity +infinity infinite ∞ 1.#inf <na> " +
	"unreachable no_route zero_results not_found route_not_found")

// IsInfinite recognises NaN, inf and a number beyond all bounds, such as 1e30.
func (c Cell) IsInfinite() bool {
	const mostPlainDigits = 12
	if c.Text == "" {
		return false
	}
	isShortNumber := value.IsDigit(c.Text[0]) && len(c.Text) <= mostPlainDigits && !strings.ContainsAny(c.Text, "eE#")
	if isShortNumber {
		return false
	}
	if infinities[strings.ReplaceAll(strings.ToLower(c.Text), " ", "_")] {
		return true
	}
	plain := c.Text // the largest float has 309 digits, which is more than ParseNumeral takes
	if n, ok := value.ParseNumeral(c.Text); ok {
		plain = n.Plain
	}
	number, _ := strconv.ParseFloat(plain, 64) // what is out of range comes back as infinity
	return math.Abs(number) > value.MaxMagnitude
}

// IsMoment reports whether the cell holds a date or a time of day.
func (c Cell) IsMoment() bool {
	if c.Kind == cellDate || c.Kind == cellTime {
		return true
	}
	if _, isTime := value.MinuteOfDay(c.Text); isTime && strings.Contains(c.Text, ":") {
		return true
	}
	const shortestDate = len("1/2/2026")
	return len(c.Text) >= shortestDate && !c.IsNumber() && value.ParseDate(dayPart(c.Text)) != (value.Readings{})
}
