package stops

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// sortCalls puts a route's calls in driving order. A depot needs no number: it
// stays ahead of the numbered rows if it is listed ahead of them, and otherwise follows.
func (t *routeTable) sortCalls(d *draft) {
	first := slices.IndexFunc(d.calls, func(c call) bool { return c.hasSeq })
	if first < 0 {
		return
	}
	// A column that we only guessed gives way to the rows, rather than get them refused.
	column := t.Columns[table.FieldSeq]
	at := column.HeaderSpot()
	switch {
	case !column.Guessed:
	case ascends(column, d.rows()):
		d.inRowOrder = true
		return
	case hasTies(d.calls):
		t.WarnRoute(&d.Route, at, "two stops of route %q have one number under %q, so its rows give the driving order; "+
			"if they are on two routes, name the column that says so with --column route=HEADER", d.ID, value.Clip(column.Header))
		d.inRowOrder = true
		return
	default:
		t.NoticeOnce(at, "this column gives the driving order; --column seq= leaves that to the rows")
	}
	last := &d.calls[len(d.calls)-1]
	// The way home often has the depot's number again.
	head := d.calls[first]
	if len(d.calls) > 2 && last.ID == head.ID && last.hasSeq && last.seq == head.seq {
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
			t.Problem(source.Spot{Row: c.Row, Column: header},
				"the stop has no number, though others of route %q do; fill it in", d.ID)
			return false
		case previous.hasSeq && c.seq == previous.seq && c.ID != previous.ID:
			seq := value.FormatNumber(c.seq)
			t.Problem(source.Spot{Row: c.Row, Column: header, Value: seq},
				"%q and %q (row %d) are both number %s of route %q; "+
					"if they are on two routes, name the column that says so with --column route=HEADER, "+
					"or else renumber them, or use the rows' order with --column seq=",
				c.ID, previous.ID, previous.Row, seq, d.ID)
			return false
		}
		previous = c
	}
	return true
}
