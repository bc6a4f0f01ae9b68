package vrp

import "context"

// workPerPricedOrder brings a set of 50 orders to within about half a percent of its best plan, in under 10 ms.
const workPerPricedOrder = 1e5

// Pricer says what sets of a problem's orders would cost by themselves. It is for many small
// plans: once its memory has grown to fit them, it allocates nothing. It serves one goroutine.
type Pricer struct {
	table    table
	annealer annealer
	vehicles []int
}

// NewPricer prepares to price sets of the problem's orders.
func NewPricer(p Problem) (*Pricer, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	in := newInstance(&p)
	return &Pricer{table: table{instance: in}, vehicles: in.vehicles()}, nil
}

// Cost plans some different orders from nothing, and reports whether that plan serves them all.
// Effort scales the work, and must be above 0. The cost depends on the set, the effort and the seed, and not on what was priced before.
func (p *Pricer) Cost(orders []int, effort float64, seed uint64) (cost float64, served bool) {
	if len(orders) == 0 {
		return 0, true
	}
	p.table.fill(orders)
	a := &p.annealer
	a.random = random(seed)
	a.start(&p.table, p.vehicles, nil)
	// Each order could have a route to itself, and a step could copy them all.
	a.reserve(2 * len(orders))
	a.anneal(context.Background(), effort*workPerPricedOrder*float64(len(orders)), shortSearch, 0)
	for _, trip := range a.best.trips {
		cost += p.table.problem.measure(trip).Cost
	}
	return cost, len(a.best.left) == 0
}
