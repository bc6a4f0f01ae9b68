package stops

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// part is some calls of a draft that are a route of their own, and what to add to the draft's id for it.
type part struct {
	suffix string
	calls  []call
}

// splitDrafts divides each draft until it is one vehicle's, and puts its calls in driving order.
func (t *routeTable) splitDrafts() {
	used := map[table.Field]bool{}
	for _, f := range []table.Field{table.FieldDriver, table.FieldPlate, table.FieldVehicle, table.FieldTrip} {
		if column := t.Columns[f]; column != nil && column != t.Columns[table.FieldRoute] {
			before := len(t.drafts)
			t.splitEach(func(d *draft) []part { return t.splitByCrew(d, f) })
			used[f] = len(t.drafts) > before
		}
	}
	for _, f := range []table.Field{table.FieldDriver, table.FieldPlate, table.FieldTrip} {
		if !used[f] && !t.IsMapped(f) {
			delete(t.Columns, f)
		}
	}

	if t.form == rowIsRoute {
		t.splitEach(splitByRow)
	}
	if t.Columns[table.FieldSeq] != nil {
		t.splitEach(t.splitByNumbers)
	}
	for _, d := range t.drafts {
		t.sortCalls(d)
	}
	if t.form == rowIsLeg {
		t.splitEach(t.chainLegs)
	}
}

// splitEach replaces each draft by its parts, unless it has none.
func (t *routeTable) splitEach(split func(*draft) []part) {
	drafts := make([]*draft, 0, len(t.drafts))
	for _, d := range t.drafts {
		t.Checkpoint()
		if parts := split(d); len(parts) > 0 {
			drafts = append(drafts, t.draftsOf(d, parts)...)
		} else {
			drafts = append(drafts, d)
		}
	}
	t.drafts = drafts
}

// draftsOf makes a route of each part. The first keeps the id, so that it replaces a route that was stored whole.
func (t *routeTable) draftsOf(d *draft, parts []part) []*draft {
	drafts := make([]*draft, len(parts))
	for i, p := range parts {
		next := *d
		next.calls = p.calls
		next.Row = p.calls[0].Row
		if i > 0 {
			next.ID = t.freeID(d, cmp.Or(p.suffix, strconv.Itoa(i+1)))
		}
		drafts[i] = &next
	}
	return drafts
}

// freeID reserves an id such as R1-2 that no other route of the day has.
func (t *routeTable) freeID(d *draft, suffix string) string {
	key := routeKey{d.Date, d.ID + "-" + suffix}
	for t.index[key] != nil {
		key.id += "'"
	}
	if fault := value.TextFault(key.id, value.MaxIDBytes); fault != "" {
		t.Problem(source.Spot{Row: d.Row}, "the id %q, for a further trip of a route, %s", value.Clip(key.id), fault)
	}
	t.index[key] = d
	return key.id
}

// partsBy gathers calls by a column, in the order of its values. A blank goes with the call before it.
func partsBy(column *table.Column, calls []call) []part {
	label := ""
	if i := slices.IndexFunc(calls, func(c call) bool { return column.Text(c.row) != "" }); i >= 0 {
		label = calls[i].row.At(column.Index).Label()
	}
	gathered := map[string][]call{}
	for _, c := range calls {
		if !value.IsPlaceholder(column.Text(c.row)) {
			label = c.row.At(column.Index).Label()
		}
		gathered[label] = append(gathered[label], c)
	}
	// The shorter first, so that 9 comes before 10.
	inOrder := func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
	var parts []part
	for _, label := range slices.SortedFunc(maps.Keys(gathered), inOrder) {
		parts = append(parts, part{label, gathered[label]})
	}
	return parts
}

// splitByCrew divides a route among its trips, drivers or vehicles. A driver can also be relieved on the
// way, so where the file names its routes, something else must show that they are two.
func (t *routeTable) splitByCrew(d *draft, f table.Field) []part {
	column := t.Columns[f]
	if !varies(column, d.rows()) {
		return nil
	}
	parts := partsBy(column, d.calls)
	routes := t.Columns[table.FieldRoute]
	numbersOrders := f == table.FieldTrip && column.Guessed && !repeats(column, d.rows())
	namesTrips := f == table.FieldTrip || (routes != nil && table.NamesTrips(routes.Header))
	isChosen := f != table.FieldVehicle && column.Mapped
	isDivider := namesTrips || isChosen || t.routeIsGuessed || t.form == rowIsRoute || startAlike(parts)
	switch {
	case len(parts) < 2 || numbersOrders || (routes == nil && f == table.FieldVehicle):
		return nil
	case isDivider && (column.Mapped || !t.isOneTrip(d.rows(), column)):
		t.NoticeOnce(column.HeaderSpot(),
			"this column divides route %q into %d, and others like it; --column %s= leaves it out", d.ID, len(parts), f)
		return parts
	case f != table.FieldVehicle:
		t.WarnRoute(&d.Route, column.Spot(parts[1].calls[0].row),
			"route %q is read as one trip, though it has both %q and %q under %q; "+
				"if it is two, give each its depot and use --column trip=HEADER",
			d.ID, value.Clip(parts[0].suffix), value.Clip(parts[1].suffix), value.Clip(column.Header))
	}
	return nil
}

// startAlike reports whether all parts begin at one place, or count their stops from one number.
func startAlike(parts []part) bool {
	lowest := func(p part) call {
		return slices.MinFunc(p.calls, func(a, b call) int { return cmp.Compare(a.seq, b.seq) })
	}
	first := lowest(parts[0])
	return !slices.ContainsFunc(parts[1:], func(p part) bool {
		other := lowest(p)
		isSamePlace := other.ID == first.ID
		isSameNumber := first.hasSeq && other.hasSeq && other.seq == first.seq
		return !isSamePlace && !isSameNumber
	})
}

// splitByNumbers divides a route in which two places have one number: by a column
// that explains it, or else where the numbers start again.
func (t *routeTable) splitByNumbers(d *draft) []part {
	if !hasTies(d.calls) {
		return nil
	}
	isRoutes := func(parts []part) bool {
		if len(parts) < 2 || len(parts) >= len(d.calls)-1 || !startAlike(parts) {
			return false
		}
		return !slices.ContainsFunc(parts, func(p part) bool { return hasTies(p.calls) })
	}
	const mostTried = 50
	unused := t.Unused()
	for _, column := range unused[:min(len(unused), mostTried)] {
		if parts := partsBy(column, d.calls); isRoutes(parts) {
			t.NoticeOnce(column.HeaderSpot(),
				"the stops are numbered afresh for each value of this column, so each is a route; "+
					"name another with --column route=HEADER")
			return parts
		}
	}

	parts := []part{{}}
	for i, c := range d.calls {
		if i > 0 && c.hasSeq && c.seq < d.calls[i-1].seq {
			parts = append(parts, part{})
		}
		last := &parts[len(parts)-1]
		last.calls = append(last.calls, c)
	}
	if !isRoutes(parts) {
		return nil
	}
	t.WarnRoute(&d.Route, t.Columns[table.FieldSeq].Spot(parts[1].calls[0].row),
		"the numbers of route %q start again, so it is read as %s on one day; if they are on several, add a date column",
		d.ID, model.Counted(len(parts), "trip"))
	return parts
}

// hasTies reports whether two places that may be stops have one number.
func hasTies(calls []call) bool {
	placeAt := map[float64]string{}
	for _, c := range calls {
		if !c.hasSeq || !c.role.isStop() {
			continue
		}
		if id, seen := placeAt[c.seq]; seen && id != c.ID {
			return true
		}
		placeAt[c.seq] = c.ID
	}
	return false
}
