package matrix

import (
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// square is a grid that lacks the labels of its rows, of its columns, or both. Its diagonal
// shows that rows and columns are in one order, so either's labels serve the other.
type square struct {
	*table.Sheet
	// top is the index of the first row of values, and left that of the first column.
	top, left int
}

// splitAtSpaces divides the lines of a square that has only spaces between its numbers, as numpy saves it.
func splitAtSpaces(s *table.Sheet) {
	size := len(s.Rows)
	if size < 3 || size > source.MaxDimension || slices.ContainsFunc(s.Rows, func(r table.Row) bool { return r.Width() != 1 }) {
		return
	}
	rows := make([]table.Row, size)
	for i, r := range s.Rows {
		s.Checkpoint()
		rows[i].Number = r.Number
		for text := range strings.FieldsSeq(s.Whole(r.At(0))) {
			if len(rows[i].Cells) == size || len(text) > value.MaxIDBytes {
				return
			}
			rows[i].Cells = append(rows[i].Cells, table.Cell{Text: text})
		}
		if len(rows[i].Cells) < size {
			return
		}
	}
	s.Rows = rows
}

// clearNumericCorner blanks the corner of a grid whose ids are numbers, if it holds a 0. Such a grid looks like
// a square without labels, unless its first row and column both list the routes' ids.
func clearNumericCorner(s *table.Sheet, places []model.Location) {
	header := s.Rows[0]
	if header.At(0).Text != "0" || len(places) == 0 || len(places) >= len(s.Rows) {
		return
	}
	labels := map[string]bool{}
	for i, r := range s.Rows[1:] {
		if r.At(0).Label() != header.At(1+i).Label() {
			return
		}
		labels[r.At(0).Label()] = true
	}
	if len(labels) == len(s.Rows)-1 && !slices.ContainsFunc(places, func(place model.Location) bool { return !labels[place.ID] }) {
		header.Cells[0] = table.Cell{}
	}
}

// findSquare finds a square of values with an empty diagonal at the end of a sheet. It returns nil if there is none.
func findSquare(s *table.Sheet) *square {
	const mostRowsAbove = 4
	for top := range min(len(s.Rows)-1, mostRowsAbove+1) {
		for left := range 2 {
			q := &square{Sheet: s, top: top, left: left}
			if q.fits() {
				return q
			}
		}
	}
	return nil
}

func (q *square) fits() bool {
	rows := q.Rows[q.top:]
	widest := 0
	for i, r := range rows {
		q.Checkpoint()
		widest = max(widest, r.Width())
		values := r.Cells[min(q.left, len(r.Cells)):]
		if !isEmptyLeg(r.At(q.left+i)) || slices.ContainsFunc(values, isNoLeg) {
			return false
		}
	}
	return widest == q.left+len(rows) && q.hasOnlyLabelsBeside()
}

// hasOnlyLabelsBeside tells a square from the last rows of a list of legs, whose ids repeat.
func (q *square) hasOnlyLabelsBeside() bool {
	const mostInATitle = 2
	isDistinct := func(texts []string) bool {
		return len(slices.Compact(sorted(texts))) == len(texts)
	}
	for i, r := range q.Rows[:q.top] {
		isLabels := i == q.top-1 && isDistinct(r.Texts())
		if !isLabels && r.Count(table.Cell.IsFilled) > mostInATitle {
			return false
		}
	}
	var down []string
	for _, r := range q.Rows[q.top:] {
		down = append(down, r.At(0).Text)
	}
	return q.left == 0 || isDistinct(down)
}

// isEmptyLeg recognises what diagonals hold: nothing, 0, or a marker.
func isEmptyLeg(c table.Cell) bool {
	if value.IsNoValue(c.Text) || c.IsInfinite() {
		return true
	}
	n, _ := value.ParseNumeral(c.Text)
	number, err := strconv.ParseFloat(n.Plain, 64)
	return err == nil && (number == 0 || shapeOf(number) != shapeOrdinary)
}

func isNoLeg(c table.Cell) bool { return !c.IsMeasure() && !value.IsNoValue(c.Text) && !c.IsInfinite() }

// read labels the square on both sides, and reads it as a grid. It returns nil after a problem.
func (q *square) read(measures value.Dimension, places []model.Location) *List {
	rows := q.Rows[q.top:]
	g := &grid{Sheet: q.Sheet, titles: q.Rows[:q.top], header: table.Row{Number: rows[0].Number}}
	var corner table.Cell
	var across, down []table.Cell
	if q.top > 0 {
		above := q.Rows[q.top-1]
		extra := above.Width() - len(rows)
		if extra == 0 || (extra == 1 && q.left == 1) {
			across = above.Cells[extra:above.Width()]
			g.header.Number = above.Number
			g.titles = q.Rows[:q.top-1]
			if extra == 1 {
				corner = above.Cells[0]
			}
		}
	}
	if q.left == 1 {
		for _, r := range rows {
			down = append(down, r.At(0))
		}
	}

	labels := q.chooseLabels(across, down, places)
	if labels == nil {
		return nil
	}
	g.header.Cells = slices.Concat([]table.Cell{corner}, labels)
	for i, r := range rows {
		values := r.Cells[min(q.left, len(r.Cells)):]
		g.body = append(g.body, table.Row{Number: r.Number, Cells: slices.Concat(labels[i:i+1], values)})
	}
	return g.read(measures, places)
}

// chooseLabels picks the labels that serve both rows and columns. It returns nil after a problem.
func (q *square) chooseLabels(across, down []table.Cell, places []model.Location) []table.Cell {
	at := source.Spot{Row: q.Rows[q.top].Number}
	switch {
	case across != nil && (down == nil || (isCounting(down) && !isCounting(across))):
		q.Notice(at, "only the columns have ids, so the rows are taken to be in the same order")
		return across
	case down != nil && (across == nil || isCounting(across)):
		q.Notice(at, "only the rows have ids, so the columns are taken to be in the same order")
		return down
	case across != nil:
		q.Problem(at, "the rows are labelled %s, and the columns %s; label both with the same ids",
			value.Quoted(table.Row{Cells: down}.Texts()), value.Quoted(table.Row{Cells: across}.Texts()))
		return nil
	case len(places) == 0:
		if !q.Failed() {
			q.Problem(at, "the grid has no labels; label its rows and columns with the same ids, or give it with its routes")
		}
		return nil
	}
	var labels []table.Cell
	for _, id := range idsInOrder(q.Document, places, len(q.Rows)-q.top) {
		labels = append(labels, table.Cell{Text: id})
	}
	return labels
}

// isCounting recognises the labels that pandas and R make up: 0, 1, 2 or V1, V2, V3.
func isCounting(labels []table.Cell) bool {
	for _, prefix := range []string{"", "V", "X"} {
		for first := range 2 {
			matches := 0
			for matches < len(labels) && labels[matches].Label() == prefix+strconv.Itoa(first+matches) {
				matches++
			}
			if matches == len(labels) {
				return true
			}
		}
	}
	return false
}
