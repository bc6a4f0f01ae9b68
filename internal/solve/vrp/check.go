package vrp

import (
	"errors"
	"fmt"
	"math"
)

// tolerance is the relative error that sums of floats may carry, so that 0.1 and 0.2 fit in 0.3.
const tolerance = 1e-9

func exceeds(value, limit float64) bool { return value-limit > tolerance*math.Abs(limit) }

func differ(a, b float64) bool { return exceeds(a, b) || exceeds(b, a) || math.IsNaN(a) }

// Check recomputes a plan from the problem alone, and reports the first limit that it breaks or figure that it
// misstates. It shares no arithmetic with the search, and is kept simple enough to verify by reading.
func (p *Problem) Check(plan Plan) error {
	mentions := make([]int, len(p.Orders))
	used := make([]int, len(p.Classes))
	cost := 0.0
	for r, route := range plan.Routes {
		if err := p.checkRoute(route); err != nil {
			return fmt.Errorf("route %d: %w", r, err)
		}
		for _, order := range route.Orders {
			mentions[order]++
		}
		used[route.Class]++
		cost += route.Cost
	}
	for r, route := range plan.Extra {
		if err := p.checkRoute(route); err != nil {
			return fmt.Errorf("extra route %d: %w", r, err)
		}
	}
	for _, unserved := range plan.Unserved {
		mentions[unserved.Order]++
	}

	for order, times := range mentions {
		if times != 1 {
			return fmt.Errorf("order %d is in the plan %d times", order, times)
		}
	}
	for c, class := range p.Classes {
		if class.Count > 0 && used[c] > class.Count {
			return fmt.Errorf("class %d drives %d routes, and its count is %d", c, used[c], class.Count)
		}
	}
	if differ(plan.Cost, cost) {
		return fmt.Errorf("the plan's cost is %v, and its routes cost %v", plan.Cost, cost)
	}
	return nil
}

// CheckTrip reports the first limit that a trip breaks, if it leaves at the time that suits it best.
// The trip must have an order.
func (p *Problem) CheckTrip(trip Trip) error { return p.checkRoute(p.schedule(trip)) }

func (p *Problem) checkRoute(route Route) error {
	if len(route.Orders) == 0 || len(route.Visits) != len(route.Orders) {
		return errors.New("it needs orders, and a visit for each")
	}
	for _, order := range route.Orders {
		if !p.Orders[order].allows(route.Class) {
			return fmt.Errorf("class %d may not serve order %d", route.Class, order)
		}
	}
	if err := p.checkLoad(route); err != nil {
		return err
	}
	return p.checkDrive(route)
}

func (p *Problem) checkLoad(route Route) error {
	for dimension, capacity := range p.Classes[route.Class].Capacity {
		load := 0.0
		for _, order := range route.Orders {
			load += p.Orders[order].size(dimension)
		}
		if exceeds(load, capacity) {
			return fmt.Errorf("its load of %v is above the capacity of %v", load, capacity)
		}
	}
	return nil
}

// checkDrive follows the vehicle from the time at which the route says that it leaves.
func (p *Problem) checkDrive(route Route) error {
	class := &p.Classes[route.Class]
	if exceeds(class.Hours.Opens, route.Leaves) {
		return fmt.Errorf("it leaves at %v, before its hours", route.Leaves)
	}
	at := class.Start
	now := route.Leaves
	var distance, paidTime float64
	for k, i := range route.Orders {
		order := p.Orders[i]
		leg, ok := p.leg(class, at, order.Place)
		if !ok {
			return fmt.Errorf("there is no leg to order %d", i)
		}
		arrives := now + leg.Duration
		begins := max(arrives, order.Window.Opens)
		if exceeds(begins, order.Window.closes()) {
			return fmt.Errorf("order %d begins at %v, after its window", i, begins)
		}
		if visit := route.Visits[k]; differ(visit.Arrives, arrives) || differ(visit.Begins, begins) {
			return fmt.Errorf("order %d is reached at %v and begins at %v, not as stated", i, arrives, begins)
		}
		at = order.Place
		now = begins + order.Service
		distance += leg.Distance
		paidTime += leg.Duration + order.Service
	}
	last, ok := p.leg(class, at, class.End)
	if !ok {
		return errors.New("there is no leg to its end")
	}
	now += last.Duration
	distance += last.Distance
	paidTime += last.Duration

	rates := class.Rates
	cost := rates.PerRoute + rates.PerOrder*float64(len(route.Orders)) + rates.PerDistance*distance + rates.PerDuration*paidTime
	switch {
	case exceeds(now, class.Hours.closes()):
		return fmt.Errorf("it ends at %v, after its hours", now)
	case class.LongestShift > 0 && exceeds(now, route.Leaves+class.LongestShift):
		return fmt.Errorf("it takes %v, more than the longest shift", now-route.Leaves)
	case differ(route.Ends, now), differ(route.Distance, distance), differ(route.Cost, cost):
		return fmt.Errorf("it ends at %v, drives %v and costs %v, not as stated", now, distance, cost)
	}
	return nil
}
