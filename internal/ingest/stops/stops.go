// Package stops reads tables of routes, of orders, of locations and of prospects.
//
// A table of routes is read in four steps:
//
//  1. Its form and the meaning of each column are settled.
//  2. Each row becomes a call, and the calls of one day and route become a draft.
//  3. Each draft is split until it is one trip of one vehicle.
//  4. Each trip gets its depots, its stops and perhaps its own legs.
package stops

import (
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// routeTable gathers a table's rows into routes.
type routeTable struct {
	*table.Table
	form           form
	places         *placeIndex
	days           calendar
	depotPositions positionColumns
	roles          map[string]role
	serviceUnit    value.Unit
	sales          salesColumns
	sizes          sizeColumns
	windows        windowReader
	plan           planColumns
	// routeIsGuessed is whether a column of drivers or vehicles stands in for one of routes.
	routeIsGuessed bool
	// legs is nil unless the table measures its own legs.
	legs *legColumns

	drafts []*draft
	index  map[routeKey]*draft
	// namedDepots are those that --depot and the depot column name.
	namedDepots map[string]bool
	// commonDepots are those of depot rows that belong to no route.
	commonDepots []model.Location
	// marksDepots is whether any row says which the depot is.
	marksDepots bool
	// listedStops counts the stops in cells that hold whole routes, and routesOn those routes by day.
	listedStops int
	routesOn    map[model.Date]int
}

type routeKey struct {
	date model.Date
	id   string
}

// draft is a route whose calls aren't yet sorted into depots and stops.
type draft struct {
	model.Route
	calls []call
	// splitFrom is the draft that this one was split from, or itself.
	splitFrom *draft
	// inRowOrder is whether the calls were left as the rows have them, whatever their numbers.
	inRowOrder bool
	// homeLeg is the way on from the last call, where the table gives it without a row for the depot.
	homeLeg model.Leg
}

// call is one row of a route.
type call struct {
	model.Stop
	row    table.Row
	role   role
	seq    float64
	hasSeq bool
	// isOrigin marks where the first leg of a log begins. The rest of its row is about where that leg ends.
	isOrigin bool
	// leg is the way here from the call before. Its Km is NaN unless the table gives it.
	leg model.Leg
}

// Read reads a table of routes.
func Read(doc *source.Document, in trip.Input) trip.Batch {
	if in.Solution != nil {
		doc.Problem(source.Spot{}, "a stop list holds its own routes; leave out --solution")
		return trip.Batch{}
	}
	sheet := routeSheet(doc, in)
	if sheet == nil {
		return trip.Batch{}
	}
	return readRoutes(sheet, in)
}

func readRoutes(sheet *table.Sheet, in trip.Input) trip.Batch {
	t := openRouteTable(sheet, in.Distances != nil)
	if t == nil {
		return trip.Batch{}
	}
	if len(t.windows.columns) > 0 && !t.showsDriving() {
		t.Notice(source.Spot{}, "the file has windows but no routes, so its rows are read as driven in their order; "+
			"to have routes planned for them, import it with --plan; or only plan them: fairmile plan FILE")
	}
	for i := range t.Body {
		t.Checkpoint()
		t.readRow(i)
	}
	if t.Failed() {
		return trip.Batch{} // a route that lost a row to a problem would only add false ones
	}
	t.places.check()
	t.CheckSpelling(t.Columns[table.FieldRoute])
	routes := t.routes()
	if len(routes) == 0 && !t.Failed() {
		t.Problem(source.Spot{}, "the file has no stops; a route needs a depot and at least one stop")
	}
	return trip.Batch{Routes: routes, CustomerNames: t.CustomerNames(), Columns: t.ReportColumns()}
}

// routes turns the drafts into routes.
func (t *routeTable) routes() []model.Route {
	t.places.settleChanges(t.drafts)
	t.splitDrafts()
	t.findUnmarkedDepots()
	if t.Failed() {
		return nil
	}
	var whole []*draft
	for _, d := range t.drafts {
		t.Checkpoint()
		if t.setDepots(d) {
			whole = append(whole, d)
		}
	}
	t.measureLegs(whole)
	if t.legs != nil && t.Failed() {
		return nil
	}

	var trips []*draft
	for _, d := range whole {
		trips = append(trips, t.cutAtReloads(d)...)
	}
	t.setCosts(trips)
	var routes []model.Route
	for _, d := range trips {
		t.Checkpoint()
		if t.finish(d) {
			routes = append(routes, d.Route)
		}
	}
	return routes
}

// finish gives a trip its stops, and reports whether it has any.
func (t *routeTable) finish(d *draft) bool {
	const ifSeveral = "if each vehicle drives its own route, name the column of routes with --column route=HEADER"
	d.Vehicle = t.statedOnce(d, table.FieldVehicle, ifSeveral).ID
	t.markPlanned(d)
	t.carryOverMidnight(d)
	orders := make([]model.Stop, 0, len(d.calls))
	for _, c := range d.calls {
		if !c.role.isStop() {
			t.noticeDepotAmounts(c)
			continue
		}
		t.places.complete(&c.Location, d.Date)
		orders = append(orders, c.Stop)
	}
	if len(orders) == 0 {
		t.Notice(source.Spot{Row: d.Row}, "route %q has no stops, and is left out", d.ID)
		return false
	}
	t.sales.forgetPartialGoods(orders)
	t.setOwnLegs(d)
	d.calls = nil
	remedy := "split it"
	if t.Columns[table.FieldRoute] == nil {
		remedy = "the file has no route column: add one, name it with --column route=HEADER, " +
			"or if it lists orders, import it with --plan"
	}
	if t.plan.isOurs() { // A plan has a row for each order, and its timetable gives each its own time.
		model.AddUpVisitTimes(orders)
	}
	trip.SetStops(t.Reporter, &d.Route, orders, remedy)
	trip.CheckReach(t.Reporter, &d.Route)
	return true
}

func (t *routeTable) noticeDepotAmounts(c call) {
	switch {
	case !c.Revenue.Decimal.IsZero() || !c.Fees.IsZero() || !c.ServiceMinutes.IsZero():
		t.Notice(source.Spot{Row: c.Row}, "%q is a depot, so its revenue, stop cost and service time are left out", c.ID)
	case !c.Goods.Decimal.IsZero():
		t.Notice(source.Spot{Row: c.Row}, "%q is a depot, so its cost of goods is left out", c.ID)
	}
}

// statedOnce reads an id that a route gives once, or the same on each row, with the row that first gives it.
func (t *routeTable) statedOnce(d *draft, f table.Field, remedy string) model.Location {
	var stated model.Location
	column := t.Columns[f]
	if column == nil {
		return stated
	}
	for _, c := range d.calls {
		id := column.OptionalID(c.row)
		switch {
		case stated.ID == "":
			stated = model.Location{ID: id, Row: c.row.Number}
		case id != "" && id != stated.ID:
			t.Problem(column.Spot(c.row),
				"route %q has %s %q here but %q in row %d; %s", d.ID, f, value.Clip(id), stated.ID, stated.Row, remedy)
			return stated
		}
	}
	return stated
}
