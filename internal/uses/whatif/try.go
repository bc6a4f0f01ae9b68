package whatif

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// Try works out what a scenario would do to a finished run, whose routes stay as they are but for the changes.
func (a Analyst) Try(ctx context.Context, run store.RunQuery, s Scenario) (Outcome, error) {
	return a.TryWithin(ctx, run, s, planning.Options{})
}

// TryWithin is [Analyst.Try] with the limits that some options give in place of the vehicles' own.
func (a Analyst) TryWithin(ctx context.Context, run store.RunQuery, s Scenario, options planning.Options) (Outcome, error) {
	if options.Effort != nil || options.Seed != nil || options.Vehicles != nil {
		return Outcome{}, model.Errorf(model.ErrInvalid, "an effort, a seed and a number of vehicles are for a replan; %s", model.Wording{
			Commands: "add --replan, or leave them out",
			Pages:    "plan the days again, or leave them out",
		})
	}
	d, c, err := a.startDraft(ctx, run, s, options)
	if err != nil {
		return Outcome{}, err
	}
	removals, err := d.apply(ctx, s.Rates, c)
	if err != nil {
		return Outcome{}, err
	}
	if len(c.windows) > 0 {
		d.note(unplannedWindowNote)
	}
	priced, err := d.price(ctx, c.added)
	if err != nil {
		return Outcome{}, err
	}
	return priced.outcome(ctx, c, removals)
}

// startDraft returns a run's week as it is, and the changes that a scenario asks of it.
func (a Analyst) startDraft(ctx context.Context, run store.RunQuery, s Scenario, options planning.Options) (*draftWeek, changes, error) {
	if err := s.Validate(); err != nil {
		return nil, changes{}, err
	}
	b, err := a.baseline(ctx, run, s.GrossMargin)
	if err != nil {
		return nil, changes{}, err
	}
	c, err := b.resolve(ctx, s)
	if err != nil {
		return nil, changes{}, err
	}
	finder, err := a.newLegFinder(ctx, b, s.NewDistances, c.locationsToPlace(b))
	if err != nil {
		return nil, changes{}, err
	}
	fleet, fleetNotes := b.fleet(a.Fleet)
	var routes []model.Route
	for _, r := range b.storedRoutes {
		routes = append(routes, r.Route)
	}
	if fleet, err = options.ForRoutes(routes).Apply(fleet); err != nil {
		return nil, changes{}, err
	}
	if len(c.added)+len(c.moved) > 0 {
		fleetNotes = append(fleetNotes, unlimitedPlanNotes(routes, fleet)...)
	}
	return a.newDraft(b, finder, fleet, fleetNotes), c, nil
}

// unlimitedPlanNotes warn that a planned route has no limits here. It is likely to be full, since it was planned to be.
func unlimitedPlanNotes(routes []model.Route, fleet model.Fleet) []string {
	if !slices.ContainsFunc(routes, func(r model.Route) bool { return r.Planned && !isLimited(fleet.For(r.Vehicle)) }) {
		return nil
	}
	return []string{"A capacity that was given for one plan isn't kept with its routes, and the vehicles have none of their own. " +
		"So a visit may join a route that has no room for it, and cost more than this says."}
}

// apply makes the changes: the rates first, then removals, new visit days and new windows, and the prospects last.
func (d *draftWeek) apply(ctx context.Context, rates RateChange, c changes) ([]removal, error) {
	if rates != (RateChange{}) {
		if err := d.reprice(ctx, rates); err != nil {
			return nil, err
		}
	}
	removals, err := d.remove(ctx, c.removed)
	if err != nil {
		return nil, err
	}
	for _, m := range c.moved {
		if err := d.reschedule(ctx, m, c); err != nil {
			return nil, err
		}
	}
	if err := d.changeWindows(ctx, c); err != nil {
		return nil, err
	}
	return removals, d.add(ctx, c.added)
}

// reprice puts every route on other rates. Its detour is priced anew, and its adjustment stays.
func (d *draftWeek) reprice(ctx context.Context, rates RateChange) error {
	for i, r := range d.routes {
		repriced := *r
		repriced.card = rates.apply(r.card)
		if repriced.card.Digest() == r.card.Digest() {
			continue
		}
		held := model.Held{Adjustment: &r.record.Split.Cost.Adjustment}
		split, err := d.split(ctx, &repriced, held)
		if err != nil {
			return err
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		d.routes[i] = &repriced
		d.repriced[r.record] = split
		d.repricedRoutes[r.record] = &repriced
	}
	return nil
}

// reschedule gives each of a target's locations one visit on each of its new days.
func (d *draftWeek) reschedule(ctx context.Context, m *move, c changes) error {
	stops := d.stopsOf(m.target)
	d.removeStops(m.has)
	for _, location := range slices.Sorted(maps.Keys(stops)) {
		served := stops[location]
		for _, date := range m.dates {
			// The visit copies the location's stop of that day, or else its first of the week.
			v := &visit{field: m.field, stop: served[0].Stop, date: date}
			if i := slices.IndexFunc(served, func(s servedStop) bool { return s.date == date }); i >= 0 {
				v.stop = served[i].Stop
				v.routeID = served[i].routeID
			}
			v.stop.Window = c.windowOf(v.stop)
			v.stop = spreadLoad(v.stop, served, 1, len(m.dates))
			if m.fortnight {
				v.stop = forFortnight(v.stop, served, len(m.dates))
			}
			if err := d.placePreferringItsRoute(ctx, v); err != nil {
				return err
			}
			m.visits = append(m.visits, v)
		}
	}
	return nil
}

// placePreferringItsRoute puts a visit on the route that it names, if that can still take it, and otherwise on any.
func (d *draftWeek) placePreferringItsRoute(ctx context.Context, v *visit) error {
	if v.routeID != "" && d.place(ctx, v) == nil {
		return nil
	}
	v.routeID = ""
	return d.place(ctx, v)
}

// add places the prospects' visits one by one, and then each again with all the others in place.
func (d *draftWeek) add(ctx context.Context, additions []*addition) error {
	var visits []*visit
	for _, added := range additions {
		visits = append(visits, added.visits...)
	}
	// Visits that name a route go first, and the rest go by id, so that the order of a file doesn't matter.
	slices.SortStableFunc(visits, func(a, b *visit) int {
		return cmp.Or(cmp.Compare(b.routeID, a.routeID), cmp.Compare(a.stop.ID, b.stop.ID))
	})
	for _, v := range visits {
		if err := d.place(ctx, v); err != nil {
			return d.territory.withDoubt(err, v.stop.Location)
		}
	}
	if len(additions) == 1 {
		return nil
	}

	for _, v := range visits {
		r := d.routes[v.routeIndex]
		if len(r.Stops) == 1 {
			continue
		}
		d.routes[v.routeIndex] = r.withoutLocation(v.stop.ID)
		if err := d.place(ctx, v); err != nil {
			return err
		}
	}
	return nil
}
