package stops

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/model"
)

// Within a week, two customers or two positions for one id are a mistake. Over several weeks they
// are to be expected: shops are sold and move, and each week must keep the customer that it had.

// datedLocation is a location as of a date.
type datedLocation struct {
	model.Location
	date model.Date
}

// history is what the rows say of one location, in order of date.
type history []datedLocation

func (h history) on(date model.Date) model.Location {
	later := sort.Search(len(h), func(i int) bool { return h[i].date.Compare(date) > 0 })
	return h[max(later-1, 0)].Location
}

func changesCustomer(a, b model.Location) bool {
	return a.Customer != "" && b.Customer != "" && a.Customer != b.Customer
}

func moves(a, b model.Location) bool {
	return a.Position.Known() && b.Position.Known() && !trip.SamePlace(a.Position, b.Position)
}

// settleChanges works out the history of each location about which the rows disagree.
func (g *placeIndex) settleChanges(drafts []*draft) {
	if len(g.histories) == 0 {
		return
	}
	for _, d := range drafts {
		for _, c := range d.calls {
			if seen, changes := g.histories[c.ID]; changes {
				g.histories[c.ID] = append(seen, datedLocation{c.Location, d.Date})
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(g.histories)) {
		g.Checkpoint()
		h := g.histories[id]
		slices.SortStableFunc(h, func(a, b datedLocation) int { return a.date.Compare(b.date) })
		g.carryForward(h, g.list[g.index[id]])
	}
}

// carryForward keeps each fact until a later row replaces it. first supplies the facts that no row gives.
func (g *placeIndex) carryForward(h history, first model.Location) {
	current := datedLocation{Location: first}
	for _, s := range slices.Backward(h) {
		current.Location = updated(current.Location, s.Location)
	}
	var changedIn model.Week
	for i, s := range h {
		if changesCustomer(current.Location, s.Location) || moves(current.Location, s.Location) {
			// Back and forth within a week is two places with one id.
			if s.date == current.date || s.date.Week() == changedIn {
				g.refuseChange(current.Location, s.Location)
				return
			}
			changedIn = s.date.Week()
			g.noticeChange(current.Location, s)
		}
		current.Location = updated(current.Location, s.Location)
		if s.Customer != "" || s.Position.Known() {
			current.date = s.date
		}
		h[i].Location = current.Location
	}
}

// updated fills the gaps in what a later row says of a location with what was known before.
func updated(old, later model.Location) model.Location {
	later.Name = cmp.Or(later.Name, old.Name)
	later.Customer = cmp.Or(later.Customer, old.Customer)
	later.Position = cmp.Or(later.Position, old.Position)
	return later
}

func (g *placeIndex) noticeChange(earlier model.Location, s datedLocation) {
	const geocodersDriftKm = 0.1
	at := source.Spot{Row: s.Row, Value: s.ID}
	if changesCustomer(earlier, s.Location) {
		g.Notice(at, "location %q belongs to %q from %s on, and to %q before", s.ID, s.Customer, s.date, earlier.Customer)
	}
	if km := straightKm(earlier, s.Location); km > geocodersDriftKm {
		g.WarnPlace(s.ID, at,
			"location %q moves by %.1f km on %s; if it didn't, correct its id or its coordinates", s.ID, km, s.date)
	}
}

func (g *placeIndex) refuseChange(earlier, at model.Location) {
	if changesCustomer(earlier, at) {
		g.Problem(source.Spot{Row: at.Row, Column: g.Columns[table.FieldCustomer].Header, Value: at.Customer},
			"location %q belongs to %q here but to %q in an earlier row; give each customer its own location id",
			at.ID, at.Customer, earlier.Customer)
	}
	if moves(earlier, at) {
		g.Problem(source.Spot{Row: at.Row, Value: trip.Coordinates(at.Position)},
			"location %q is at %s here but at %s in row %d; "+
				"correct one, or name a column that tells places apart with --column location=HEADER",
			at.ID, trip.Coordinates(at.Position), trip.Coordinates(earlier.Position), earlier.Row)
	}
}
