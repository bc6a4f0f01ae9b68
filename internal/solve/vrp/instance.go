package vrp

import (
	"cmp"
	"slices"
)

const (
	// never is a time or a capacity that nothing reaches. Sums of a few of them don't overflow.
	never = 1 << 60
	// missingLeg is the weight of a leg that doesn't exist, and heaviestLeg that of the dearest one that does.
	missingLeg  = 1 << 29
	heaviestLeg = 1 << 27
	// typicalLeg is about what a typical leg from a depot weighs, and at least how many ticks it takes.
	typicalLeg = 1 << 17
	// unlimited is the count of a class that has no limit.
	unlimited = 1 << 30
)

// instance is a problem in whole numbers, so that the search is exact and the same on every processor.
// Whatever is rounded is rounded against the plan: legs take longer, orders grow and limits shrink.
type instance struct {
	problem  *Problem
	orders   []demand
	classes  []vehicleClass
	profiles []profile
	bases    []base
	// timed is set if a window, some hours or a shift can be broken.
	timed bool
	// hasWindows is set if some order's window closes.
	hasWindows bool
	// ticks is how many of the instance's units of time make one of the problem's.
	ticks float64
	// money is how many of the instance's units of cost make one of the problem's.
	money float64
	// meanSize is the mean of the orders' main sizes, and at least 1.
	meanSize float64
	// ranks numbers the orders so that near ones have near numbers.
	ranks []int
}

// demand is an order in whole numbers.
type demand struct {
	// size is in the main dimension, which is the one that fills vehicles soonest.
	size                   int64
	service, opens, closes int64
	otherSizes             []int64
	// fees has what each class charges for the order beyond what the cheapest does, or -1 where
	// the class can't serve it. It is nil where every class can, at the same charge.
	fees []int64
	// penalty is the cost of leaving the order out.
	penalty int64
}

// vehicleClass is a Class in whole numbers.
type vehicleClass struct {
	profile, base        int
	count                int
	capacity             int64
	otherCapacities      []int64
	opens, closes, shift int64
	// A route costs fixed, and rate for each unit of its legs' weight.
	fixed int64
	rate  float64
}

// profile is a way to weigh and to time a leg. Classes whose rates are in the same ratio share one, and so its tables.
type profile struct {
	perDistance, perDuration float64
	speedFactor              float64
}

// base is where the routes of some classes start and end.
type base struct{ start, end int }

func newInstance(p *Problem) *instance {
	in := &instance{problem: p, orders: make([]demand, len(p.Orders)), classes: make([]vehicleClass, len(p.Classes))}
	for c, class := range p.Classes {
		in.classes[c].base = intern(&in.bases, base{class.Start, class.End})
		in.classes[c].count = min(cmp.Or(class.Count, unlimited), unlimited)
	}
	typical := in.typicalDepotLeg()
	in.scaleSizes()
	in.scaleTimes(typical)
	in.scaleCosts(typical)
	in.ranks = in.rankByRegion()
	return in
}

// intern returns a value's index in a list, and adds the value if it is new.
func intern[T comparable](list *[]T, value T) int {
	if i := slices.Index(*list, value); i >= 0 {
		return i
	}
	*list = append(*list, value)
	return len(*list) - 1
}

// fee is what a class charges for the order, or -1 if it can't serve it.
func (d *demand) fee(class int) int64 {
	if d.fees == nil {
		return 0
	}
	return d.fees[class]
}

// holds reports whether an order fits an empty vehicle.
func (c *vehicleClass) holds(order *demand) bool {
	for d, size := range order.otherSizes {
		if size > c.otherCapacities[d] {
			return false
		}
	}
	return order.size <= c.capacity
}

// costOf prices some weight of legs.
func (c *vehicleClass) costOf(weight int64) int64 { return int64(c.rate * float64(weight)) }

func (p profile) weigh(leg Leg, exists bool) int32 {
	if !exists {
		return missingLeg
	}
	weight := float64(p.perDistance*leg.Distance) + float64(p.perDuration*leg.Duration)
	return int32(min(weight+0.5, heaviestLeg))
}
