package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
)

// A log has a row for each leg. It is read as a list of the stops at which the
// legs end, with the first one's origin put in front.

var legLayout = table.Layout{
	Fields: slices.Concat(
		[]table.Field{
			table.FieldFrom, table.FieldTo, table.FieldFromLat, table.FieldFromLon,
			table.FieldLat, table.FieldLon, table.FieldCustomer, table.FieldCustomerName,
		},
		routeFields, callFields, legFields),
	Needs:    [][]table.Field{{table.FieldFrom, table.FieldTo}},
	Doubtful: []table.Field{table.FieldDistance, table.FieldGoods, table.FieldGrossProfit},
}

// legLog is a sheet whose rows begin where others end.
type legLog struct {
	*table.Sheet
	header int
	layout table.Layout
}

// findLegLog recognises a log of legs. It returns nil for any other sheet.
func findLegLog(s *table.Sheet) *legLog {
	if len(s.Rows) == 0 || s.Options.Columns[string(table.FieldLocation)] != "" {
		return nil
	}
	header, fields := s.FindHeader(legLayout)
	if fields > 0 && isChain(s, header) {
		return &legLog{s, header, legLayout}
	}
	return findUnnamedLog(s)
}

// findUnnamedLog recognises a log by its values: a column that repeats the place that another has in the row above.
func findUnnamedLog(s *table.Sheet) *legLog {
	const mostColumns, mostRows = 30, 40
	header := s.LikelyHeaderIndex()
	_, listsStops := s.FindHeader(listLayout([]table.Field{table.FieldLocation}))
	if listsStops > 0 || s.IsMapped(table.FieldFrom) || s.IsMapped(table.FieldTo) {
		return nil
	}
	rows := s.Rows[header+1:]
	rows = rows[:min(len(rows), mostRows)]
	width := min(s.Rows[header].Width(), mostColumns)
	for to := range width {
		// A log with its newest leg first follows on too, from its right column to its left.
		isNamed := table.Suggests(s.Rows[header].At(to).Text, table.FieldTo)
		for from := range width {
			if (from < to || isNamed) && rowsFormChain(rows, from, to) {
				layout := legLayout
				layout.Known = map[table.Field]int{table.FieldFrom: from, table.FieldTo: to}
				return &legLog{s, header, layout}
			}
		}
	}
	return nil
}

// rowsFormChain reports whether at least two rows, and half of all, begin at the place where the row above them ends.
func rowsFormChain(rows []table.Row, from, to int) bool {
	following := 0
	for i := 1; i < len(rows); i++ {
		origin := rows[i].At(from)
		follows := origin.IsFilled() && origin.Text == rows[i-1].At(to).Text
		moves := origin.Text != rows[i].At(to).Text
		if follows && moves && !origin.IsNumber() && !origin.IsMoment() {
			following++
		}
	}
	return following >= 2 && 2*following >= len(rows)
}

// isChain reports whether the columns that a header calls from and to hold a log, rather than a matrix or time windows.
func isChain(s *table.Sheet, header int) bool {
	found := s.Matches(s.Rows[header], legLayout)
	from := found[table.FieldFrom].Index
	to := found[table.FieldTo].Index
	isNamed := func(f table.Field) bool { return s.Options.Columns[string(f)] != "" }
	if isNamed(table.FieldFrom) && isNamed(table.FieldTo) && isNamed(table.FieldRoute) {
		return true
	}

	rows := s.Rows[header+1:]
	if len(rows) == 0 {
		return true
	}
	_, hasLocations := s.FindHeader(listLayout(locationFields))
	if rows[0].At(from).Text == "" && hasLocations > 0 {
		return false // a stop list that also names each stop's neighbours
	}
	rows = rows[:min(len(rows), 5000)]
	// In a log a place is left as often as it is reached. So it is in a full matrix, but there rows begin alike.
	unmatched := map[string]int{}
	following := 0
	alike := 0
	moves := false
	for i, r := range rows {
		if r.At(from).IsMoment() {
			return false // a time window
		}
		unmatched[r.At(from).Text]++
		moves = moves || r.At(from).Text != r.At(to).Text
		if i > 0 && r.At(from).Text == rows[i-1].At(to).Text {
			following++
		} else if i > 0 && r.At(from).Text == rows[i-1].At(from).Text {
			alike++
		}
	}
	matched := 0
	for _, r := range rows {
		if text := r.At(to).Text; text != "" && unmatched[text] > 0 {
			unmatched[text]--
			matched++
		}
	}
	_, hasRoutes := found[table.FieldRoute]
	_, hasDates := found[table.FieldDate]
	followsOn := moves && 2*matched >= len(rows) && matched > 0 && (following > alike || hasRoutes || hasDates)

	// Numbers that follow on beside a column of locations are hours or odometer readings.
	isNumbered := rows[0].At(from).IsNumber()
	_, hasDistances := found[table.FieldDistance]
	return followsOn && (hasLocations == 0 || !isNumbered || hasDistances)
}

// open makes a table of the sheet. It returns nil after reporting why it can't.
func (l *legLog) open() *table.Table {
	t := l.NewTable(l.header, l.layout)
	if t == nil {
		return nil
	}
	for _, f := range []table.Field{table.FieldFrom, table.FieldTo} {
		if t.Columns[f] == nil {
			t.Problem(source.Spot{Row: t.Header.Number}, "the column of %s is blank; fill it in", f)
			return nil
		}
	}
	if t.Columns[table.FieldFromLat] == nil || t.Columns[table.FieldFromLon] == nil {
		delete(t.Columns, table.FieldFromLat)
		delete(t.Columns, table.FieldFromLon)
	}
	return t
}
