package whatif

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// changes is a scenario made concrete for one week.
type changes struct {
	removed []target
	moved   []*move
	added   []*recruit
}

// move is a target with its new days, and the visits that it gets on them.
type move struct {
	target
	dates  []model.Date
	visits []*visit
}

// recruit is a prospect with its visits.
type recruit struct {
	Prospect
	visits []*visit
}

func (b *baseline) resolve(s Scenario) (c changes, err error) {
	claimed := map[string]string{} // each location that is removed or moved, and by which field
	claim := func(t target) error {
		for _, location := range b.locationsOf(t.Subject) {
			if other, ok := claimed[location]; ok {
				return invalidf(t.field, "%s changes location %q already", other, location)
			}
			claimed[location] = t.field
		}
		return nil
	}

	withdrawn := map[string]bool{}
	for i, id := range s.Remove {
		t, served, err := b.find(fmt.Sprintf("remove[%d]", i), id)
		switch {
		case served:
			c.removed = append(c.removed, t)
			err = claim(t)
		case err == nil && slices.ContainsFunc(s.Add, func(p Prospect) bool { return p.Location == id || p.Customer == id }):
			withdrawn[id] = true
		case err == nil:
			err = b.notServed(t.field, id)
		}
		if err != nil {
			return changes{}, err
		}
	}
	gone := maps.Clone(claimed)
	for i, r := range s.Reschedule {
		t, served, err := b.find(fmt.Sprintf("reschedule[%d].id", i), r.ID)
		if err == nil && !served {
			err = b.notServed(t.field, r.ID)
		}
		if err = cmp.Or(err, claim(t)); err != nil {
			return changes{}, err
		}
		c.moved = append(c.moved, &move{target: t, dates: b.datesOf(r.Weekdays)})
	}
	for i, p := range s.Add {
		if withdrawn[p.Location] || withdrawn[p.Customer] {
			continue
		}
		r, err := b.recruit(prospectField(i, p), p, gone[p.Location] != "")
		if err != nil {
			return changes{}, err
		}
		c.added = append(c.added, r)
	}
	return c, nil
}

func (b *baseline) datesOf(days []Weekday) []model.Date {
	dates := make([]model.Date, len(days))
	for i, day := range days {
		dates[i] = day.in(b.run.Week)
	}
	slices.SortFunc(dates, model.Date.Compare)
	return dates
}

// recruit makes a checked prospect's visits. It may take the id of a served location only if that is removed.
func (b *baseline) recruit(field string, p Prospect, removed bool) (*recruit, error) {
	if _, served := b.customerOf[p.Location]; served && !removed {
		return nil, invalidf(field+".location", "%s serves it already; to change its visits, reschedule it", b.run.Week)
	}
	position, err := p.Position()
	stop := model.Stop{
		Location: model.Location{ID: p.Location, Customer: cmp.Or(p.Customer, p.Location), Position: position},
		Quantity: model.Nullable(p.Quantity), Revenue: model.Nullable(p.Revenue), ServiceMinutes: model.Nullable(p.ServiceMinutes).Decimal,
	}
	dates := b.datesOf(p.Weekdays)
	if len(dates) == 0 {
		dates = make([]model.Date, max(1, p.VisitsPerWeek))
	}
	r := &recruit{Prospect: p}
	for _, date := range dates {
		r.visits = append(r.visits, &visit{field: field, stop: stop, date: date, route: p.Route})
	}
	return r, err
}

// locate gives prospects without a position their stored one, as a customer to win back has.
func locate(ctx context.Context, s *store.Reader, recruits []*recruit) error {
	var unplaced []string
	for _, r := range recruits {
		if !r.visits[0].stop.Position.Known() {
			unplaced = append(unplaced, r.Location)
		}
	}
	if len(unplaced) == 0 {
		return nil
	}
	directory, err := s.Directory(ctx, unplaced)
	for _, r := range recruits {
		for _, v := range r.visits {
			v.stop.Position = cmp.Or(v.stop.Position, directory[r.Location].Position)
		}
	}
	return err
}

// newcomers lists the locations that may end up on any route.
func (c changes) newcomers(b *baseline) (ids []string) {
	for _, m := range c.moved {
		ids = append(ids, b.locationsOf(m.Subject)...)
	}
	for _, r := range c.added {
		ids = append(ids, r.Location)
	}
	return ids
}
