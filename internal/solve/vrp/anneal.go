package vrp

// Work is counted in units of about the time that it takes to try one place for an order.
const (
	workPerStep      = 100
	workPerString    = 60
	workPerInsertion = 60
	workPerScan      = 20
	workPerClass     = 4
	workPerMeasure   = 2
	workPerTiming    = 1
	workPerTimeCheck = 8
)

// annealer improves a plan by ruin and recreate, under simulated annealing.
type annealer struct {
	state
	random random
	// work counts what has been done so far.
	work  int
	steps int
	// overloadRate is the penalty for each unit of overload. At 0 no insertion overloads a route.
	overloadRate float64

	// best is the cheapest plan within all limits so far, and latest the last one.
	best, latest snapshot

	hopeless bool
	loose    []node
	ruined   []int32
	tail     []visit
}

// snapshot is a copy of a plan. Each route is its class, as a negative number, and then its orders.
type snapshot struct {
	cost  int64
	nodes []node
}

func (s *state) save(to *snapshot) {
	to.cost = s.cost
	to.nodes = to.nodes[:0]
	for _, r := range s.routes {
		to.nodes = append(to.nodes, ^node(r.class))
		for _, v := range r.orders() {
			to.nodes = append(to.nodes, v.node)
		}
	}
}

// start sets out from a plan, which may be empty. It inserts the orders that the plan lacks, or has against some limit.
func (a *annealer) start(orders []node, vehicles []int, plan []node) {
	a.reset(orders, vehicles)
	a.loose = a.loose[:0]
	for len(plan) > 0 {
		end := 1
		for end < len(plan) && plan[end] >= 0 {
			end++
		}
		a.restoreRoute(int(^plan[0]), plan[1:end])
		plan = plan[end:]
	}
	a.loose = a.loose[:0]
	for _, n := range orders {
		if a.routeOf[n] == loose {
			a.loose = append(a.loose, n)
		}
	}
	rate := a.overloadRate
	a.overloadRate = 0
	sortBy(a.loose, a.remoteness, -1)
	for _, n := range a.loose {
		a.put(n, a.cheapestPlace(n, never))
	}
	a.overloadRate = rate
	a.commit()
	a.save(&a.best)
	a.save(&a.latest)
}

func (a *annealer) restoreRoute(class int, orders []node) {
	if a.free[class] == 0 {
		return
	}
	index := a.open(class)
	r := a.checkOut(index)
	r.visits = r.visits[:1]
	for _, n := range orders {
		r.visits = append(r.visits, visit{node: n})
		a.assign(n, index)
	}
	r.visits = append(r.visits, visit{})
	for a.measure(r); r.broken || r.load > a.classes[class].capacity; a.measure(r) {
		a.cut(r, r.len(), r.len()+1)
	}
	a.checkIn(index)
}

func (a *annealer) penalty(overload int64) int64 {
	return int64(min(a.overloadRate*float64(overload), never>>4))
}

// penalised is the cost that the annealing goes by.
func (a *annealer) penalised() int64 { return a.cost + a.penalty(a.overload) }

// anneal does some work, while the temperature falls from hot to cold.
func (a *annealer) anneal(work int, hot, cold float64) {
	const stepsPerBatch = 100
	if a.overloadRate == 0 && P.feasible < 100 {
		a.overloadRate = 10 * hot / a.meanSize
	}
	begun := a.work
	for a.work-begun < work {
		temperature := hot * power(cold/hot, float64(a.work-begun)/float64(work))
		feasible := 0
		for range stepsPerBatch {
			a.step(temperature)
			if a.overload == 0 {
				feasible++
			}
		}
		a.steps += stepsPerBatch
		if feasible > 0 {
			a.overloadRate *= 1 - float64(float64(feasible)/100*P.adapt)
		}
		a.overloadRate *= 1 + float64(P.adapt*float64(P.feasible)/100)
		if a.overloadRate > 0 {
			a.overloadRate = max(a.overloadRate, cold/a.meanSize/16)
		}
		if a.overload == 0 {
			a.save(&a.latest)
			a.work += len(a.orders)
		}
	}
}

// step ruins and recreates part of the plan. It keeps the result if it is better, or by a chance that falls with how much worse it is.
func (a *annealer) step(temperature float64) {
	a.work += workPerStep
	limit := a.penalised() + int64(temperature*a.random.exponential())
	a.hopeless = false
	a.ruin()
	if a.hopeless || !a.recreate(limit) || a.broken > 0 || a.penalised() > limit {
		a.rollBack()
		return
	}
	a.commit()
	if a.overload == 0 && a.cost < a.best.cost {
		a.save(&a.best)
		a.work += len(a.orders)
	}
}

// meanLeg is the mean cost of the plan's legs.
func (s *state) meanLeg() float64 {
	var cost float64
	legs := 1
	for _, r := range s.routes {
		cost += float64(s.classes[r.class].rate * float64(r.weight))
		legs += len(r.visits) - 1
	}
	return max(cost/float64(legs), 1)
}
