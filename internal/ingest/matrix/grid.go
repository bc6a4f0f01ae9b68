package matrix

import (
	"iter"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// read returns nil for a grid that is too large.
func (g *grid) read(measures value.Dimension) *legList {
	const remarks = 4 // rows or columns beside those of locations
	if max(len(g.body), g.header.Width()) > source.MaxDimension+remarks {
		matrixTooLarge(g.Reporter, measures)
		return nil
	}
	g.moveLabelsFirst()
	rowLabels := map[string]bool{}
	for _, r := range g.body {
		rowLabels[value.LooseID(r.At(g.labels).Label())] = true
	}
	hasRow := func(c table.Cell) bool { return c.IsFilled() && rowLabels[value.LooseID(c.Label())] }
	list, first := &legList{}, g.firstValueColumn(hasRow)
	columns := g.readColumnLabels(list, first, hasRow)
	rows, origins := g.readRowLabels(list, first)
	corner := table.Row{Cells: g.header.Cells[:min(first, len(g.header.Cells))]}
	in := matrixUnit(g.Sheet, measures, strings.Join(corner.Texts(), " "), g.titles)
	style := &table.Notation{Own: cellsFrom(first, rows)}
	if slices.IsSorted(origins) {
		alignUpperTriangle(rows, first, len(columns))
	}
	for i, r := range rows {
		for j := first; j < len(r.Cells); j++ {
			c, at := r.Cells[j], source.Spot{Row: r.Number, Column: g.header.At(j).Text, Value: r.Cells[j].Text}
			switch {
			case !c.IsFilled():
			case j >= len(columns) || columns[j] == unlabelled:
				g.Problem(at, "%q in column %d is under no label; label the column, or put quotes round any value that holds the delimiter", value.Clip(c.Text), j+1)
			case columns[j] != origins[i] && columns[j] != leftOut:
				if value, ok := g.Measure(c, at, style, in); ok {
					list.add(origins[i], columns[j], measures, value)
				}
			}
		}
	}
	if list.keepTriangle() || list.isShuffledTriangle() {
		list.mirror()
		g.Notice(source.Spot{}, "the matrix is triangular, so each %s is used for both directions", measures)
	} else {
		g.checkShortRows(rows, len(columns))
	}
	return list
}

// cellsFrom yields the cells of some rows, from a column on.
func cellsFrom(column int, rows []table.Row) iter.Seq[table.Cell] {
	return func(yield func(table.Cell) bool) {
		for _, r := range rows {
			for _, c := range r.Cells[min(column, len(r.Cells)):] {
				if !yield(c) {
					return
				}
			}
		}
	}
}

// Columns that aren't a location's.
const (
	unlabelled int32 = -1
	leftOut    int32 = -2
)

// readColumnLabels returns the location of each column. Locations are numbered in the columns' order.
func (g *grid) readColumnLabels(list *legList, first int, hasRow func(table.Cell) bool) []int32 {
	columns := slices.Repeat([]int32{unlabelled}, g.header.Width())
	for j := first; j < len(columns); j++ {
		c := g.header.Cells[j]
		if !c.IsFilled() {
			continue
		}
		at := source.Spot{Row: g.header.Number, Column: c.Text, Value: c.Text}
		columns[j] = leftOut
		if !hasRow(c) && (table.IsTotalsLabel(c.Text) || !g.holdsNumbers(j)) {
			g.Notice(at, "the column is not a location's, and is left out")
		} else if id := g.ID(c, at); id != "" {
			if _, twice := list.index[id]; twice {
				g.Problem(at, "%q labels two columns; keep one", id)
			}
			columns[j] = list.intern(id)
		}
	}
	return columns
}

// readRowLabels returns the rows of values, and the location of each.
func (g *grid) readRowLabels(list *legList, first int) (rows []table.Row, origins []int32) {
	// rowOf has every label, and the row of those that have been read.
	rowOf, rowless := map[string]int{}, map[string]string{}
	for _, r := range g.body {
		rowOf[r.At(g.labels).Label()] = 0
	}
	for _, id := range list.ids {
		if _, ok := rowOf[id]; !ok {
			rowless[value.LooseID(id)] = id
		}
	}
	for i, r := range g.body {
		c := r.At(g.labels)
		at := source.Spot{Row: r.Number, Column: g.header.At(g.labels).Text, Value: c.Text}
		_, hasColumn := list.index[c.Label()]
		switch spelling, isSimilar := rowless[value.LooseID(c.Label())]; {
		case hasColumn:
		case isSimilar && c.IsFilled():
			g.Notice(at, "the row %q was taken as the column %q", value.Clip(c.Text), spelling)
			c = table.Cell{Text: spelling}
		case isRemark(r, first) || !c.IsFilled() && i == len(g.body)-1 && len(rowless) == 0:
			g.Notice(at, "the row is not a location's, and is left out")
			continue
		case !c.IsFilled():
			g.Problem(at, "the row has no label; fill in its location")
			continue
		default:
			g.Notice(at, "%q labels a row but no column; is it spelt differently there?", value.Clip(c.Text))
		}
		id := g.ID(c, at)
		if id == "" {
			continue
		}
		if earlier := rowOf[id]; earlier > 0 {
			g.Problem(at, "%q also labels row %d; keep one", id, earlier)
		}
		rowOf[id] = r.Number
		rows, origins = append(rows, r), append(origins, list.intern(id))
	}
	return rows, origins
}

// isRemark recognises a row of totals, or one with no values.
func isRemark(r table.Row, first int) bool {
	labels, values := r.Cells[:min(first, len(r.Cells))], r.Cells[min(first, len(r.Cells)):]
	return !slices.ContainsFunc(values, table.Cell.IsMeasure) || slices.ContainsFunc(labels, func(c table.Cell) bool { return table.IsTotalsLabel(c.Text) })
}

// checkShortRows refuses CSV rows that have lost a cell, since nothing says which.
// A blank diagonal may leave the last row one short.
func (g *grid) checkShortRows(rows []table.Row, width int) {
	for i, r := range rows {
		if short := width - len(r.Cells); g.Delimiter != 0 && short > 0 && (short > 1 || i < len(rows)-1) {
			g.Problem(source.Spot{Row: r.Number}, "the row has %d cells, and the header %d; keep a blank cell for each gap", len(r.Cells), width)
		}
	}
}
