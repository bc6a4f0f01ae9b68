package ingest

import "slices"

// grid is a matrix with a row for each origin and a column for each destination.
type grid struct {
	*sheet
	titles []row
	header row
	body   []row
	// labels is the column of the rows' ids.
	labels int
	// shared counts the ids that label both a row and a column.
	shared int
}

// findGrid looks for the row and the column that share the most ids. It returns nil if none will do.
func (s *sheet) findGrid() *grid {
	const labelColumns = 4 // a number, a code and a name may all stand before the values
	var best *grid
	for h, header := range s.top() {
		if h > 0 && len(s.matches(s.rows[h-1], layout{fields: []field{fieldFrom, fieldTo}})) == 2 && !s.isSpanning(h-1) {
			break // the rest is a list of pairs
		}
		if s.lacksCorner(h) {
			header.cells = slices.Concat([]cell{{}}, header.cells)
		}
		positions, width := map[string]int{}, header.width()
		for j, c := range header.cells {
			positions[looseID(c.label())] = j
		}
		for labels := range width + 1 {
			if labels >= labelColumns && labels < width-1 {
				continue
			}
			g := &grid{sheet: s, titles: s.rows[:h], header: header, body: s.rows[h+1:], labels: labels}
			if g.shared = g.countShared(positions); g.isPlausible() && (best == nil || g.shared > best.shared) {
				best = g
			}
		}
		if best != nil && best.shared >= len(best.body)-1 {
			break
		}
	}
	return best
}

// isSpanning recognises "From" and "To" written above a grid's labels, by their row being the emptier.
func (s *sheet) isSpanning(h int) bool {
	return s.rows[h].count(cell.isFilled) == 2 && s.rows[h+1].width() > 2
}

// lacksCorner recognises a header that begins with the first id, one cell short of its rows, as R writes it.
func (s *sheet) lacksCorner(h int) bool {
	if h+1 == len(s.rows) {
		return false
	}
	header, next := s.rows[h], s.rows[h+1]
	return header.at(0).isFilled() && header.at(0) == next.at(0) && next.width() == header.width()+1 && header.width() > 1
}

// countShared is 0 if the shared columns begin with more words than values, as those of a list of pairs do.
func (g *grid) countShared(positions map[string]int) int {
	const sampleRows = 3
	shared, balance, labelsLast := map[int]bool{}, 0, g.labels >= g.header.width()-1
	for _, r := range g.body[:min(len(g.body), maxDimension)] {
		j, ok := positions[looseID(r.at(g.labels).label())]
		if !ok || j == g.labels || j < g.labels && !labelsLast || shared[j] || !r.at(g.labels).isFilled() {
			continue
		}
		shared[j] = true
		for _, sample := range g.body[:min(len(g.body), sampleRows)] {
			if c := sample.at(j); c.isMeasure() {
				balance++
			} else if !isNoValue(c.text) && !c.isError() && c.kind == cellText && sample.number != r.number {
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
	if g.shared == 0 || g.header.at(g.labels).isNumber() {
		return false
	}
	size := min(len(g.body), g.header.count(cell.isFilled)-1)
	if numbers := g.header.count(cell.isNumber); 2*numbers > size {
		isValues := func(r row) bool { return r.at(g.labels).isNumber() && r.count(cell.isNumber) >= numbers }
		return 10*g.shared >= 9*min(len(g.body), numbers) && !slices.ContainsFunc(g.titles, isValues)
	}
	return 2*g.shared >= size
}

// moveLabelsFirst rearranges a grid whose ids stand after its values.
func (g *grid) moveLabelsFirst() {
	if g.labels < g.header.width()-1 {
		return
	}
	moved := func(r row) row {
		values := r.cells[:min(g.labels, len(r.cells))]
		return row{r.number, slices.Concat([]cell{r.at(g.labels)}, values, r.cells[min(g.labels+1, len(r.cells)):])}
	}
	g.header = moved(g.header)
	for i, r := range g.body {
		g.body[i] = moved(r)
	}
	g.labels = 0
}

// firstValueColumn skips further columns that describe the row: its name, or its coordinates.
func (g *grid) firstValueColumn(hasRow func(cell) bool) int {
	j := g.labels + 1
	for ; j < g.header.width()-1; j++ {
		_, isField := meaningOf(g.header.at(j).text)
		if hasRow(g.header.at(j)) || !isField && g.holdsNumbers(j) {
			break
		}
	}
	return j
}

func (g *grid) holdsNumbers(column int) bool {
	return slices.ContainsFunc(g.body, func(r row) bool { return r.at(column).isMeasure() })
}

func (c cell) isMeasure() bool {
	return c.isFilled() && (c.isNumber() || clockTime.MatchString(c.text))
}
