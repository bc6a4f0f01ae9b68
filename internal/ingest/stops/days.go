package stops

import (
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// calendar dates the rows.
type calendar struct {
	// column is nil if the table has no dates.
	column *table.DateColumn
	// datedBy is nil unless the column was found by its values. It then has, for each row of
	// the body, the row whose date it takes: its own, or that on which its route set out.
	datedBy []int
}

// followRoutes dates a row like its route where it has no date, or was reached after midnight.
func (t *routeTable) followRoutes(days *calendar) {
	const (
		minutesPerDay = 24 * 60
		longestPause  = 4 * 60
		longestShift  = 16 * 60
	)
	// A shift began and was last seen at these minutes, counted from the start of its first row's day.
	type shift struct{ firstRow, began, latest int }
	shifts := map[crew]shift{}
	days.datedBy = make([]int, len(t.Body))
	for i, r := range t.Body {
		t.Checkpoint()
		days.datedBy[i] = i
		current, isOut := shifts[t.crewOf(r)]
		if days.column.Text(r) == "" {
			days.datedBy[i] = t.datedNeighbour(days, i, current.firstRow, isOut)
			continue
		}
		date, _ := days.column.Peek(r)
		setOut, _ := days.column.Peek(t.Body[current.firstRow])
		minute, isTimed := days.column.Minute(r)
		overnight := minute + minutesPerDay
		isWithinShift := overnight-current.latest <= longestPause && overnight-current.began <= longestShift
		switch {
		case isOut && date == setOut:
			current.latest = minute
		case isOut && isTimed && date == setOut.AddDays(1) && isWithinShift:
			current.latest = overnight
			days.datedBy[i] = current.firstRow
		default:
			current = shift{firstRow: i, began: minute, latest: minute}
		}
		shifts[t.crewOf(r)] = current
	}
}

// keepTripsWhole gives one date to the rows of a crew that are plainly one trip, such as one of two days.
// It reports whether the dates divided nothing else, which suggests that they aren't the routes' at all.
func (t *routeTable) keepTripsWhole(days calendar) bool {
	indexesOf := map[crew][]int{}
	for i, r := range t.Body {
		t.Checkpoint()
		c := t.crewOf(r)
		indexesOf[c] = append(indexesOf[c], i)
	}
	dateOf := func(i int) model.Date {
		date, _ := days.column.Peek(t.Body[days.datedBy[i]])
		return date
	}
	divided := 0
	trips := 0
	for _, indexes := range indexesOf {
		if !slices.ContainsFunc(indexes, func(i int) bool { return dateOf(i) != dateOf(indexes[0]) }) {
			continue
		}
		divided++
		rows := make([]table.Row, len(indexes))
		for k, i := range indexes {
			rows[k] = t.Body[i]
		}
		if !t.isOneTrip(rows, days.column.Column) && !t.isNumberedThrough(rows) {
			continue
		}
		trips++
		earliest := slices.MinFunc(indexes, func(a, b int) int { return dateOf(a).Compare(dateOf(b)) })
		setOut := days.datedBy[earliest]
		for _, i := range indexes {
			days.datedBy[i] = setOut
		}
	}
	return trips > 0 && trips == divided
}

// isNumberedThrough reports whether the rows of a named route are counted once, from first to last.
func (t *routeTable) isNumberedThrough(rows []table.Row) bool {
	seq := t.Columns[table.FieldSeq]
	if t.Columns[table.FieldRoute] == nil || seq == nil || table.CountsLoosely(seq.Header) {
		return false
	}
	return countsEachRoute(seq, [][]table.Row{rows})
}

// datedNeighbour finds the row that dates one without a date. A depot's row just before
// a dated one begins that route, and any other row goes with the route that is out.
func (t *routeTable) datedNeighbour(days *calendar, i, setOut int, isOut bool) int {
	hasNext := i+1 < len(t.Body) && t.crewOf(t.Body[i+1]) == t.crewOf(t.Body[i])
	if !hasNext && isOut {
		return setOut
	}
	if !hasNext {
		return i
	}
	r := t.Body[i]
	typed := t.Columns[table.FieldType].Text(r)
	isStop := t.hasDepotApart() && t.Keys().Text(r) != t.Options.Depot && roleOf(typed).isStop()
	if isOut && (isStop || days.column.Text(t.Body[i+1]) == "") {
		return setOut
	}
	return i + 1
}

// warnOfUndatedStops warns of a delivery that has no date, and stands where one day's rows end and another's begin.
func (t *routeTable) warnOfUndatedStops() {
	for i := 1; i+1 < len(t.Body); i++ {
		t.Checkpoint()
		r := t.Body[i]
		isBetween := t.crewOf(t.Body[i-1]) == t.crewOf(t.Body[i+1]) && t.peekDate(i-1) != t.peekDate(i+1)
		if t.days.column.Text(r) == "" && isBetween && t.hasDepotApart() && t.Keys().Text(r) != t.Options.Depot {
			t.WarnPlace(t.Keys().Text(r), t.days.column.Spot(r),
				"a row of %q has no date, and is taken to be on %s; fill it in", value.Clip(t.Keys().Text(r)), t.peekDate(i))
		}
	}
}

func (t *routeTable) datedRow(i int) table.Row {
	if t.days.datedBy != nil {
		i = t.days.datedBy[i]
	}
	return t.Body[i]
}

// dateOf dates a row of the body. It returns false after a problem.
func (t *routeTable) dateOf(i int) (model.Date, bool) {
	if t.days.column == nil {
		return t.DefaultDate(), true
	}
	return t.days.column.Date(t.datedRow(i))
}

// peekDate is like dateOf, but reports no problem.
func (t *routeTable) peekDate(i int) model.Date {
	if t.days.column == nil {
		return model.Date{}
	}
	date, _ := t.days.column.Peek(t.datedRow(i))
	return date
}

func (t *routeTable) spansWeeks() bool {
	var first model.Date
	for i := range t.Body {
		date := t.peekDate(i)
		switch {
		case date == first || date.IsZero():
		case first.IsZero():
			first = date
		case date.Week() != first.Week():
			return true
		}
	}
	return false
}
