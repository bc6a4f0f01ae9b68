package vrp

import (
	"cmp"
	"math"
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
	// hasWindows is set if the sequence of a route's orders matters for more than its length.
	hasWindows bool
	// ticks is how many of the instance's units of time make one of the problem's.
	ticks float64
	// money is how many of the instance's units of cost make one of the problem's.
	money float64
	// meanSize is the mean of the orders' main sizes, and at least 1.
	meanSize float64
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
		in.classes[c].count = len(p.Orders)
		if class.Count > 0 {
			in.classes[c].count = min(class.Count, len(p.Orders))
		}
	}
	typical := in.typicalLeg()
	in.scaleSizes()
	in.scaleTimes(typical)
	in.scaleCosts(typical)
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

// typicalLeg is the median leg from a depot to an order. A median isn't moved by a 999999 that stands for no road.
func (in *instance) typicalLeg() Leg {
	var distances, durations []float64
	for i, order := range in.problem.Orders {
		start := in.bases[i%len(in.bases)].start
		if leg, ok := in.problem.leg(&Class{}, start, order.Place); ok {
			distances = append(distances, leg.Distance)
			durations = append(durations, leg.Duration)
		}
	}
	return Leg{Distance: positiveMedian(distances), Duration: positiveMedian(durations)}
}

