package document

import (
	"fmt"
	"slices"
)

// Table is rows of values. A column that no row fills is left out.
type Table struct {
	// Title, unless empty, is a heading above it.
	Title   string
	Columns []Column
	Rows    [][]Value
	// Total, unless nil, closes the table.
	Total []Value
	// Limit, unless 0, is the most rows on paper or on a page. A workbook has them all.
	Limit int
}

// Column heads a column of a table.
type Column struct {
	Title string
	// Detail keeps it to the workbook, which has room for it.
	Detail bool
}

// Add appends a row.
func (t *Table) Add(row ...Value) { t.Rows = append(t.Rows, row) }

// grid is the rows and columns of a table that one format shows.
type grid struct {
	Titles []string
	// Numeric marks the columns that are set flush right.
	Numeric []bool
	Rows    [][]Value
	Total   []Value
	// More says what was cut off, if anything.
	More string
}

// fullGrid is the table as a workbook shows it.
func (t Table) fullGrid() grid {
	return t.grid(func(Column) bool { return true })
}

// briefGrid is the table as a PDF or a page shows it: up to its limit, and without the columns of detail.
func (t Table) briefGrid() grid {
	more := ""
	if t.Limit > 0 && len(t.Rows) > t.Limit {
		more = fmt.Sprintf("These are the first %s of %s. The workbook has them all.", Int(t.Limit), Int(len(t.Rows)))
		t.Rows = t.Rows[:t.Limit]
	}
	g := t.grid(func(column Column) bool { return !column.Detail })
	g.More = more
	return g
}

// grid keeps the columns that are wanted, and that some row fills.
func (t Table) grid(wanted func(Column) bool) grid {
	g := grid{Rows: make([][]Value, len(t.Rows))}
	for k, column := range t.Columns {
		firstFilled := slices.IndexFunc(t.Rows, func(row []Value) bool { return !row[k].IsBlank() })
		if firstFilled < 0 || !wanted(column) {
			continue
		}
		g.Titles = append(g.Titles, column.Title)
		g.Numeric = append(g.Numeric, t.Rows[firstFilled][k].isNumber())
		for i, row := range t.Rows {
			g.Rows[i] = append(g.Rows[i], row[k])
		}
		if t.Total != nil {
			g.Total = append(g.Total, t.Total[k])
		}
	}
	return g
}
