package whatif

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/model"
)

// changes is a scenario with its ids and weekdays resolved against one week.
type changes struct {
	removed []target
	moved   []*move
	added   []*addition
	windows []*newWindow
}

// move is a target with its new days, and the visits that it gets on them.
type move struct {
	target
	dates []model.Date
	// fortnight is that of its [Reschedule].
	fortnight bool
	visits    []*visit
}

// repeats reports whether a move is the same as another, as those of two customers are once they are merged.
func (m *move) repeats(other *move) bool {
	return m.is(other.target) && slices.Equal(m.dates, other.dates) && m.fortnight == other.fortnight
}

// resolver turns a scenario into changes, and refuses one that changes a location twice.
type resolver struct {
	*baseline
	changes
	// changedBy gives, for each location that is removed or moved, the field of the scenario that does it.
	changedBy map[string]field
	// removedLocations has the served locations that are removed. A prospect may take the id of one.
	removedLocations map[string]bool
	// cancelled has the ids in Remove that mean the scenario's own prospects, which are then not added.
	cancelled map[string]bool
}

// resolve works out what a scenario changes in the baseline's week.
func (b *baseline) resolve(ctx context.Context, s Scenario) (changes, error) {
	r := &resolver{
		baseline:         b,
		changedBy:        map[string]field{},
		removedLocations: map[string]bool{},
		cancelled:        map[string]bool{},
	}
	for i, id := range s.Remove {
		if err := r.remove(ctx, removeField(i), id, s.Add); err != nil {
			return changes{}, err
		}
	}
	for i, request := range s.Reschedule {
		if err := r.reschedule(ctx, rescheduleField(i, "id"), request); err != nil {
			return changes{}, err
		}
	}
	for i, prospect := range s.Add {
		if err := r.add(prospectField(i, prospect), prospect); err != nil {
			return changes{}, err
		}
	}
	for i, request := range s.Windows {
		if err := r.changeWindow(ctx, windowField(i), request); err != nil {
			return changes{}, err
		}
	}
	if err := r.nameCustomers(ctx); err != nil {
		return changes{}, err
	}
	return r.changes, b.completeFromStore(ctx, r.added)
}

func (r *resolver) remove(ctx context.Context, f field, id string, prospects []Prospect) error {
	hasID := func(p Prospect) bool { return p.Location == id || p.Customer == id }
	if _, err := r.targetByID(id); errors.Is(err, errNotServed) && slices.ContainsFunc(prospects, hasID) {
		r.cancelled[id] = true
		return nil
	}
	t, err := r.findTarget(ctx, f, id)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(r.removed, t.is) {
		return nil // A saved scenario may name two customers that have since been merged.
	}

	r.removed = append(r.removed, t)
	locations := r.locationsOf(t)
	for _, location := range locations {
		r.removedLocations[location] = true
	}
	return r.markChanged(f, locations)
}

func (r *resolver) reschedule(ctx context.Context, f field, request Reschedule) error {
	t, err := r.findTarget(ctx, f, request.ID)
	if err != nil {
		return err
	}
	m := &move{target: t, dates: r.datesOf(request.Weekdays), fortnight: request.Fortnight}
	if slices.ContainsFunc(r.moved, m.repeats) {
		return nil
	}
	r.moved = append(r.moved, m)
	return r.markChanged(f, r.locationsOf(t))
}

func (r *resolver) add(f field, p Prospect) error {
	if r.cancelled[p.Location] || r.cancelled[p.Customer] {
		return nil
	}
	added, err := r.newAddition(f, p, r.removedLocations[p.Location])
	if err != nil {
		return err
	}
	r.added = append(r.added, added)
	return nil
}

// markChanged records that a field changes some locations. It is an error if another field changes one already.
func (r *resolver) markChanged(f field, locations []string) error {
	for _, location := range locations {
		if other, ok := r.changedBy[location]; ok {
			changer := model.Wording{Commands: other.path, Pages: "the scenario"}
			return f.invalidf("%s changes location %s already", changer, quoted(location, r.locations[location].Name))
		}
		r.changedBy[location] = f
	}
	return nil
}

// nameCustomers gives the targets that are customers their names. Those that are locations have theirs.
func (r *resolver) nameCustomers(ctx context.Context) error {
	customers := slices.DeleteFunc(r.targets(), func(t *target) bool { return t.isLocation })
	if len(customers) == 0 {
		return nil
	}
	ids := make([]string, len(customers))
	for i, t := range customers {
		ids[i] = t.id
	}
	names, err := r.store.CustomerIndexOf(ctx, ids)
	for _, t := range customers {
		t.name = names.GivenName(t.id)
	}
	return err
}

// datesOf lists the dates of some weekdays in the baseline's week, in order.
func (b *baseline) datesOf(days []Weekday) []model.Date {
	dates := make([]model.Date, len(days))
	for i, day := range days {
		dates[i] = day.in(b.run.Week)
	}
	slices.SortFunc(dates, model.Date.Compare)
	return dates
}

// targets lists those that are removed, those that are moved, and those with new windows.
func (c changes) targets() (targets []*target) {
	for i := range c.removed {
		targets = append(targets, &c.removed[i])
	}
	for _, m := range c.moved {
		targets = append(targets, &m.target)
	}
	for _, change := range c.windows {
		targets = append(targets, &change.target)
	}
	return targets
}

func (c changes) prospects() []Prospect {
	prospects := make([]Prospect, len(c.added))
	for i, added := range c.added {
		prospects[i] = added.Prospect
	}
	return prospects
}

// visits lists all that need a route.
func (c changes) visits() (visits []*visit) {
	for _, m := range c.moved {
		visits = append(visits, m.visits...)
	}
	for _, change := range c.windows {
		visits = append(visits, change.visits...)
	}
	for _, added := range c.added {
		visits = append(visits, added.visits...)
	}
	return visits
}

// mergeNotes say where a change reaches further than the id that it names, because of a merge.
func (c changes) mergeNotes() (notes []string) {
	for _, t := range c.targets() {
		if t.mergedID != "" {
			notes = append(notes, fmt.Sprintf("%q is merged into %s, so the change applies to that whole customer.", t.mergedID, quoted(t.id, t.name)))
		}
	}
	return notes
}

// locationsToPlace lists the locations that are moved, given a window or added, and so may end up on any route.
func (c changes) locationsToPlace(b *baseline) (ids []string) {
	for _, m := range c.moved {
		ids = append(ids, b.locationsOf(m.target)...)
	}
	for _, change := range c.windows {
		ids = append(ids, b.locationsOf(change.target)...)
	}
	for _, added := range c.added {
		ids = append(ids, added.Location)
	}
	return ids
}
