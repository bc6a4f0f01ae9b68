package stops

import (
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Solvers like to write a row for each route, with its stops in one cell: "DC > Fir > Oak > DC" or "[0, 3, 1, 0]".

// maxCellBytes is the most that a spreadsheet's cell holds.
const maxCellBytes = 32 << 10

var cellLayout = table.Layout{
	Fields:   append(slices.Clone(routeFields), table.FieldStops),
	Needs:    [][]table.Field{{table.FieldRoute}, {table.FieldDate}, {table.FieldVehicle}},
	Doubtful: []table.Field{table.FieldRoute},
}

// arrows can only mean a route. The other separators are also found in names and addresses.
var (
	arrows     = []string{"-->", "->", "=>", "→", "⇒", "➔", "»", ">"}
	separators = slices.Concat(arrows, []string{"|", ";", ",", " – ", " - ", " / ", "-", " "})
)

var listWords = value.NewWordSet("stops path sequence itinerary route tour nodes customers clients locations visits " +
	"waypoints via stopps haltestellen kunden reihenfolge verlauf arrets parcours itineraire paradas recorrido " +
	"ruta paragens rota percurso tappe percorso")

// routeCells is a sheet whose routes are each in one cell.
type routeCells struct {
	*table.Sheet
	header, column int
}

// findRouteCells finds the column that holds lists of stops. It returns nil if none does.
func findRouteCells(s *table.Sheet) *routeCells {
	if len(s.Rows) == 0 {
		return nil
	}
	header, fields := s.FindHeader(stopLayout)
	if fields == 0 {
		header, fields = s.FindHeader(cellLayout)
	}
	if fields == 0 {
		header = s.LikelyHeaderIndex()
	}
	if name, isMapped := s.Options.Columns[string(table.FieldStops)]; isMapped {
		withStops := table.Layout{Fields: cellLayout.Fields, Needs: [][]table.Field{{table.FieldStops}}}
		if index, found := s.FindHeader(withStops); found > 0 {
			header = index
		}
		if name == "" {
			return nil
		}
		found := s.Matches(s.Rows[header], cellLayout)
		return &routeCells{Sheet: s, header: header, column: found[table.FieldStops].Index}
	}

	found := s.Matches(s.Rows[header], stopLayout)
	couldBeStops := slices.ContainsFunc(locationFields, func(f table.Field) bool {
		_, ok := found[f]
		return ok
	})
	const mostColumns = 100
	for column := range min(s.Rows[header].Width(), mostColumns) {
		// A row's own id or name may as well be its route's.
		isOfAStop := func(f table.Field) bool {
			m, ok := found[f]
			if !ok || m.Index == column {
				return false
			}
			name := value.Fold(s.Rows[header].At(m.Index).Text)
			return !slices.Contains([]string{"id", "code", "name"}, name)
		}
		cells := &routeCells{Sheet: s, header: header, column: column}
		if !slices.ContainsFunc(locationFields, isOfAStop) && cells.holdLists(couldBeStops) {
			return cells
		}
	}
	return nil
}

// holdLists reports whether the column's first cells hold lists of stops.
// Where the sheet could also be a list of stops, only round trips and arrows count.
func (c *routeCells) holdLists(couldBeStops bool) bool {
	rows := c.Rows[c.header+1:]
	rows = rows[:min(len(rows), 20)]
	header := c.Rows[c.header].At(c.column).Text
	isListHeader := listWords.HasAny(value.HeaderWords(header))
	lists := 0
	distinct := map[string]bool{}
	for _, r := range rows {
		text := c.Whole(r.At(c.column))
		if len(text) > maxCellBytes || r.At(c.column).IsMoment() {
			continue
		}
		if isListOfStops(text, isListHeader, couldBeStops) {
			lists++
			distinct[text] = true
		}
	}
	// A list of stops may repeat its route's description on every row.
	return lists > 0 && 2*lists >= len(rows) && (!couldBeStops || len(distinct) == lists)
}

// isListOfStops judges one cell, given what its header and the rest of the sheet suggest.
func isListOfStops(text string, isListHeader, couldBeStops bool) bool {
	ids, separator := splitStops(text)
	isRoundTrip := len(ids) > 2 && ids[0] == ids[len(ids)-1] && ids[0] != ids[1]
	isBracketed := strings.HasPrefix(text, "[") && len(ids) > 1
	isUnmistakable := isRoundTrip || isBracketed || slices.Contains(arrows, separator)
	if couldBeStops {
		return isUnmistakable && isListHeader
	}
	isLoose := separator == " " || separator == "-"
	return isUnmistakable || (isListHeader && len(ids) > 1 && !isLoose)
}

// splitStops cuts a cell at the first separator that it has. Quotes keep an id whole.
func splitStops(text string) (ids []string, separator string) {
	if len(text) > 1 && slices.Contains([]string{"[]", "()", "{}"}, text[:1]+text[len(text)-1:]) {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	if len(text) > 1 && strings.ContainsAny(text[:1], `'"`) && text[0] == text[len(text)-1] {
		quote := text[:1]
		for i, piece := range strings.Split(text, quote) {
			if i%2 == 1 {
				ids = append(ids, strings.TrimSpace(piece))
			}
		}
		return ids, ","
	}
	i := slices.IndexFunc(separators, func(s string) bool { return strings.Contains(text, s) })
	if i < 0 {
		return strings.Fields(text), ""
	}
	for piece := range strings.SplitSeq(text, separators[i]) {
		if id := strings.TrimSpace(piece); id != "" {
			ids = append(ids, id)
		}
	}
	return ids, separators[i]
}

// open makes a table of the sheet. It returns nil after reporting why it can't.
func (c *routeCells) open() *table.Table {
	t := c.NewTable(c.header, cellLayout)
	if t == nil {
		return nil
	}
	for f, column := range t.Columns {
		if column.Index == c.column {
			delete(t.Columns, f)
		}
	}
	t.Columns[table.FieldStops] = t.NewColumn(c.column)
	for _, column := range t.Unused() {
		m, _ := table.MeaningOf(column.Header)
		mayNameRoute := m.Field == table.FieldRoute || m.Field == table.FieldLocation || m.Field == table.FieldName
		if mayNameRoute && t.Columns[table.FieldRoute] == nil {
			t.Columns[table.FieldRoute] = column
		}
	}
	if t.Columns[table.FieldDepot] == nil {
		takeEndsAsDepot(t)
	}
	return t
}

// takeEndsAsDepot reads a start and an end beside the stops as the depot, if they are one place on every row.
func takeEndsAsDepot(t *table.Table) {
	ends := t.Matches(t.Header, legLayout)
	from, hasFrom := ends[table.FieldFrom]
	to, hasTo := ends[table.FieldTo]
	isOther := func(r table.Row) bool { return r.At(from.Index) != r.At(to.Index) || r.At(from.Index).IsMoment() }
	if hasFrom && hasTo && !slices.ContainsFunc(t.Body, isOther) {
		t.Columns[table.FieldDepot] = t.NewColumn(from.Index)
	}
}

// readRouteCell adds the stops in a row of the body to its route.
func (t *routeTable) readRouteCell(i int) {
	r := t.Body[i]
	column := t.Columns[table.FieldStops]
	at := column.Spot(r)
	text := t.Whole(r.At(column.Index))
	if len(text) > maxCellBytes {
		t.Problem(at, "the cell is %d bytes long, and the limit is %d; give each stop a row", len(text), maxCellBytes)
		return
	}
	if t.listedStops > source.MaxRows {
		t.TooLarge("the cells list more than the limit of %d stops; split the file", source.MaxRows)
		return
	}
	ids, separator := splitStops(text)
	// A lone "Fir Tree Inn" is one stop, and "0 3 1 0" is four.
	isRoundTrip := len(ids) > 2 && ids[0] == ids[len(ids)-1]
	isLoose := separator == " " || separator == "-"
	if isLoose && !isRoundTrip && !value.AllDigits(strings.Join(ids, "")) && !t.splitsAt(separator) {
		ids = []string{strings.Trim(text, "[]")}
	}
	t.listedStops += len(ids)
	if len(ids) == 0 {
		t.Notice(at, "the route has no stops, and is left out")
		return
	}
	d := t.draftOfCell(i)
	if d == nil {
		return
	}
	t.marksDepots = t.marksDepots || t.Columns[table.FieldDepot].Text(r) != ""
	for _, text := range ids {
		place := model.Location{ID: t.ID(table.Cell{Text: text}, at), Row: r.Number}
		if place.ID != "" {
			t.places.add(place)
			d.calls = append(d.calls, call{Stop: model.Stop{Location: place}, row: r, leg: unknownLeg})
		}
	}
}

// splitsAt reports whether none of the first cells has a surer separator than the given one.
func (t *routeTable) splitsAt(separator string) bool {
	column := t.Columns[table.FieldStops]
	return !slices.ContainsFunc(t.Body[:min(len(t.Body), 20)], func(r table.Row) bool {
		_, other := splitStops(column.Text(r))
		return other != "" && slices.Index(separators, other) < slices.Index(separators, separator)
	})
}

// draftOfCell numbers the routes of a day, if the table doesn't name them.
func (t *routeTable) draftOfCell(i int) *draft {
	if t.Columns[table.FieldRoute] != nil {
		return t.draftOf(i)
	}
	date, ok := t.dateOf(i)
	if !ok {
		return nil
	}
	t.routesOn[date]++
	return t.draftFor(routeKey{date, strconv.Itoa(t.routesOn[date])}, t.Body[i])
}

// splitByRow makes a trip of each row that has a route's id.
func splitByRow(d *draft) []part {
	var parts []part
	for i, c := range d.calls {
		if i == 0 || c.Row != d.calls[i-1].Row {
			parts = append(parts, part{})
		}
		last := &parts[len(parts)-1]
		last.calls = append(last.calls, c)
	}
	return parts
}
