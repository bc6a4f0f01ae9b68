package table

import (
	"cmp"
	"maps"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Columns says how a table's columns were taken.
type Columns struct {
	Used []UsedColumn
	// LeftOut are the headers of the others.
	LeftOut []string
}

// UsedColumn is a file's header, and our name for what it was read as.
type UsedColumn struct {
	Header, As string
}

// Unused lists the columns that have a header and no field, in the file's order.
func (t *Table) Unused() []*Column {
	used := map[int]bool{}
	for _, c := range t.Columns {
		used[c.Index] = true
	}
	var unused []*Column
	for i, header := range t.Header.Cells {
		if header.IsFilled() && !used[i] && !slices.Contains(t.blank, i) {
			unused = append(unused, t.NewColumn(i))
		}
	}
	return unused
}

// PassOver keeps a column out of those that are unused, since it is known to hold nothing that is needed.
func (t *Table) PassOver(c *Column) { t.blank = append(t.blank, c.Index) }

// ReportColumns says which columns were read, and gives a notice of the others.
// A reader calls it once it has accepted or dropped each guess.
func (t *Table) ReportColumns() Columns {
	var columns Columns
	byPosition := func(a, b Field) int {
		return cmp.Or(cmp.Compare(t.Columns[a].Index, t.Columns[b].Index), cmp.Compare(a, b))
	}
	for _, f := range slices.SortedFunc(maps.Keys(t.Columns), byPosition) {
		columns.Used = append(columns.Used, UsedColumn{Header: value.Clip(t.Columns[f].Header), As: string(f)})
	}
	for _, c := range t.Unused() {
		columns.LeftOut = append(columns.LeftOut, value.Clip(c.Header))
	}
	if len(columns.LeftOut) > 0 {
		t.Notice(source.Spot{Row: t.Header.Number},
			"columns left out: %s; to read one, use --column NAME=HEADER", value.Quoted(columns.LeftOut))
	}
	return columns
}
