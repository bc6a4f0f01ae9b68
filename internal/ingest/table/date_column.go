package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// DateColumn reads a column's dates, all in one order of day, month and year.
type DateColumn struct {
	*Column
	// parsed holds each distinct day, of which there are few.
	parsed map[string]value.Readings
	// orders indexes the DateOrders that fit the whole column.
	orders []int
	// reported is whether the column's ambiguity has been reported.
	reported bool
}

// These index [value.DateOrders] and [value.Readings].
const (
	dmy = iota
	mdy
	ymd
)

// NewDateColumn settles the order of a column's dates. It returns nil for a nil column.
func NewDateColumn(c *Column) *DateColumn {
	if c == nil {
		return nil
	}
	d := &DateColumn{Column: c, parsed: map[string]value.Readings{}, orders: []int{dmy, mdy, ymd}}
	if i := slices.Index(value.DateOrders, c.Options.DateOrder); i >= 0 {
		d.orders = []int{i}
	}
	for _, r := range c.Body {
		c.Checkpoint()
		text := dayPart(c.Text(r))
		if _, seen := d.parsed[text]; !seen {
			d.parsed[text] = d.parse(r)
			d.narrow(func(order int) bool { return !d.parsed[text][order].IsZero() })
		}
	}
	if !c.Options.Week.IsZero() || !c.Options.Date.IsZero() {
		d.narrow(func(order int) bool {
			return !slices.ContainsFunc(c.Body, func(r Row) bool {
				date := d.parsed[dayPart(c.Text(r))][order]
				return !date.IsZero() && !c.Options.Allows(date)
			})
		})
	}
	return d
}

// dayPart cuts the time off a timestamp such as "14/12/2026 08:15", so that each day is parsed once.
func dayPart(text string) string {
	const shortestDate = len("1/2/2026")
	before, _, hasTime := strings.Cut(text, ":")
	if !hasTime {
		return text
	}
	end := strings.LastIndexAny(before, " T")
	if end >= shortestDate && value.IsDigit(text[0]) && value.AllDigits(before[end+1:]) {
		return text[:end]
	}
	return text
}

// narrow keeps the orders that fit, unless none does: that row is then the one at fault.
func (d *DateColumn) narrow(fits func(order int) bool) {
	if len(d.orders) > 1 && slices.ContainsFunc(d.orders, fits) {
		d.orders = slices.DeleteFunc(d.orders, func(order int) bool { return !fits(order) })
	}
}

func (d *DateColumn) parse(r Row) value.Readings {
	text := dayPart(d.Text(r))
	if date, ok := d.serialDate(text); ok {
		d.NoticeOnce(d.Spot(r), "%s was read as a spreadsheet's number for %s", value.Clip(text), date)
		return value.Always(date)
	}
	if moment, ok := d.unixTime(text); ok {
		d.NoticeOnce(d.Spot(r),
			"%s was read as a Unix time, on %s in %s; the setting timezone changes that",
			text, model.DateOf(moment), moment.Location())
		return value.Always(model.DateOf(moment))
	}
	if day, ok := value.ParseWeekday(value.Fold(text)); ok && !d.Options.Week.IsZero() {
		date := d.Options.Week.Monday().AddDays(value.SinceMonday(day))
		return value.Always(date)
	}
	found := value.ParseDate(text)
	// A short year comes first only among dashes: 14/12/26 is never in 2014.
	if found[dmy] != found[ymd] && d.Options.DateOrder != "ymd" && !strings.Contains(text, "-") {
		found[ymd] = model.Date{}
	}
	return found
}

// Date returns false after a problem.
func (d *DateColumn) Date(r Row) (model.Date, bool) {
	at := d.Spot(r)
	found := d.parsed[dayPart(at.Value)]
	date := found[d.orders[0]]
	if date.IsZero() {
		d.explain(r, found)
		return date, false
	}
	for _, order := range d.orders[1:] {
		switch {
		case found[order] == date:
		case d.orders[0] == dmy && strings.Count(at.Value, ".") >= 2:
			d.NoticeOnce(at,
				"%q was read as %s, because dates with dots put the day first; --date-order changes that", at.Value, date)
		case d.reported:
			return date, false
		default:
			d.reported = true
			d.Problem(at, "%q could be %s or %s; say which with --date-order %s or --date-order %s",
				at.Value, date, found[order], value.DateOrders[d.orders[0]], value.DateOrders[order])
			return date, false
		}
	}
	if week := d.Options.Week; !week.IsZero() && date.Week() != week {
		d.Problem(at, "%s is in week %s, not %s; correct the date, or leave out --week", date, date.Week(), week)
		return date, false
	}
	if day := d.Options.Date; !day.IsZero() && date != day {
		d.Problem(at, "the row is dated %s, and --date says %s; correct the date, or leave out --date", date, day)
		return date, false
	}
	return date, true
}

