package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// locateDepot gives a depot the position that its columns hold, or that stands in place of its id.
func (t *routeTable) locateDepot(d *draft, depot model.Location) model.Location {
	id := cmp.Or(depot.ID, t.Options.Depot)
	if slices.ContainsFunc(d.calls, func(c call) bool { return c.ID == id && c.Position.Known() }) {
		return depot // its own row says more than any column
	}
	position, isNameless := t.parsePosition(depot.ID)
	_, isID := t.places.index[depot.ID]
	if isID || !isNameless {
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
	t.places.add(model.Location{ID: depot.ID, Position: position, Row: depot.Row})
	return depot
}

// depotIDAt takes the id of a route's first or last row, if that is the depot by its position.
func (t *routeTable) depotIDAt(d *draft, position model.Position) string {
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

func (t *routeTable) depotPosition(d *draft) model.Position {
	var first model.Position
	for _, c := range d.calls {
		position := t.depotPositions.read(c.row)
		switch {
		case !first.Known():
			first = position
		case position.Known() && !trip.SamePlace(position, first):
			t.Problem(t.depotPositions.first.Spot(c.row),
				"the depot of route %q is at %s here but at %s in an earlier row; correct one",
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
func (t *routeTable) parsePosition(text string) (model.Position, bool) {
	a, b, ok := splitNumbers(text)
	positions := t.places.positions
	switch {
	case !ok:
		return model.Position{}, false
	case positions.frame == model.Planar:
		return model.XY(positions.scales[0].Convert(a), positions.scales[1].Convert(b)), true
	case positions.frame == "" && !hasDecimals(a, b), !trip.IsOnEarth(a, b):
		return model.Position{}, false
	}
	return model.LatLon(a, b), true
}

// findDepotPositions keeps the columns of the depot's coordinates, if they are a pair like that of the stops.
func (t *routeTable) findDepotPositions() positionColumns {
	t.takeOriginAsDepot()
	found := positionColumns{}
	stops := t.places.positions
	x, y := t.Columns[table.FieldDepotX], t.Columns[table.FieldDepotY]
	if x != nil && y != nil && stops.frame == model.Planar {
		scales := [2]value.Unit{x.Unit(stops.scales[0]), y.Unit(stops.scales[1])}
		found = positionColumns{frame: model.Planar, first: x, second: y, scales: scales}
	}
	lat, lon := t.Columns[table.FieldDepotLat], t.Columns[table.FieldDepotLon]
	if lat != nil && lon != nil && stops.frame != model.Planar {
		found = positionColumns{frame: model.Geographic, first: lat, second: lon}
	}
	if found.first != nil && !found.first.Mapped && t.routesReturnToFirstRow() {
		found = positionColumns{}
	}
	for _, f := range depotPositionFields {
		if c := t.Columns[f]; c != found.first && c != found.second {
			delete(t.Columns, f)
		}
	}
	return found
}

// routesReturnToFirstRow reports whether every route ends at the placed row that it begins with. That
// is then its depot, and columns of another's position are about where the goods come from.
func (t *routeTable) routesReturnToFirstRow() bool {
	ids := t.places.ids
	return ids != nil && !slices.ContainsFunc(t.likelyRoutes(), func(rows []table.Row) bool {
		first, last := rows[0], rows[len(rows)-1]
		return ids.Text(first) != ids.Text(last) || !varies(ids, rows) || t.places.positions.first.Text(first) == ""
	})
}

// takeOriginAsDepot reads "Start Lat" and "Start Lon" as the depot's, if
// nothing else gives one and each route has one such position.
func (t *routeTable) takeOriginAsDepot() {
	if t.form != rowIsStop || t.hasDepotApart() || t.Columns[table.FieldType] != nil || t.IsMapped(table.FieldDepotLat) {
		return
	}
	unused := t.Unused()
	lat := slices.IndexFunc(unused, func(c *table.Column) bool { return table.Suggests(c.Header, table.FieldFromLat) })
	lon := slices.IndexFunc(unused, func(c *table.Column) bool { return table.Suggests(c.Header, table.FieldFromLon) })
	if lat < 0 || lon < 0 || !holdsDegrees(unused[lat]) || !holdsDegrees(unused[lon]) {
		return
	}
	changesOnRoute := func(rows []table.Row) bool { return varies(unused[lat], rows) || varies(unused[lon], rows) }
	if !slices.ContainsFunc(t.likelyRoutes(), changesOnRoute) {
		t.Columns[table.FieldDepotLat] = unused[lat]
		t.Columns[table.FieldDepotLon] = unused[lon]
	}
}

// namelessDepot recognises a row that has a position but no id, and is typed
// as a depot or heads its route with nothing to deliver.
func (t *routeTable) namelessDepot(i int, c call) (model.Location, bool) {
	ids := t.places.ids
	if ids == nil || ids.Text(c.row) != "" || c.role == roleStop || t.form != rowIsStop {
		return model.Location{}, false
	}
	depot := model.Location{Position: t.places.positions.read(c.row), Row: c.row.Number}
	if !depot.Position.Known() {
		return model.Location{}, false
	}
	depot.ID = trip.DepotAt(depot.Position)
	_, isKnown := t.places.index[depot.ID]
	isFirst := i == 0 || t.crewOf(t.Body[i-1]) != t.crewOf(c.row) || t.peekDate(i-1) != t.peekDate(i)
	isMarkedOtherwise := t.Options.Depot != "" || t.Columns[table.FieldDepot] != nil || t.Columns[table.FieldType] != nil
	if c.role == roleUnstated && !isKnown && (!isFirst || c.isDelivery() || isMarkedOtherwise) {
		return model.Location{}, false
	}
	t.NoticeOnce(ids.Spot(c.row), "the row has a position but no id, so it is taken as the depot %q", depot.ID)
	t.places.add(depot)
	return depot, true
}
