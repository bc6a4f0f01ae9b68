package stops

import (
	"cmp"
	"maps"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// depotList is an order list's depots, in the order in which it first names them.
type depotList struct {
	list []model.Depot
	// index finds a depot by its id, and by whatever else its own row calls it.
	index map[string]int
	// withRows counts the depots that have rows of their own. They come first.
	withRows int
	// hasUndated is whether any such row belongs to no date or route, and so serves them all.
	hasUndated bool
}

// add returns the index of a depot, which it lists if it is new.
func (l *depotList) add(place model.Location) int {
	i, seen := l.index[place.ID]
	if !seen {
		i = len(l.list)
		l.index[place.ID] = i
		l.list = append(l.list, model.Depot{Location: place})
	}
	return i
}

// hoursFor returns a depot's hours or, for no depot in particular, the span of them all.
func (l *depotList) hoursFor(id string) model.Window {
	if id != "" {
		return l.list[l.index[id]].Hours
	}
	hours := l.list[0].Hours
	for _, depot := range l.list {
		hours = hours.Span(depot.Hours)
	}
	return hours
}

// calls yields every row that was read.
func (t *orderTable) calls(yield func(*draft, *call) bool) {
	for _, d := range t.drafts {
		for i := range d.calls {
			t.Checkpoint()
			if !yield(d, &d.calls[i]) {
				return
			}
		}
	}
}

// findDepots marks the rows that are depots, and lists those.
func (t *orderTable) findDepots() {
	t.depots.index = map[string]int{}
	if !t.marksDepots && t.Options.Depot == "" && t.depotPositions.frame == "" && len(t.drafts) > 0 {
		t.guessDepots()
	}
	isDepot := maps.Clone(t.namedDepots)
	for _, c := range t.calls {
		isDepot[c.ID] = isDepot[c.ID] || c.role == roleDepot || c.role == roleStart
	}
	for d, c := range t.calls {
		isLoading := pickupWords[value.Fold(t.Columns[table.FieldType].Text(c.row))]
		if isDepot[c.ID] && (c.role == roleUnstated || isLoading) {
			c.role = roleDepot
		}
		switch {
		case c.role.isStop():
		case isDepot[c.ID]:
			t.addDepotRow(d, *c)
		default:
			t.Notice(source.Spot{Row: c.Row, Value: c.ID}, "planned routes end where they start, so the end %q is left out", c.ID)
		}
	}
	t.depots.withRows = len(t.depots.list)
}

// guessDepots marks the depots of a table in which nothing says which they are.
func (t *orderTable) guessDepots() {
	isFound := false
	for _, c := range t.calls {
		if c.role == roleUnstated && !c.isDelivery() && (isCalledDepot(c.ID) || isCalledDepot(c.Name)) {
			t.markDepot(c, "it is called one")
			isFound = true
		}
	}
	first := &t.drafts[0].calls[0]
	switch {
	case isFound:
	case t.hasRoutes:
		t.guessDepotsOfRoutes()
	case first.role == roleUnstated && !first.isDelivery():
		t.markDepot(first, "it is the first row, and has no delivery")
	}
}

// guessDepotsOfRoutes finds each route's depot as a stop list would.
func (t *orderTable) guessDepotsOfRoutes() {
	all := t.drafts
	if t.Columns[table.FieldRoute] != nil {
		t.drafts = slices.DeleteFunc(slices.Clone(all), func(d *draft) bool { return !t.isOnRoute(d.calls[0].row) })
	}
	for _, d := range t.drafts {
		t.Rehearse(func() { t.sortCalls(d) })
	}
	t.findUnmarkedDepots()
	t.drafts = all
}

// addDepotRow lists a row's depot. The row's window is the depot's hours.
func (t *orderTable) addDepotRow(d *draft, c call) {
	t.noticeDepotAmounts(c)
	t.places.complete(&c.Location, d.Date)
	i := t.depots.add(c.Location)
	for _, alias := range []string{t.Columns[table.FieldDepot].Text(c.row), c.Name} {
		if _, isTaken := t.depots.index[alias]; !isTaken && alias != "" && !t.isPlace(alias) {
			t.depots.index[alias] = i
		}
	}
	t.depots.hasUndated = t.depots.hasUndated || (d.ID == "" && (t.days.column == nil || d.Date.IsZero()))

	stated := c.Window
	hours := &t.depots.list[i].Hours
	both, overlaps := hours.Intersect(stated)
	at := source.Spot{Row: c.Row, Value: c.ID}
	switch {
	case stated.IsZero() || stated == *hours:
	case hours.IsZero():
		*hours = stated
	case t.hasRoutes || c.role != roleDepot:
		*hours = hours.Span(stated) // each row is of one shift, or of one end of it
	case !overlaps:
		t.Problem(at, "the depot %q works %s here but %s in an earlier row; give it the same hours on each row", c.ID, stated, *hours)
	default:
		*hours = both
		t.Notice(at, "the rows of the depot %q give it different hours, so it gets those that they share: %s", c.ID, both)
	}
}

func (t *orderTable) isPlace(id string) bool {
	_, ok := t.places.index[id]
	return ok
}

// depotOfDraft is the depot of a route, or of a date that lists just one of several. It is empty if any will do.
func (t *orderTable) depotOfDraft(d *draft) string {
	if t.depots.withRows < 2 || (d.ID == "" && t.depots.hasUndated) {
		return ""
	}
	var ids []string
	for _, c := range d.calls {
		if (c.role == roleDepot || c.role == roleStart) && !slices.Contains(ids, c.ID) {
			ids = append(ids, c.ID)
		}
	}
	if len(ids) == 0 || (len(ids) > 1 && d.ID == "") {
		return ""
	}
	if d.ID == "" {
		t.Notice(source.Spot{Row: d.Row, Value: ids[0]},
			"only the depot %q is listed for %s, so it serves that day; to list a depot for all days, leave its date blank", ids[0], d.Date)
	}
	return ids[0]
}

// depotOfRow is the depot that a row's own cells name or place. It is empty if they do neither.
func (t *orderTable) depotOfRow(c call) string {
	column := t.Columns[table.FieldDepot]
	if column == nil && t.depotPositions.frame == "" {
		return ""
	}
	stated := model.Location{ID: column.OptionalID(c.row), Row: c.Row}
	if i, isListed := t.depots.index[stated.ID]; isListed && t.depotPositions.frame == "" {
		return t.depots.list[i].ID
	}
	c.role = roleStop
	depot := t.locateDepot(&draft{Route: model.Route{Row: c.Row}, calls: []call{c}}, stated)
	if depot.ID == "" {
		return ""
	}
	return t.listDepot(depot, depot.ID != stated.ID)
}

// listDepot returns the id of a depot that a column or an option gives. One that is given
// only by its position is the same as any that has a row there.
func (t *orderTable) listDepot(depot model.Location, isNameless bool) string {
	for _, known := range t.depots.list[:t.depots.withRows] {
		isThere := depot.Position.Known() && known.Position.Known() && trip.SamePlace(depot.Position, known.Position)
		_, isListed := t.depots.index[depot.ID]
		switch {
		case isListed:
		case isNameless && isThere:
			return known.ID
		case value.LooseID(known.ID) == value.LooseID(depot.ID):
			t.Problem(source.Spot{Row: depot.Row, Value: depot.ID},
				"the depot is %q here but %q in row %d; ids are text, so spell them alike", depot.ID, known.ID, known.Row)
		}
	}
	t.places.complete(&depot, model.Date{})
	return t.depots.list[t.depots.add(depot)].ID
}

// settleDepots gives --depot to the orders that have none, and refuses a file that has no depot at all.
func (t *orderTable) settleDepots(lines []model.Order) {
	option := t.Options.Depot
	_, isListed := t.depots.index[option]
	hasUntied := slices.ContainsFunc(lines, func(line model.Order) bool { return line.Depot == "" })
	switch {
	case len(lines) == 0 || t.Failed():
	case option == "" && len(t.depots.list) == 0:
		t.Problem(source.Spot{}, "the file has no depot; add a row of type depot, or name one with --depot ID or --depot LAT,LON")
	case option == "":
	case !isListed && (t.depots.withRows > 0 || !hasUntied):
		first := t.depots.list[0]
		t.Notice(source.Spot{Row: first.Row, Value: first.ID}, "the file gives the depot %q, which wins over --depot", first.ID)
	case hasUntied:
		depot := t.locateDepot(&draft{calls: []call{{role: roleStop}}}, model.Location{ID: option})
		id := t.listDepot(depot, depot.ID != option)
		for i := range lines {
			lines[i].Depot = cmp.Or(lines[i].Depot, id)
		}
	}
}
