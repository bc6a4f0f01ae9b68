package whatif

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// changes is a scenario with its ids and weekdays resolved against one week.
type changes struct {
	removed []target
	moved   []*move
	added   []*addition
}

// move is a target with its new days, and the visits that it gets on them.
type move struct {
	target
	dates []model.Date
	// fortnight is that of its [Reschedule].
	fortnight bool
	visits    []*visit
}

// addition is a prospect with the visits that it needs.
type addition struct {
	Prospect
	visits []*visit
}

// resolver turns a scenario into changes, and refuses one that changes a location twice.
type resolver struct {
	*baseline
	changes
	// changedBy gives, for each location that is removed or moved, the field of the scenario that does it.
	changedBy map[string]string
	// removedLocations has the served locations that are removed. A prospect may take the id of one.
	removedLocations map[string]bool
	// cancelled has the ids in Remove that mean the scenario's own prospects, which are then not added.
	cancelled map[string]bool
}

// resolve works out what a scenario changes in the baseline's week.
func (b *baseline) resolve(s Scenario) (changes, error) {
	r := &resolver{
		baseline:         b,
		changedBy:        map[string]string{},
		removedLocations: map[string]bool{},
		cancelled:        map[string]bool{},
	}
	for i, id := range s.Remove {
		if err := r.remove(fmt.Sprintf("remove[%d]", i), id, s.Add); err != nil {
			return changes{}, err
		}
	}
	for i, request := range s.Reschedule {
		if err := r.reschedule(fmt.Sprintf("reschedule[%d].id", i), request); err != nil {
			return changes{}, err
		}
	}
	for i, prospect := range s.Add {
		if err := r.add(prospectField(i, prospect), prospect); err != nil {
			return changes{}, err
		}
	}
	return r.changes, nil
}

func (r *resolver) remove(field, id string, prospects []Prospect) error {
	t, served, err := r.findTarget(field, id)
	if err != nil {
		return err
	}
	if !served {
		hasID := func(p Prospect) bool { return p.Location == id || p.Customer == id }
		if !slices.ContainsFunc(prospects, hasID) {
			return r.notServedError(field, id)
		}
		r.cancelled[id] = true
		return nil
	}

	r.removed = append(r.removed, t)
	locations := r.locationsOf(t.Subject)
	for _, location := range locations {
		r.removedLocations[location] = true
	}
	return r.markChanged(field, locations)
}

func (r *resolver) reschedule(field string, request Reschedule) error {
	t, served, err := r.findTarget(field, request.ID)
	if err != nil {
		return err
	}
	if !served {
		return r.notServedError(field, request.ID)
	}
	r.moved = append(r.moved, &move{target: t, dates: r.datesOf(request.Weekdays), fortnight: request.Fortnight})
	return r.markChanged(field, r.locationsOf(t.Subject))
}

func (r *resolver) add(field string, p Prospect) error {
	if r.cancelled[p.Location] || r.cancelled[p.Customer] {
		return nil
	}
	added, err := r.newAddition(field, p, r.removedLocations[p.Location])
	if err != nil {
		return err
	}
	r.added = append(r.added, added)
	return nil
}

// markChanged records that a field changes some locations. It is an error if another field changes one already.
func (r *resolver) markChanged(field string, locations []string) error {
	for _, location := range locations {
		if other, ok := r.changedBy[location]; ok {
			return invalidf(field, "%s changes location %q already", other, location)
		}
		r.changedBy[location] = field
	}
	return nil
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

// newAddition makes the visits of a valid prospect. It may take the id of a served location only if that is removed.
func (b *baseline) newAddition(field string, p Prospect, removed bool) (*addition, error) {
	if b.hasLocation(p.Location) && !removed {
		return nil, invalidf(field+".location", "%s serves it already; to change its visits, reschedule it", b.run.Week)
	}
	position, err := p.Position()
	if err != nil {
		return nil, err
	}
	stop := model.Stop{
		Location:       model.Location{ID: p.Location, Customer: cmp.Or(p.Customer, p.Location), Position: position},
		Quantity:       model.Nullable(p.Quantity),
		Revenue:        model.Nullable(p.Revenue),
		ServiceMinutes: model.Nullable(p.ServiceMinutes).Decimal,
	}
	dates := b.datesOf(p.Weekdays)
	if len(dates) == 0 {
		dates = make([]model.Date, max(1, p.VisitsPerWeek)) // A zero date means any day.
	}
	added := &addition{Prospect: p}
	for _, date := range dates {
		added.visits = append(added.visits, &visit{field: field, stop: stop, date: date, routeID: p.Route})
	}
	return added, nil
}

// useStoredPositions gives each prospect without a position the stored one, if there is one. A former customer has one.
func useStoredPositions(ctx context.Context, s *store.Reader, additions []*addition) error {
	var withoutPosition []string
	for _, added := range additions {
		if !added.visits[0].stop.Position.Known() {
			withoutPosition = append(withoutPosition, added.Location)
		}
	}
	if len(withoutPosition) == 0 {
		return nil
	}
	directory, err := s.Directory(ctx, withoutPosition)
	if err != nil {
		return err
	}
	for _, added := range additions {
		for _, v := range added.visits {
			v.stop.Position = cmp.Or(v.stop.Position, directory[added.Location].Position)
		}
	}
	return nil
}

// locationsToPlace lists the locations that are moved or added, and so may end up on any route.
func (c changes) locationsToPlace(b *baseline) (ids []string) {
	for _, m := range c.moved {
		ids = append(ids, b.locationsOf(m.Subject)...)
	}
	for _, added := range c.added {
		ids = append(ids, added.Location)
	}
	return ids
}
