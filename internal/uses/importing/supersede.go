package importing

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
)

// storedPlan is the planned routes that one depot has on one date. They stand or fall together,
// because each was planned on the assumption that the others are driven too.
type storedPlan struct {
	date      model.Date
	depot     model.Location
	heads     []store.RouteHead
	locations map[string]bool
}

// supersedePlans drops the stored plans whose day the file plans again, or has the driven routes of.
// Names don't matter: nobody expects a planner's export to call its routes what Fairmile called them.
func (revisions pendingRevisions) supersedePlans(ctx context.Context, tx store.Tx, notices *model.Problems) error {
	for _, pending := range revisions {
		plans, err := loadPlans(ctx, tx, slices.Concat(pending.others, pending.replaced))
		if err != nil {
			return err
		}
		for _, plan := range plans {
			if pending.supersedes(plan) {
				pending.dropSuperseded(plan.heads)
				notices.Add(model.Problem{Message: plan.describeReplacement(pending.routesOn(plan.date))})
			}
		}
	}
	return nil
}

// loadPlans groups the planned ones of some routes into plans, by date and depot.
func loadPlans(ctx context.Context, tx store.Tx, heads []store.RouteHead) ([]storedPlan, error) {
	heads = slices.DeleteFunc(heads, func(head store.RouteHead) bool { return !head.Planned })
	if len(heads) == 0 {
		return nil, nil
	}
	routes, err := tx.Routes(ctx, keysOf(heads))
	if err != nil {
		return nil, err
	}
	var plans []storedPlan
	for _, head := range heads {
		route := routes[head.Key]
		at := slices.IndexFunc(plans, func(p storedPlan) bool { return p.date == route.Date && p.depot.ID == route.Start.ID })
		if at < 0 {
			at = len(plans)
			plans = append(plans, storedPlan{date: route.Date, depot: route.Start, locations: map[string]bool{}})
		}
		plans[at].heads = append(plans[at].heads, head)
		for _, stop := range route.Stops {
			plans[at].locations[stop.ID] = true
		}
	}
	slices.SortFunc(plans, func(a, b storedPlan) int { return cmp.Or(a.date.Compare(b.date), cmp.Compare(a.depot.ID, b.depot.ID)) })
	return plans, nil
}

// supersedes reports whether the file takes a plan's place: it brings a route from the plan's depot on that date,
// or visits most of the plan's locations from anywhere. Routes that were driven beside the plan don't count, corrected or not.
func (pending *pendingRevision) supersedes(plan storedPlan) bool {
	routes := slices.DeleteFunc(pending.routesOn(plan.date), pending.wasDriven)
	isFromDepot := func(route *model.Route) bool { return intake.StartsAt(route, plan.depot) }
	return slices.ContainsFunc(routes, isFromDepot) || 2*len(plan.missedBy(routes)) < len(plan.locations)
}

// routesOn lists the file's routes of one date, changed or not.
func (pending *pendingRevision) routesOn(date model.Date) []*model.Route {
	return slices.DeleteFunc(slices.Collect(maps.Values(pending.read)), func(route *model.Route) bool { return route.Date != date })
}

// wasDriven reports whether the week had a driven route of that date and id already.
func (pending *pendingRevision) wasDriven(route *model.Route) bool {
	same := func(head store.RouteHead) bool {
		return !head.Planned && head.Date == route.Date && head.Route == route.ID
	}
	return slices.ContainsFunc(pending.kept, same) || slices.ContainsFunc(pending.replaced, same)
}

// dropSuperseded removes those of a plan's routes that the file doesn't replace by name.
func (pending *pendingRevision) dropSuperseded(plan []store.RouteHead) {
	for _, head := range plan {
		if slices.ContainsFunc(pending.kept, func(kept store.RouteHead) bool { return kept.Key == head.Key }) {
			pending.record(head.Date, head.Route, "removed", &pending.Removed)
		}
	}
	pending.superseded = append(pending.superseded, notIn(pending.replaced, plan)...)
	pending.kept = notIn(plan, pending.kept)
	pending.others = notIn(plan, pending.others)
	pending.tally()
}

// missedBy lists, in order, the plan's locations that none of the routes visits.
func (p storedPlan) missedBy(routes []*model.Route) []string {
	missed := maps.Clone(p.locations)
	for _, route := range routes {
		for _, stop := range route.Stops {
			delete(missed, stop.ID)
		}
	}
	return slices.Sorted(maps.Keys(missed))
}

func (p storedPlan) describeReplacement(routes []*model.Route) string {
	const named = 5
	replacement := "the driven routes replace the plan"
	if !slices.ContainsFunc(routes, func(route *model.Route) bool { return !route.Planned }) {
		replacement = "this plan replaces the earlier one"
	}
	message := fmt.Sprintf("%s of %s from %q", replacement, p.date, p.depot.ID)
	if missed := p.missedBy(routes); len(missed) > 0 {
		message += fmt.Sprintf("; %s that it had will have no delivery from it now: %s",
			model.Counted(len(missed), "location"), model.ListFirst(missed, named, strconv.Quote))
	}
	return message
}

// avoidDrivenNames renames the planned routes that would otherwise replace a driven route, by having its date and id.
func avoidDrivenNames(stored []store.RouteHead, routes []model.Route) {
	isDriven := map[routeIdentity]bool{}
	for _, head := range stored {
		isDriven[routeIdentity{head.Date, head.Route}] = !head.Planned
	}
	taken := maps.Clone(isDriven)
	for _, route := range routes {
		taken[routeIdentity{route.Date, route.ID}] = true
	}
	for i := range routes {
		route := &routes[i]
		if !route.Planned || !isDriven[routeIdentity{route.Date, route.ID}] {
			continue
		}
		for taken[routeIdentity{route.Date, route.ID}] {
			route.ID += "b"
		}
		taken[routeIdentity{route.Date, route.ID}] = true
	}
}

func keysOf(heads []store.RouteHead) []store.RouteKey {
	keys := make([]store.RouteKey, len(heads))
	for i, head := range heads {
		keys[i] = head.Key
	}
	return keys
}
