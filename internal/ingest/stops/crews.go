package stops

import (
	"cmp"
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// findRouteColumn lets a column of runs, drivers or vehicles stand in for a missing one of
// routes, if it divides some day. If it divides none, the day's one route keeps its usual id.
func (t *routeTable) findRouteColumn() {
	t.preferFinest(table.FieldDriver)
	t.preferFinest(table.FieldPlate)
	// A logbook calls each leg a trip, and gives it an id.
	ids := t.Columns[table.FieldRoute]
	if t.form == rowIsLeg && ids != nil && !ids.Mapped && len(t.Body) > 1 && ids.Distinct() == len(t.Body) {
		delete(t.Columns, table.FieldRoute)
	}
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
	if t.IsMapped(table.FieldRoute) {
		for _, f := range []table.Field{table.FieldTrip, table.FieldDriver, table.FieldPlate} {
			if !t.IsMapped(f) {
				delete(t.Columns, f)
			}
		}
		return
	}

	days := t.likelyRoutes()
	trips := t.Columns[table.FieldTrip]
	candidates := []*table.Column{named, t.Columns[table.FieldDriver], t.Columns[table.FieldPlate], t.Columns[table.FieldVehicle], trips}
	for _, c := range candidates {
		if c == nil {
			continue
		}
		c.CheckComputed()
		// A column with another value in each row numbers the orders. The exception is
		// one of vehicles, since each may drive to one stop from a depot that has no row.
		mayNumberOrders := t.form != rowIsRoute && (c == named || c == trips || !t.hasDepotApart())
		repeatsInDay := func(rows []table.Row) bool { return repeats(c, rows) }
		isRepeated := slices.ContainsFunc(days, repeatsInDay) || (c == named && repeats(c, t.Body))
		if mayNumberOrders && !isRepeated {
			continue
		}
		isDivided := func(rows []table.Row) bool { return varies(c, rows) && !t.isOneTrip(rows, c) }
		if !slices.ContainsFunc(days, isDivided) {
			continue
		}
		t.Columns[table.FieldRoute] = c
		t.routeIsGuessed = true
		t.Notice(c.HeaderSpot(),
			"no column is called route, so this one tells the routes apart; name another with --column route=HEADER")
		return
	}
	t.warnOfBlocks(days[0])
}

// preferFinest chooses among the columns that suggest a field, since drivers may share a first name.
func (t *routeTable) preferFinest(f table.Field) {
	if t.Columns[f] == nil || !t.Columns[f].Guessed {
		return
	}
	for _, c := range t.Unused() {
		if table.Suggests(c.Header, f) && c.Distinct() > t.Columns[f].Distinct() {
			c.Guessed = true
			t.Columns[f] = c
		}
	}
}

// hasDepotApart reports whether an option or a column gives the depot, so that routes need no row for it.
func (t *routeTable) hasDepotApart() bool {
	return t.Options.Depot != "" || cmp.Or(t.Columns[table.FieldDepot], t.Columns[table.FieldDepotLat], t.Columns[table.FieldDepotX]) != nil
}

// isOneTrip reports whether some rows have a depot, but too few rows of it to be divided by a column.
// Without a column of routes, a depot's row that is blank in that column may serve all the parts.
func (t *routeTable) isOneTrip(rows []table.Row, by *table.Column) bool {
	if t.form != rowIsStop || t.hasDepotApart() {
		return false
	}
	places := t.Keys()
	last := len(rows) - 1
	isRoundTrip := places != nil && places.Text(rows[0]) == places.Text(rows[last])
	depots := 0
	for i, r := range rows {
		t.Checkpoint()
		typed := roleOf(t.Columns[table.FieldType].Text(r))
		isAtStart := isRoundTrip && places.Text(r) == places.Text(rows[0])
		isDepot := typed == roleDepot || typed == roleStart || isAtStart || isCalledDepot(places.Text(r))
		isWayHome := i == last && depots > 0
		if !isDepot || isWayHome {
			continue
		}
		depots++
		isCommon := by.Text(r) == "" && t.Columns[table.FieldRoute] == nil
		if depots > 1 || isCommon {
			return false
		}
	}
	return depots == 1
}

// repeats reports whether two of some rows have one value in a column.
func repeats(c *table.Column, rows []table.Row) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		c.Checkpoint()
		text := c.Text(r)
		if text != "" && seen[text] {
			return true
		}
		seen[text] = true
	}
	return false
}

// varies reports whether some rows have two different values in a column.
func varies(c *table.Column, rows []table.Row) bool {
	first := ""
	for _, r := range rows {
		text := c.Text(r)
		switch {
		case first == "":
			first = text
		case text != "" && text != first:
			return true
		}
	}
	return false
}

// warnOfBlocks points out a column that we can't name, but that divides a day as routes would.
// Where the depot has no rows and the stops no numbers, nothing else would show that routes were merged.
func (t *routeTable) warnOfBlocks(rows []table.Row) {
	const message = "each day is read as one route, but the column %q divides its rows into blocks; " +
		"if those are routes, use --column route=HEADER"
	for _, c := range t.Unused() {
		_, isKnown := table.MeaningOf(c.Header)
		if isKnown || namesPaperwork(value.HeaderWords(c.Header)) || !varies(c, rows) || !formsBlocks(c, rows) || t.isOneTrip(rows, c) {
			continue
		}
		at := c.HeaderSpot()
		if t.form == rowIsStop && t.hasDepotApart() && t.Columns[table.FieldSeq] == nil {
			t.WarnAll(at, message, value.Clip(c.Header))
		} else {
			t.Notice(at, message, value.Clip(c.Header))
		}
		return
	}
}

// formsBlocks reports whether the rows with each value are adjacent, and two or more on average.
func formsBlocks(c *table.Column, rows []table.Row) bool {
	seen := map[string]bool{}
	for i, r := range rows {
		c.Checkpoint()
		text := c.Text(r)
		if text == "" || (seen[text] && text != c.Text(rows[i-1])) {
			return false
		}
		seen[text] = true
	}
	return 2*len(seen) <= len(rows)
}
