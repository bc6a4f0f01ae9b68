package stops

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// findOrderColumn keeps a column such as "Stop Number" as the driving order, if its numbers are places in a route rather than ids.
func (t *routeTable) findOrderColumn() {
	c := t.Columns[table.FieldSeq]
	if names := t.Columns[table.FieldName]; c == nil && names != nil && !names.Mapped && value.Fold(names.Header) == "stop" && !t.isSettled(table.FieldSeq) {
		c = t.NewColumn(names.Index)
		c.Guessed = true
	}
	if c == nil || !c.Guessed {
		return
	}
	delete(t.Columns, table.FieldSeq)
	step, isCounted := countingStep(c)
	if !isCounted {
		return
	}

	routes := t.likelyRoutes()
	isAlsoName := t.Columns[table.FieldName] != nil && t.Columns[table.FieldName].Index == c.Index
	switch isShared := t.isSharedByPlaces(c); {
	case isAlsoName && !isShared && t.Columns[table.FieldLocation] == nil:
		return
	case isShared || isDense(c, routes, step):
		t.Columns[table.FieldSeq] = c
		if isAlsoName {
			delete(t.Columns, table.FieldName)
		}
	case !isAlsoName && slices.ContainsFunc(routes, func(rows []table.Row) bool { return !ascends(c, rows) }):
		t.Notice(source.Spot{Row: t.Header.Number, Column: c.Header}, "these numbers look like ids, so the rows give the driving order; if the numbers do, use --column seq=HEADER")
	}
}

// countingStep is the greatest common divisor of a column of whole numbers, such as 10 for 10, 20, 30.
func countingStep(c *table.Column) (step int64, isCounted bool) {
	for _, r := range c.Body {
		number, ok := c.Peek(r)
		if !ok && !value.IsNoValue(c.Text(r)) || number != math.Floor(number) || number < 0 {
			return 0, false
		}
		for rest := int64(number); rest > 0; {
			step, rest = rest, step%rest
		}
	}
	return step, step > 0
}

// isSharedByPlaces reports whether one number goes with two places, as no id does.
func (t *routeTable) isSharedByPlaces(c *table.Column) bool {
	for _, f := range []table.Field{table.FieldLocation, table.FieldCustomer, table.FieldName, table.FieldLat, table.FieldX} {
		places := t.Columns[f]
		if places == nil || places.Index == c.Index {
			continue
		}
		placeOf := map[string]string{}
		for _, r := range t.Body {
			t.Checkpoint()
			if earlier, seen := placeOf[c.Text(r)]; seen && c.Text(r) != "" && earlier != places.Text(r) {
				return true
			}
			placeOf[c.Text(r)] = places.Text(r)
		}
		break
	}
	return false
}

// isDense reports whether each route's numbers leave few gaps.
func isDense(c *table.Column, routes [][]table.Row, step int64) bool {
	for _, rows := range routes {
		var numbers []float64
		for _, r := range rows {
			if number, ok := c.Peek(r); ok {
				numbers = append(numbers, number)
			}
		}
		if len(numbers) > 0 && (slices.Max(numbers)-slices.Min(numbers))/float64(step) >= 2*float64(len(numbers)) {
			return false
		}
	}
	return true
}

func ascends(c *table.Column, rows []table.Row) bool {
	previous := math.Inf(-1)
	for _, r := range rows {
		if number, ok := c.Peek(r); ok {
			if number < previous {
				return false
			}
			previous = number
		}
	}
	return true
}

// sortCalls puts a route's calls in driving order. A depot needs no number: it
// stays ahead of the numbered rows if it is listed ahead of them, and otherwise follows.
func (t *routeTable) sortCalls(d *draft) {
	first := slices.IndexFunc(d.calls, func(c call) bool { return c.hasSeq })
	if first < 0 {
		return
	}
	// A column that we only guessed has no say where it agrees with the rows, and so can't get them refused.
	if column := t.Columns[table.FieldSeq]; column.Guessed && ascends(column, d.rows()) {
		d.inRowOrder = true
		return
	}
	if column := t.Columns[table.FieldSeq]; column.Guessed {
		t.NoticeOnce(source.Spot{Row: t.Header.Number, Column: column.Header}, "this column gives the driving order; --column seq= leaves that to the rows")
	}
	last := &d.calls[len(d.calls)-1]
	// The way home often has the depot's number again.
	if head := d.calls[first]; len(d.calls) > 2 && last.ID == head.ID && last.hasSeq && last.seq == head.seq {
		last.seq = math.Inf(1)
	}
	for i := first; i < len(d.calls); i++ {
		if !d.calls[i].hasSeq {
			d.calls[i].seq = math.Inf(1)
		}
	}
	slices.SortStableFunc(d.calls[first:], func(a, b call) int { return cmp.Compare(a.seq, b.seq) })
}

func (d *draft) rows() []table.Row {
	rows := make([]table.Row, len(d.calls))
	for i, c := range d.calls {
		rows[i] = c.row
	}
	return rows
}

// checkSeq refuses sequence numbers that leave the driving order open.
func (t *routeTable) checkSeq(d *draft) bool {
	if d.inRowOrder || !slices.ContainsFunc(d.calls, func(c call) bool { return c.hasSeq && c.role.isStop() }) {
		return true
	}
	header := t.Columns[table.FieldSeq].Header
	var previous call
	for _, c := range d.calls {
		switch {
		case !c.role.isStop():
			continue
		case !c.hasSeq:
			t.Problem(source.Spot{Row: c.Row, Column: header}, "the stop has no number, though others of route %q do; fill it in", d.ID)
			return false
		case previous.hasSeq && c.seq == previous.seq && c.ID != previous.ID:
			seq := strconv.FormatFloat(c.seq, 'f', -1, 64)
			t.Problem(source.Spot{Row: c.Row, Column: header, Value: seq}, "%q and %q (row %d) are both number %s of route %q; "+
				"if they are on two routes, name the column that says so with --column route=HEADER, or else renumber them, or use the rows' order with --column seq=",
				c.ID, previous.ID, previous.Row, seq, d.ID)
			return false
		}
		previous = c
	}
	return true
}