// positiveMedian is the median of the values above 0, or 1 if there are none.
func positiveMedian(values []float64) float64 {
	values = slices.DeleteFunc(values, func(v float64) bool { return !(v > 0) })
	if len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// scaleSizes counts each dimension in a power of ten, so that decimal sizes that just fit still do.
func (in *instance) scaleSizes() {
	p := in.problem
	in.meanSize = 1
	for c := range in.classes {
		in.classes[c].capacity = never
	}
	for rank, dimension := range p.dimensionsByTightness() {
		largest := 0.0
		for _, order := range p.Orders {
			largest = max(largest, min(order.size(dimension), p.largestCapacity(dimension)))
		}
		scale := decimalScale(largest, 1e9)
		for i, order := range p.Orders {
			size := roundUp(min(order.size(dimension), 2*p.largestCapacity(dimension)) * scale)
			if rank == 0 {
				in.orders[i].size = size
				in.meanSize += float64(size) / float64(len(p.Orders))
			} else {
				in.orders[i].otherSizes = append(in.orders[i].otherSizes, size)
			}
		}
		for c, class := range p.Classes {
			capacity := roundDown(class.capacity(dimension) * scale)
			if rank == 0 {
				in.classes[c].capacity = capacity
			} else {
				in.classes[c].otherCapacities = append(in.classes[c].otherCapacities, capacity)
			}
		}
	}
}

// dimensionsByTightness lists the dimensions, from the one in which the orders fill the most vehicles.
func (p *Problem) dimensionsByTightness() []int {
	dimensions := make([]int, p.dimensions())
	vehicles := make([]float64, len(dimensions))
	for d := range dimensions {
		dimensions[d] = d
		capacity := p.largestCapacity(d)
		for _, order := range p.Orders {
			if size := order.size(d); size > 0 && size <= capacity {
				vehicles[d] += size / capacity
			}
		}
	}
	slices.SortStableFunc(dimensions, func(a, b int) int { return cmp.Compare(vehicles[b], vehicles[a]) })
	return dimensions
}

func (p *Problem) largestCapacity(dimension int) float64 {
	largest := 0.0
	for _, class := range p.Classes {
		largest = max(largest, class.capacity(dimension))
	}
	return largest
}

// scaleTimes counts time in 6 times a power of ten, so that decimals stay exact, and so do seconds that are given as minutes.
func (in *instance) scaleTimes(typical Leg) {
	in.ticks = 6 * decimalScale(6*typical.Duration, typicalLeg)
	for i, order := range in.problem.Orders {
		in.orders[i].service = min(roundUp(order.Service*in.ticks), never>>16)
		in.orders[i].opens = min(roundUp(order.Window.Opens*in.ticks), never>>4)
		in.orders[i].closes = roundDown(order.Window.closes() * in.ticks)
		in.hasWindows = in.hasWindows || order.Window.Closing
	}
	in.timed = in.hasWindows
	for c, class := range in.problem.Classes {
		in.classes[c].opens = min(roundUp(class.Hours.Opens*in.ticks), never>>4)
		in.classes[c].closes = roundDown(class.Hours.closes() * in.ticks)
		in.classes[c].shift = never
		if class.LongestShift > 0 {
			in.classes[c].shift = roundDown(class.LongestShift * in.ticks)
		}
		in.timed = in.timed || class.Hours.Closing || class.LongestShift > 0
	}
}

// scaleCosts gives each class a profile under which a typical leg weighs about typicalLeg, and a rate for that weight.
func (in *instance) scaleCosts(typical Leg) {
	p := in.problem
	legCosts := make([]float64, len(p.Classes))
	dearest := 0.0
	for c, class := range p.Classes {
		speedFactor := cmp.Or(class.SpeedFactor, 1)
		forDistance := float64(class.Rates.PerDistance * typical.Distance)
		forDuration := float64(class.Rates.PerDuration*typical.Duration) / speedFactor
		legCosts[c] = forDistance + forDuration
		dearest = max(dearest, legCosts[c], class.Rates.PerRoute/1000, class.Rates.PerOrder/1000)

		timeShare := 0.0
		if forDuration > 0 {
			timeShare = math.Round(forDuration/legCosts[c]*1e9) / 1e9
		}
		in.classes[c].profile = intern(&in.profiles, profile{
			perDistance: (1 - timeShare) * typicalLeg / typical.Distance,
			perDuration: timeShare * typicalLeg / typical.Duration,
			speedFactor: speedFactor,
		})
	}
	dearest = cmp.Or(dearest, 1)
	in.money = typicalLeg / dearest
	for c, class := range p.Classes {
		in.classes[c].fixed = int64(class.Rates.PerRoute * in.money)
		// Where driving is free, the shorter of two plans is still the better one.
		in.classes[c].rate = max(legCosts[c]/dearest, 1.0/1024)
	}

	var dearestFixed int64
	for _, class := range in.classes {
		dearestFixed = max(dearestFixed, class.fixed)
	}
	for i := range in.orders {
		in.orders[i].fees = in.fees(i)
		// A large order counts for more, so that what a short fleet leaves out needs few more vehicles.
		bulk := 1 + min(float64(in.orders[i].size)/in.meanSize, 100)
		in.orders[i].penalty = int64(bulk * float64(4*heaviestLeg+4*dearestFixed))
	}
}

// fees works out [demand.fees] for an order.
func (in *instance) fees(i int) []int64 {
	order := &in.problem.Orders[i]
	fees := make([]int64, len(in.classes))
	least := int64(never)
	for c, class := range in.problem.Classes {
		charge := class.Rates.PerOrder + float64(class.Rates.PerDuration*order.Service)
		fees[c] = min(roundUp(charge*in.money), heaviestLeg)
		least = min(least, fees[c])
	}
	for c, class := range in.problem.Classes {
		fees[c] -= least
		if !order.allows(c) || !class.holds(order) {
			fees[c] = -1
		}
	}
	if !slices.ContainsFunc(fees, func(fee int64) bool { return fee != 0 }) {
		return nil
	}
	return fees
}

// holds reports whether an order fits an empty vehicle.
func (c *Class) holds(order *Order) bool {
	for dimension, size := range order.Size {
		if exceeds(size, c.capacity(dimension)) {
			return false
		}
	}
	return true
}

// fee is what a class charges for the order, or -1 if it can't serve it.
func (d *demand) fee(class int) int64 {
	if d.fees == nil {
		return 0
	}
	return d.fees[class]
}

// decimalScale is the power of ten that brings a value to at least target, and to less than ten times that.
func decimalScale(value, target float64) float64 {
	exponent := 0
	for exponent < 100 && value*math.Pow10(exponent) < target {
		exponent++
	}
	for exponent > -100 && value*math.Pow10(exponent-1) >= target {
		exponent--
	}
	return math.Pow10(exponent)
}

// floatNoise is the relative error of a scaled decimal, which must not push it to the next whole number.
const floatNoise = 1e-13

func roundUp(v float64) int64 { return int64(min(math.Ceil(v*(1-floatNoise)), never)) }

func roundDown(v float64) int64 { return int64(max(-never, min(math.Floor(v*(1+floatNoise)), never))) }
