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

// plannedWeek is a draft in which plans stand for the affected days. Its stored routes are the plans without the
// changes, and its routes are the plans with them, so that it is priced and described as any draft is.
type plannedWeek struct {
	*draftWeek
	// driven is the draft of the routes as they were driven.
	driven   *draftWeek
	days     []*affectedDay
	removals []removal
}

// routePair is a route of the plan without the changes, and the one that is most like it in the plan with them.
// Either is nil where one plan has more routes.
type routePair struct {
	sides[*draftRoute]
	// changed is set unless both are the same trip, and it makes no new visit.
	changed bool
}

// isOneTrip reports whether two planned routes serve the same stops over legs of the same lengths, as a route and its reverse often do.
func (p routePair) isOneTrip() bool {
	sorted := func(r *draftRoute) []string { return slices.Sorted(slices.Values(r.order())) }
	if p.before.kind() != p.after.kind() || !slices.Equal(sorted(p.before), sorted(p.after)) {
		return false
	}
	before, _ := p.before.network.Driven(p.before.Route)
	after, _ := p.after.network.Driven(p.after.Route)
	byLength := func(a, b model.DrivenLeg) int {
		return cmp.Or(cmp.Compare(a.Km, b.Km), cmp.Compare(a.Minutes, b.Minutes))
	}
	slices.SortFunc(before, byLength)
	slices.SortFunc(after, byLength)
	return slices.CompareFunc(before, after, byLength) == 0
}

// replaceDays puts the days' plans in place of their routes.
func (d *draftWeek) replaceDays(ctx context.Context, days []*affectedDay, rates RateChange, c changes) (*plannedWeek, error) {
	pairs := d.pairRoutes(days, rates, c)
	b, err := d.plannedBaseline(ctx, pairs, rates, c)
	if err != nil {
		return nil, err
	}
	planned := *d
	planned.baseline = b
	planned.routes = slices.Clone(b.storedRoutes)
	if rates != (RateChange{}) {
		if err := planned.reprice(ctx, rates); err != nil {
			return nil, err
		}
	}
	w := &plannedWeek{draftWeek: &planned, driven: d, days: days}
	if w.removals, err = planned.remove(ctx, c.removed); err != nil {
		return nil, err
	}

	// A draft's routes are indexed like its stored ones, which are in the pairs' order.
	planned.routes = nil
	var newRoutes []*draftRoute
	for _, pair := range pairs {
		switch {
		case pair.before == nil:
			newRoutes = append(newRoutes, pair.after)
		case pair.changed:
			planned.routes = append(planned.routes, pair.after)
		default:
			planned.routes = append(planned.routes, planned.repricedOriginal(pair.before))
		}
	}
	planned.routes = append(planned.routes, newRoutes...)
	w.findVisits(c)
	return w, nil
}

