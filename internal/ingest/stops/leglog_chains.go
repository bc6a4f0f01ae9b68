package stops

import (
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// readOrigin records the place that a row's leg leaves.
func (t *routeTable) readOrigin(r table.Row) {
	origin := model.Location{ID: t.Columns[table.FieldFrom].RequiredID(r), Row: r.Number}
	if lat := t.Columns[table.FieldFromLat]; lat != nil {
		columns := positionColumns{frame: model.Geographic, first: lat, second: t.Columns[table.FieldFromLon]}
		origin.Position = columns.read(r)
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
	t.orderLegs(d)
	var parts []part
	at := ""
	for _, c := range d.calls {
		from := t.originOf(c)
		if from != at {
			if len(parts) > 0 && at != parts[len(parts)-1].calls[0].ID {
				t.Problem(t.Columns[table.FieldFrom].Spot(c.row),
					"the leg starts at %q, but the one before it on route %q ends at %q; "+
						"add the leg between them, or name the column of routes with --column route=HEADER",
					value.Clip(from), d.ID, at)
				return nil
			}
			origin := call{row: c.row, leg: unknownLeg, isOrigin: true}
			origin.Location = model.Location{ID: from, Row: c.Row}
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

// markStartAway marks the start and the depots of a route that calls at a depot,
// but sets out from somewhere else, such as the driver's home.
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
	t.WarnRoute(&d.Route, t.Columns[table.FieldFrom].Spot(origin.row),
		"route %q sets out from %q and not from the depot %q; if a leg is missing, add it", d.ID, origin.ID, calls[depot].ID)
}

// orderLegs puts shuffled legs in order, where each place is left once and the depot is known.
// Without it, a round trip that lacks a leg would pass for an open route from a customer.
func (t *routeTable) orderLegs(d *draft) {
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
	if first < 0 || len(leaving) < len(d.calls) || (isChain && first == 0) {
		return
	}
	var chain []call
	c := d.calls[first]
	for hasNext := true; hasNext; {
		delete(leaving, t.originOf(c))
		chain = append(chain, c)
		c, hasNext = leaving[c.ID]
	}
	if len(chain) == len(d.calls) {
		d.calls = chain
	}
}
