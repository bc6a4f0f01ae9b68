package vrp

import (
	"cmp"
	"math"
	"slices"
)

// typicalDepotLeg is a leg from a depot to an order, by which the instance's units are chosen.
func (in *instance) typicalDepotLeg() Leg {
	var distances, durations []float64
	for i, order := range in.problem.Orders {
		start := in.bases[i%len(in.bases)].start
		if leg, ok := in.problem.between(start, order.Place); ok {
			distances = append(distances, leg.Distance)
			durations = append(durations, leg.Duration)
		}
	}
	return Leg{Distance: typicalOf(distances), Duration: typicalOf(durations)}
}

// typicalOf is the median of the values above 0, or 1 if there are none. It is raised to keep the
// largest within range, but not so far that a 999999 for no road would blur all the others.
func typicalOf(values []float64) float64 {
	values = slices.DeleteFunc(values, func(v float64) bool { return !(v > 0) })
	if len(values) == 0 {
		return 1
	}
	slices.Sort(values)
	median := values[(len(values)-1)/2]
	largest := values[len(values)-1]
	return max(median, min(largest/128, 128*median))
}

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
		largest = cmp.Or(largest, 1)
		scale := exactScale(largest, 1e9)
		for i, order := range p.Orders {
			// An order that fits no vehicle is cut down to a size that still fits none, so that sums don't overflow.
			size := roundUp(min(order.size(dimension), 2*largest) * scale)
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

// dimensionsByTightness lists the dimensions that could overload a vehicle, from the one in which the orders fill the most.
func (p *Problem) dimensionsByTightness() []int {
	var dimensions []int
	vehicles := make([]float64, p.dimensions())
	for d := range vehicles {
		capacity := p.largestCapacity(d)
		total := 0.0
		for _, order := range p.Orders {
			size := order.size(d)
			total += size
			if size > 0 && size <= capacity {
				vehicles[d] += size / capacity
			}
		}
		if slices.ContainsFunc(p.Classes, func(c Class) bool { return total > c.capacity(d) }) {
			dimensions = append(dimensions, d)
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

func (in *instance) scaleTimes(typical Leg) {
	in.ticks = exactScale(typical.Duration, typicalLeg)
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
	for c := range fees {
		fees[c] -= least
		if !order.allows(c) {
			fees[c] = -1
		}
	}
	if !slices.ContainsFunc(fees, func(fee int64) bool { return fee != 0 }) {
		return nil
	}
	return fees
}

// exactScale is a factor that brings a value to between target and ten times that. The factor is 6 times a power of ten,
// so that what just fits still does: decimals stay exact, and so do thirds of a pallet and seconds given as minutes.
func exactScale(value, target float64) float64 {
	exponent := -100
	for exponent < 100 && 6*math.Pow10(exponent)*value < target {
		exponent++
	}
	return 6 * math.Pow10(exponent)
}

// floatNoise is the relative error of a scaled decimal, which must not push it to the next whole number.
const floatNoise = 1e-13

func roundUp(v float64) int64 { return int64(min(math.Ceil(v*(1-floatNoise)), never)) }

func roundDown(v float64) int64 { return int64(max(-never, min(math.Floor(v*(1+floatNoise)), never))) }
