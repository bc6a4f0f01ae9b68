package stops

import (
	"cmp"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// role is what a row's type says.
type role uint8

const (
	roleUnstated role = iota
	roleStop
	roleDepot
	roleStart
	roleEnd
	roleBreak
)

func (r role) isStop() bool { return r == roleUnstated || r == roleStop }

var roleNames = value.ByName(map[role]string{
	roleStop:  "stop delivery pickup collection drop dropoff visit job service customer client store shop kunde no false 0",
	roleDepot: "depot warehouse dc hub base lager deposito yes true 1",
	roleStart: "start origin",
	roleEnd:   "end finish",
	roleBreak: "break pause",
})

func (l *stopList) role(r table.Row) role {
	types := l.Columns[table.FieldType]
	if value.IsNoValue(types.Text(r)) {
		return roleUnstated
	}
	found, ok := roleNames[types.Text(r)]
	if !ok {
		found, ok = roleNames[value.Fold(types.Text(r))]
	}
	if !ok {
		l.Problem(types.Spot(r), "%q is not a type; use stop, depot, start or end, or leave the column out with --column type=", value.Clip(types.Text(r)))
	}
	return found
}

// setDepots decides where a route starts and ends, and marks the rows that are
// its depots. It reports whether it could.
func (l *stopList) setDepots(d *draft) bool {
	start, end, ok := l.typedDepots(d)
	if !ok {
		return false
	}
	if start.ID == "" {
		if start, ok = l.untypedDepot(d); !ok {
			return false
		}
		end = cmp.Or(end, start)
	}
	if d.depot.ID != "" && d.depot.ID != start.ID && d.depot.ID != end.ID {
		l.Problem(source.Spot{Row: d.depot.Row, Column: l.Columns[table.FieldDepot].Header, Value: d.depot.ID},
			"route %q has the depot %q here but starts at %q in row %d; correct one", d.ID, d.depot.ID, start.ID, start.Row)
		return false
	}
	if l.Options.Depot != "" && l.Options.Depot != start.ID {
		l.NoticeOnce(source.Spot{Row: start.Row, Value: start.ID}, "the file gives route %q the depot %q, which wins over --depot", d.ID, start.ID)
	}
	for i := range d.entries {
		if e := &d.entries[i]; e.role == roleUnstated && (e.ID == start.ID || e.ID == end.ID) {
			e.role = roleDepot
		}
	}
	l.places.complete(&start)
	d.Start = start
	if end.ID != "" {
		l.places.complete(&end)
		d.End = &end
	}
	return l.checkOneTrip(d) && l.checkSeq(d)
}

// typedDepots finds the start and end that a route's types give. Either may be zero.
func (l *stopList) typedDepots(d *draft) (start, end plan.Location, ok bool) {
	var found [roleBreak][]plan.Location
	for _, e := range d.entries {
		if same := found[e.role]; !e.role.isStop() && (len(same) == 0 || same[len(same)-1].ID != e.ID) {
			found[e.role] = append(same, e.Location)
		}
	}
	depots := found[roleDepot]
	// Two depots, one before the stops and one after, are the start and the end.
	if len(depots) == 2 && d.entries[0].role == roleDepot && d.entries[len(d.entries)-1].role == roleDepot && d.entries[1].role.isStop() {
		return depots[0], depots[1], true
	}
	var first [roleBreak]plan.Location
	for r, places := range found {
		if len(places) > 1 {
			l.Problem(source.Spot{Row: places[1].Row, Column: l.Columns[table.FieldType].Header, Value: places[1].ID},
				"route %q has both %q and %q (row %d) in this role; keep one, or mark them start and end",
				d.ID, places[1].ID, places[0].ID, places[0].Row)
			return start, end, false
		}
		if len(places) == 1 {
			first[r] = places[0]
		}
	}
	return cmp.Or(first[roleStart], first[roleDepot]), cmp.Or(first[roleEnd], first[roleDepot]), true
}

// untypedDepot finds the depot of a route that has no depot or start row.
func (l *stopList) untypedDepot(d *draft) (plan.Location, bool) {
	named := func(id string, row int) plan.Location {
		if i := slices.IndexFunc(d.entries, func(e entry) bool { return e.ID == id }); i >= 0 {
			row = d.entries[i].Row
		}
		return plan.Location{ID: id, Row: row}
	}
	switch {
	case d.depot.ID != "":
		return named(d.depot.ID, d.depot.Row), true
	case l.Options.Depot != "":
		return named(l.Options.Depot, d.Row), true
	case len(l.commonDepots) == 1:
		return l.commonDepots[0], true
	case l.marksDepots:
		l.Problem(source.Spot{Row: d.Row}, "route %q has no depot; add a row of type depot to it, or name one with --depot", d.ID)
		return plan.Location{}, false
	}
	first := &d.entries[0]
	first.role = roleDepot
	l.NoticeOnce(source.Spot{Row: first.Row, Value: first.ID},
		"no depot is marked, so each route's first row is taken as its depot, here %q; name another with --depot", first.ID)
	return first.Location, true
}

// checkOneTrip refuses a route that calls at a depot between its stops. A depot
// that is listed just once may stand anywhere, as in a list sorted by name.
func (l *stopList) checkOneTrip(d *draft) bool {
	isStop := func(e entry) bool { return e.role.isStop() }
	firstStop, lastStop, calls := slices.IndexFunc(d.entries, isStop), 0, 0
	for i, e := range d.entries {
		if isStop(e) {
			lastStop = i
		} else if e.role == roleDepot {
			calls++
		}
	}
	if firstStop < 0 || calls < 2 {
		return true
	}
	for _, e := range d.entries[firstStop:lastStop] {
		if e.role == roleDepot {
			l.Problem(source.Spot{Row: e.Row, Value: e.ID}, "route %q calls at the depot %q between stops; give each trip its own route id", d.ID, e.ID)
			return false
		}
	}
	return true
}

// checkSeq refuses sequence numbers that leave the driving order open.
func (l *stopList) checkSeq(d *draft) bool {
	if !slices.ContainsFunc(d.entries, func(e entry) bool { return e.hasSeq && e.role.isStop() }) {
		return true
	}
	header := l.Columns[table.FieldSeq].Header
	var previous entry
	for _, e := range d.entries {
		switch {
		case !e.role.isStop():
			continue
		case !e.hasSeq:
			l.Problem(source.Spot{Row: e.Row, Column: header}, "the stop has no number, though others of route %q do; fill it in", d.ID)
			return false
		case previous.hasSeq && e.seq == previous.seq && e.ID != previous.ID:
			seq := strconv.FormatFloat(e.seq, 'f', -1, 64)
			l.Problem(source.Spot{Row: e.Row, Column: header, Value: seq}, "%q and %q (row %d) are both number %s of route %q; renumber them, or use the rows' order with --column seq=",
				e.ID, previous.ID, previous.Row, seq, d.ID)
			return false
		}
		previous = e
	}
	return true
}
