package stops

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Prospect is a location that might be served. Its amounts are for one visit.
type Prospect struct {
	model.Location
	// VisitsPerWeek is 0 if the file gives neither it nor weekdays.
	VisitsPerWeek int
	// Weekdays are the days of those visits, from Monday on, where the file gives them.
	Weekdays          []time.Weekday
	Quantity, Revenue decimal.NullDecimal
	// Goods is the cost of the goods behind the revenue.
	Goods decimal.NullDecimal
	// ServiceMinutes is null where the file gives none, which is not the same as 0.
	ServiceMinutes decimal.NullDecimal
	// Route is the route to serve it on, or empty for the cheapest.
	Route string
	// Window and Sizes are as in [model.Stop].
	Window model.Window
	Sizes  []model.Size
}

var prospectFields = slices.Concat(locationFields, salesFields, table.WindowFields, []table.Field{
	table.FieldVisits, table.FieldWeekdays, table.FieldQuantity, table.FieldService, table.FieldRoute,
})

// ReadProspects reads a list of prospects. It returns nil for a nil document.
func ReadProspects(doc *source.Document) []Prospect {
	places := openPlaceIndex(doc, prospectFields)
	if places == nil {
		return nil
	}
	t := places.Table
	serviceUnit := t.Columns[table.FieldService].Unit(value.Minutes)
	sales := findSalesColumns(t)
	windows := findWindowColumns(t, t.Unused(), table.NamesALimit)
	sizes := findSizeColumns(t, false)
	var prospects []Prospect
	for _, r := range t.Body {
		id := places.read(r).ID
		if id == "" {
			continue
		}
		p := Prospect{
			Location: places.list[places.index[id]],
			Weekdays: weekdays(t.Columns[table.FieldWeekdays], r),
			Quantity: t.Columns[table.FieldQuantity].Quantity(r),
			Route:    t.Columns[table.FieldRoute].ID(r),
		}
		p.Window = windows.read(r, model.Date{})
		p.Sizes = trip.WithoutNegativeSizes(t.Reporter, model.Stop{Location: p.Location, Sizes: sizes.read(r, p.Quantity)})
		p.Revenue, p.Goods = sales.readProspect(r)
		if service := t.Columns[table.FieldService]; !value.IsNoValue(service.Text(r)) {
			p.ServiceMinutes = decimal.NewNullDecimal(service.Minutes(r, serviceUnit))
		}
		p.VisitsPerWeek = visits(t.Columns[table.FieldVisits], r, len(p.Weekdays))
		if p.Row != r.Number {
			t.Problem(source.Spot{Row: r.Number, Value: id},
				"prospect %q is also in row %d; list it once, with its visits per week", id, p.Row)
		}
		if p.Quantity.Decimal.IsNegative() {
			t.Problem(t.Columns[table.FieldQuantity].Spot(r),
				"%s is negative; give the quantity of one visit", p.Quantity.Decimal)
		}
		prospects = append(prospects, p)
	}
	places.check()
	t.ReportColumns()
	return prospects
}

// visits reads a number of visits, which must agree with the number of weekdays if there are any.
func visits(c *table.Column, r table.Row, weekdays int) int {
	number, ok := c.Float(r)
	visits := int(number)
	switch {
	case !ok:
	case float64(visits) != number || visits < 1 || visits > 7:
		c.Problem(c.Spot(r), "%s is not a number of visits in a week; give a whole number from 1 to 7", c.Text(r))
	case weekdays > 0 && weekdays != visits:
		c.Problem(c.Spot(r), "there are %d visits but %d weekdays; correct one, or leave this blank", visits, weekdays)
	default:
		return visits
	}
	return weekdays
}

// weekdayOrRange also matches a third day, so as to refuse Mon-Wed-Fri, which is no range.
var weekdayOrRange = regexp.MustCompile(`(\pL+|\d+)\.?(?: ?[-–] ?([\pL\d-]+))?`)

// weekdays reads "Mon, Thu", "Mon-Fri" or "1 4", where 1 is Monday.
func weekdays(c *table.Column, r table.Row) []time.Weekday {
	if value.IsNoValue(c.Text(r)) {
		return nil
	}
	var chosen [7]bool
	matches := weekdayOrRange.FindAllStringSubmatch(strings.ToLower(c.Text(r)), -1)
	ok := len(matches) > 0
	for _, match := range matches {
		first := dayOfWeek(match[1])
		last := dayOfWeek(cmp.Or(match[2], match[1]))
		ok = ok && first >= 0 && last >= first
		for i := first; ok && i <= last; i++ {
			chosen[i] = true
		}
	}
	if !ok {
		c.Problem(c.Spot(r), `%q is not a list of weekdays; write it like "Mon, Thu" or "Mon-Fri"`, value.Clip(c.Text(r)))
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
	if day, ok := value.ParseWeekday(value.Fold(word)); ok {
		return value.SinceMonday(day)
	}
	return slices.Index([]string{"1", "2", "3", "4", "5", "6", "7"}, word)
}
