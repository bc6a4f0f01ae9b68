package stops

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// A log has a row for each leg. It is read as a list of the stops at which the legs end, with the first one's origin put in front.

var legLayout = table.Layout{
	Fields: slices.Concat(
		[]table.Field{table.FieldFrom, table.FieldTo, table.FieldFromLat, table.FieldFromLon, table.FieldLat, table.FieldLon, table.FieldCustomer},
		routeFields, callFields, legFields),
	Needs: [][]table.Field{{table.FieldFrom, table.FieldTo}},
}

// findLegLog returns the index of the header, if the sheet's rows begin where others end.
func findLegLog(s *table.Sheet) (header int, isLog bool) {
	header, fields := s.FindHeader(legLayout)
	if fields == 0 || s.Options.Columns[string(table.FieldLocation)] != "" {
		return 0, false
	}
	found := s.Matches(s.Rows[header], legLayout)
	from := found[table.FieldFrom].Index
	to := found[table.FieldTo].Index
	if s.Options.Columns[string(table.FieldFrom)] != "" && s.Options.Columns[string(table.FieldTo)] != "" && s.Options.Columns[string(table.FieldRoute)] != "" {
		return header, true
	}

	rows := s.Rows[header+1:]
	if len(rows) == 0 {
		return header, true
	}
	rows = rows[:min(len(rows), 5000)]
	// In a log a place is left as often as it is reached. So it is in a full matrix, but there rows begin alike.
	unmatched := map[string]int{}
	following, alike := 0, 0
	for i, r := range rows {
		if r.At(from).IsMoment() {
			return 0, false // a time window
		}
		unmatched[r.At(from).Text]++
		if i > 0 && r.At(from).Text == rows[i-1].At(to).Text {
			following++
		} else if i > 0 && r.At(from).Text == rows[i-1].At(from).Text {
			alike++
		}
	}
	matched := 0
	for _, r := range rows {
		if text := r.At(to).Text; text != "" && unmatched[text] > 0 {
			unmatched[text]--
			matched++
		}
	}
	_, hasRoutes := found[table.FieldRoute]
	_, hasDates := found[table.FieldDate]
	isChain := 2*matched >= len(rows) && matched > 0 && (following > alike || hasRoutes || hasDates)

	// Numbers that follow on beside a column of locations are hours or odometer readings.
	_, hasLocations := s.FindHeader(listLayout(locationFields))
	isNumbered := rows[0].At(from).IsNumber()
	_, hasDistances := found[table.FieldDistance]
	return header, isChain && (hasLocations == 0 || !isNumbered || hasDistances)
}

// openLegLog returns nil after reporting why it can't.
func openLegLog(s *table.Sheet, header int) *table.Table {
	t := s.NewTable(header, legLayout)
	if t == nil {
		return nil
	}
	for _, f := range []table.Field{table.FieldFrom, table.FieldTo} {
		if t.Columns[f] == nil {
			t.Problem(source.Spot{Row: t.Header.Number}, "the column of %s is blank; fill it in", f)
			return nil
		}
	}
	if t.Columns[table.FieldFromLat] == nil || t.Columns[table.FieldFromLon] == nil {
		delete(t.Columns, table.FieldFromLat)
		delete(t.Columns, table.FieldFromLon)
	}
	return t
}

// readOrigin takes in the place that a row's leg leaves.
func (t *routeTable) readOrigin(r table.Row) {
	origin := plan.Location{ID: t.Columns[table.FieldFrom].RequiredID(r), Row: r.Number}
	if lat := t.Columns[table.FieldFromLat]; lat != nil {
		origin.Position = positionColumns{frame: plan.Geographic, first: lat, second: t.Columns[table.FieldFromLon]}.read(r)
	}
	if origin.ID != "" {
		t.places.add(origin)
	}
}

func (t *routeTable) originOf(c call) string {
	return c.row.At(t.Columns[table.FieldFrom].Index).Label()
}

// chainLegs puts a route's origin in front of its calls. After a round trip, legs from another place are another route.
func (t *routeTable) chainLegs(d *draft) []part {
	t.untangle(d)
	var parts []part
	at := ""
	for _, c := range d.calls {
		from := t.originOf(c)
		if from != at {
			if len(parts) > 0 && at != parts[len(parts)-1].calls[0].ID {
				t.Problem(t.Columns[table.FieldFrom].Spot(c.row), "the leg starts at %q, but the one before it on route %q ends at %q; "+
					"add the leg between them, or name the column of routes with --column route=HEADER", value.Clip(from), d.ID, at)
				return nil
			}
			origin := call{Stop: plan.Stop{Location: plan.Location{ID: from, Row: c.Row}}, row: c.row, leg: unknownLeg, isOrigin: true}
			parts = append(parts, part{calls: []call{origin}})
		}
		// The numbers have given the order, and the origin has none.
		c.hasSeq = false
		last := &parts[len(parts)-1]
		last.calls = append(last.calls, c)
		at = c.ID
	}
	t.markStartAway(d, parts[len(parts)-1].calls)
	return parts
}

// markStartAway serves a route that calls at a depot, but sets out from somewhere else, such as the driver's home.
func (t *routeTable) markStartAway(d *draft, calls []call) {
	isDepot := func(c call) bool { return c.role == roleDepot || t.namedDepots[c.ID] || isCalledDepot(c.ID) }
	origin := &calls[0]
	depot := slices.IndexFunc(calls, isDepot)
	if depot <= 0 || calls[len(calls)-1].ID == origin.ID {
		return
	}
	origin.role = roleStart
	for i := depot; i < len(calls); i++ {
		if isDepot(calls[i]) {
			calls[i].role = roleDepot
		}
	}
	t.WarnRoute(&d.Route, t.Columns[table.FieldFrom].Spot(origin.row), "route %q sets out from %q and not from the depot %q; if a leg is missing, add it", d.ID, origin.ID, calls[depot].ID)
}

// untangle puts shuffled legs in order, where each place is left once and the depot is known.
// Without it, a round trip that lacks a leg would pass for an open route from a customer.
func (t *routeTable) untangle(d *draft) {
	leaving := map[string]call{}
	isChain := true
	for i, c := range d.calls {
		leaving[t.originOf(c)] = c
		isChain = isChain && (i == 0 || t.originOf(c) == d.calls[i-1].ID)
	}
	first := slices.IndexFunc(d.calls, func(c call) bool {
		from := t.originOf(c)
		return t.namedDepots[from] || isCalledDepot(from)
	})
	if first < 0 || len(leaving) < len(d.calls) || isChain && first == 0 {
		return
	}
	var chain []call
	for c, ok := d.calls[first], true; ok; c, ok = leaving[c.ID] {
		delete(leaving, t.originOf(c))
		chain = append(chain, c)
	}
	if len(chain) == len(d.calls) {
		d.calls = chain
	}
}
