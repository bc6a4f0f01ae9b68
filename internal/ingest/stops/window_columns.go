package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// windowColumn is a column of windows, or of one of their ends, with each distinct cell parsed.
type windowColumn struct {
	*table.Column
	table.WindowHeader
	parsed map[table.Cell]parsedCell
	// scale is what its bare numbers count.
	scale value.ScaleVerdict
	// filled counts the cells that set a window or try to. Of those, timed are plainly times, and numbered are bare numbers.
	filled, timed, numbered int
}

type parsedCell struct {
	periods []value.Period
	ok      bool
	// mayBeDate is set for what may be a date that has no time.
	mayBeDate bool
}

// parseWindowColumn gives up on a column that only seems to hold windows, if its first cells hold none.
func parseWindowColumn(c *table.Column, header table.WindowHeader) *windowColumn {
	const mostWithoutTimes = 200
	w := &windowColumn{Column: c, WindowHeader: header, parsed: map[table.Cell]parsedCell{}}
	for cell := range c.Cells {
		if header.Claim < table.OurOwnName && w.filled == mostWithoutTimes && w.timed+w.numbered == 0 {
			break
		}
		found, seen := w.parsed[cell]
		if !seen {
			found.periods, found.ok = c.Periods(cell, header.Field)
			found.mayBeDate = c.MayBeDateAlone(cell)
			w.parsed[cell] = found
		}
		if found.ok && len(found.periods) == 0 {
			continue
		}
		w.filled++
		switch {
		case !found.ok || found.mayBeDate:
		case header.Field != table.FieldWindow && len(found.periods[0].Numbers()) == 1:
			w.numbered++
		default:
			w.timed++
		}
	}
	return w
}

// holdsTimes reports whether most of the cells are times. Bare numbers count only if trustNumbers is set.
func (w *windowColumn) holdsTimes(trustNumbers bool) bool {
	if w == nil {
		return false
	}
	times := w.timed
	if trustNumbers {
		times += w.numbered
	}
	return times > 0 && 2*times >= w.filled
}

// times yields each end of each distinct cell.
func (w *windowColumn) times(yield func(value.Time) bool) {
	for _, cell := range w.parsed {
		for _, p := range cell.periods {
			if !yield(p.From) || !yield(p.To) {
				return
			}
		}
	}
}

// findWindowColumns takes the columns of windows from among some that are free. It passes over
// the headers whose claim is below the least.
func findWindowColumns(t *table.Table, free []*table.Column, least table.Claim) windowReader {
	found := map[table.Field]*windowColumn{}
	for _, f := range table.WindowFields {
		if c := t.Columns[f]; c != nil {
			found[f] = parseWindowColumn(c, table.WindowHeader{Field: f, Claim: table.OurOwnName})
		}
	}
	for _, c := range free {
		header := table.WindowHeaderOf(c.Header)
		best := found[header.Field]
		if header.Claim < least || t.IsMapped(header.Field) || (best != nil && best.Claim >= header.Claim) {
			continue
		}
		w := parseWindowColumn(c, header)
		switch {
		case header.Claim == table.OurOwnName || w.holdsTimes(true):
			found[header.Field] = w
		case header.Claim == table.NamesAWindow && w.filled > 0:
			t.Notice(c.HeaderSpot(), "the column is left out, because most of its cells are no windows; write them like 08:00-12:00")
		}
	}

	// "Due" may hold amounts, and "From" anything, so the weaker a header, the more it needs its other half.
	isPair := found[table.FieldOpens] != nil && found[table.FieldCloses] != nil
	reader := windowReader{Table: t}
	for _, f := range table.WindowFields {
		w := found[f]
		if w == nil {
			continue
		}
		isWhole := isPair || f == table.FieldWindow
		isTaken := w.Claim >= table.NamesAWindow ||
			(w.Claim == table.NamesALimit && w.holdsTimes(isWhole)) ||
			(w.Claim == table.MayBeVisit && isWhole && w.holdsTimes(false))
		if !isTaken {
			continue
		}
		if w.Claim == table.MayBeVisit {
			t.Notice(w.HeaderSpot(), "this column is read as %q, to say when a stop may be served; --column %s= leaves it out", f, f)
		}
		t.Columns[f] = w.Column
		reader.columns = append(reader.columns, w)
	}
	reader.settleNotation()
	return reader
}

// settleNotation decides for all the columns together what bare numbers count, and whether the clock has 24 hours.
func (w *windowReader) settleNotation() {
	var numbers []string
	for _, c := range w.columns {
		for t := range c.times {
			if t.Number != "" && c.StatedScale() == "" {
				numbers = append(numbers, t.Number)
			}
		}
	}
	judged := value.JudgeScale(numbers)
	var stated value.Scale
	for _, c := range w.columns {
		stated = cmp.Or(stated, c.StatedScale())
	}
	for _, c := range w.columns {
		c.scale = judged
		if stated != "" {
			c.scale = value.ScaleVerdict{Scale: cmp.Or(c.StatedScale(), stated), Sure: true}
		}
		for t := range c.times {
			isAfternoon := 13*model.Hour <= t.Clock && !t.HasMeridiem
			w.on24Hours = w.on24Hours || isAfternoon
			if date := firstReading(t.Date); !date.IsZero() && (w.firstDate.IsZero() || date.Compare(w.firstDate) < 0) {
				w.firstDate = date
			}
		}
	}
}

func firstReading(dates value.Readings) model.Date {
	if i := slices.IndexFunc(dates[:], func(d model.Date) bool { return !d.IsZero() }); i >= 0 {
		return dates[i]
	}
	return model.Date{}
}
