package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

var locationFields = []table.Field{
	table.FieldLocation, table.FieldName, table.FieldCustomer, table.FieldCustomerName,
	table.FieldLat, table.FieldLon, table.FieldLatLon, table.FieldX, table.FieldY,
}

// LocationList is what a list of locations holds.
type LocationList struct {
	Locations []model.Location
	// CustomerNames maps ids to names, where the list gives both.
	CustomerNames map[string]string
}

// ReadLocations reads a list of locations. The list of a nil document is empty.
func ReadLocations(doc *source.Document) LocationList {
	places := openPlaceIndex(doc, locationFields)
	if places == nil {
		return LocationList{}
	}
	for _, r := range places.Body {
		places.read(r)
	}
	places.check()
	places.ReportColumns()
	return LocationList{
		Locations:     slices.Clone(places.list), // without the room for a location in each row
		CustomerNames: places.CustomerNames(),
	}
}

// placeIndex gathers what a table's rows say about each location, so that a
// position, name or customer given on one row serves the others.
type placeIndex struct {
	*table.Table
	// ids is the column that identifies a location. Without one, its position does.
	ids       *table.Column
	positions positionColumns
	list      []model.Location
	index     map[string]int
	// placedAt is the row that gave each location its position.
	placedAt []int

	// mayChange is whether the table spans weeks, in which a location can move or change its customer.
	mayChange bool
	// histories has a key for each location that does.
	histories map[string]history
}

// openPlaceIndex opens a document as a list of locations with the given columns.
// It returns nil for a nil document, and after a problem.
func openPlaceIndex(d *source.Document, fields []table.Field) *placeIndex {
	if d == nil {
		return nil
	}
	layout := listLayout(fields)
	s := table.ReadSheet(d, table.SheetBinds, func(s *table.Sheet) int {
		_, fields := s.FindHeader(layout)
		return fields
	})
	if s == nil {
		return nil
	}
	t := openList(s, layout)
	if t == nil {
		return nil
	}
	if routes := t.Columns[table.FieldRoute]; routes != nil && routes.Guessed {
		delete(t.Columns, table.FieldRoute)
	}
	return newPlaceIndex(t, false)
}

// newPlaceIndex finds the columns of ids and positions. It returns nil after reporting that there are neither.
func newPlaceIndex(t *table.Table, hasMatrix bool) *placeIndex {
	dropDoubtfulPositions(t, hasMatrix)
	g := &placeIndex{
		Table:     t,
		ids:       cmp.Or(t.Columns[table.FieldTo], t.Columns[table.FieldStops], t.Columns[table.FieldLocation]),
		positions: findPositionColumns(t),
		list:      make([]model.Location, 0, len(t.Body)),
		index:     make(map[string]int, len(t.Body)),
		histories: map[string]history{},
	}
	if g.ids != nil {
		return g
	}
	// A chain has many names, and a town many customers: the finer of the two is the location.
	g.ids = t.Columns[table.FieldCustomer]
	if t.Columns[table.FieldName].Distinct() > g.ids.Distinct() {
		g.ids = t.Columns[table.FieldName]
	}
	switch {
	case g.ids != nil:
		t.Notice(source.Spot{Column: g.ids.Header},
			"this column identifies the locations; name another with --column location=HEADER")
	case g.positions.frame != "":
		t.Notice(source.Spot{},
			"no column identifies the locations, so their coordinates do; name one with --column location=HEADER")
	default:
		if !t.Failed() {
			refuseHeader(t.Sheet, t.Header)
		}
		return nil
	}
	return g
}

// read records a row, and returns what it says of its location. The id is empty after a problem.
func (g *placeIndex) read(r table.Row) model.Location {
	at := model.Location{Position: g.positions.read(r), Row: r.Number}
	switch {
	case g.ids != nil:
		at.ID = g.ids.RequiredID(r)
	case at.Position.Known():
		at.ID = trip.Coordinates(at.Position)
	case value.IsNoValue(g.positions.first.Text(r)) && value.IsNoValue(g.positions.second.Text(r)):
		g.Problem(source.Spot{Row: r.Number}, "the row has neither a location nor a position; fill one in, or delete the row")
	}
	if at.ID == "" {
		return at
	}
	at.Name = g.Columns[table.FieldName].Name(r)
	at.Customer = g.Columns[table.FieldCustomer].OptionalID(r)
	g.add(at)
	return at
}

// add records what one row says of a location.
func (g *placeIndex) add(at model.Location) {
	i, seen := g.index[at.ID]
	if !seen {
		g.index[at.ID] = len(g.list)
		g.list = append(g.list, at)
		g.placedAt = append(g.placedAt, at.Row)
		return
	}
	known := &g.list[i]
	known.Name = cmp.Or(known.Name, at.Name)
	known.Customer = cmp.Or(known.Customer, at.Customer)
	if !known.Position.Known() {
		known.Position = at.Position
		g.placedAt[i] = at.Row
	}
	earlier := *known
	switch {
	case !changesCustomer(earlier, at) && !moves(earlier, at):
	case g.mayChange:
		g.histories[at.ID] = nil
	default:
		earlier.Row = g.placedAt[i]
		g.refuseChange(earlier, at)
	}
}

// check warns of what looks wrong, once all rows are read.
func (g *placeIndex) check() {
	trip.CheckPositions(g.Reporter, g.list)
	if g.ids != g.Columns[table.FieldStops] {
		g.CheckSpelling(g.Columns[table.FieldFrom], g.ids)
	}
	if customers := g.Columns[table.FieldCustomer]; customers != g.ids {
		g.CheckSpelling(customers)
	}
}

// complete fills in all that the file says of a location on a date, and keeps its row.
func (g *placeIndex) complete(at *model.Location, date model.Date) {
	i, ok := g.index[at.ID]
	if !ok {
		return
	}
	known := g.list[i]
	if changes := g.histories[at.ID]; len(changes) > 0 {
		known = changes.on(date)
	}
	at.Name = known.Name
	at.Customer = known.Customer
	at.Position = known.Position
}
