package stops

import (
	"cmp"
	"math"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

var unknownLeg = model.Untimed(math.NaN())

// unassigned is what planning tools call the route of the orders that are on none.
var unassigned = value.NewWordSet("unassigned unplanned unscheduled unrouted notassigned notscheduled notplanned " +
	"ungeplant nichtzugewiesen nonaffecte nonplanifie sinasignar noasignado naoatribuido nonassegnato ongepland")

func isUnassigned(route string) bool {
	// Most ids are too short, which saves folding them.
	return len(route) >= len("unrouted") && unassigned[value.Fold(route)]
}

// readRow adds a row of the body to its route.
func (t *routeTable) readRow(i int) {
	r := t.Body[i]
	if routes := t.Columns[table.FieldRoute]; isUnassigned(routes.Text(r)) {
		t.Notice(routes.Spot(r), "the row is on no route, and is left out")
		return
	}
	if t.form == rowIsRoute {
		t.readRouteCell(i)
		return
	}
	c := call{row: r, role: t.role(r), leg: unknownLeg}
	if c.role == roleBreak {
		t.readBreak(c)
		return
	}
	t.readCall(i, &c)
	if t.form == rowIsLeg {
		t.readOrigin(r)
	}
	if t.isCommonDepot(c) {
		t.commonDepots = append(t.commonDepots, c.Location)
		return
	}
	d := t.draftOf(i)
	// After a problem, rows are read only to find more problems.
	if d != nil && !t.Failed() {
		d.calls = append(d.calls, c)
	}
}

// readCall fills in a call from its row, which is at an index of the body.
func (t *routeTable) readCall(i int, c *call) {
	r := c.row
	c.seq, c.hasSeq = t.readSeq(r)
	c.Quantity = t.Columns[table.FieldQuantity].Quantity(r)
	c.Sizes = t.sizes.read(r, c.Quantity)
	c.Revenue, c.Goods = t.sales.read(r)
	c.ServiceMinutes = t.Columns[table.FieldService].Minutes(r, t.serviceUnit)
	c.Fees = t.Columns[table.FieldStopCost].Cost(r).Decimal
	if len(t.windows.columns) > 0 {
		c.Window = t.windows.read(r, cmp.Or(t.peekDate(i), t.Options.Date))
	}
	if depot, ok := t.namelessDepot(i, *c); ok {
		c.Location = depot
		c.role = cmp.Or(c.role, roleDepot)
	} else {
		c.Location = t.places.read(r)
	}
	if c.role == roleDepot || c.role == roleStart || t.Columns[table.FieldDepot].Text(r) != "" {
		t.marksDepots = true
	}
}

// readBreak leaves a break out of the stops. What was driven to reach it still counts.
func (t *routeTable) readBreak(c call) {
	t.Notice(t.Columns[table.FieldType].Spot(c.row), "a break is not a stop, and is left out")
	if t.legs != nil {
		t.legs.breaks[c.row.Number] = c.row
	}
	if t.form == rowIsLeg {
		t.Problem(t.Columns[table.FieldType].Spot(c.row),
			"a leg can't end at a break; join it to the next leg, or read it as a stop with --column type=")
	}
}

// isCommonDepot recognises a depot that is listed once for all routes.
func (t *routeTable) isCommonDepot(c call) bool {
	routes := cmp.Or(t.Columns[table.FieldRoute], t.Columns[table.FieldDate])
	if routes == nil || routes.Text(c.row) != "" {
		return false
	}
	return c.role == roleDepot || (c.role == roleUnstated && t.namedDepots[c.ID])
}

// draftOf finds or begins the route of a row of the body. It returns nil after a problem.
func (t *routeTable) draftOf(i int) *draft {
	date, ok := t.dateOf(i)
	id := trip.OnlyRoute
	if routes := t.Columns[table.FieldRoute]; routes != nil {
		id = routes.RequiredID(t.Body[i])
	}
	if !ok || id == "" {
		return nil
	}
	return t.draftFor(routeKey{date, id}, t.Body[i])
}

func (t *routeTable) draftFor(key routeKey, r table.Row) *draft {
	d := t.index[key]
	if d == nil {
		route := model.Route{ID: key.id, Date: key.date, File: t.File, Row: r.Number}
		d = &draft{Route: route, homeLeg: unknownLeg}
		d.splitFrom = d
		t.index[key] = d
		t.drafts = append(t.drafts, d)
	}
	return d
}

// crew is what a row says of who drove it. Before the routes are known, rows that agree on it are taken to belong together.
type crew [4]string

func (t *routeTable) crewOf(r table.Row) crew {
	return crew{
		t.Columns[table.FieldRoute].Text(r), t.Columns[table.FieldDriver].Text(r),
		t.Columns[table.FieldPlate].Text(r), t.Columns[table.FieldVehicle].Text(r),
	}
}

// likelyRoutes gathers the rows by day and route.
func (t *routeTable) likelyRoutes() [][]table.Row {
	var groups [][]table.Row
	index := map[routeKey]int{}
	for i, r := range t.Body {
		t.Checkpoint()
		key := routeKey{t.peekDate(i), t.Columns[table.FieldRoute].Text(r)}
		k, seen := index[key]
		if !seen {
			k = len(groups)
			index[key] = k
			groups = append(groups, nil)
		}
		groups[k] = append(groups[k], r)
	}
	return groups
}
