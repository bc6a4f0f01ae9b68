package table

import (
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// CellKind is a cell's type in a workbook. In CSV every cell is text.
type CellKind uint8

const (
	// CellText has its text as it was written.
	CellText CellKind = iota
	// cellNumber has its text in Go's notation.
	cellNumber
	// cellDate has its text as 2026-12-14.
	cellDate
	// cellTime has its text as a number of days.
	cellTime
	// cellUncomputed is a formula that was saved without its result.
	cellUncomputed
)

// Cell is one value of a table.
type Cell struct {
	Text string
	Kind CellKind
	// Merged marks a copy of the cell above, with which this one is merged.
	Merged bool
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

// IsFilled reports whether the cell holds anything.
func (c Cell) IsFilled() bool { return c.Text != "" }

// IsNumber reports whether the cell holds a number, with or without a unit or a currency.
func (c Cell) IsNumber() bool {
	n, ok := value.ParseNumeral(c.Text)
	return ok && (n.Label == "" || value.IsCurrency(n.Label) || value.IsUnit(value.Fold(n.Label)))
}

// IsError recognises #N/A, #REF! and their translations, in CSV too.
func (c Cell) IsError() bool {
	return strings.HasPrefix(c.Text, "#") && c.Text == strings.ToUpper(c.Text) &&
		(strings.HasSuffix(c.Text, "!") || strings.HasSuffix(c.Text, "?") || strings.HasPrefix(c.Text, "####") ||
			slices.Contains([]string{"#N/A", "#NV", "#N/D", "#N/B"}, c.Text))
}

// Label is the cell as an id: a workbook may store 12 as 12.0 or 1.2E1.
func (c Cell) Label() string {
	if c.Kind == cellNumber && !value.AllDigits(c.Text) {
		if value, err := strconv.ParseFloat(c.Text, 64); err == nil {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return c.Text
}

// Row is a row that isn't blank, numbered as the user's editor or spreadsheet numbers it.
type Row struct {
	Number int
	Cells  []Cell
}

// At is the cell in a column. A short row is blank to its right.
func (r Row) At(column int) Cell {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return Cell{}
}

// Count counts the cells that pass a test.
func (r Row) Count(is func(Cell) bool) int {
	n := 0
	for _, c := range r.Cells {
		if is(c) {
			n++
		}
	}
	return n
}

// Width counts the cells up to the last that is filled.
func (r Row) Width() int {
	n := len(r.Cells)
	for n > 0 && !r.Cells[n-1].IsFilled() {
		n--
	}
	return n
}

// Texts lists the cells that are filled.
func (r Row) Texts() []string {
	var texts []string
	for _, c := range r.Cells {
		if c.IsFilled() {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

// Sheet is the cells of a CSV file, or of one sheet of a workbook.
type Sheet struct {
	*source.Document
	Rows []Row
	// book is nil for CSV.
	book *workbook
	// Delimiter is 0 for a workbook.
	Delimiter byte
	cells     int
}

// add appends a row, and reports whether the sheet is still within the limits.
func (s *Sheet) add(r Row) bool {
	s.Rows, s.cells = append(s.Rows, r), s.cells+len(r.Cells)
	switch {
	case len(r.Cells) > source.MaxColumns:
		s.TooLarge("row %d has more than the limit of %d columns; is the file a table?", r.Number, source.MaxColumns)
	case len(s.Rows) > source.MaxRows:
		s.TooLarge("the file has more than the limit of %d rows; split it", source.MaxRows)
	case s.cells > source.MaxCells:
		s.TooLarge("the file has more than the limit of %d cells; delete the columns that aren't needed, or split it", source.MaxCells)
	default:
		return true
	}
	return false
}

// headerSearchRows is how far down a header may be, not counting blank rows.
const headerSearchRows = 50

// Top is the rows among which the header is.
func (s *Sheet) Top() []Row { return s.Rows[:min(len(s.Rows), headerSearchRows)] }

// Suitability rates how well a sheet's first rows suit a reader. 0 is not at all.
type Suitability func(name string, s *Sheet) int

// ReadSheet reads a document's cells. It returns nil after reporting why it can't.
func ReadSheet(d *source.Document, rate Suitability) *Sheet {
	var s *Sheet
	switch {
	case d.Archive != nil:
		if book := openWorkbook(d); book != nil {
			s = book.chooseSheet(rate)
		}
	case source.IsJSON(d.Text):
		d.Problem(source.Spot{}, "the file is JSON, and a table is needed here; give it as CSV or XLSX")
	default:
		s = readCSV(d)
	}
	if s != nil && len(s.Rows) == 0 {
		d.Problem(source.Spot{}, "every row is blank; export the file again")
		return nil
	}
	return s
}
