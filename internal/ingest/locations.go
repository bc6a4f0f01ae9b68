package ingest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fairmile/internal/plan"
)

var locationFields = []field{fieldLocation, fieldName, fieldCustomer, fieldLat, fieldLon, fieldLatLon, fieldX, fieldY}

func readLocationList(doc *document) []plan.Location {
	places := doc.gazetteer(locationFields)
	if places == nil {
		return nil
	}
	for _, r := range places.body {
		places.read(r)
	}
	places.check()
	return slices.Clone(places.list) // without the room for a location in each row
}

// gazetteer gathers what a table's rows say about each location, so that a
// position, name or customer given on one row serves the others.
type gazetteer struct {
	*table
	// ids is the column that identifies a location. Without one, its position does.
	ids       *column
	positions positionColumns
	list      []plan.Location
	index     map[string]int
	// placedAt is the row that gave each location its position.
	placedAt []int
}

// gazetteer opens a document as a table of locations with the given columns.
// It returns nil for a nil document, and after a problem.
func (d *document) gazetteer(fields []field) *gazetteer {
	if d == nil {
		return nil
	}
	t := d.listTable(fields)
	if t == nil {
		return nil
	}
	g := &gazetteer{
		table: t, ids: t.columns[fieldLocation], positions: t.positionColumns(),
		list: make([]plan.Location, 0, len(t.body)), index: make(map[string]int, len(t.body)),
	}
	if g.ids != nil {
		return g
	}
	// A chain has many names, and a town many customers: the finer of the two is the location.
	if g.ids = t.columns[fieldCustomer]; t.columns[fieldName].distinct() > g.ids.distinct() {
		g.ids = t.columns[fieldName]
	}
	if g.ids == nil {
		t.notice(spot{}, "no column identifies the locations, so their coordinates do; name one with --column location=HEADER")
	} else {
		t.notice(spot{column: g.ids.header}, "this column identifies the locations; name another with --column location=HEADER")
	}
	return g
}

// read takes in a row and returns its location's id, which is empty after a problem.
func (g *gazetteer) read(r row) string {
	at := plan.Location{Position: g.positions.read(r), Row: r.number}
	switch {
	case g.ids != nil:
		at.ID = g.ids.requiredID(r)
	case at.Position.Known():
		at.ID = coordinates(at.Position)
	case isNoValue(g.positions.first.text(r)) && isNoValue(g.positions.second.text(r)):
		g.problem(spot{row: r.number}, "the row has neither a location nor a position; fill one in, or delete the row")
	}
	if at.ID == "" {
		return ""
	}
	at.Name, at.Customer = g.columns[fieldName].name(r), g.columns[fieldCustomer].id(r)
	if i, seen := g.index[at.ID]; seen {
		g.merge(i, at, r)
	} else {
		g.index[at.ID] = len(g.list)
		g.list = append(g.list, at)
		g.placedAt = append(g.placedAt, r.number)
	}
	return at.ID
}

func (g *gazetteer) merge(i int, at plan.Location, r row) {
	known := &g.list[i]
	known.Name = cmp.Or(known.Name, at.Name)
	known.Customer = cmp.Or(known.Customer, at.Customer)
	if at.Customer != "" && at.Customer != known.Customer {
		g.problem(g.columns[fieldCustomer].spot(r), "location %q belongs to %q here but to %q in an earlier row; give each customer its own location id",
			at.ID, at.Customer, known.Customer)
	}
	switch {
	case !at.Position.Known():
	case !known.Position.Known():
		known.Position, g.placedAt[i] = at.Position, r.number
	case !samePlace(known.Position, at.Position):
		g.problem(spot{row: r.number, value: coordinates(at.Position)},
			"location %q is at %s here but at %s in row %d; correct one, or name a column that tells places apart with --column location=HEADER",
			at.ID, coordinates(at.Position), coordinates(known.Position), g.placedAt[i])
	}
}

// check warns of what looks wrong, once all rows are read.
func (g *gazetteer) check() {
	g.checkPositions(g.list)
	g.checkSpelling(g.ids)
	if customers := g.columns[fieldCustomer]; customers != g.ids {
		g.checkSpelling(customers)
	}
}

// complete fills in all that the file says of a location, and keeps its row.
func (g *gazetteer) complete(at *plan.Location) {
	if i, ok := g.index[at.ID]; ok {
		at.Name, at.Customer, at.Position = g.list[i].Name, g.list[i].Customer, g.list[i].Position
	}
}

// placesOf lists the locations of some routes, each once, in the order of their first rows.
func placesOf(routes []plan.Route) []plan.Location {
	var places []plan.Location
	seen := map[string]bool{}
	for _, route := range routes {
		for _, place := range route.Places() {
			if !seen[place.ID] {
				seen[place.ID], places = true, append(places, place)
			}
		}
	}
	slices.SortStableFunc(places, func(a, b plan.Location) int { return cmp.Compare(a.Row, b.Row) })
	return places
}

// samePlace allows for the digits that a spreadsheet drops, about 10 cm in degrees.
func samePlace(a, b plan.Position) bool {
	const slack = 1e-6
	return math.Abs(a.X-b.X) <= slack && math.Abs(a.Y-b.Y) <= slack
}

// coordinates writes a position as lat,lon or as x,y.
func coordinates(p plan.Position) string {
	first, second := p.X, p.Y
	if p.Frame == plan.Geographic {
		first, second = p.Y, p.X
	}
	return fmt.Sprintf("%s,%s", strconv.FormatFloat(first, 'f', -1, 64), strconv.FormatFloat(second, 'f', -1, 64))
}
