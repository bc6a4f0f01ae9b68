package tsptw

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/solve/vrp"
)

// searchEffort is what the planner spends on a tour that is too large to solve exactly.
const searchEffort = 0.01

// Tour is the answer to a problem.
type Tour struct {
	// Order lists the stops by index. It is nil if no order was found that keeps the limits.
	Order []int
	// Proven is set if there is no cheaper order or, where Order is nil, none at all.
	Proven bool
}

// Solve finds the cheapest order that keeps the limits, for a problem with at least one stop. It is exact where the
// stops are few or their windows tight, and otherwise searches. A hint is a likely order of some or all of the stops,
// and the answer costs no more than any hint that is whole and keeps the limits.
func Solve(ctx context.Context, p *Problem, hints ...[]int) (Tour, error) {
	var best []int
	bound := math.Inf(1)
	for _, hint := range hints {
		if order := p.complete(hint); order != nil && p.cost(order) < bound {
			best = order
			bound = p.cost(order)
		}
	}
	cheaper, exact := p.cheapestBelow(bound)
	switch {
	case exact && cheaper != nil:
		return Tour{Order: cheaper, Proven: true}, nil
	case exact:
		return Tour{Order: best, Proven: true}, nil
	}

	from := best
	if from == nil && len(hints) > 0 {
		from = hints[0]
	}
	found, err := p.search(ctx, from)
	if found != nil && p.cost(found) < bound {
		best = found
	}
	return Tour{Order: best}, err
}

// complete inserts each stop that an order lacks where it costs least within the limits. It returns nil if that fails.
func (p *Problem) complete(order []int) []int {
	for stop := range p.Stops {
		if slices.Contains(order, stop) {
			continue
		}
		var best []int
		for position := range len(order) + 1 {
			longer := slices.Insert(slices.Clone(order), position, stop)
			if p.Allows(longer) && (best == nil || p.cost(longer) < p.cost(best)) {
				best = longer
			}
		}
		if best == nil {
			return nil
		}
		order = best
	}
	if !p.Allows(order) {
		return nil
	}
	return order
}

// search has the planner improve on an order, with a fleet of one vehicle. It returns nil if that can't serve every stop.
func (p *Problem) search(ctx context.Context, from []int) ([]int, error) {
	fleet := vrp.Problem{
		Classes: []vrp.Class{{End: p.end(), Count: 1, Hours: window(p.Opens, p.Closes), LongestShift: p.LongestShift, Rates: vrp.Rates{PerDistance: 1}}},
		Leg: func(from, to int) (vrp.Leg, bool) {
			return vrp.Leg{Distance: p.Cost[from][to], Duration: p.Duration[from][to]}, true
		},
	}
	for i, stop := range p.Stops {
		fleet.Orders = append(fleet.Orders, vrp.Order{Place: i + 1, Service: stop.Service, Window: window(stop.Opens, stop.Closes)})
	}
	plan, err := vrp.Solve(ctx, fleet, vrp.Options{Effort: searchEffort, Threads: 1, From: []vrp.Trip{{Orders: from}}})
	if err != nil || len(plan.Unserved) > 0 || !p.Allows(plan.Routes[0].Orders) {
		return nil, err
	}
	return plan.Routes[0].Orders, nil
}

func window(opens, closes float64) vrp.Window {
	if math.IsInf(closes, 1) {
		return vrp.Window{Opens: opens}
	}
	return vrp.Window{Opens: opens, Closes: closes, Closing: true}
}
