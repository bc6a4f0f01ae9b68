package web

import (
	"io"
	"slices"
	"strconv"

	"fairmile/internal/render/tabular"
)

// pageRows is how many rows a table shows at a time. Its CSV has them all.
const pageRows = 50

// table is rows ready for the shared template.
type table struct {
	Name, Caption string
	Headings      []heading
	Rows          [][]cell
	// CSV, Previous and Next are URLs.
	CSV, Previous, Next string
	// Range says which rows these are, where there are more.
	Range       string
	HasEstimate bool
}

// phoneColumns is how many columns fit side by side on a phone.
const phoneColumns = 3

// Stacks reports whether a phone shows each row as a block of labelled values.
func (t table) Stacks() bool { return len(t.Headings) > phoneColumns }

type heading struct {
	Label   string
	Numeric bool
	// SortURL sorts the table by this column. SortOrder is set if it is sorted so already.
	SortURL, SortOrder string
}

// row is what a table shows of one item. Every row of a table has the same labels in the same order.
type row []labelledCell

// labelledCell is a cell with the label of its column.
type labelledCell struct {
	label string
	cell  cell
}

// newTable shows a page of items, or makes all of them the response if the request is for this table's CSV.
// It leaves out a column that no row on the page fills.
func newTable[T any](r *request, name, caption string, items []T, rowOf func(T) row) table {
	offerCSV(r, name, items)
	t := table{Name: name, Caption: caption, CSV: r.currentURL("csv", name)}
	first, last := t.choosePage(r, len(items))
	var rows []row
	for _, item := range items[first:last] {
		rows = append(rows, rowOf(item))
	}
	t.fill(rows)
	return t
}

// choosePage returns the bounds of the rows that the request asks for, and links to the pages beside them.
func (t *table) choosePage(r *request, total int) (first, last int) {
	if total <= pageRows {
		return 0, total
	}
	parameter := t.Name + "_page"
	pageURL := func(page int) string { return r.currentURL(parameter, strconv.Itoa(page)) + "#" + t.Name }
	pages := (total + pageRows - 1) / pageRows
	asked := int(r.integer(parameter))
	page := min(max(1, asked), pages)
	if page > 1 {
		t.Previous = pageURL(page - 1)
	}
	if page < pages {
		t.Next = pageURL(page + 1)
	}
	first = (page - 1) * pageRows
	last = min(first+pageRows, total)
	t.Range = count(first+1) + "–" + count(last) + " of " + count(total)
	return first, last
}

// fill sets the headings and the cells of each column that has text in some row.
func (t *table) fill(rows []row) {
	if len(rows) == 0 {
		return
	}
	t.Rows = make([][]cell, len(rows))
	for k, column := range rows[0] {
		filled := slices.ContainsFunc(rows, func(cells row) bool { return cells[k].cell.Text != "" })
		if !filled {
			continue
		}
		numeric := slices.ContainsFunc(rows, func(cells row) bool { return cells[k].cell.isNumeric() })
		for i := range rows {
			c := rows[i][k].cell
			c.Label = column.label
			if numeric && c.Text == "" {
				c.Class = "num" // The cell beside it is padded by that.
			}
			t.Rows[i] = append(t.Rows[i], c)
			t.HasEstimate = t.HasEstimate || c.Estimate
		}
		t.Headings = append(t.Headings, heading{Label: column.label, Numeric: numeric})
	}
}

// linkToOlder makes the table's next page the items before a cursor, if there is one.
func (t *table) linkToOlder(r *request, cursor string) {
	if cursor != "" {
		t.Next = r.currentURL("before", cursor)
	}
}

// offerCSV makes items the response if the request is for the CSV of that name.
func offerCSV[T any](r *request, name string, items []T) {
	if r.text("csv") == name {
		r.writeCSV = func(w io.Writer) error { return tabular.CSV(w, items) }
	}
}
