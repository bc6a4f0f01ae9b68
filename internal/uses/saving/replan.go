package saving

import (
	"context"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/planning"
)

// replannedDay is a driven day with its plan. The plan and the kept routes together serve every order of the day.
type replannedDay struct {
	planning.Day
	plan planning.Plan
	// kept are the routes that stay as they were driven, each because no plan can serve one of its orders.
	kept     []Kept
	breaches []planning.Breach
	// lacksLegs is set where most pairs of the day's orders have no leg between them.
	lacksLegs bool
}

// replan plans a day's orders. The search starts from the routes as driven, so it never
// loses to a day that kept its limits, however small the effort.
func replan(ctx context.Context, day planning.Day, network *roads.Network, search planning.Search) (replannedDay, error) {
	breaches, err := day.Breaches(network, search.SpeedKmh)
	if err != nil {
		return replannedDay{}, err
	}
	r := replannedDay{Day: day, breaches: breaches, lacksLegs: lacksLegs(day, network)}
	if len(breaches) > 0 {
		// These orders are found first, so that the full search needn't run twice.
		unservable, err := day.Unservable(ctx, network, search)
		if err != nil {
			return replannedDay{}, err
		}
		day = r.keepRoutesOf(unservable, day)
	}
	// Leaving an order out would pass for a saving. Each round keeps at least one more route, so this ends.
	for {
		if r.plan, err = day.Plan(ctx, network, search); err != nil || len(r.plan.Unserved) == 0 {
			return r, err
		}
		day = r.keepRoutesOf(r.plan.Unserved, day)
	}
}

// keepRoutesOf keeps the routes that call at some unserved orders as they were driven, and returns the rest of the day.
func (r *replannedDay) keepRoutesOf(unserved []planning.Unserved, day planning.Day) planning.Day {
	return day.Without(func(route model.Route) bool {
		i := slices.IndexFunc(unserved, func(u planning.Unserved) bool { return route.StopIndex(u.Location) >= 0 })
		if i < 0 {
			return false
		}
		order := unserved[i]
		r.kept = append(r.kept, Kept{Route: route.ID, Location: order.Location, Name: order.Name, Cause: order.Cause, Reason: order.Reason})
		return true
	})
}

// lacksLegs judges a matrix by a sample of the pairs of orders on different routes. It may hold only what each route needs.
func lacksLegs(day planning.Day, network *roads.Network) bool {
	if day.Distances.Kind != model.FromMatrix {
		return false
	}
	var pairs, missing int
	for i, route := range day.From[1:] {
		from := network.Index(day.From[i].Stops[0].Location)
		for _, stop := range route.Stops {
			pairs++
			if _, ok := network.Leg(from, network.Index(stop.Location)); !ok {
				missing++
			}
		}
	}
	return 2*missing > pairs
}
