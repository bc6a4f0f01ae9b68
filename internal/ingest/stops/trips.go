package stops

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// cutAtReloads makes a trip of each run of stops between two calls at a depot. Customers
// on different trips never share the vehicle, so they share no cost either.
func (t *routeTable) cutAtReloads(d *draft) []*draft {
	firstStop, lastStop := d.stopSpan()
	isDepot := func(c call) bool { return !c.role.isStop() }
	if firstStop < 0 || !slices.ContainsFunc(d.calls[firstStop:lastStop], isDepot) || t.isListedAnywhere(d) {
		return []*draft{d}
	}
	// A trip ends with the first call at a depot, and the next begins with the last, which may be the same.
	var parts []part
	begin := 0
	for i := firstStop + 1; i < lastStop; i++ {
		if isDepot(d.calls[i]) && !isDepot(d.calls[i-1]) {
			parts = append(parts, part{calls: d.calls[begin : i+1]})
		}
		if isDepot(d.calls[i]) {
			begin = i
		}
	}
	parts = append(parts, part{calls: d.calls[begin:]})

	var end model.Location
	if d.End != nil {
		end = *d.End
	}
	trips := t.draftsOf(d, parts)
	for i, next := range trips[1:] {
		previous := trips[i]
		reload := previous.calls[len(previous.calls)-1]
		t.setEnds(previous, previous.Start, reload.place())
		t.setEnds(next, next.calls[0].place(), end)
	}
	t.Notice(source.Spot{Row: trips[1].Row, Value: trips[1].Start.ID},
		"route %q calls at the depot %q between stops, so it is read as %d trips, the second called %q",
		d.ID, trips[1].Start.ID, len(trips), trips[1].ID)
	return trips
}

func (c call) place() model.Location { return model.Location{ID: c.ID, Row: c.Row} }

// isListedAnywhere recognises a depot that is listed once and has no place
// in the driving order, as in a list sorted by name.
func (t *routeTable) isListedAnywhere(d *draft) bool {
	var depots []call
	for _, c := range d.calls {
		if !c.role.isStop() {
			depots = append(depots, c)
		}
	}
	// A start or an end says where it belongs, and a depot must be called at twice.
	isReload := func(c call) bool { return c.role == roleDepot }
	if len(depots) > 1 {
		return len(depots) == 2 && !slices.ContainsFunc(depots, isReload)
	}
	if isReload(depots[0]) && (depots[0].hasSeq || t.form != rowIsStop || t.legs != nil) {
		return false
	}
	isSortedByID := slices.IsSortedFunc(d.calls, func(a, b call) int { return cmp.Compare(a.ID, b.ID) })
	if isReload(depots[0]) && !isSortedByID && len(d.calls) > 3 {
		t.Notice(source.Spot{Row: depots[0].Row, Value: depots[0].ID},
			"route %q lists its depot once, among the stops, and is read as one trip; "+
				"for a reload, list the depot first as well",
			d.ID)
	}
	return true
}

// setCosts reads each trip's actual cost. Where the trips of one route state only one, it is the whole route's.
func (t *routeTable) setCosts(trips []*draft) {
	if t.Columns[table.FieldRouteCost] == nil {
		return
	}
	for len(trips) > 0 {
		n := 1
		for n < len(trips) && trips[n].splitFrom == trips[0].splitFrom {
			n++
		}
		var costs []decimal.Decimal
		for _, d := range trips[:n] {
			d.Cost = t.statedCost(d, n > 1)
			if d.Cost.Valid {
				costs = append(costs, d.Cost.Decimal)
			}
		}
		costs = slices.CompactFunc(costs, decimal.Decimal.Equal)
		if n > 1 && len(costs) == 1 && t.isOneRoute(trips[:n]) {
			t.shareCost(trips[:n], costs[0])
		}
		trips = trips[n:]
	}
}

// isOneRoute reports whether some trips can share a cost. Those that each have a row of their own can't.
func (t *routeTable) isOneRoute(trips []*draft) bool {
	return t.form != rowIsRoute || trips[0].Row == trips[len(trips)-1].Row
}

// statedCost reads a cost that is given once, or the same on each row.
// Two trips may share a depot's row, so their stops come first.
func (t *routeTable) statedCost(d *draft, stopsFirst bool) decimal.NullDecimal {
	column := t.Columns[table.FieldRouteCost]
	calls := d.calls
	if stopsFirst && slices.ContainsFunc(calls, func(c call) bool { return c.role.isStop() && column.Text(c.row) != "" }) {
		calls = slices.DeleteFunc(slices.Clone(calls), func(c call) bool { return !c.role.isStop() })
	} else if stopsFirst && column.Text(calls[0].row) != "" {
		calls = calls[:1]
	}
	var stated decimal.NullDecimal
	for _, c := range calls {
		cost := column.Cost(c.row)
		switch {
		case !stated.Valid:
			stated = cost
		case cost.Valid && !cost.Decimal.Equal(stated.Decimal):
			t.Problem(column.Spot(c.row),
				"route %q has route_cost %q here but %q in an earlier row; give it once, or the same on each row",
				d.ID, value.Clip(column.Text(c.row)), stated.Decimal.String())
			return stated
		}
	}
	return stated
}

// shareCost divides a cost among trips by their numbers of stops, since their lengths aren't known yet.
// It keeps to the cost's own decimals, which the currency is sure to have, and the parts add up.
func (t *routeTable) shareCost(trips []*draft, cost decimal.Decimal) {
	stopsUpTo := make([]int64, len(trips)+1)
	for i, d := range trips {
		stopsUpTo[i+1] = stopsUpTo[i]
		for _, c := range d.calls {
			if c.role.isStop() {
				stopsUpTo[i+1]++
			}
		}
	}
	all := decimal.NewFromInt(max(1, stopsUpTo[len(trips)]))
	decimals := max(0, -cost.Exponent())
	costUpTo := func(i int) decimal.Decimal {
		stops := decimal.NewFromInt(stopsUpTo[i])
		return cost.Mul(stops).DivRound(all, decimals)
	}
	for i, d := range trips {
		d.Cost = decimal.NewNullDecimal(costUpTo(i + 1).Sub(costUpTo(i)))
		t.WarnRoute(&d.Route, source.Spot{Row: d.Row},
			"the cost of route %q, %s, is divided among its %d trips by their numbers of stops, which gives %q %s; "+
				"give each trip its own cost",
			d.splitFrom.ID, cost, len(trips), d.ID, d.Cost.Decimal)
	}
}
