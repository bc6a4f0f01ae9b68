package ingest

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/plan"
)

var stopListFields = slices.Concat(locationFields, []field{
	fieldDate, fieldRoute, fieldType, fieldSeq, fieldDepot, fieldVehicle,
	fieldQuantity, fieldRevenue, fieldService, fieldStopCost, fieldRouteCost,
})

// onlyRoute is the id of the route of a file that names none.
const onlyRoute = "1"

// stopList gathers a stop list's rows into routes.
type stopList struct {
	*table
	places      *gazetteer
	dates       *dateColumn
	serviceUnit unit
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

func readStopList(doc *document) Batch {
	places := doc.gazetteer(stopListFields)
	if places == nil {
		return Batch{}
	}
	t := places.table
	list := &stopList{
		table: t, places: places, index: map[routeKey]*draft{}, namedDepots: map[string]bool{t.opts.Depot: true},
		dates: newDateColumn(t.columns[fieldDate]), serviceUnit: t.columns[fieldService].unit(minutes),
	}
	for c := range t.columns[fieldDepot].cells {
		list.namedDepots[c.label()] = true
	}
	for _, r := range t.body {
		list.read(r)
	}
	if t.failed() {
		return Batch{} // a route that lost a row to a problem would only add false ones
	}
	places.check()
	t.checkSpelling(t.columns[fieldRoute])
	var routes []plan.Route
	for _, d := range list.drafts {
		if list.finish(d) {
			routes = append(routes, d.Route)
			t.checkReach(d.Route)
		}
	}
	if len(routes) == 0 && !t.failed() {
		t.problem(spot{}, "the file has no stops; a route needs a depot and at least one stop")
	}
	return Batch{Routes: routes, Columns: t.usage()}
}

func (l *stopList) read(r row) {
	e := entry{role: l.role(r)}
	if e.role == roleBreak {
		l.notice(l.columns[fieldType].spot(r), "a break is not a stop, and is left out")
		return
	}
	e.Location = plan.Location{ID: l.places.read(r), Row: r.number}
	e.seq, e.hasSeq = l.columns[fieldSeq].float(r)
	e.Quantity = l.columns[fieldQuantity].quantity(r)
	e.Revenue = l.columns[fieldRevenue].money(r)
	e.ServiceMinutes = l.columns[fieldService].minutes(r, l.serviceUnit)
	e.Fees = l.columns[fieldStopCost].cost(r).Decimal
	l.marksDepots = l.marksDepots || e.role == roleDepot || e.role == roleStart || l.columns[fieldDepot].text(r) != ""
	if l.isCommonDepot(r, e) {
		l.commonDepots = append(l.commonDepots, e.Location)
	} else if d := l.draftOf(r); d != nil {
		d.entries = append(d.entries, e)
		l.readRouteColumns(d, r)
	}
}

// isCommonDepot recognises a depot that is listed once for all routes.
func (l *stopList) isCommonDepot(r row, e entry) bool {
	routes := cmp.Or(l.columns[fieldRoute], l.columns[fieldDate])
	return routes != nil && routes.text(r) == "" && (e.role == roleDepot || e.role == roleUnstated && l.namedDepots[e.ID])
}

// draftOf finds or begins the route of a row. It returns nil after a problem.
func (l *stopList) draftOf(r row) *draft {
	key, ok := routeKey{l.defaultDate(), onlyRoute}, true
	if l.dates != nil {
		key.date, ok = l.dates.date(r)
	}
	if routes := l.columns[fieldRoute]; routes != nil {
		key.id = routes.requiredID(r)
	}
	if !ok || key.id == "" {
		return nil
	}
	d := l.index[key]
	if d == nil {
		d = &draft{Route: plan.Route{ID: key.id, Date: key.date, File: l.file, Row: r.number}}
		l.index[key] = d
		l.drafts = append(l.drafts, d)
	}
	return d
}

// readRouteColumns reads what a route states once, or the same on each row.
func (l *stopList) readRouteColumns(d *draft, r row) {
	disagree := func(f field, earlier, remedy string) {
		c := l.columns[f]
		l.problem(c.spot(r), "route %q has %s %q here but %q in an earlier row; %s", d.ID, f, clip(c.text(r)), earlier, remedy)
	}
	if vehicle := l.columns[fieldVehicle].id(r); d.Vehicle == "" {
		d.Vehicle = vehicle
	} else if vehicle != "" && vehicle != d.Vehicle {
		disagree(fieldVehicle, d.Vehicle, "if each vehicle drives its own route, name the column of routes with --column route=HEADER")
	}
	if depot := l.columns[fieldDepot].id(r); d.depot.ID == "" {
		d.depot = plan.Location{ID: depot, Row: r.number}
	} else if depot != "" && depot != d.depot.ID {
		disagree(fieldDepot, d.depot.ID, "if this column says yes or no, read it with --column type=HEADER")
	}
	if cost := l.columns[fieldRouteCost].cost(r); !d.Cost.Valid {
		d.Cost = cost
	} else if cost.Valid && !cost.Decimal.Equal(d.Cost.Decimal) {
		disagree(fieldRouteCost, d.Cost.Decimal.String(), "give it once, or the same on each row")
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
			l.notice(spot{row: e.Row}, "%q is a depot, so its revenue, stop cost and service time are left out", e.ID)
		}
	}
	d.entries = nil
	if len(orders) == 0 {
		l.notice(spot{row: d.Row}, "route %q has no stops, and is left out", d.ID)
		return false
	}
	remedy := "split it"
	if l.columns[fieldRoute] == nil {
		remedy = "the file has no route column: add one, or name it with --column route=HEADER"
	}
	l.setStops(&d.Route, orders, remedy)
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
