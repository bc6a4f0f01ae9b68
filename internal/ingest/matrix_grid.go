package ingest

import (
	"iter"
	"slices"
	"strings"
)

// read returns nil for a grid that is too large.
func (g *grid) read(measures field) *legList {
	const remarks = 4 // rows or columns beside those of locations
	if max(len(g.body), g.header.width()) > maxDimension+remarks {
		g.matrixTooLarge(measures)
		return nil
	}
	g.moveLabelsFirst()
	rowLabels := map[string]bool{}
	for _, r := range g.body {
		rowLabels[looseID(r.at(g.labels).label())] = true
	}
	hasRow := func(c cell) bool { return c.isFilled() && rowLabels[looseID(c.label())] }
	list, first := &legList{}, g.firstValueColumn(hasRow)
	columns := g.readColumnLabels(list, first, hasRow)
	rows, origins := g.readRowLabels(list, first)
	corner := row{cells: g.header.cells[:min(first, len(g.header.cells))]}
	in := g.matrixUnit(measures, strings.Join(corner.texts(), " "), g.titles)
	style := &notation{own: cellsFrom(first, rows)}
	if slices.IsSorted(origins) {
		alignUpperTriangle(rows, first, len(columns))
	}
	for i, r := range rows {
		for j := first; j < len(r.cells); j++ {
			c, at := r.cells[j], spot{r.number, g.header.at(j).text, r.cells[j].text}
			switch {
			case !c.isFilled():
			case j >= len(columns) || columns[j] == unlabelled:
				g.problem(at, "%q in column %d is under no label; label the column, or put quotes round any value that holds the delimiter", clip(c.text), j+1)
			case columns[j] != origins[i] && columns[j] != leftOut:
				if value, ok := g.measure(c, at, style, in); ok {
					list.add(origins[i], columns[j], measures, value)
				}
			}
		}
	}
	if list.keepTriangle() || list.isShuffledTriangle() {
		list.mirror()
		g.notice(spot{}, "the matrix is triangular, so each %s is used for both directions", measures)
	} else {
		g.checkShortRows(rows, len(columns))
	}
	return list
}

// cellsFrom yields the cells of some rows, from a column on.
func cellsFrom(column int, rows []row) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for _, r := range rows {
			for _, c := range r.cells[min(column, len(r.cells)):] {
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
func (g *grid) readColumnLabels(list *legList, first int, hasRow func(cell) bool) []int32 {
	columns := slices.Repeat([]int32{unlabelled}, g.header.width())
	for j := first; j < len(columns); j++ {
		c := g.header.cells[j]
		if !c.isFilled() {
			continue
		}
		at := spot{g.header.number, c.text, c.text}
		columns[j] = leftOut
		if !hasRow(c) && (isTotalsLabel(c.text) || !g.holdsNumbers(j)) {
			g.notice(at, "the column is not a location's, and is left out")
		} else if id := g.id(c, at); id != "" {
			if _, twice := list.index[id]; twice {
				g.problem(at, "%q labels two columns; keep one", id)
			}
			columns[j] = list.intern(id)
		}
	}
	return columns
}

// readRowLabels returns the rows of values, and the location of each.
func (g *grid) readRowLabels(list *legList, first int) (rows []row, origins []int32) {
	// rowOf has every label, and the row of those that have been read.
	rowOf, rowless := map[string]int{}, map[string]string{}
	for _, r := range g.body {
		rowOf[r.at(g.labels).label()] = 0
	}
	for _, id := range list.ids {
		if _, ok := rowOf[id]; !ok {
			rowless[looseID(id)] = id
		}
	}
	for i, r := range g.body {
		c := r.at(g.labels)
		at := spot{r.number, g.header.at(g.labels).text, c.text}
		_, hasColumn := list.index[c.label()]
		switch spelling, isSimilar := rowless[looseID(c.label())]; {
		case hasColumn:
		case isSimilar && c.isFilled():
			g.notice(at, "the row %q was taken as the column %q", clip(c.text), spelling)
			c = cell{text: spelling}
		case isRemark(r, first) || !c.isFilled() && i == len(g.body)-1 && len(rowless) == 0:
			g.notice(at, "the row is not a location's, and is left out")
			continue
		case !c.isFilled():
			g.problem(at, "the row has no label; fill in its location")
			continue
		default:
			g.notice(at, "%q labels a row but no column; is it spelt differently there?", clip(c.text))
		}
		id := g.id(c, at)
		if id == "" {
			continue
		}
		if earlier := rowOf[id]; earlier > 0 {
			g.problem(at, "%q also labels row %d; keep one", id, earlier)
		}
		rowOf[id] = r.number
		rows, origins = append(rows, r), append(origins, list.intern(id))
	}
	return rows, origins
}

// isRemark recognises a row of totals, or one with no values.
func isRemark(r row, first int) bool {
	labels, values := r.cells[:min(first, len(r.cells))], r.cells[min(first, len(r.cells)):]
	return !slices.ContainsFunc(values, cell.isMeasure) || slices.ContainsFunc(labels, func(c cell) bool { return isTotalsLabel(c.text) })
}

// checkShortRows refuses CSV rows that have lost a cell, since nothing says which.
// A blank diagonal may leave the last row one short.
func (g *grid) checkShortRows(rows []row, width int) {
	for i, r := range rows {
		if short := width - len(r.cells); g.delimiter != 0 && short > 0 && (short > 1 || i < len(rows)-1) {
			g.problem(spot{row: r.number}, "the row has %d cells, and the header %d; keep a blank cell for each gap", len(r.cells), width)
		}
	}
}