// pairRoutes pairs up all the week's routes: those that aren't planned again as the draft has them, and then each day's plans.
func (d *draftWeek) pairRoutes(days []*affectedDay, rates RateChange, c changes) (pairs []routePair) {
	for i, r := range d.routes {
		if slices.ContainsFunc(days, func(day *affectedDay) bool { return slices.Contains(day.indexes, i) }) {
			continue
		}
		pairs = append(pairs, routePair{sides: sides[*draftRoute]{d.original(r), r}, changed: !r.asStored})
	}

	isVisit := map[string]bool{}
	for _, v := range c.visits() {
		isVisit[v.stop.ID] = true
	}
	hasVisit := func(stop model.Stop) bool { return isVisit[stop.ID] }
	numbers := map[model.Date]int{}
	for _, day := range days {
		for _, routes := range matchRoutes(day.plans.before.Planned, day.plans.after.Planned) {
			numbers[day.date]++
			id := fmt.Sprint("plan-", numbers[day.date])
			pair := routePair{changed: true}
			var record *store.Record
			if routes.before != nil {
				pair.before = day.draftOf(*routes.before, id, RateChange{})
				record = &store.Record{RouteTask: store.RouteTask{Route: pair.before.Route, Card: pair.before.card}}
				pair.before.record = record
				pair.after = pair.before.withoutStops(func(model.Stop) bool { return true })
			}
			if routes.after != nil {
				pair.after = day.draftOf(*routes.after, id, rates)
				pair.after.record = record
			}
			if record != nil {
				pair.changed = !pair.isOneTrip() || slices.ContainsFunc(pair.after.Stops, hasVisit)
			}
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// matchRoutes pairs the routes of two plans, those that share most stops first. The rest have no partner.
func matchRoutes(before, after []model.Route) []sides[*model.Route] {
	routeOf := map[string]int{}
	for i, route := range before {
		for _, stop := range route.Stops {
			routeOf[stop.ID] = i
		}
	}
	shared := map[sides[int]]int{}
	for k, route := range after {
		for _, stop := range route.Stops {
			if i, ok := routeOf[stop.ID]; ok {
				shared[sides[int]{i, k}]++
			}
		}
	}
	candidates := slices.SortedFunc(maps.Keys(shared), func(a, b sides[int]) int {
		return cmp.Or(shared[b]-shared[a], a.before-b.before, a.after-b.after)
	})

	pairs := make([]sides[*model.Route], len(before))
	for i := range before {
		pairs[i].before = &before[i]
	}
	matched := make([]bool, len(after))
	for _, c := range candidates {
		if pairs[c.before].after == nil && !matched[c.after] {
			pairs[c.before].after = &after[c.after]
			matched[c.after] = true
		}
	}
	for k := range after {
		if !matched[k] {
			pairs = append(pairs, sides[*model.Route]{after: &after[k]})
		}
	}
	return pairs
}

// draftOf makes a draft of one of the day's planned routes.
func (day *affectedDay) draftOf(route model.Route, id string, rates RateChange) *draftRoute {
	route.ID = id
	i := slices.IndexFunc(day.vehicles, func(g model.VehicleGroup) bool { return g.Class == route.Vehicle })
	blank := &draftRoute{Route: route, card: rates.apply(*day.vehicles[i].Rates), network: day.network}
	return blank.rebuilt(route, blank.drivenOrder())
}

// plannedBaseline returns the week with the plans without the changes in place of the affected days.
//
// Splitting a route is slow, so it splits only those that serve a customer whom the outcome will name.
// The other planned routes have a cost but no allocations, and their customers' costs aren't kept.
func (d *draftWeek) plannedBaseline(ctx context.Context, pairs []routePair, rates RateChange, c changes) (*baseline, error) {
	named := map[string]bool{}
	for _, pair := range pairs {
		isWindowed := func(stop model.Stop) bool { return c.windowChangeOf(stop) != nil }
		for _, r := range []*draftRoute{pair.before, pair.after} {
			if r != nil && (pair.changed || rates != RateChange{} || slices.ContainsFunc(r.Stops, isWindowed)) {
				for _, stop := range r.Stops {
					named[d.merges.ID(stop.Customer)] = true
				}
			}
		}
	}
	isNamed := func(stop model.Stop) bool { return named[d.merges.ID(stop.Customer)] }

	week := *d.storedWeek
	week.storedRoutes = nil
	b := *d.baseline
	b.storedWeek = &week
	b.customerCosts = map[string]model.Money{}
	for _, pair := range pairs {
		r := pair.before
		if r == nil {
			continue
		}
		if r.isReplanned() {
			if err := d.record(ctx, r, slices.ContainsFunc(r.Stops, isNamed)); err != nil {
				return nil, err
			}
		}
		week.storedRoutes = append(week.storedRoutes, r)
		for i, allocation := range r.record.Split.Allocations {
			if stop := r.Stops[i]; isNamed(stop) {
				b.customerCosts[d.merges.ID(stop.Customer)] += allocation.Total()
			}
		}
	}
	return &b, nil
}

// record fills in the record of a route of the plan without the changes, as a run would: with its split, or only its cost.
func (d *draftWeek) record(ctx context.Context, r *draftRoute, withSplit bool) error {
	r.asStored = true
	s, err := d.newGame(ctx, r)
	if err != nil {
		return err
	}
	if !withSplit {
		r.record.Split.Cost, err = s.game.UnallocatedCost()
		return err
	}
	result, err := d.solver.Result(ctx, s.game, d.run.Settings)
	if err != nil {
		return fmt.Errorf("%s: %w", r.name(), err)
	}
	r.record.Split, err = s.game.Split(result)
	return err
}

// findVisits points each new visit at the route that makes it in the planned week.
func (w *plannedWeek) findVisits(c changes) {
	for _, v := range c.visits() {
		drafted := w.driven.routes[v.routeIndex]
		v.stop = drafted.Stops[drafted.StopIndex(v.stop.ID)]
		v.takesUsualTime = false
		v.routeIndex = slices.IndexFunc(w.routes, func(r *draftRoute) bool { return r.Date == drafted.Date && r.serves(v.stop.ID) })
		v.runnersUp = nil
		v.ruledOut = nil
	}
}
