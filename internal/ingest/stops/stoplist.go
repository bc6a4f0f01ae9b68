// Package stops reads tables of routes, of locations and of prospects.
package stops

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

var stopListFields = slices.Concat(locationFields, []table.Field{
	table.FieldDate, table.FieldRoute, table.FieldType, table.FieldSeq, table.FieldDepot, table.FieldVehicle,
	table.FieldQuantity, table.FieldRevenue, table.FieldService, table.FieldStopCost, table.FieldRouteCost,
})

// stopList gathers a stop list's rows into routes.
type stopList struct {
	*table.Table
	places      *gazetteer
	dates       *table.DateColumn
	serviceUnit value.Unit
	drafts      []*draft
	index       map[routeKey]*draft
	// namedDepots are those that --depot and the depot column name.
	namedDepots map[string]bool
	// commonDepots are those of depot rows that belong to no route.
	commonDepots []plan.Location
	// marksDepots is whether any row says which the depot is.
	marksDepots bool
}

type routeKey struct {
	date plan.Date
	id   string
}

// draft is a route whose rows aren't yet sorted into depots and stops.
type draft struct {
	plan.Route
	// depot is what the depot column names.
	depot   plan.Location
	entries []entry
}

// entry is one row of a route.
type entry struct {
	plan.Stop
	role   role
	seq    float64
	hasSeq bool
}

// Read reads a table of routes.
func Read(doc *source.Document, in trip.Input) trip.Batch {
	if in.Solution != nil {
		doc.Problem(source.Spot{}, "a stop list holds its own routes; leave out --solution")
		return trip.Batch{}
	}
	places := openGazetteer(doc, stopListFields)
	if places == nil {
		return trip.Batch{}
	}
	t := places.Table
	list := &stopList{
		Table: t, places: places, index: map[routeKey]*draft{}, namedDepots: map[string]bool{t.Options.Depot: true},
		dates: table.NewDateColumn(t.Columns[table.FieldDate]), serviceUnit: t.Columns[table.FieldService].Unit(value.Minutes),
	}
	for c := range t.Columns[table.FieldDepot].Cells {
		list.namedDepots[c.Label()] = true
	}
	for _, r := range t.Body {
		list.read(r)
	}
	if t.Failed() {
		return trip.Batch{} // a route that lost a row to a problem would only add false ones
	}
	places.check()
	t.CheckSpelling(t.Columns[table.FieldRoute])
	var routes []plan.Route
	for _, d := range list.drafts {
		if list.finish(d) {
			routes = append(routes, d.Route)
			trip.CheckReach(t.Reporter, d.Route)
		}
	}
	if len(routes) == 0 && !t.Failed() {
		t.Problem(source.Spot{}, "the file has no stops; a route needs a depot and at least one stop")
	}
	return trip.Batch{Routes: routes, Columns: t.Usage()}
}

func (l *stopList) read(r table.Row) {
	e := entry{role: l.role(r)}
	if e.role == roleBreak {
		l.Notice(l.Columns[table.FieldType].Spot(r), "a break is not a stop, and is left out")
		return
	}
	e.Location = plan.Location{ID: l.places.read(r), Row: r.Number}
	e.seq, e.hasSeq = l.Columns[table.FieldSeq].Float(r)
	e.Quantity = l.Columns[table.FieldQuantity].Quantity(r)
	e.Revenue = l.Columns[table.FieldRevenue].Money(r)
	e.ServiceMinutes = l.Columns[table.FieldService].Minutes(r, l.serviceUnit)
	e.Fees = l.Columns[table.FieldStopCost].Cost(r).Decimal
	l.marksDepots = l.marksDepots || e.role == roleDepot || e.role == roleStart || l.Columns[table.FieldDepot].Text(r) != ""
	if l.isCommonDepot(r, e) {
		l.commonDepots = append(l.commonDepots, e.Location)
	} else if d := l.draftOf(r); d != nil {
		d.entries = append(d.entries, e)
		l.readRouteColumns(d, r)
	}
}

// isCommonDepot recognises a depot that is listed once for all routes.
func (l *stopList) isCommonDepot(r table.Row, e entry) bool {
	routes := cmp.Or(l.Columns[table.FieldRoute], l.Columns[table.FieldDate])
	return routes != nil && routes.Text(r) == "" && (e.role == roleDepot || e.role == roleUnstated && l.namedDepots[e.ID])
}

// draftOf finds or begins the route of a row. It returns nil after a problem.
func (l *stopList) draftOf(r table.Row) *draft {
	key, ok := routeKey{l.DefaultDate(), trip.OnlyRoute}, true
	if l.dates != nil {
		key.date, ok = l.dates.Date(r)
	}
	if routes := l.Columns[table.FieldRoute]; routes != nil {
		key.id = routes.RequiredID(r)
	}
	if !ok || key.id == "" {
		return nil
	}
	d := l.index[key]
	if d == nil {
		d = &draft{Route: plan.Route{ID: key.id, Date: key.date, File: l.File, Row: r.Number}}
		l.index[key] = d
		l.drafts = append(l.drafts, d)
	}
	return d
}

