package ingest

import (
	"slices"
	"strconv"
	"strings"
)

// cellKind is a cell's type in a workbook. In CSV every cell is text.
type cellKind uint8

const (
	cellText cellKind = iota
	// cellNumber has its text in Go's notation.
	cellNumber
	// cellDate has its text as 2026-12-14.
	cellDate
	// cellTime has its text as a number of days.
	cellTime
	// cellUncomputed is a formula that was saved without its result.
	cellUncomputed
)

type cell struct {
	text string
	kind cellKind
	// merged marks a copy of the cell above, with which this one is merged.
	merged bool
}

func textCell(text string) cell {
	text = tidy(text)
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
		text = tidy(text[2 : len(text)-1]) // how exports keep a spreadsheet from dropping zeros
	}
	if text == "NULL" || text == `\N` { // how databases export a blank
		text = ""
	}
	return cell{text: text}
}

func (c cell) isFilled() bool { return c.text != "" }

func (c cell) isNumber() bool {
	n, ok := parseNumeral(c.text)
	return ok && (n.label == "" || isCurrency(n.label) || isUnit(fold(n.label)))
}

// isError recognises #N/A, #REF! and their translations, in CSV too.
func (c cell) isError() bool {
	return strings.HasPrefix(c.text, "#") && c.text == strings.ToUpper(c.text) &&
		(strings.HasSuffix(c.text, "!") || strings.HasSuffix(c.text, "?") || strings.HasPrefix(c.text, "####") ||
			slices.Contains([]string{"#N/A", "#NV", "#N/D", "#N/B"}, c.text))
}

// label is the cell as an id: a workbook may store 12 as 12.0 or 1.2E1.
func (c cell) label() string {
	if c.kind == cellNumber && !allDigits(c.text) {
		if value, err := strconv.ParseFloat(c.text, 64); err == nil {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return c.text
}

// row is a row that isn't blank, numbered as the user's editor or spreadsheet numbers it.
type row struct {
	number int
	cells  []cell
}

// at is the cell in a column. A short row is blank to its right.
func (r row) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

func (r row) count(is func(cell) bool) int {
	n := 0
	for _, c := range r.cells {
		if is(c) {
			n++
		}
	}
	return n
}

// width counts the cells up to the last that is filled.
func (r row) width() int {
	n := len(r.cells)
	for n > 0 && !r.cells[n-1].isFilled() {
		n--
	}
	return n
}

// texts lists the cells that are filled.
func (r row) texts() []string {
	var texts []string
	for _, c := range r.cells {
		if c.isFilled() {
			texts = append(texts, c.text)
		}
	}
	return texts
}

// sheet is the cells of a CSV file, or of one sheet of a workbook.
type sheet struct {
	*document
	rows []row
	// delimiter is 0 for a workbook.
	delimiter byte
	cells     int
}

// add appends a row, and reports whether the sheet is still within the limits.
func (s *sheet) add(r row) bool {
	s.rows, s.cells = append(s.rows, r), s.cells+len(r.cells)
	switch {
	case len(r.cells) > maxColumns:
		s.tooLarge("row %d has more than the limit of %d columns; is the file a table?", r.number, maxColumns)
	case len(s.rows) > maxRows:
		s.tooLarge("the file has more than the limit of %d rows; split it", maxRows)
	case s.cells > maxCells:
		s.tooLarge("the file has more than the limit of %d cells; delete the columns that aren't needed, or split it", maxCells)
	default:
		return true
	}
	return false
}

// headerSearchRows is how far down a header may be, not counting blank rows.
const headerSearchRows = 50

// top is the rows among which the header is.
func (s *sheet) top() []row { return s.rows[:min(len(s.rows), headerSearchRows)] }

// suitability rates how well a sheet's first rows suit a reader. 0 is not at all.
type suitability func(name string, s *sheet) int

// sheet reads a document's cells. It returns nil after reporting why it can't.
func (d *document) sheet(rate suitability) *sheet {
	var s *sheet
	switch {
	case d.book != nil:
		s = d.chooseSheet(rate)
	case isJSON(d.text):
		d.problem(spot{}, "the file is JSON, and a table is needed here; give it as CSV or XLSX")
	default:
		s = readCSV(d)
	}
	if s != nil && len(s.rows) == 0 {
		d.problem(spot{}, "every row is blank; export the file again")
		return nil
	}
	return s
}
