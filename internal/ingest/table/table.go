// Package table reads CSV files and workbooks: it finds the header, names the
// columns, leaves out the rows that are not data, and reads cells as values.
package table

import (
	"cmp"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// Table is a sheet with its header found and its columns named.
type Table struct {
	*Sheet
	Header  Row
	Body    []Row
	Columns map[Field]*Column
	// blank lists the columns that were recognised, but hold nothing that is needed.
	blank []int
	// units is the row of units below the header, if there is one.
	units   Row
	footers []Row
}

// NewTable makes a table of the rows from a header down. It returns nil after reporting why it can't.
func (s *Sheet) NewTable(headerIndex int, l Layout) *Table {
	t := &Table{Sheet: s, Header: s.Rows[headerIndex], Body: s.Rows[headerIndex+1:], Columns: map[Field]*Column{}}
	ok := s.CheckMappings(t.Header, l)
	found := s.Matches(t.Header, l)
	for _, f := range l.Fields {
		m, has := found[f]
		if !has {
			continue
		}
		c := t.NewColumn(m.Index)
		c.Guessed = m.rank == rankGuessed
		c.Mapped = m.rank == rankMapped
		t.Columns[f] = c
		if m.rival > 0 && !slices.Contains(l.Doubtful, f) && t.columnsDiffer(m.Index, m.rival) {
			s.Problem(source.Spot{Row: t.Header.Number, Column: t.Header.At(m.rival).Text},
				"columns %d and %d both give %s; rename one, or choose with --column %s=HEADER", m.Index+1, m.rival+1, f, f)
			ok = false
		}
	}
	t.noticeDataAbove(s.Rows[:headerIndex])
	t.dropRowsThatAreNotData()
	if len(t.Body) == 0 {
		s.Problem(source.Spot{Row: t.Header.Number}, "there are no rows below the header; export the file again")
	}
	if !ok || len(t.Body) == 0 || !t.checkWidths() || !t.checkMoneyColumns() {
		return nil
	}
	t.borrowCustomerName(l)
	t.findCustomerName(l)
	for f, c := range t.Columns {
		if t.isBlank(c.Index) {
			t.blank = append(t.blank, c.Index)
			delete(t.Columns, f)
		}
	}
	return t
}

func (t *Table) columnsDiffer(a, b int) bool {
	return slices.ContainsFunc(t.Body, func(r Row) bool { return r.At(a) != r.At(b) })
}

func (t *Table) isBlank(column int) bool {
	return !slices.ContainsFunc(t.Body, func(r Row) bool { return r.At(column).IsFilled() })
}

// borrowCustomerName takes "Customer name" as the name where another column gives the customer.
func (t *Table) borrowCustomerName(l Layout) {
	if t.Columns[FieldName] != nil || t.IsMapped(FieldName) || !slices.Contains(l.Fields, FieldName) {
		return
	}
	customers := t.Columns[FieldCustomer]
	i := indexOfHeader(t.Header, "customer name")
	if customers != nil && i >= 0 && i != customers.Index {
		t.Columns[FieldName] = t.NewColumn(i)
	}
}

func (t *Table) noticeDataAbove(above []Row) {
	for _, r := range above {
		if r.Count(Cell.IsNumber) > 1 && 2*r.Count(Cell.IsFilled) > t.Header.Width() {
			t.Notice(source.Spot{Row: r.Number}, "the row is above the header in row %d, and is left out", t.Header.Number)
		}
	}
}

// checkWidths refuses CSV rows that are longer than the header, since a
// delimiter within a value has probably moved the cells after it.
func (t *Table) checkWidths() bool {
	ok := true
	width := t.Header.Width()
	for _, r := range t.Body {
		t.Checkpoint()
		if t.Delimiter != 0 && len(r.Cells) < width {
			t.NoticeOnce(source.Spot{Row: r.Number},
				"the row has %d cells, and the header %d; those that are missing were taken to be the last",
				len(r.Cells), width)
		}
		if r.Width() <= width {
			continue
		}
		extra := Row{Cells: r.Cells[width:]}
		at := source.Spot{Row: r.Number, Value: extra.Texts()[0]}
		if t.Delimiter == 0 || len(r.Cells) <= len(t.Header.Cells) || strings.HasPrefix(at.Value, "#") {
			t.Notice(at, "%q is under no header, and is left out", value.Clip(at.Value))
			continue
		}
		t.Problem(at, "the row has %d cells, and the header %d; put quotes round any value that holds %q, or give %q a header",
			r.Width(), width, string(t.Delimiter), value.Clip(at.Value))
		ok = false
	}
	return ok
}

// Keys is the column that every row of data fills, or nil.
func (t *Table) Keys() *Column {
	return cmp.Or(t.Columns[FieldTo], t.Columns[FieldLocation], t.Columns[FieldName], t.Columns[FieldCustomer])
}
