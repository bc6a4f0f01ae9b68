package vrp

import (
	"cmp"
	"context"
)

// Work is counted in units of about the time that it takes to try one place for an order.
const (
	workPerStep       = 100
	workPerRoute      = 60
	workPerInsertion  = 75
	workPerScan       = 20
	workPerTimedPlace = 2
	workPerVisit      = 2
	workPerTiming     = 3
	workPerTimeCheck  = 8
)

const (
	// stepsPerBatch is how often the temperature and the penalty for overload are adjusted.
	stepsPerBatch = 100
	// The penalty is steered so that no route is overloaded after this share of the steps.
	feasibleShare = 0.3
	// steering is the most by which one batch changes the penalty.
	steering = 0.02
)

// annealer improves a plan by ruin and recreate, under simulated annealing.
//
// A route may be overloaded on the way, at a penalty. Where vehicles are nearly full, few
// moves keep every capacity, and good plans are linked only through overloaded ones.
type annealer struct {
	state
	random random
	// work counts what has been done so far.
	work int
	// overloadRate is the penalty for each unit of overload.
	overloadRate float64

	// best is the cheapest plan within all limits so far, and latest a recent one.
	best, latest snapshot

	// loose lists the orders that this step has to insert, and strict forbids it to overload a route.
	loose  []node
	strict bool
	tail   []visit
}

// cooling is a span of temperatures, each as a share of the plan's mean leg.
type cooling struct{ hot, cold float64 }

// at is the temperature after some share of the work.
func (c cooling) at(done float64) float64 { return c.hot * power(c.cold/c.hot, done) }

// start sets out from some trips, or from none. It inserts the orders that they lack, and those that break a limit.
func (a *annealer) start(t *table, vehicles []int, trips []Trip) {
	a.table = t
	a.reset(vehicles)
	for _, trip := range trips {
		if a.free[trip.Class] > 0 {
			a.restore(trip)
		}
	}
	a.loose = a.loose[:0]
	for n, index := range a.routeOf {
		if index == loose {
			a.loose = append(a.loose, node(n))
		}
	}
	sortBy(a.loose, a.remoteness, -1)
	a.strict = true
	for _, n := range a.loose {
		a.put(n, a.cheapestPlace(n, never, true))
	}
	a.commit()
	a.save(&a.best)
	a.save(&a.latest)
}

// restore makes a route of as much of a trip as keeps every limit.
func (a *annealer) restore(trip Trip) {
	index := a.open(trip.Class)
	r := a.checkOut(index)
	r.visits = r.visits[:1]
	for _, order := range trip.Orders {
		n := a.nodeOf(order)
		r.visits = append(r.visits, visit{node: n})
		a.assign(n, index)
	}
	r.visits = append(r.visits, visit{})
	for a.measure(r); !a.keepsLimits(r); a.measure(r) {
		a.cut(r, r.len(), r.len()+1)
	}
	a.checkIn(index)
}

// anneal does some work while the temperature falls. The penalty for overload starts at overloadRate, unless that is 0.
func (a *annealer) anneal(ctx context.Context, work float64, c cooling, overloadRate float64) {
	meanLeg, meanFixed := a.costsPerLeg()
	a.overloadRate = cmp.Or(overloadRate, 10*c.hot*meanLeg/a.meanSize)
	leastRate := c.cold * meanLeg / a.meanSize / 16

	for a.work = 0; float64(a.work) < work && ctx.Err() == nil; {
		// Opening a route or changing its class costs a fixed sum, which the heat must overcome at first.
		// That part fades faster, or it would keep the sequence of the stops from settling.
		heat := c.at(float64(a.work) / work)
		temperature := heat * (meanLeg + float64(min(heat, 1)*meanFixed))
		feasible := 0.0
		for range stepsPerBatch {
			a.step(temperature)
			if a.overload == 0 {
				feasible++
			}
		}
		change := float64(steering * (feasibleShare - feasible/stepsPerBatch))
		a.overloadRate = max(a.overloadRate*(1+change), leastRate)
		if a.overload == 0 {
			a.save(&a.latest)
			a.work += len(a.members)
		}
	}
}

// step ruins and recreates part of the plan. It keeps the result if it is better, or by a chance that falls with how much worse it is.
func (a *annealer) step(temperature float64) {
	a.work += workPerStep
	a.strict = false
	a.loose = a.loose[:0]
	// Drawing the limit first lets a bad step be given up half way.
	limit := a.penalised() + int64(temperature*a.random.exponential())
	centre := node(a.random.below(len(a.members)))

	if !a.reshape(centre) {
		a.rollBack()
		return
	}
	a.ruin(centre)
	if !a.recreate(limit) || a.broken > 0 || a.penalised() > limit {
		a.rollBack()
		return
	}
	a.commit()
	if a.overload == 0 && a.cost < a.best.cost {
		a.save(&a.best)
		a.work += len(a.members)
	}
}

func (a *annealer) penalty(overload int64) int64 {
	return int64(min(a.overloadRate*float64(overload), never>>4))
}

// penalised is the cost that the annealing goes by.
func (a *annealer) penalised() int64 { return a.cost + a.penalty(a.overload) }

// costsPerLeg spreads the plan's cost of driving, and its routes' fixed costs, over its legs.
func (s *state) costsPerLeg() (driving, fixed float64) {
	legs := 1.0
	for _, r := range s.routes {
		class := &s.classes[r.class]
		driving += float64(class.costOf(r.weight))
		fixed += float64(class.fixed)
		legs += float64(len(r.visits) - 1)
	}
	return max(driving/legs, 1), fixed / legs
}
