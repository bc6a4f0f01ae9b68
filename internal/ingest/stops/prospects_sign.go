package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
)

// ProspectSign is what suggests that a table which was given as routes is a list of prospects. It is zero if nothing does.
type ProspectSign struct {
	// Reason is a clause that says what was seen.
	Reason string
	// Certain is set where no stop list would look so. Otherwise the table may still be routes.
	Certain bool
	// OrdersToo is set where a list of orders would show the same sign.
	OrdersToo bool
}

// Found reports whether there is any sign.
func (s ProspectSign) Found() bool { return s.Reason != "" }

// routeOnlyFields are columns that a list of prospects has no use for.
var routeOnlyFields = slices.Concat(depotPositionFields, legFields, []table.Field{
	table.FieldDate, table.FieldType, table.FieldSeq, table.FieldDepot,
})

var prospectWords = value.NewWordSet("prospect prospects")

// FindProspectSign looks at a table as the reader of routes does. name is the file's.
func FindProspectSign(doc *source.Document, name string) ProspectSign {
	sheet := routeSheet(doc, trip.Input{})
	if sheet == nil {
		return ProspectSign{}
	}
	t := openRouteTable(sheet, true)
	if t == nil || t.showsRoutes() {
		return ProspectSign{}
	}
	mentionsProspects := func(text string) bool { return prospectWords.HasAny(value.Words(text)) }
	isNamed := mentionsProspects(name) || slices.ContainsFunc(t.Header.Texts(), mentionsProspects)

	plans := t.visitPlans()
	lacksPlan := func(r table.Row) bool {
		return !slices.ContainsFunc(plans, func(c *table.Column) bool { return plansAVisit(c, r) })
	}
	switch {
	case !slices.ContainsFunc(t.Body, lacksPlan):
		// A stop list may have a column such as "Frequency" too, but it has no reason to use our own name for it.
		hasOurHeader := slices.ContainsFunc(plans, func(c *table.Column) bool {
			return value.Fold(c.Header) == value.Fold(string(table.FieldVisits))
		})
		return ProspectSign{
			Reason:  "each row says how often to visit, and none has a date or is a depot",
			Certain: (hasOurHeader || isNamed) && t.Options.Depot == "",
		}
	case isNamed:
		return ProspectSign{Reason: "it is called one, and no row has a date or is a depot"}
	case t.isOnlyDeliveries():
		return ProspectSign{Reason: "each row has a delivery, and none has a date or a route, or is a depot", OrdersToo: true}
	}
	return ProspectSign{}
}

// showsRoutes reports whether the table has anything that only routes have: dates, an order, a depot, or a location that comes twice.
func (t *routeTable) showsRoutes() bool {
	if t.form != rowIsStop || slices.ContainsFunc(routeOnlyFields, func(f table.Field) bool { return t.Columns[f] != nil }) {
		return true
	}
	namesDepot := func(r table.Row) bool {
		return isCalledDepot(t.Columns[table.FieldLocation].Text(r)) || isCalledDepot(t.Columns[table.FieldName].Text(r))
	}
	ids := t.Columns[table.FieldLocation]
	return slices.ContainsFunc(t.Body, namesDepot) || (ids != nil && ids.Distinct() < len(t.Body))
}

// isOnlyDeliveries reports whether the table has no routes, and no row without an amount that could be their depot.
func (t *routeTable) isOnlyDeliveries() bool {
	couldBeDepot := func(r table.Row) bool {
		quantity, _ := t.Columns[table.FieldQuantity].Peek(r)
		revenue, _ := t.Columns[table.FieldRevenue].Peek(r)
		return quantity <= 0 && revenue <= 0
	}
	return t.Options.Depot == "" && t.Columns[table.FieldRoute] == nil && !slices.ContainsFunc(t.Body, couldBeDepot)
}

// visitPlans returns the columns that a list of prospects would read as visits per week, or as weekdays.
func (t *routeTable) visitPlans() []*table.Column {
	return slices.DeleteFunc(t.Unused(), func(c *table.Column) bool {
		meaning, _ := table.MeaningOf(c.Header)
		return meaning.Field != table.FieldVisits && meaning.Field != table.FieldWeekdays
	})
}

// plansAVisit reports whether a row's cell asks for any visit. A depot's is blank or 0.
func plansAVisit(c *table.Column, r table.Row) bool {
	if visits, isNumber := c.Peek(r); isNumber {
		return visits > 0
	}
	return c.Text(r) != "" && !value.IsNoValue(c.Text(r))
}
