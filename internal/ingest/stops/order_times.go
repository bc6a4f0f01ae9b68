package stops

import (
	"slices"

	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
)

var (
	arrivalWords = value.NewWordSet("arrival arrived eta ankunft ankunftszeit arrivee llegada chegada arrivo aankomst")
	windowWords  = value.NewWordSet("earliest latest window from to until before after min max requested von bis ab desde hasta")
)

// arrivals is the column of times of arrival, the actual ones before the planned. It is nil if there is none.
func (t *routeTable) arrivals() *table.Column {
	candidates := t.Unused()
	if t.days.column != nil {
		candidates = append(candidates, t.days.column.Column)
	}
	var found *table.Column
	for _, c := range candidates {
		words := value.HeaderWords(c.Header)
		isTimed := func(r table.Row) bool {
			_, ok := c.Minute(r)
			return ok
		}
		namesArrival := arrivalWords.HasAny(words) && !windowWords.HasAny(words)
		mayReplace := found == nil || table.IsPlanned(found.Header)
		if namesArrival && mayReplace && slices.ContainsFunc(t.Body, isTimed) {
			found = c
		}
	}
	return found
}

// arrivalsConfirm reports whether the table has times of arrival, and its rows are in their order.
func (t *routeTable) arrivalsConfirm(routes [][]table.Row) bool {
	times := t.arrivals()
	return times != nil && !slices.ContainsFunc(routes, func(rows []table.Row) bool { return t.runsBackwards(times, rows) })
}

// checkArrivals warns of rows that aren't in the order of their times of arrival.
func (t *routeTable) checkArrivals(routes [][]table.Row) {
	if times := t.arrivals(); times != nil && !t.arrivalsConfirm(routes) {
		t.WarnAll(times.HeaderSpot(), "the rows give the driving order, though the times under %q are in another; "+
			"sort the rows by them, or keep their order with --column seq=", value.Clip(times.Header))
	}
}

// runsBackwards reports whether a crew's clock goes back from one row to the next, other than overnight.
func (t *routeTable) runsBackwards(times *table.Column, rows []table.Row) bool {
	const halfADay = 12 * 60
	type arrival struct {
		day    string
		minute int
	}
	latest := map[crew]arrival{}
	for _, r := range rows {
		t.Checkpoint()
		minute, isTimed := times.Minute(r)
		if !isTimed || minute == 0 {
			continue
		}
		before := latest[t.crewOf(r)]
		now := arrival{times.Day(r), minute}
		back := before.minute - minute
		if 0 < back && back < halfADay && before.day == now.day {
			return true
		}
		latest[t.crewOf(r)] = now
	}
	return false
}
