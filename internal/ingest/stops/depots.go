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
		start, ok = t.untypedDepot(d, stated)
		if !ok {
			return false
		}
		end = cmp.Or(end, start)
	}
	column := t.Columns[table.FieldDepot]
	if column != nil && stated.ID != "" && stated.ID != start.ID && stated.ID != end.ID {
		t.Problem(source.Spot{Row: stated.Row, Column: column.Header, Value: stated.ID},
			"route %q has the depot %q here but starts at %q in row %d; correct one", d.ID, stated.ID, start.ID, start.Row)
		return false
	}
	if t.Options.Depot != "" && t.Options.Depot != start.ID && (isInFile || !t.isPosition(t.Options.Depot)) {
		t.NoticeOnce(source.Spot{Row: start.Row, Value: start.ID},
			"the file gives route %q the depot %q, which wins over --depot", d.ID, start.ID)
	}
	for i := range d.calls {
		c := &d.calls[i]
		if t.isAliasOf(start, *c, d.Date) {
			c.ID = start.ID
		}
		typed := t.Columns[table.FieldType].Text(c.row)
		isLoading := pickupWords[value.Fold(typed)]
		if (c.role == roleUnstated || isLoading) && (c.ID == start.ID || c.ID == end.ID) {
			c.role = roleDepot
		}
	}
	t.setEnds(d, start, end)
	return t.checkSeq(d)
}

// isAliasOf recognises a call such as "Reload" or "Depot End" that is at the depot's position.
func (t *routeTable) isAliasOf(depot model.Location, c call, date model.Date) bool {
	if c.role != roleUnstated || c.ID == depot.ID || !c.Position.Known() || c.isDelivery() {
		return false
	}
	t.places.complete(&depot, date)
	return depot.Position.Known() && trip.SamePlace(depot.Position, c.Position) && !roleOf(c.ID).isStop()
}

// setEnds gives a route its start and end. A zero end makes the route open.
func (t *routeTable) setEnds(d *draft, start, end model.Location) {
	t.places.complete(&start, d.Date)
	d.Start = start
	d.End = nil
	if end.ID != "" {
		t.places.complete(&end, d.Date)
		d.End = &end
	}
}

// typedDepots finds the start and end that a route's types give. Either may be zero.
func (t *routeTable) typedDepots(d *draft) (start, end model.Location, ok bool) {
	firstStop, lastStop := d.stopSpan()
	// Where a route begins and ends at a depot, those between its stops are where it reloads.
	isBracketed := firstStop > 0 && lastStop < len(d.calls)-1
	// found lists the depots by their roles.
	var found [roleBreak][]model.Location
	for i, c := range d.calls {
		same := found[c.role]
		isReload := isBracketed && firstStop < i && i < lastStop
		isRepeat := len(same) > 0 && same[len(same)-1].ID == c.ID
		if c.role.isStop() || isReload || isRepeat {
			continue
		}
		found[c.role] = append(same, c.Location)
	}
	depots := found[roleDepot]
	// Two depots, one before the stops and one after, are the start and the end.
	if len(depots) == 2 && d.calls[0].role == roleDepot && d.calls[len(d.calls)-1].role == roleDepot && d.calls[1].role.isStop() {
		return depots[0], depots[1], true
	}
	var first [roleBreak]model.Location
	for r, places := range found {
		if len(places) > 1 {
			t.Problem(source.Spot{Row: places[1].Row, Value: places[1].ID},
				"route %q has both %q and %q (row %d) in this role; keep one, or mark them start and end",
				d.ID, places[1].ID, places[0].ID, places[0].Row)
			return start, end, false
		}
		if len(places) == 1 {
			first[r] = places[0]
		}
	}
	start = cmp.Or(first[roleStart], first[roleDepot])
	end = cmp.Or(first[roleEnd], first[roleDepot])
	return start, end, true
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
func (t *routeTable) untypedDepot(d *draft, stated model.Location) (model.Location, bool) {
	depot := stated
	if depot.ID == "" && t.Options.Depot != "" {
		depot = t.locateDepot(d, model.Location{ID: t.Options.Depot, Row: d.Row})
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
