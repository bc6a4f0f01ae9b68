package matrix

import (
	"iter"
	"math"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// read lists a grid's legs, or returns nil if it is too large. places are those of the routes that it comes with.
func (g *grid) read(measures value.Dimension, places []model.Location) *List {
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
	list := NewList(g.Reporter)
	g.first = g.firstValueColumn(hasRow)
	g.readColumnLabels(list, hasRow)
	g.readRowLabels(list)
	g.checkMisspeltLabels(list, places)

	corner := table.Row{Cells: g.header.Cells[:min(g.first, len(g.header.Cells))]}
	cornerText := strings.Join(corner.Texts(), " ")
	*list.unit(measures) = unitOf(g.Sheet, measures, cornerText, g.remarks())
	list.Locate = g.locate
	if slices.IsSorted(g.origins) {
		alignUpperTriangle(g.rows, g.first, len(g.columns))
	}
	g.readValues(list, measures)
	list.DropMarkers()
	list.dropBlanks()
	if list.keepTriangle() || list.isShuffledTriangle() {
		list.Mirror()
		g.Notice(source.Spot{}, "the matrix is triangular, so each %s is used for both directions", measures)
	} else {
		g.checkShortRows()
	}
	g.takeOtherLabels(list, places)
	g.checkDirection(cornerText)
	return list
}

// remarks are the grid's titles, and the notes below it.
func (g *grid) remarks() []table.Row {
	var notes []table.Row
	for _, r := range g.body {
		isOneText := r.Count(table.Cell.IsFilled) <= 1 && !r.At(0).IsNumber()
		if isOneText && strings.Contains(r.Texts()[0], " ") {
			notes = append(notes, r)
		}
	}
	return slices.Concat(notes, g.titles)
}

// checkDirection warns of a corner that says "To \ From". People write that both ways round, so the grid isn't turned.
func (g *grid) checkDirection(corner string) {
	sides := strings.FieldsFunc(corner, func(r rune) bool { return r == '\\' || r == '/' })
	if len(sides) != 2 {
		return
	}
	rows, _ := table.MeaningOf(sides[0])
	columns, _ := table.MeaningOf(sides[1])
	if rows.Field == table.FieldTo && columns.Field == table.FieldFrom && !g.isSymmetric() {
		g.WarnAll(source.Spot{Row: g.header.Number, Value: corner},
			"the grid is read from each row to each column, though its corner says %q; "+
				"transpose it, or change the corner",
			value.Clip(corner))
	}
}

// isSymmetric reports whether each leg equals its reverse.
// It takes the rows to be in the columns' order, as they usually are.
func (g *grid) isSymmetric() bool {
	for i, r := range g.rows {
		g.Checkpoint()
		for j, other := range g.rows[:i] {
			there := r.At(g.first + j)
			back := other.At(g.first + i)
			if there.IsFilled() && back.IsFilled() && there.Text != back.Text {
				return false
			}
		}
	}
	return true
}

func (g *grid) readValues(list *List, measures value.Dimension) {
	style := &table.Notation{Own: cellsFrom(g.first, g.rows)}
	for i, r := range g.rows {
		for j := g.first; j < len(r.Cells); j++ {
			c := r.Cells[j]
			at := source.Spot{Row: r.Number, Column: g.header.At(j).Text, Value: c.Text}
			switch {
			case !c.IsFilled():
			case j >= len(g.columns) || g.columns[j] == unlabelled:
				g.Problem(at,
					"%q in column %d is under no label; "+
						"label the column, or put quotes round any value that holds the delimiter",
					value.Clip(c.Text), j+1)
			case g.columns[j] == g.origins[i] || g.columns[j] == leftOut:
			case c.IsInfinite():
				list.addMeasure(g.origins[i], g.columns[j], measures, math.Inf(1))
			default:
				if number, ok := g.Measure(c, at, style, *list.unit(measures)); ok {
					list.addMeasure(g.origins[i], g.columns[j], measures, number)
				}
			}
		}
	}
}

// locate finds a leg's cell.
func (g *grid) locate(from, to int32) source.Spot {
	i := slices.Index(g.origins, from)
	j := slices.Index(g.columns, to)
	if i < 0 || j < 0 {
		return source.Spot{}
	}
	return source.Spot{Row: g.rows[i].Number, Column: g.header.At(j).Text, Value: g.rows[i].At(j).Text}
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

// checkShortRows refuses CSV rows that have lost a cell, since nothing says which.
// A blank diagonal may leave the last row one short.
func (g *grid) checkShortRows() {
	width := len(g.columns)
	for i, r := range g.rows {
		short := width - len(r.Cells)
		isLast := i == len(g.rows)-1
		if g.Delimiter != 0 && short > 0 && (short > 1 || !isLast) {
			g.Problem(source.Spot{Row: r.Number},
				"the row has %d cells, and the header %d; keep a blank cell for each gap", len(r.Cells), width)
		}
	}
}
