package stops

import (
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

// dueWords head the date for which an order is wanted. In a stop list that is paperwork, since it may have come on another.
var dueWords = value.NewWordSet("due requested required promised wanted needed wunschtermin wunschdatum")

// findOrderDates takes the column that says on which day each order is to be served.
func (t *orderTable) findOrderDates() {
	if known := t.Columns[table.FieldDate]; known != nil || t.IsMapped(table.FieldDate) {
		t.days.column = table.NewDateColumn(known)
		return
	}
	var best, other *table.Column
	for _, c := range t.Unused() {
		words := value.HeaderWords(c.Header)
		if !t.holdsDates(c, namesTime(words)) {
			continue
		}
		if best == nil || claimToDate(c) > claimToDate(best) {
			best = c
		}
		if c.Distinct() > 1 {
			other = c
		}
	}
	switch {
	case best != nil && claimToDate(best) > 0:
		t.days.column = table.NewDateColumn(best)
		t.Columns[table.FieldDate] = best
		t.Notice(best.HeaderSpot(), "this column is taken as the orders' dates; --column date= leaves it out")
	case other != nil:
		t.Notice(other.HeaderSpot(), "these dates don't seem to be those of the deliveries, so all orders are for one day; "+
			"if they are, use --column date=HEADER")
	}
}

// claimToDate ranks a column of dates by how surely they are those of the deliveries. It is 0 if they aren't.
func claimToDate(c *table.Column) int {
	words := value.HeaderWords(c.Header)
	window := table.WindowHeaderOf(c.Header)
	switch {
	case namesDriving(words) && !namesPaperwork(words) && window.Field != table.FieldCloses:
		return 4
	case window.Field == table.FieldOpens:
		return 3
	case dueWords.HasAny(words):
		return 2
	case window.Field == table.FieldCloses:
		return 1
	}
	return 0
}
