package table

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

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
	// Name is empty, and book nil, for CSV.
	Name string
	book *workbook
	// Delimiter is 0 for a workbook.
	Delimiter byte
	// cells and bytes count what the rows hold.
	cells, bytes int
	// long holds the whole texts of the cells that are cut short.
	long []string
}

// add appends a row, and reports whether the sheet is still within the limits.
func (s *Sheet) add(r Row) bool {
	s.Checkpoint()
	for i := range r.Cells {
		if len(r.Cells[i].Text) > value.MaxNameBytes {
			r.Cells[i] = s.shorten(r.Cells[i])
		}
		s.bytes += len(r.Cells[i].Text)
	}
	s.Rows = append(s.Rows, r)
	s.cells += len(r.Cells)
	if len(r.Cells) > source.MaxColumns {
		s.TooLarge("row %d has more than the limit of %d columns; is the file a table?", r.Number, source.MaxColumns)
		return false
	}
	return s.withinLimits()
}

// shorten keeps only the beginning of a long text in its cell. In a workbook any number of
// cells can share one text, so the work on a cell must not grow with its length.
func (s *Sheet) shorten(c Cell) Cell {
	const kept = 120 // too long to pass for a number or a header
	s.long = append(s.long, c.Text)
	return Cell{Text: c.Text[:kept], Kind: cellLong, detail: int32(len(s.long) - 1)}
}

// Whole is all of a cell's text, however long.
func (s *Sheet) Whole(c Cell) string {
	if c.Kind == cellLong {
		return s.long[c.detail]
	}
	return c.Text
}

func (s *Sheet) withinLimits() bool {
	switch {
	case s.bytes > source.MaxUnzipped:
		s.TooLarge(
			"the cells hold more than the limit of %d MiB of text; delete the columns that aren't needed",
			source.MaxUnzipped>>20)
	case len(s.Rows) > source.MaxRows:
		s.TooLarge("the file has more than the limit of %d rows; split it", source.MaxRows)
	case s.cells > source.MaxCells:
		s.TooLarge(
			"the file has more than the limit of %d cells; delete the columns that aren't needed, or split it",
			source.MaxCells)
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
type Suitability func(*Sheet) int

// ReadSheet reads a document's cells. It returns nil after reporting why it can't.
func ReadSheet(d *source.Document, option SheetOption, rate Suitability) *Sheet {
	var s *Sheet
	switch {
	case d.Archive != nil:
		if book := openWorkbook(d); book != nil {
			s = book.chooseSheet(option, rate)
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
