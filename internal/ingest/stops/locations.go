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

var locationFields = []table.Field{table.FieldLocation, table.FieldName, table.FieldCustomer, table.FieldLat, table.FieldLon, table.FieldLatLon, table.FieldX, table.FieldY}

// ReadLocations reads a list of locations. It returns nil for a nil document.
func ReadLocations(doc *source.Document) []plan.Location {
	places := openGazetteer(doc, locationFields)
	if places == nil {
		return nil
	}
	for _, r := range places.Body {
		places.read(r)
	}
	places.check()
	return slices.Clone(places.list) // without the room for a location in each row
}

// gazetteer gathers what a table's rows say about each location, so that a
// position, name or customer given on one row serves the others.
type gazetteer struct {
	*table.Table
	// ids is the column that identifies a location. Without one, its position does.
	ids       *table.Column
	positions positionColumns
	list      []plan.Location
	index     map[string]int
	// placedAt is the row that gave each location its position.
	placedAt []int
}

// openGazetteer opens a document as a table of locations with the given columns.
// It returns nil for a nil document, and after a problem.
func openGazetteer(d *source.Document, fields []table.Field) *gazetteer {
	if d == nil {
		return nil
	}
	t := listTable(d, fields)
	if t == nil {
		return nil
	}
	g := &gazetteer{
		Table: t, ids: t.Columns[table.FieldLocation], positions: findPositionColumns(t),
		list: make([]plan.Location, 0, len(t.Body)), index: make(map[string]int, len(t.Body)),
	}
	if g.ids != nil {
		return g
	}
	// A chain has many names, and a town many customers: the finer of the two is the location.
	if g.ids = t.Columns[table.FieldCustomer]; t.Columns[table.FieldName].Distinct() > g.ids.Distinct() {
		g.ids = t.Columns[table.FieldName]
	}
	if g.ids == nil {
		t.Notice(source.Spot{}, "no column identifies the locations, so their coordinates do; name one with --column location=HEADER")
	} else {
		t.Notice(source.Spot{Column: g.ids.Header}, "this column identifies the locations; name another with --column location=HEADER")
	}
	return g
}

// read takes in a row and returns its location's id, which is empty after a problem.
func (g *gazetteer) read(r table.Row) string {
	at := plan.Location{Position: g.positions.read(r), Row: r.Number}
	switch {
	case g.ids != nil:
		at.ID = g.ids.RequiredID(r)
	case at.Position.Known():
		at.ID = trip.Coordinates(at.Position)
	case value.IsNoValue(g.positions.first.Text(r)) && value.IsNoValue(g.positions.second.Text(r)):
		g.Problem(source.Spot{Row: r.Number}, "the row has neither a location nor a position; fill one in, or delete the row")
	}
	if at.ID == "" {
		return ""
	}
	at.Name, at.Customer = g.Columns[table.FieldName].Name(r), g.Columns[table.FieldCustomer].ID(r)
	if i, seen := g.index[at.ID]; seen {
		g.merge(i, at, r)
	} else {
		g.index[at.ID] = len(g.list)
		g.list = append(g.list, at)
		g.placedAt = append(g.placedAt, r.Number)
	}
	return at.ID
}

func (g *gazetteer) merge(i int, at plan.Location, r table.Row) {
	known := &g.list[i]
	known.Name = cmp.Or(known.Name, at.Name)
	known.Customer = cmp.Or(known.Customer, at.Customer)
	if at.Customer != "" && at.Customer != known.Customer {
		g.Problem(g.Columns[table.FieldCustomer].Spot(r), "location %q belongs to %q here but to %q in an earlier row; give each customer its own location id",
			at.ID, at.Customer, known.Customer)
	}
	switch {
	case !at.Position.Known():
	case !known.Position.Known():
		known.Position, g.placedAt[i] = at.Position, r.Number
	case !trip.SamePlace(known.Position, at.Position):
		g.Problem(source.Spot{Row: r.Number, Value: trip.Coordinates(at.Position)},
			"location %q is at %s here but at %s in row %d; correct one, or name a column that tells places apart with --column location=HEADER",
			at.ID, trip.Coordinates(at.Position), trip.Coordinates(known.Position), g.placedAt[i])
	}
}

// check warns of what looks wrong, once all rows are read.
func (g *gazetteer) check() {
	trip.CheckPositions(g.Reporter, g.list)
	g.CheckSpelling(g.ids)
	if customers := g.Columns[table.FieldCustomer]; customers != g.ids {
		g.CheckSpelling(customers)
	}
}

// complete fills in all that the file says of a location, and keeps its row.
func (g *gazetteer) complete(at *plan.Location) {
	if i, ok := g.index[at.ID]; ok {
		at.Name, at.Customer, at.Position = g.list[i].Name, g.list[i].Customer, g.list[i].Position
	}
}
