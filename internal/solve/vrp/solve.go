package vrp

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// MaxEffort is the greatest effort, which is about a day of one core.
const MaxEffort = 10_000

// Solve plans as many of the orders as it can, as cheaply as it can.
func Solve(ctx context.Context, p Problem, opts Options) (Plan, error) {
	if err := p.validate(); err != nil {
		return Plan{}, err
	}
	if err := opts.validate(&p); err != nil {
		return Plan{}, err
	}
	opts.Effort = cmp.Or(opts.Effort, 1)

	found, err := newSearch(newInstance(&p), opts).run(ctx)
	if err != nil {
		return Plan{}, err
	}
	p.serveAlone(&found)
	plan := Plan{Routes: p.routes(found.trips)}
	for _, route := range plan.Routes {
		plan.Cost += route.Cost
	}
	slices.Sort(found.left)
	for _, order := range found.left {
		plan.Unserved = append(plan.Unserved, p.diagnose(order))
	}
	if plan.Extra, err = p.extraRoutes(ctx, plan.Unserved, opts); err != nil {
		return Plan{}, err
	}
	if err := p.Check(plan); err != nil {
		return Plan{}, fmt.Errorf("the planner made a plan that fails its own check: %w", err)
	}
	return plan, nil
}

func (o Options) validate(p *Problem) error {
	if !(o.Effort >= 0 && o.Effort <= MaxEffort) {
		return fmt.Errorf("the effort is %v; it must be above 0 and at most %d", o.Effort, MaxEffort)
	}
	seen := make([]bool, len(p.Orders))
	for t, trip := range o.From {
		if trip.Class < 0 || trip.Class >= len(p.Classes) {
			return fmt.Errorf("trip %d of the plan to start from has no class", t)
		}
		for _, order := range trip.Orders {
			if order < 0 || order >= len(seen) || seen[order] {
				return fmt.Errorf("trip %d of the plan to start from has an order that is unknown or repeated", t)
			}
			seen[order] = true
		}
	}
	return nil
}

// serveAlone gives idle vehicles to the orders that are left out and that they could serve.
// The search rounds against the plan, and so misses an order that fits with nothing to spare.
func (p *Problem) serveAlone(d *draft) {
	used := make([]int, len(p.Classes))
	for _, trip := range d.trips {
		used[trip.Class]++
	}
	d.left = slices.DeleteFunc(d.left, func(order int) bool {
		for c, class := range p.Classes {
			if (class.Count == 0 || used[c] < class.Count) && p.canServeAlone(order, c) {
				used[c]++
				d.trips = append(d.trips, Trip{Class: c, Orders: []int{order}})
				return true
			}
		}
		return false
	})
}

// routes schedules some trips, and sorts them by class and then by their first orders.
func (p *Problem) routes(trips []Trip) []Route {
	var routes []Route
	for _, trip := range trips {
		routes = append(routes, p.schedule(trip))
	}
	slices.SortFunc(routes, func(a, b Route) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(a.Orders[0], b.Orders[0]))
	})
	return routes
}

// extraRoutes plans the orders for which no vehicle was left, in as few more vehicles as it can.
func (p *Problem) extraRoutes(ctx context.Context, unserved []Unserved, opts Options) ([]Route, error) {
	rest := Problem{Classes: slices.Clone(p.Classes), Leg: p.Leg, Apart: p.Apart}
	var originals []int
	for _, u := range unserved {
		if u.Cause == NoVehicleLeft {
			rest.Orders = append(rest.Orders, p.Orders[u.Order])
			originals = append(originals, u.Order)
		}
	}
	if len(originals) == 0 {
		return nil, nil
	}
	for c := range rest.Classes {
		rest.Classes[c].Count = 0
	}
	in := newInstance(&rest)
	for c := range in.classes {
		in.classes[c].fixed += heaviestLeg
	}
	found, err := newSearch(in, Options{Effort: opts.Effort / 4, Seed: opts.Seed, Threads: opts.Threads}).run(ctx)
	if err != nil {
		return nil, err
	}
	rest.serveAlone(&found)
	for _, trip := range found.trips {
		for k, order := range trip.Orders {
			trip.Orders[k] = originals[order]
		}
	}
	return p.routes(found.trips), nil
}
