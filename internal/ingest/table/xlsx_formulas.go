package table

// judgeZeroFormulas decides what a formula's saved result of 0 is worth.
//
// Libraries that write workbooks can't compute, so they save 0 for every formula. Most also ask
// the spreadsheet to compute everything on opening, a request that it drops when it saves the file.
// A column in which some formula has another result was computed, and its zeros are real.
func (s *Sheet) judgeZeroFormulas(zeros, computed map[int]bool) {
	for column := range zeros {
		verdict := cellDoubtedZero
		switch {
		case computed[column]:
			verdict = cellNumber
		case s.book.awaitsCalculation:
			verdict = cellUncomputed
		case s.book.hasCalculationChain:
			verdict = cellNumber
		}
		for _, r := range s.Rows {
			s.Checkpoint()
			if r.At(column).Kind == cellDoubtedZero {
				r.Cells[column].Kind = verdict
			}
		}
	}
}

// CheckComputed refuses a column whose formulas were saved without their
// results, where a reader would otherwise just leave it out.
func (c *Column) CheckComputed() {
	for _, r := range c.Body {
		c.Checkpoint()
		if found := r.At(c.Index); found.Kind == cellUncomputed {
			c.isUsable(found, c.Spot(r))
			return
		}
	}
}
