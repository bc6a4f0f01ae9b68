package ingest

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"fairmile/internal/plan"
)

var locationFields = []field{fieldLocation, fieldName, fieldCustomer, fieldLat, fieldLon, fieldLatLon, fieldX, fieldY}

func readLocationList(doc *document) []plan.Location {
	if doc == nil {
		return nil
	}
	t := doc.table(locationFields)
	if t == nil {
		return nil
	}
	places := newGazetteer(t)
	for _, r := range t.body {
		places.read(r)
	}
	return places.list
}

// gazetteer gathers what a table's rows say about each location, so that a
// position, name or customer given on one row serves the others.
type gazetteer struct {
	*table
	// ids is the column that identifies a location. Without one, its position does.
	ids   *column
	list  []plan.Location
	index map[string]int
	// placedAt is the row that gave each location its position.
	placedAt []int
}

func newGazetteer(t *table) *gazetteer {
	g := &gazetteer{table: t, index: map[string]int{}}
	g.ids = cmp.Or(t.columns[fieldLocation], t.columns[fieldName], t.columns[fieldCustomer])
	switch {
	case g.ids == nil:
		t.notice(spot{}, "no column identifies the locations, so their coordinates do; name one with --column location=HEADER")
	case t.columns[fieldLocation] == nil:
		t.notice(spot{column: g.ids.header}, "this column identifies the locations; name another with --column location=HEADER")
	}
	return g
}

// read takes in a row and returns its location's id, which is empty after a problem.
func (g *gazetteer) read(r row) string {
	at := plan.Location{
		ID:       g.ids.id(r),
		Name:     g.columns[fieldName].name(r),
		Customer: g.columns[fieldCustomer].id(r),
		Position: g.position(r),
		Row:      r.number,
	}
	switch {
	case g.ids == nil && at.Position.Known():
		at.ID = coordinates(at.Position)
	case g.ids == nil:
		g.problem(spot{row: r.number}, "the row has neither a location nor a position; fill one in, or delete the row")
	case g.ids.text(r) == "":
		g.problem(g.ids.spot(r), "the location is missing; fill it in, or delete the row")
	}
	if at.ID == "" {
		return ""
	}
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
			"location %q is at %s here but at %s in row %d; correct one, or give each place its own id",
			at.ID, coordinates(at.Position), coordinates(known.Position), g.placedAt[i])
	}
}

// complete fills in all that the file says of a location, and keeps its row.
func (g *gazetteer) complete(at *plan.Location) {
	if i, ok := g.index[at.ID]; ok {
		at.Name, at.Customer, at.Position = g.list[i].Name, g.list[i].Customer, g.list[i].Position
	}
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
