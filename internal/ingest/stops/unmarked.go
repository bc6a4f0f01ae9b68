package stops

import (
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// A file that marks no depot usually lists it first. But many exports list only customers, and a
// customer taken for the depot pays nothing while every leg is measured from the wrong place.

// findUnmarkedDepots marks a depot among each route's calls, if nothing else says where routes start.
func (t *routeTable) findUnmarkedDepots() {
	if t.marksDepots || t.Options.Depot != "" || t.depotPositions.frame != "" {
		return
	}
	heads := map[string]int{}
	tails := map[string]int{}
	for _, d := range t.drafts {
		heads[d.calls[0].ID]++
		tails[d.calls[len(d.calls)-1].ID]++
	}

	var doubtful []*draft
	for _, d := range t.drafts {
		t.Checkpoint()
		head := &d.calls[0]
		tail := &d.calls[len(d.calls)-1]
		named := slices.IndexFunc(d.calls, func(c call) bool { return c.role == roleUnstated && isCalledDepot(c.ID) && !c.isDelivery() })
		isRoundTrip := head.ID == tail.ID && slices.ContainsFunc(d.calls, func(c call) bool { return c.ID != head.ID })
		startsAlone := heads[head.ID] == 1 && len(heads) > 1
		isNumberZero := head.hasSeq && head.seq == 0
		switch {
		case head.role == roleStart:
		case isRoundTrip || named == 0 || isCalledDepot(head.ID) || isCalledDepot(head.Name):
			t.markFirstRow(d)
		case named > 0:
			t.markDepot(&d.calls[named], "it is called one")
		case len(tails) == 1 && len(heads) > 1 && !tail.isDelivery() && tail.role == roleUnstated:
			t.markDepot(tail, "every route ends there")
		case d.headIsDelivery(), startsAlone && !isNumberZero && !t.hasAmounts():
			doubtful = append(doubtful, d)
		default:
			t.markFirstRow(d)
		}
	}
	for _, d := range doubtful {
		t.checkFirstRow(d, len(heads) > 1)
	}
}

// checkFirstRow refuses a first row that has a delivery and differs from route to route, and warns of one that does either.
func (t *routeTable) checkFirstRow(d *draft, headsDiffer bool) {
	head := d.calls[0]
	at := source.Spot{Row: head.Row, Value: head.ID}
	switch {
	case d.headIsDelivery() && headsDiffer:
		t.Problem(at,
			"no depot is marked, and %q looks like a customer, since the routes' first rows differ and have deliveries; "+
				"name the depot with --depot ID or --depot LAT,LON, or add a row of type depot",
			head.ID)
		return
	case len(d.calls) == 1 && headsDiffer:
		t.Problem(at,
			"no depot is marked, and %q is all that route %q has; "+
				"name the depot with --depot ID or --depot LAT,LON, or add a row of type depot",
			head.ID, d.ID)
		return
	case d.headIsDelivery():
		t.WarnRoute(&d.Route, at,
			"the first row, %q, is taken as the depot, though it has a delivery like a customer; "+
				"name the depot with --depot",
			head.ID)
	default:
		t.WarnRoute(&d.Route, at,
			"the first row, %q, is taken as the depot, though no other route starts there; "+
				"name the depot with --depot, or add a type column",
			head.ID)
	}
	d.markHead()
}

// hasAmounts reports whether the file has amounts, so that a first row without any stands out as a depot.
func (t *routeTable) hasAmounts() bool {
	return t.Columns[table.FieldQuantity] != nil || t.Columns[table.FieldRevenue] != nil
}

func (t *routeTable) markFirstRow(d *draft) {
	d.markHead()
	if t.form == rowIsStop {
		head := d.calls[0]
		t.NoticeOnce(source.Spot{Row: head.Row, Value: head.ID},
			"no depot is marked, so each route's first row is taken as its depot, here %q; name another with --depot", head.ID)
	}
}

// markHead makes the first call a depot, and the later calls there that are
// typed like it, since "Pickup" at the depot is a reload.
func (d *draft) markHead() {
	head := d.calls[0]
	for i := range d.calls {
		c := &d.calls[i]
		isLikeHead := c.ID == head.ID && c.role == roleStop && head.role == roleStop
		if i == 0 || isLikeHead {
			c.role = roleDepot
		}
	}
}

func (t *routeTable) markDepot(c *call, because string) {
	c.role = roleDepot
	t.NoticeOnce(source.Spot{Row: c.Row, Value: c.ID},
		"no depot is marked, so %q is taken as the depot because %s; name another with --depot", c.ID, because)
}

// loadWords head a quantity too loosely for a synonym, so such a column is read only if it holds plain numbers.
var loadWords = value.NewWordSet("gewicht paletten colli packstucke stuck poids colis palettes bultos cajas kilos " +
	"aantal pallet palety waga ilosc vikt antal kolli parcels packages pieces boxes crates")

// findLoads takes such a column as the quantity, which also shows that a first row is a customer.
func (t *routeTable) findLoads() {
	if t.Columns[table.FieldQuantity] != nil || t.IsMapped(table.FieldQuantity) || t.form == rowIsRoute {
		return
	}
	for _, c := range t.Unused() {
		words := slices.DeleteFunc(value.HeaderWords(c.Header), value.IsUnit)
		if len(words) == 1 && loadWords[words[0]] && holdsPlainNumbers(c) {
			c.Guessed = true
			t.Columns[table.FieldQuantity] = c
			return
		}
	}
}

func holdsPlainNumbers(c *table.Column) bool {
	for cell := range c.Cells {
		n, ok := value.ParseNumeral(cell.Text)
		if cell.IsFilled() && (!ok || n.Ambiguous != 0 || n.Label != "") {
			return false
		}
	}
	return true
}

// isDelivery reports whether something is carried or earned at a call.
func (c call) isDelivery() bool {
	return c.Quantity.Decimal.IsPositive() || c.Revenue.Decimal.IsPositive()
}

// headIsDelivery reports whether the first call is a delivery. One that has the route's whole load is a depot's.
func (d *draft) headIsDelivery() bool {
	var load decimal.Decimal
	for _, c := range d.calls[1:] {
		load = load.Add(c.Quantity.Decimal)
	}
	head := d.calls[0]
	isWholeLoad := len(d.calls) > 2 && load.IsPositive() && head.Quantity.Decimal.Equal(load)
	return head.isDelivery() && !isWholeLoad
}

var depotWords = value.NewWordSet(depotNouns)

// isCalledDepot recognises "Depot", "Main warehouse" and "DC 2", but not "Home Depot" or "Plant World".
func isCalledDepot(name string) bool {
	words := value.Words(name)
	isQualifier := func(word string) bool {
		return value.AllDigits(word) || slices.Contains([]string{"main", "central", "principal", "north", "south", "east", "west"}, word)
	}
	words = slices.DeleteFunc(words, isQualifier)
	return len(words) == 1 && depotWords[words[0]]
}
