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

// Within a week, two owners or two positions for one id are a slip. Over several weeks they
// are life: shops are sold and move, and each week must keep the owner that it had.

// sighting is a location as of a date.
type sighting struct {
	model.Location
	date model.Date
}

// history is a location's sightings in order of date.
type history []sighting

func (h history) on(date model.Date) model.Location {
	later := sort.Search(len(h), func(i int) bool { return h[i].date.Compare(date) > 0 })
	return h[max(later-1, 0)].Location
}

func changesHands(a, b model.Location) bool {
	return a.Customer != "" && b.Customer != "" && a.Customer != b.Customer
}

func moves(a, b model.Location) bool {
	return a.Position.Known() && b.Position.Known() && !trip.SamePlace(a.Position, b.Position)
}

// settleChanges works out the history of each location about which the rows disagree.
func (g *gazetteer) settleChanges(drafts []*draft) {
	if len(g.histories) == 0 {
		return
	}
	for _, d := range drafts {
		for _, c := range d.calls {
			if seen, changes := g.histories[c.ID]; changes {
				g.histories[c.ID] = append(seen, sighting{c.Location, d.Date})
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(g.histories)) {
		g.Checkpoint()
		h := g.histories[id]
		slices.SortStableFunc(h, func(a, b sighting) int { return a.date.Compare(b.date) })
		g.follow(h, g.list[g.index[id]])
	}
}

// follow carries each fact forward until another replaces it. first has a fact for the time before any is given.
func (g *gazetteer) follow(h history, first model.Location) {
	current := sighting{Location: first}
	for _, s := range slices.Backward(h) {
		current.Location = updated(current.Location, s.Location)
	}
	var changedIn model.Week
	for i, s := range h {
		if changesHands(current.Location, s.Location) || moves(current.Location, s.Location) {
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

func updated(old, news model.Location) model.Location {
	news.Name = cmp.Or(news.Name, old.Name)
	news.Customer = cmp.Or(news.Customer, old.Customer)
	news.Position = cmp.Or(news.Position, old.Position)
	return news
}

func (g *gazetteer) noticeChange(earlier model.Location, s sighting) {
	const geocodersDriftKm = 0.1
	at := source.Spot{Row: s.Row, Value: s.ID}
	if changesHands(earlier, s.Location) {
		g.Notice(at, "location %q belongs to %q from %s on, and to %q before", s.ID, s.Customer, s.date, earlier.Customer)
	}
	if km := straightKm(earlier, s.Location); km > geocodersDriftKm {
		g.WarnPlace(s.ID, at, "location %q moves by %.1f km on %s; if it didn't, correct its id or its coordinates", s.ID, km, s.date)
	}
}

func (g *gazetteer) refuseChange(earlier, at model.Location) {
	if changesHands(earlier, at) {
		g.Problem(source.Spot{Row: at.Row, Column: g.Columns[table.FieldCustomer].Header, Value: at.Customer},
			"location %q belongs to %q here but to %q in an earlier row; give each customer its own location id", at.ID, at.Customer, earlier.Customer)
	}
	if moves(earlier, at) {
		g.Problem(source.Spot{Row: at.Row, Value: trip.Coordinates(at.Position)},
			"location %q is at %s here but at %s in row %d; correct one, or name a column that tells places apart with --column location=HEADER",
			at.ID, trip.Coordinates(at.Position), trip.Coordinates(earlier.Position), earlier.Row)
	}
}
