package matrix

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// grid is a matrix with a row for each origin and a column for each destination.
type grid struct {
	*table.Sheet
	titles []table.Row
	header table.Row
	body   []table.Row
	// labels is the column of the rows' ids.
	labels int
	// shared counts the ids that label both a row and a column.
	shared int

	// first is the first column of values, and columns has each column's location.
	first   int
	columns []int32
	// rows are those of body that hold values, and origins has the location of each.
	rows    []table.Row
	origins []int32
}

// findGrid looks for the row and the column that share the most ids. It returns nil if none will do.
func findGrid(s *table.Sheet) *grid {
	const labelColumns = 4 // a number, a code and a name may all stand before the values
	var best *grid
	for h, header := range s.Top() {
		if h > 0 && namesFromAndTo(s, h-1) && !isSpanning(s, h-1) {
			break // the rest is a list of pairs
		}
		if lacksCorner(s, h) {
			header.Cells = slices.Concat([]table.Cell{{}}, header.Cells)
		}
		positions := map[string]int{}
		width := header.Width()
		for j, c := range header.Cells {
			if c.IsFilled() {
				positions[value.LooseID(c.Label())] = j
			}
		}
		for labels := range width + 1 {
			if labels >= labelColumns && labels < width-1 {
				continue
			}
			s.Checkpoint()
			g := &grid{Sheet: s, titles: s.Rows[:h], header: header, body: s.Rows[h+1:], labels: labels}
			g.shared = g.countShared(positions)
			if g.isPlausible() && (best == nil || g.shared > best.shared) {
				best = g
			}
		}
		if best != nil && best.shared >= len(best.body)-1 {
			break
		}
	}
	return best
}

func namesFromAndTo(s *table.Sheet, row int) bool {
	ends := table.Layout{Fields: []table.Field{table.FieldFrom, table.FieldTo}}
	return len(s.Matches(s.Rows[row], ends)) == 2
}

// isSpanning recognises "From" and "To" written above a grid's labels: their row has nothing else, and the next is wider.
func isSpanning(s *table.Sheet, h int) bool {
	return s.Rows[h].Count(table.Cell.IsFilled) == 2 && s.Rows[h+1].Width() > 2
}

// lacksCorner recognises a header that begins with the first id, one cell short of its rows, as R writes it.
func lacksCorner(s *table.Sheet, h int) bool {
	if h+1 == len(s.Rows) {
		return false
	}
	header := s.Rows[h]
	next := s.Rows[h+1]
	return header.At(0).IsFilled() && header.At(0) == next.At(0) && next.Width() == header.Width()+1 && header.Width() > 1
}

// countShared counts the ids that label both a row and a column.
// It is 0 if those columns begin with more words than values, as in a list of pairs.
func (g *grid) countShared(positions map[string]int) int {
	const sampleRows = 3
	shared := map[int]bool{}
	balance := 0
	labelsLast := g.labels >= g.header.Width()-1
	for _, r := range g.body[:min(len(g.body), source.MaxDimension)] {
		label := r.At(g.labels)
		j, ok := positions[value.LooseID(label.Label())]
		isAmongLabels := j == g.labels || (j < g.labels && !labelsLast)
		if !ok || isAmongLabels || shared[j] || !label.IsFilled() {
			continue
		}
		shared[j] = true
		for _, sample := range g.body[:min(len(g.body), sampleRows)] {
			if c := sample.At(j); c.IsMeasure() {
				balance++
			} else if isNoLeg(c) && !c.IsError() && c.Kind == table.CellText && sample.Number != r.Number {
				balance--
			}
		}
	}
	if balance < -len(shared)/2 {
		return 0
	}
	return len(shared)
}

// isPlausible asks that half of the ids be shared. A row of values resembles a
// column of them, the more so in a symmetric matrix, so numbers must be nearly
// all shared, and stand beside a corner that isn't one.
func (g *grid) isPlausible() bool {
	if g.shared == 0 || g.header.At(g.labels).IsNumber() {
		return false
	}
	size := min(len(g.body), g.header.Count(table.Cell.IsFilled)-1)
	if numbers := g.header.Count(table.Cell.IsNumber); 2*numbers > size {
		isValues := func(r table.Row) bool { return r.At(g.labels).IsNumber() && r.Count(table.Cell.IsNumber) >= numbers }
		return 10*g.shared >= 9*min(len(g.body), numbers) && !slices.ContainsFunc(g.titles, isValues)
	}
	return 2*g.shared >= size
}

// moveLabelsFirst rearranges a grid whose ids stand after its values.
func (g *grid) moveLabelsFirst() {
	if g.labels < g.header.Width()-1 {
		return
	}
	moved := func(r table.Row) table.Row {
		label := []table.Cell{r.At(g.labels)}
		before := r.Cells[:min(g.labels, len(r.Cells))]
		after := r.Cells[min(g.labels+1, len(r.Cells)):]
		return table.Row{Number: r.Number, Cells: slices.Concat(label, before, after)}
	}
	g.header = moved(g.header)
	for i, r := range g.body {
		g.body[i] = moved(r)
	}
	g.labels = 0
}

// firstValueColumn skips further columns that describe the row: its name, or its coordinates.
func (g *grid) firstValueColumn(hasRow func(table.Cell) bool) int {
	j := g.labels + 1
	for ; j < g.header.Width()-1; j++ {
		_, isField := table.MeaningOf(g.header.At(j).Text)
		if hasRow(g.header.At(j)) || (!isField && g.holdsNumbers(j)) {
			break
		}
	}
	return j
}

func (g *grid) holdsNumbers(column int) bool {
	return slices.ContainsFunc(g.body, func(r table.Row) bool { return r.At(column).IsMeasure() })
}
