package ingest

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// table is a sheet with its header found and its columns named.
type table struct {
	*sheet
	header  row
	body    []row
	columns map[field]*column
}

func listLayout(fields []field) layout {
	return layout{fields, [][]field{{fieldLocation}, {fieldName}, {fieldCustomer}, {fieldLat}, {fieldLon}, {fieldLatLon}, {fieldX, fieldY}}}
}

// listSheet picks the sheet that has the most of a layout's columns.
func (d *document) listSheet(l layout) *sheet {
	return d.sheet(func(_ string, s *sheet) int { _, n := s.findHeader(l); return n })
}

// listTable reads a document as a list of locations, with the given columns.
// It returns nil after reporting why it can't.
func (d *document) listTable(fields []field) *table {
	l := listLayout(fields)
	s := d.listSheet(l)
	if s == nil {
		return nil
	}
	index, found := s.findHeader(l)
	if found > 0 {
		return s.table(index, l)
	}
	if header := s.likelyHeader(); s.checkMappings(header, l) {
		s.problem(spot{row: header.number}, "no column of locations is among %s; add a header row that has \"location\", or name the column with --column location=HEADER%s",
			quoted(header.texts()), s.encodingHint(header))
	}
	return nil
}

// table makes a table of the rows from a header down. It returns nil after reporting why it can't.
func (s *sheet) table(headerIndex int, l layout) *table {
	t := &table{sheet: s, header: s.rows[headerIndex], body: s.rows[headerIndex+1:], columns: map[field]*column{}}
	ok := s.checkMappings(t.header, l)
	found := s.matches(t.header, l)
	for _, f := range l.fields {
		m, has := found[f]
		if !has {
			continue
		}
		t.columns[f] = t.newColumn(m.index)
		if m.rival > 0 && slices.ContainsFunc(t.body, func(r row) bool { return r.at(m.index) != r.at(m.rival) }) {
			s.problem(spot{row: t.header.number, column: t.header.at(m.rival).text},
				"columns %d and %d both give %s; rename one, or choose with --column %s=HEADER", m.index+1, m.rival+1, f, f)
			ok = false
		}
	}
	t.noticeDataAbove(s.rows[:headerIndex])
	t.dropRowsThatAreNotData()
	if len(t.body) == 0 {
		s.problem(spot{row: t.header.number}, "there are no rows below the header; export the file again")
	}
	if !ok || len(t.body) == 0 || !t.checkWidths() {
		return nil
	}
	t.borrowCustomerName(l)
	t.noticeUnusedColumns()
	maps.DeleteFunc(t.columns, func(_ field, c *column) bool { return t.isBlank(c.index) })
	return t
}

func (t *table) isBlank(column int) bool {
	return !slices.ContainsFunc(t.body, func(r row) bool { return r.at(column).isFilled() })
}

// borrowCustomerName takes "Customer name" as the name where another column gives the customer.
func (t *table) borrowCustomerName(l layout) {
	_, isMapped := t.opts.Columns[string(fieldName)]
	customers, i := t.columns[fieldCustomer], indexOfHeader(t.header, "customer name")
	if t.columns[fieldName] == nil && !isMapped && slices.Contains(l.fields, fieldName) && customers != nil && i >= 0 && i != customers.index {
		t.columns[fieldName] = t.newColumn(i)
	}
}

func (t *table) noticeDataAbove(above []row) {
	for _, r := range above {
		if r.count(cell.isNumber) > 1 && 2*r.count(cell.isFilled) > t.header.width() {
			t.notice(spot{row: r.number}, "the row is above the header in row %d, and is left out", t.header.number)
		}
	}
}

// checkWidths refuses CSV rows that are longer than the header, since a
// delimiter within a value has probably moved the cells after it.
func (t *table) checkWidths() bool {
	ok, width := true, t.header.width()
	for _, r := range t.body {
		if t.delimiter != 0 && len(r.cells) < width {
			t.noticeOnce(spot{row: r.number}, "the row has %d cells, and the header %d; those that are missing were taken to be the last", len(r.cells), width)
		}
		if r.width() <= width {
			continue
		}
		at := spot{row: r.number, value: row{cells: r.cells[width:]}.texts()[0]}
		if t.delimiter == 0 || len(r.cells) <= len(t.header.cells) || strings.HasPrefix(at.value, "#") {
			t.notice(at, "%q is under no header, and is left out", clip(at.value))
			continue
		}
		t.problem(at, "the row has %d cells, and the header %d; put quotes round any value that holds %q, or give %q a header",
			r.width(), width, string(t.delimiter), clip(at.value))
		ok = false
	}
	return ok
}

func (t *table) noticeUnusedColumns() {
	unused := row{cells: slices.Clone(t.header.cells)}
	for _, c := range t.columns {
		unused.cells[c.index] = cell{}
	}
	if headers := unused.texts(); len(headers) > 0 {
		t.notice(spot{row: t.header.number}, "columns left out: %s; to read one, use --column NAME=HEADER", quoted(headers))
	}
}

// keys is the column that every row of data fills, or nil.
func (t *table) keys() *column {
	return cmp.Or(t.columns[fieldTo], t.columns[fieldLocation], t.columns[fieldName], t.columns[fieldCustomer])
}

// usage says which columns were read, in the file's order.
func (t *table) usage() Columns {
	var usage Columns
	for i, header := range t.header.cells {
		before := len(usage.Used)
		for _, f := range slices.Sorted(maps.Keys(t.columns)) {
			if t.columns[f].index == i {
				usage.Used = append(usage.Used, UsedColumn{Header: clip(header.text), As: string(f)})
			}
		}
		if len(usage.Used) == before && header.isFilled() {
			usage.LeftOut = append(usage.LeftOut, clip(header.text))
		}
	}
	return usage
}