// readRouteColumns reads what a route states once, or the same on each row.
func (l *stopList) readRouteColumns(d *draft, r table.Row) {
	disagree := func(f table.Field, earlier, remedy string) {
		c := l.Columns[f]
		l.Problem(c.Spot(r), "route %q has %s %q here but %q in an earlier row; %s", d.ID, f, value.Clip(c.Text(r)), earlier, remedy)
	}
	if vehicle := l.Columns[table.FieldVehicle].ID(r); d.Vehicle == "" {
		d.Vehicle = vehicle
	} else if vehicle != "" && vehicle != d.Vehicle {
		disagree(table.FieldVehicle, d.Vehicle, "if each vehicle drives its own route, name the column of routes with --column route=HEADER")
	}
	if depot := l.Columns[table.FieldDepot].ID(r); d.depot.ID == "" {
		d.depot = plan.Location{ID: depot, Row: r.Number}
	} else if depot != "" && depot != d.depot.ID {
		disagree(table.FieldDepot, d.depot.ID, "if this column says yes or no, read it with --column type=HEADER")
	}
	if cost := l.Columns[table.FieldRouteCost].Cost(r); !d.Cost.Valid {
		d.Cost = cost
	} else if cost.Valid && !cost.Decimal.Equal(d.Cost.Decimal) {
		disagree(table.FieldRouteCost, d.Cost.Decimal.String(), "give it once, or the same on each row")
	}
}

// finish turns a draft into a route, and reports whether it is one to keep.
func (l *stopList) finish(d *draft) bool {
	sortBySeq(d.entries)
	if !l.setDepots(d) {
		return false
	}
	orders := make([]plan.Stop, 0, len(d.entries))
	for _, e := range d.entries {
		if e.role.isStop() {
			l.places.complete(&e.Location)
			orders = append(orders, e.Stop)
		} else if !e.Revenue.Decimal.IsZero() || !e.Fees.IsZero() || !e.ServiceMinutes.IsZero() {
			l.Notice(source.Spot{Row: e.Row}, "%q is a depot, so its revenue, stop cost and service time are left out", e.ID)
		}
	}
	d.entries = nil
	if len(orders) == 0 {
		l.Notice(source.Spot{Row: d.Row}, "route %q has no stops, and is left out", d.ID)
		return false
	}
	remedy := "split it"
	if l.Columns[table.FieldRoute] == nil {
		remedy = "the file has no route column: add one, or name it with --column route=HEADER"
	}
	trip.SetStops(l.Reporter, &d.Route, orders, remedy)
	return true
}

// sortBySeq puts a route's rows in driving order. A depot needs no number: it
// stays ahead of the numbered rows if it is listed ahead of them, and otherwise follows.
func sortBySeq(entries []entry) {
	first := slices.IndexFunc(entries, func(e entry) bool { return e.hasSeq })
	if first < 0 {
		return
	}
	for i := first; i < len(entries); i++ {
		if !entries[i].hasSeq {
			entries[i].seq = math.Inf(1)
		}
	}
	slices.SortStableFunc(entries[first:], func(a, b entry) int { return cmp.Compare(a.seq, b.seq) })
}

func listLayout(fields []table.Field) table.Layout {
	return table.Layout{Fields: fields, Needs: [][]table.Field{{table.FieldLocation}, {table.FieldName}, {table.FieldCustomer}, {table.FieldLat}, {table.FieldLon}, {table.FieldLatLon}, {table.FieldX, table.FieldY}}}
}

// listSheet picks the sheet that has the most of a layout's columns.
func listSheet(d *source.Document, l table.Layout) *table.Sheet {
	return table.ReadSheet(d, func(_ string, s *table.Sheet) int { _, n := s.FindHeader(l); return n })
}

// listTable reads a document as a list of locations, with the given columns.
// It returns nil after reporting why it can't.
func listTable(d *source.Document, fields []table.Field) *table.Table {
	l := listLayout(fields)
	s := listSheet(d, l)
	if s == nil {
		return nil
	}
	index, found := s.FindHeader(l)
	if found > 0 {
		return s.NewTable(index, l)
	}
	if header := s.LikelyHeader(); s.CheckMappings(header, l) {
		s.Problem(source.Spot{Row: header.Number}, "no column of locations is among %s; add a header row that has \"location\", or name the column with --column location=HEADER%s",
			value.Quoted(header.Texts()), s.EncodingHint(header))
	}
	return nil
}
