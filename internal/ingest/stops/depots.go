package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// setDepots decides where a route starts and ends, and marks the calls at its depots. It reports whether it could.
func (t *routeTable) setDepots(d *draft) bool {
	stated := t.statedOnce(d, table.FieldDepot, "if this column says yes or no, read it with --column type=HEADER")
	stated = t.locateDepot(d, stated)
	start, end, ok := t.typedDepots(d)
	if !ok {
		return false
	}
	isInFile := start.ID != "" || stated.ID != ""
	if start.ID == "" {
		if start, ok = t.untypedDepot(d, stated); !ok {
			return false
		}
		end = cmp.Or(end, start)
	}
	if column := t.Columns[table.FieldDepot]; column != nil && stated.ID != "" && stated.ID != start.ID && stated.ID != end.ID {
		t.Problem(source.Spot{Row: stated.Row, Column: column.Header, Value: stated.ID},
			"route %q has the depot %q here but starts at %q in row %d; correct one", d.ID, stated.ID, start.ID, start.Row)
		return false
	}
	if t.Options.Depot != "" && t.Options.Depot != start.ID && (isInFile || !t.isPosition(t.Options.Depot)) {
		t.NoticeOnce(source.Spot{Row: start.Row, Value: start.ID}, "the file gives route %q the depot %q, which wins over --depot", d.ID, start.ID)
	}
	for i := range d.calls {
		if c := &d.calls[i]; c.role == roleUnstated && (c.ID == start.ID || c.ID == end.ID) {
			c.role = roleDepot
		}
	}
	t.setEnds(d, start, end)
	return t.checkSeq(d)
}

// setEnds makes the route open if the end is zero.
func (t *routeTable) setEnds(d *draft, start, end plan.Location) {
	t.places.complete(&start, d.Date)
	d.Start = start
	d.End = nil
	if end.ID != "" {
		t.places.complete(&end, d.Date)
		d.End = &end
	}
}

// typedDepots finds the start and end that a route's types give. Either may be zero.
func (t *routeTable) typedDepots(d *draft) (start, end plan.Location, ok bool) {
	firstStop, lastStop := d.stopSpan()
	// Where a route begins and ends at a depot, those between its stops are where it reloads.
	isBracketed := firstStop > 0 && lastStop < len(d.calls)-1
	var found [roleBreak][]plan.Location
	for i, c := range d.calls {
		same := found[c.role]
		if c.role.isStop() || isBracketed && firstStop < i && i < lastStop || len(same) > 0 && same[len(same)-1].ID == c.ID {
			continue
		}
		found[c.role] = append(same, c.Location)
	}
	depots := found[roleDepot]
	// Two depots, one before the stops and one after, are the start and the end.
	if len(depots) == 2 && d.calls[0].role == roleDepot && d.calls[len(d.calls)-1].role == roleDepot && d.calls[1].role.isStop() {
		return depots[0], depots[1], true
	}
	var first [roleBreak]plan.Location
	for r, places := range found {
		if len(places) > 1 {
			t.Problem(source.Spot{Row: places[1].Row, Value: places[1].ID},
				"route %q has both %q and %q (row %d) in this role; keep one, or mark them start and end", d.ID, places[1].ID, places[0].ID, places[0].Row)
			return start, end, false
		}
		if len(places) == 1 {
			first[r] = places[0]
		}
	}
	return cmp.Or(first[roleStart], first[roleDepot]), cmp.Or(first[roleEnd], first[roleDepot]), true
}

// stopSpan finds the first and the last call that is a stop. Both are -1 if none is.
func (d *draft) stopSpan() (first, last int) {
	first = slices.IndexFunc(d.calls, func(c call) bool { return c.role.isStop() })
	last = len(d.calls) - 1
	for last >= 0 && !d.calls[last].role.isStop() {
		last--
	}
	return first, last
}

// untypedDepot finds the depot of a route that has no depot or start row. stated is what its columns say.
func (t *routeTable) untypedDepot(d *draft, stated plan.Location) (plan.Location, bool) {
	depot := stated
	if depot.ID == "" && t.Options.Depot != "" {
		depot = t.locateDepot(d, plan.Location{ID: t.Options.Depot, Row: d.Row})
	}
	switch {
	case depot.ID != "":
		if i := slices.IndexFunc(d.calls, func(c call) bool { return c.ID == depot.ID }); i >= 0 {
			depot.Row = d.calls[i].Row
		}
		return depot, true
	case len(t.commonDepots) == 1:
		return t.commonDepots[0], true
	}
	t.Problem(source.Spot{Row: d.Row}, "route %q has no depot; add a row of type depot to it, or name one with --depot", d.ID)
	return depot, false
}

