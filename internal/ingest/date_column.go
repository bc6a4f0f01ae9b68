package ingest

import (
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/plan"
)

// dateColumn reads a column's dates, all in one order of day, month and year.
type dateColumn struct {
	*column
	// parsed holds each distinct day, of which there are few.
	parsed map[string]readings
	// orders indexes the dateOrders that fit the whole column.
	orders []int
	// doubted is whether the column's ambiguity has been reported.
	doubted bool
}

func newDateColumn(c *column) *dateColumn {
	if c == nil {
		return nil
	}
	d := &dateColumn{column: c, parsed: map[string]readings{}, orders: []int{0, 1, 2}}
	if i := slices.Index(dateOrders, c.opts.DateOrder); i >= 0 {
		d.orders = []int{i}
	}
	for _, r := range c.body {
		text := dayPart(c.text(r))
		if _, seen := d.parsed[text]; !seen {
			d.parsed[text] = d.parse(r)
			d.narrow(func(order int) bool { return !d.parsed[text][order].IsZero() })
		}
	}
	if week := c.opts.Week; !week.IsZero() {
		d.narrow(func(order int) bool {
			return !slices.ContainsFunc(c.body, func(r row) bool {
				date := d.parsed[dayPart(c.text(r))][order]
				return !date.IsZero() && date.Week() != week
			})
		})
	}
	return d
}

// dayPart cuts the time off a timestamp such as "14/12/2026 08:15", so that each day is parsed once.
func dayPart(text string) string {
	const shortestDate = len("1/2/2026")
	before, _, hasTime := strings.Cut(text, ":")
	if end := strings.LastIndexAny(before, " T"); hasTime && end >= shortestDate && isDigit(text[0]) && allDigits(before[end+1:]) {
		return text[:end]
	}
	return text
}

// narrow keeps the orders that fit, unless none does: that row is then the one at fault.
func (d *dateColumn) narrow(fits func(order int) bool) {
	if len(d.orders) > 1 && slices.ContainsFunc(d.orders, fits) {
		d.orders = slices.DeleteFunc(d.orders, func(order int) bool { return !fits(order) })
	}
}

func (d *dateColumn) parse(r row) readings {
	const earliestSerial, latestSerial = 30_000, 80_000 // 1982 to 2119
	text := dayPart(d.text(r))
	if days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && earliestSerial <= days && days <= latestSerial {
		date, _ := serialDate(days, d.book != nil && d.book.date1904)
		d.noticeOnce(d.spot(r), "%s was read as a spreadsheet's number for %s", clip(text), date)
		return always(date)
	}
	if day, ok := parseWeekday(fold(text)); ok && !d.opts.Week.IsZero() {
		return always(d.opts.Week.Monday().AddDays(sinceMonday(day)))
	}
	found := parseDate(text)
	// A short year comes first only among dashes: 14/12/26 is never in 2014.
	if found[0] != found[2] && d.opts.DateOrder != "ymd" && !strings.Contains(text, "-") {
		found[2] = plan.Date{}
	}
	return found
}

// date returns false after a problem.
func (d *dateColumn) date(r row) (plan.Date, bool) {
	at := d.spot(r)
	found := d.parsed[dayPart(at.value)]
	date := found[d.orders[0]]
	if date.IsZero() {
		d.explain(r, found)
		return date, false
	}
	for _, order := range d.orders[1:] {
		switch {
		case found[order] == date:
		case d.orders[0] == 0 && strings.Count(at.value, ".") >= 2:
			d.noticeOnce(at, "%q was read as %s, because dates with dots put the day first; --date-order says otherwise", at.value, date)
		case d.doubted:
			return date, false
		default:
			d.doubted = true
			d.problem(at, "%q could be %s or %s; say which with --date-order %s or --date-order %s",
				at.value, date, found[order], dateOrders[d.orders[0]], dateOrders[order])
			return date, false
		}
	}
	if week := d.opts.Week; !week.IsZero() && date.Week() != week {
		d.problem(at, "%s is in week %s, not %s; correct the date, or leave out --week", date, date.Week(), week)
		return date, false
	}
	return date, true
}

// explain reports why a row has no date.
func (d *dateColumn) explain(r row, found readings) {
	at := d.spot(r)
	_, isWeekday := parseWeekday(fold(at.value))
	switch {
	case !d.isUsable(r.at(d.index), at):
	case at.value == "":
		d.problem(at, "the date is missing; fill it in on every row, or delete the row")
	case isWeekday:
		d.problem(at, "%q is a day of the week; say which week with --week", at.value)
	case found == readings{}:
		d.problem(at, "%q is not a date; write it like 2026-12-14", clip(at.value))
	case d.opts.DateOrder != "":
		d.problem(at, "%q is not a date under --date-order %s; correct one or the other", at.value, d.opts.DateOrder)
	default:
		d.problem(at, "%q is not in the order %s, as earlier dates are; write them all like 2026-12-14", at.value, dateOrders[d.orders[0]])
	}
}
