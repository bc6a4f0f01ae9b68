package stops

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// windowReader reads each row's window. Its zero value reads none.
type windowReader struct {
	*table.Table
	// columns are in the order of table.WindowFields, so that a column for one end overrules one for both.
	columns []*windowColumn
	// isStrict is set where windows decide a plan. In a stop list no figure depends on them, so a bad one is only left out.
	isStrict bool
	// on24Hours is whether any time is written like 14:00.
	on24Hours bool
	// firstDate is the earliest that stands beside a time. It is zero if none does.
	firstDate model.Date
}

// mostDaysAhead bounds how long after a row's date a time with its own date may be.
const mostDaysAhead = 7

// read returns a row's window, in minutes since the given date began. It is zero after a fault.
func (w windowReader) read(r table.Row, date model.Date) model.Window {
	var period value.Period
	var at source.Spot
	for _, c := range w.columns {
		found, ok := w.readCell(c, r, date)
		if !ok {
			return model.Window{}
		}
		if found != (value.Period{}) {
			period = value.Period{From: cmp.Or(found.From, period.From), To: cmp.Or(found.To, period.To)}
			at = c.Spot(r)
		}
	}

	window, doubt, ok := period.Window(w.on24Hours)
	switch {
	case !ok:
		w.fault(at, "the window closes before it opens, or before its day begins; correct one of its ends")
		return model.Window{}
	case doubt == value.ClosesInAfternoon:
		w.Notice(at, "the window was read as %s; for one across midnight, write the hours like 05:00", window)
	case doubt == value.MayBeAfternoon:
		w.Notice(at, "the window was read as %s, at night; for the afternoon, add pm", window)
	case doubt == value.MayBeSwapped:
		w.Notice(at, "the window closes before it opens, so it was read as running across midnight, for %s hours; "+
			"check that its ends aren't swapped", value.FormatNumber(math.Round(float64((window.Closes-window.Opens)/model.Hour))))
	}
	return window
}

// readCell returns what one cell says of a window, with each end given its clock.
func (w windowReader) readCell(c *windowColumn, r table.Row, date model.Date) (value.Period, bool) {
	cell := r.At(c.Index)
	found := c.parsed[cell]
	if !found.ok {
		w.explain(c, r)
		return value.Period{}, false
	}
	var longest value.Period
	for i, p := range found.periods {
		from, hasFrom := w.settle(c, r, p.From, date)
		if !hasFrom {
			return value.Period{}, false
		}
		to, hasTo := w.settle(c, r, p.To, date)
		if !hasTo {
			return value.Period{}, false
		}
		from.Clock = max(from.Clock, 0) // it opened on an earlier day
		if settled := (value.Period{From: from, To: to}); i == 0 || w.length(settled) > w.length(longest) {
			longest = settled
		}
	}
	if len(found.periods) > 1 {
		window, _, _ := longest.Window(w.on24Hours)
		w.Notice(c.Spot(r), "a stop has one window, so the longest of these is used: %s", window)
	}
	return longest, true
}

func (w windowReader) length(p value.Period) model.Clock {
	window, _, _ := p.Window(w.on24Hours)
	if !window.Closing {
		return model.Day - window.Opens
	}
	return window.Closes - window.Opens
}

// settle gives a time its clock, by its column's scale or by its own date. It reports false after a fault.
func (w windowReader) settle(c *windowColumn, r table.Row, t value.Time, date model.Date) (value.Time, bool) {
	at := c.Spot(r)
	if t.HasZone {
		w.NoticeOnce(at, "the times are read as they are written, whatever their offset from UTC")
	}
	switch {
	case t.Number != "":
		return w.scaled(c, at, t.Number)
	case t.Date == value.Readings{}:
		return t, true
	}
	days := daysUntil(cmp.Or(date, w.firstDate), t.Date)
	if days > mostDaysAhead || days < -mostDaysAhead {
		w.fault(at, "%q is not within a week of %s; correct it. If a spreadsheet made a date of a window such as 8-12, write 08:00-12:00",
			value.Clip(at.Value), cmp.Or(date, w.firstDate))
		return t, false
	}
	t.Clock += model.Clock(days) * model.Day
	return t, true
}

// daysUntil counts the days from a date to the nearest of another's readings.
func daysUntil(from model.Date, to value.Readings) float64 {
	var days []float64
	for _, date := range to {
		if !date.IsZero() {
			days = append(days, date.Time().Sub(from.Time()).Hours()/24)
		}
	}
	return slices.MinFunc(days, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
}

// scaled reads a bare number.
func (w windowReader) scaled(c *windowColumn, at source.Spot, number string) (value.Time, bool) {
	t, ok := c.scale.Scale.Read(number)
	rival, _ := c.scale.Rival.Read(number)
	switch {
	case !ok || t.Clock > mostDaysAhead*model.Day:
		w.fault(at, "%s is not a time, if it is in %s as the numbers beside it are; write it like 08:30", number, c.scale.Scale)
		return t, false
	case c.scale.Rival != "" && rival.Clock != t.Clock:
		w.fault(at, `%s could be %s, or %s in minutes after midnight; write it like %s, or add "(hhmm)" or "(min)" to the header`,
			number, t.Clock, rival.Clock, t.Clock)
		return t, false
	case !c.scale.Sure && c.scale.Scale.Matters(number):
		w.NoticeOnce(at, "%s was read as %s, in %s, as are the numbers beside it; to be sure, write times like 08:30",
			number, t.Clock, c.scale.Scale)
	}
	return t, true
}

// explain reports why a cell is no window.
func (w windowReader) explain(c *windowColumn, r table.Row) {
	at := c.Spot(r)
	text := value.Clip(at.Value)
	_, isOneTime := c.Periods(r.At(c.Index), table.FieldOpens)
	switch {
	case c.Field == table.FieldWindow && c.MayBeDateAlone(r.At(c.Index)):
		w.fault(at, "%q is a date, which a spreadsheet makes of a window such as 8-12; write it like 08:00-12:00", text)
	case c.Field == table.FieldWindow && isOneTime:
		w.fault(at, `the cell has one time, and a window needs two; write it like 08:00-12:00, "before 10:00" or "after 14:00"`)
	case c.Field == table.FieldWindow:
		w.fault(at, "%q is not a window; write it like 08:00-12:00, or leave the cell blank", text)
	default:
		w.fault(at, "%q is not a time; write it like 08:00, or leave the cell blank", text)
	}
}

// fault refuses a window, or says that it is left out.
func (w windowReader) fault(at source.Spot, format string, args ...any) {
	if w.isStrict {
		w.Problem(at, format, args...)
		return
	}
	w.Notice(at, "the window is left out, because "+format, args...)
}
