package ingest

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"fairmile/internal/plan"

	"github.com/shopspring/decimal"
)

// Prospect is a location that might be served. Its amounts are for one visit.
type Prospect struct {
	plan.Location
	// VisitsPerWeek is 0 if the file gives neither it nor weekdays.
	VisitsPerWeek int
	// Weekdays are the days of those visits, from Monday on, where the file gives them.
	Weekdays          []time.Weekday
	Quantity, Revenue decimal.NullDecimal
	ServiceMinutes    decimal.Decimal
	// Route is the route to serve it on, or empty for the cheapest.
	Route string
}

var prospectFields = slices.Concat(locationFields, []field{fieldVisits, fieldWeekdays, fieldQuantity, fieldRevenue, fieldService, fieldRoute})

func readProspects(doc *document) []Prospect {
	places := doc.gazetteer(prospectFields)
	if places == nil {
		return nil
	}
	t := places.table
	serviceUnit := t.columns[fieldService].unit(minutes)
	var prospects []Prospect
	for _, r := range t.body {
		id := places.read(r)
		if id == "" {
			continue
		}
		p := Prospect{
			Location:       places.list[places.index[id]],
			Weekdays:       t.columns[fieldWeekdays].weekdays(r),
			Quantity:       t.columns[fieldQuantity].quantity(r),
			Revenue:        t.columns[fieldRevenue].money(r),
			ServiceMinutes: t.columns[fieldService].minutes(r, serviceUnit),
			Route:          t.columns[fieldRoute].id(r),
		}
		p.VisitsPerWeek = t.columns[fieldVisits].visits(r, len(p.Weekdays))
		if p.Row != r.number {
			t.problem(spot{row: r.number, value: id}, "prospect %q is also in row %d; list it once, with its visits per week", id, p.Row)
		}
		if p.Quantity.Decimal.IsNegative() {
			t.problem(t.columns[fieldQuantity].spot(r), "%s is negative; give the quantity of one visit", p.Quantity.Decimal)
		}
		prospects = append(prospects, p)
	}
	places.check()
	return prospects
}

// visits reads a number of visits, which must agree with the number of weekdays if there are any.
func (c *column) visits(r row, weekdays int) int {
	value, ok := c.float(r)
	switch visits := int(value); {
	case !ok:
	case float64(visits) != value || visits < 1 || visits > 7:
		c.problem(c.spot(r), "%s is not a number of visits in a week; give a whole number from 1 to 7", c.text(r))
	case weekdays > 0 && weekdays != visits:
		c.problem(c.spot(r), "there are %d visits but %d weekdays; correct one, or leave this blank", visits, weekdays)
	default:
		return visits
	}
	return weekdays
}

// weekdayOrRange takes in a third day so as to refuse Mon-Wed-Fri, which is no range.
var weekdayOrRange = regexp.MustCompile(`(\pL+|\d+)\.?(?: ?[-–] ?([\pL\d-]+))?`)

// weekdays reads "Mon, Thu", "Mon-Fri" or "1 4", where 1 is Monday.
func (c *column) weekdays(r row) []time.Weekday {
	if isNoValue(c.text(r)) {
		return nil
	}
	var chosen [7]bool
	matches := weekdayOrRange.FindAllStringSubmatch(strings.ToLower(c.text(r)), -1)
	ok := len(matches) > 0
	for _, match := range matches {
		first, last := dayOfWeek(match[1]), dayOfWeek(cmp.Or(match[2], match[1]))
		ok = ok && first >= 0 && last >= first
		for i := first; ok && i <= last; i++ {
			chosen[i] = true
		}
	}
	if !ok {
		c.problem(c.spot(r), `%q is not a list of weekdays; write it like "Mon, Thu" or "Mon-Fri"`, clip(c.text(r)))
		return nil
	}
	var days []time.Weekday
	for i, isChosen := range chosen {
		if isChosen {
			days = append(days, time.Weekday((i+1)%7))
		}
	}
	return days
}

// dayOfWeek counts from 0 for Monday. It is -1 for a word that is no day.
func dayOfWeek(word string) int {
	if day, ok := parseWeekday(fold(word)); ok {
		return sinceMonday(day)
	}
	return slices.Index([]string{"1", "2", "3", "4", "5", "6", "7"}, word)
}