// Peek reads a row's date and reports nothing. sure is false if the date is missing or could be another.
func (d *DateColumn) Peek(r Row) (date model.Date, sure bool) {
	found := d.parsed[dayPart(d.Text(r))]
	date = found[d.orders[0]]
	differs := func(order int) bool { return found[order] != date }
	return date, !date.IsZero() && !slices.ContainsFunc(d.orders, differs)
}

// Day is a row's cell without its time of day. It is empty for a time alone.
func (c *Column) Day(r Row) string {
	if found := r.At(c.Index); found.Kind == cellTime || clockAlone.MatchString(found.Text) {
		return ""
	}
	return dayPart(c.Text(r))
}

var clockAlone = regexp.MustCompile(`^\d{1,2}:`)

// Minute is the time of day beside a row's date, if there is one.
func (c *Column) Minute(r Row) (int, bool) {
	found := r.At(c.Index)
	if found.Kind == cellDate {
		return int(found.detail), true
	}
	if found.Kind == cellTime {
		days, err := strconv.ParseFloat(found.Text, 64)
		return int(minuteOf(days)), err == nil
	}
	if moment, ok := c.unixTime(found.Text); ok {
		return 60*moment.Hour() + moment.Minute(), true
	}
	if !strings.Contains(found.Text, ":") {
		return 0, false
	}
	return value.MinuteOfDay(found.Text)
}

// HoldsDates reports whether each of some rows has a date, a weekday's name or
// a blank in the column, and the options allow them all.
// Numbers can be many things, so they count only if the header speaks of a date.
func (c *Column) HoldsDates(rows []Row, isDateHeader bool) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		c.Checkpoint()
		text := dayPart(c.Text(r))
		if seen[text] || text == "" {
			continue
		}
		seen[text] = true
		if _, isWeekday := value.ParseWeekday(value.Fold(text)); isWeekday && isDateHeader {
			continue
		}
		_, isNumber := c.Peek(r)
		found := value.ParseDate(text)
		if date, ok := c.serialDate(text); ok {
			found = value.Always(date)
		} else if moment, ok := c.unixTime(text); ok {
			found = value.Always(model.DateOf(moment))
		}
		allowed := func(date model.Date) bool { return !date.IsZero() && c.Options.Allows(date) }
		if (isNumber && !isDateHeader) || !slices.ContainsFunc(found[:], allowed) {
			return false
		}
	}
	return true
}

// serialDate reads a spreadsheet's count of days, which is what a date becomes when it loses its format.
func (c *Column) serialDate(text string) (model.Date, bool) {
	const earliest, latest = 30_000, 80_000 // 1982 to 2119
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || days < earliest || days > latest {
		return model.Date{}, false
	}
	return value.SerialDate(days, c.book != nil && c.book.date1904)
}

func (c *Column) unixTime(text string) (time.Time, bool) {
	moment, ok := value.UnixTime(text)
	return moment.In(cmp.Or(c.Options.Zone, time.UTC)), ok
}

// explain reports why a row has no date.
func (d *DateColumn) explain(r Row, found value.Readings) {
	at := d.Spot(r)
	_, isWeekday := value.ParseWeekday(value.Fold(at.Value))
	switch {
	case !d.isUsable(r.At(d.Index), at):
	case at.Value == "":
		d.Problem(at, "the date is missing; fill it in on every row, or delete the row")
	case isWeekday:
		d.Problem(at, "%q is a day of the week; say which week with --week", at.Value)
	case found == value.Readings{}:
		d.Problem(at, "%q is not a date; write it like 2026-12-14", value.Clip(at.Value))
	case d.Options.DateOrder != "":
		d.Problem(at, "%q is not a date under --date-order %s; correct one or the other", at.Value, d.Options.DateOrder)
	default:
		d.Problem(at,
			"%q is not in the order %s, as earlier dates are; write them all like 2026-12-14",
			at.Value, value.DateOrders[d.orders[0]])
	}
}
