package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
)

// findRouteColumn lets a column of runs, drivers or vehicles stand in for a missing one of
// routes, if it divides some day. If it divides none, the day's one route keeps its usual id.
func (t *routeTable) findRouteColumn() {
	// "Load" is a trip only where it can't be a weight.
	if trips := t.Columns[table.FieldTrip]; trips != nil && trips.Guessed {
		if m, _ := table.MeaningOf(trips.Header); m.Field == table.FieldQuantity {
			delete(t.Columns, table.FieldTrip)
		}
	}
	named := t.Columns[table.FieldRoute]
	if named != nil && !named.Guessed {
		return
	}
	delete(t.Columns, table.FieldRoute)
	if t.isSettled(table.FieldRoute) {
		for _, f := range []table.Field{table.FieldTrip, table.FieldDriver, table.FieldPlate} {
			if !t.isSettled(f) {
				delete(t.Columns, f)
			}
		}
		return
	}

	days := t.likelyRoutes()
	hasDepotApart := t.Options.Depot != "" || cmp.Or(t.Columns[table.FieldDepot], t.Columns[table.FieldDepotLat], t.Columns[table.FieldDepotX]) != nil
	trips := t.Columns[table.FieldTrip]
	for _, c := range []*table.Column{named, t.Columns[table.FieldDriver], t.Columns[table.FieldPlate], t.Columns[table.FieldVehicle], trips} {
		// A value to each row numbers the orders, unless it is a vehicle's, which can drive to one stop from a depot that has no row.
		numbersOrders := (c == named || c == trips || !hasDepotApart) && t.form != rowIsRoute && c.Distinct() == len(t.Body)
		if c == nil || numbersOrders || !slices.ContainsFunc(days, func(rows []table.Row) bool { return varies(c, rows) }) {
			continue
		}
		t.Columns[table.FieldRoute] = c
		t.routeIsGuessed = true
		t.Notice(source.Spot{Row: t.Header.Number, Column: c.Header}, "no column is called route, so this one tells the routes apart; name another with --column route=HEADER")
		return
	}
	t.noticeBlocks(days)
}

// varies reports whether some rows have two different values in a column.
func varies(c *table.Column, rows []table.Row) bool {
	first := ""
	for _, r := range rows {
		switch text := c.Text(r); {
		case first == "":
			first = text
		case text != "" && text != first:
			return true
		}
	}
	return false
}

// noticeBlocks points out a column that we can't name, but that divides a day as routes would.
func (t *routeTable) noticeBlocks(days [][]table.Row) {
	for _, c := range t.Unused() {
		if rows := days[0]; varies(c, rows) && standsInBlocks(c, rows) {
			t.Notice(source.Spot{Row: t.Header.Number, Column: c.Header}, "each day is read as one route, but this column divides its rows into blocks; if those are routes, use --column route=HEADER")
			return
		}
	}
}

// standsInBlocks reports whether the rows with each value stand together, two or more of them as a rule.
func standsInBlocks(c *table.Column, rows []table.Row) bool {
	seen := map[string]bool{}
	for i, r := range rows {
		c.Checkpoint()
		text := c.Text(r)
		if text == "" || seen[text] && text != c.Text(rows[i-1]) {
			return false
		}
		seen[text] = true
	}
	return 2*len(seen) <= len(rows)
}
