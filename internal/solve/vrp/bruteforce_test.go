package vrp

import (
	"cmp"
	"math"
	"slices"
	"testing"
)

// bruteForce is the least cost of serving all orders, or infinity. It uses nothing of the package but its types.
func bruteForce(p Problem) float64 {
	sets := 1 << len(p.Orders)
	cheapest := slices.Repeat([]float64{math.Inf(1)}, sets)
	cheapest[0] = 0
	for c, class := range p.Classes {
		trips := cheapestTrips(p, c)
		for range cmp.Or(class.Count, len(p.Orders)) {
			// Going down through the sets lets each use this one vehicle once.
			for set := sets - 1; set > 0; set-- {
				for trip := set; trip > 0; trip = (trip - 1) & set {
					cheapest[set] = min(cheapest[set], trips[trip]+cheapest[set^trip])
				}
			}
		}
	}
	return cheapest[sets-1]
}

// cheapestTrips prices each set of orders as one route of a class, by trying every sequence.
func cheapestTrips(p Problem, class int) []float64 {
	costs := slices.Repeat([]float64{math.Inf(1)}, 1<<len(p.Orders))
	var extend func(sequence []Order, set int)
	extend = func(sequence []Order, set int) {
		for i, order := range p.Orders {
			longer := append(sequence, order) //nolint:gocritic // Each sequence is done with before the next overwrites it.
			isAllowed := order.Classes == nil || slices.Contains(order.Classes, class)
			if set&(1<<i) == 0 && isAllowed && fits(p.Classes[class], longer) {
				costs[set|1<<i] = min(costs[set|1<<i], priceOf(p, p.Classes[class], longer))
				extend(longer, set|1<<i)
			}
		}
	}
	extend(nil, 0)
	return costs
}

func fits(class Class, orders []Order) bool {
	for d, capacity := range class.Capacity {
		for _, order := range orders {
			capacity -= order.Size[d]
		}
		if capacity < 0 {
			return false
		}
	}
	return true
}

// priceOf is the cost of a sequence of orders, or infinity if it has a missing leg or there is no time to leave.
func priceOf(p Problem, class Class, orders []Order) float64 {
	cost := class.Rates.PerRoute + class.Rates.PerOrder*float64(len(orders))
	calls := append(slices.Clone(orders), Order{Place: class.End, Window: class.Hours})
	drives := make([]float64, len(calls))
	at := class.Start
	for k, call := range calls {
		if call.Place != at && call.Place != Nowhere {
			leg, ok := p.Leg(at, call.Place)
			if !ok {
				return math.Inf(1)
			}
			drives[k] = leg.Duration / cmp.Or(class.SpeedFactor, 1)
			cost += class.Rates.PerDistance * leg.Distance
		}
		cost += class.Rates.PerDuration * (drives[k] + call.Service)
		at = call.Place
	}

	const lastOpening = 90
	for leaves := class.Hours.Opens; leaves <= lastOpening; leaves++ {
		now := leaves
		for k, call := range calls {
			now = max(now+drives[k], call.Window.Opens)
			if call.Window.Closing && now > call.Window.Closes {
				return math.Inf(1)
			}
			now += call.Service
		}
		if class.LongestShift == 0 || now-leaves <= class.LongestShift {
			return cost
		}
	}
	return math.Inf(1)
}

func TestSmallPlansAreThoseOfBruteForce(t *testing.T) {
	t.Parallel()
	const problems = 300
	var servable, optimal int
	for seed := range uint64(problems) {
		p := awkward(seed, 1+int(seed%7))
		plan := solve(t, p, Options{Effort: 0.25, Seed: seed})
		want := bruteForce(p)
		if math.IsInf(want, 1) {
			if len(plan.Unserved) == 0 {
				t.Errorf("seed %d: all orders are served, which brute force finds impossible", seed)
			}
			continue
		}
		servable++
		if math.Abs(plan.Cost-want) < 1e-6 {
			optimal++
		}
		if len(plan.Unserved) > 0 || plan.Cost < want-1e-6 {
			t.Errorf("seed %d: the plan costs %v and leaves out %v; brute force serves all for %v", seed, plan.Cost, plan.Unserved, want)
		}
	}
	// The search proves nothing, and these legs have shortcuts that no road has. It misses about one optimum in 400.
	if optimal < servable*99/100 {
		t.Errorf("only %d of %d plans are optimal", optimal, servable)
	}
	if servable < problems/2 || servable > problems*9/10 {
		t.Errorf("%d of %d problems can be served in full, so one of the two cases is barely tested", servable, problems)
	}
}