// locateDepot gives a depot the position that its columns hold, or that stands in place of its id.
func (t *routeTable) locateDepot(d *draft, depot plan.Location) plan.Location {
	position, isNameless := t.parsePosition(depot.ID)
	if _, isID := t.places.index[depot.ID]; isID || !isNameless {
		position = t.depotPosition(d)
		isNameless = depot.ID == ""
	}
	if !position.Known() {
		return depot
	}
	depot.Position = position
	depot.Row = cmp.Or(depot.Row, d.Row)
	switch {
	case !isNameless:
	case t.Options.Depot != "" && depot.ID == "" && !t.isPosition(t.Options.Depot):
		depot.ID = t.Options.Depot
	default:
		depot.ID = t.depotIDAt(d, position)
	}
	t.places.add(plan.Location{ID: depot.ID, Position: position, Row: depot.Row})
	return depot
}

// depotIDAt takes the id of a route's first or last row, if that is the depot by its position.
func (t *routeTable) depotIDAt(d *draft, position plan.Position) string {
	for _, c := range []call{d.calls[0], d.calls[len(d.calls)-1]} {
		if c.role != roleStop && !c.isDelivery() && c.Position.Known() && trip.SamePlace(c.Position, position) {
			return c.ID
		}
	}
	if t.places.ids == nil {
		return trip.Coordinates(position)
	}
	return trip.DepotAt(position)
}

func (t *routeTable) depotPosition(d *draft) plan.Position {
	var first plan.Position
	for _, c := range d.calls {
		switch position := t.depotPositions.read(c.row); {
		case !first.Known():
			first = position
		case position.Known() && !trip.SamePlace(position, first):
			t.Problem(t.depotPositions.first.Spot(c.row), "the depot of route %q is at %s here but at %s in an earlier row; correct one",
				d.ID, trip.Coordinates(position), trip.Coordinates(first))
			return first
		}
	}
	return first
}

func (t *routeTable) isPosition(text string) bool {
	_, ok := t.parsePosition(text)
	return ok
}

// parsePosition reads "52.52, 13.405" as x and y in a table of those, and otherwise as lat and lon.
func (t *routeTable) parsePosition(text string) (plan.Position, bool) {
	a, b, ok := splitNumbers(text)
	positions := t.places.positions
	switch {
	case !ok:
		return plan.Position{}, false
	case positions.frame == plan.Planar:
		return plan.XY(positions.scales[0].Convert(a), positions.scales[1].Convert(b)), true
	case positions.frame == "" && !hasDecimals(a, b), !trip.IsOnEarth(a, b):
		return plan.Position{}, false
	}
	return plan.LatLon(a, b), true
}

// findDepotPositions keeps the columns of the depot's coordinates, if they are a pair like that of the stops.
func (t *routeTable) findDepotPositions() positionColumns {
	found := positionColumns{}
	stops := t.places.positions
	if x, y := t.Columns[table.FieldDepotX], t.Columns[table.FieldDepotY]; x != nil && y != nil && stops.frame == plan.Planar {
		found = positionColumns{plan.Planar, x, y, [2]value.Unit{x.Unit(stops.scales[0]), y.Unit(stops.scales[1])}}
	}
	if lat, lon := t.Columns[table.FieldDepotLat], t.Columns[table.FieldDepotLon]; lat != nil && lon != nil && stops.frame != plan.Planar {
		found = positionColumns{frame: plan.Geographic, first: lat, second: lon}
	}
	for _, f := range depotPositionFields {
		if c := t.Columns[f]; c != found.first && c != found.second {
			delete(t.Columns, f)
		}
	}
	return found
}

// namelessDepot recognises a row that has a position but no id, and is typed as a depot or heads its route with nothing to deliver.
func (t *routeTable) namelessDepot(i int, c call) (plan.Location, bool) {
	ids := t.places.ids
	if ids == nil || ids.Text(c.row) != "" || c.role == roleStop || t.form != rowIsStop {
		return plan.Location{}, false
	}
	depot := plan.Location{Position: t.places.positions.read(c.row), Row: c.row.Number}
	if !depot.Position.Known() {
		return plan.Location{}, false
	}
	depot.ID = trip.DepotAt(depot.Position)
	_, isKnown := t.places.index[depot.ID]
	isFirst := i == 0 || t.crewOf(t.Body[i-1]) != t.crewOf(c.row) || t.peekDate(i-1) != t.peekDate(i)
	isMarkedOtherwise := t.Options.Depot != "" || t.Columns[table.FieldDepot] != nil || t.Columns[table.FieldType] != nil
	if c.role == roleUnstated && !isKnown && (!isFirst || c.isDelivery() || isMarkedOtherwise) {
		return plan.Location{}, false
	}
	t.NoticeOnce(ids.Spot(c.row), "the row has a position but no id, so it is taken as the depot %q", depot.ID)
	t.places.add(depot)
	return depot, true
}
