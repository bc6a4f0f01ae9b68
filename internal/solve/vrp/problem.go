// Package vrp plans the routes of a fleet: which vehicle serves which orders, and in what sequence.
//
// Distances, times, sizes and money are in any units that the caller likes. Effort counts work and not
// time, so a plan depends on the problem, the effort and the seed, and never on threads or the processor.
package vrp

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Problem is some orders, and the vehicles that could serve them.
type Problem struct {
	Orders  []Order
	Classes []Class
	// Leg measures the way from one place to another, and reports false where there is none. A plan never
	// drives a missing leg. It is called from several goroutines, many times for a pair, and never from a place to itself.
	Leg func(from, to int) (Leg, bool)
	// Apart, if set, says roughly how far apart two orders' places are. It only groups
	// the orders of a large problem by region, which Leg can't do if most legs are missing.
	Apart func(a, b int) float64
}

// Leg is the way from one place to another.
type Leg struct {
	Distance, Duration float64
}

// Window is a span of time, which starts at 0. The zero Window is always open.
type Window struct {
	Opens float64
	// Closes counts only if Closing is set.
	Closes  float64
	Closing bool
}

// Order is one delivery.
type Order struct {
	Place int
	// Size has an amount for each dimension, such as weight and pallets. Amounts that it lacks are 0.
	Size    []float64
	Service float64
	// Window is when service may begin. A vehicle that comes early waits.
	Window Window
	// Classes lists the classes that may serve the order. If it is nil, all may.
	Classes []int
}

// Nowhere is the End of a class whose routes finish at their last order.
const Nowhere = -1

// Class is some vehicles that are alike, and that start and end at the same places. Each drives one route.
type Class struct {
	Start, End int
	// Count is how many there are, or 0 for as many as it takes.
	Count int
	// Capacity has a limit for each dimension. One that is infinite, or that it lacks, is no limit.
	Capacity []float64
	// LongestShift bounds the time from leaving to ending, waits included. 0 is no limit.
	LongestShift float64
	// Hours holds the earliest time to leave and the latest time to end.
	Hours Window
	// SpeedFactor divides every leg's duration. 0 stands for 1.
	SpeedFactor float64
	Rates       Rates
}

// Rates price a route.
type Rates struct {
	PerRoute, PerOrder, PerDistance float64
	// PerDuration is paid for driving and for service, and not for waiting.
	PerDuration float64
}

// between is Leg for any two places.
func (p *Problem) between(from, to int) (Leg, bool) {
	if from == to || to == Nowhere {
		return Leg{}, true
	}
	return p.Leg(from, to)
}

// leg is a leg as a class drives it.
func (p *Problem) leg(class *Class, from, to int) (Leg, bool) {
	leg, ok := p.between(from, to)
	if class.SpeedFactor != 0 {
		leg.Duration /= class.SpeedFactor
	}
	return leg, ok
}

// closes is the end of the window, or infinity.
func (w Window) closes() float64 {
	if w.Closing {
		return w.Closes
	}
	return math.Inf(1)
}

func (o *Order) allows(class int) bool { return o.Classes == nil || slices.Contains(o.Classes, class) }

func (o *Order) size(dimension int) float64 {
	if dimension < len(o.Size) {
		return o.Size[dimension]
	}
	return 0
}

func (c *Class) capacity(dimension int) float64 {
	if dimension < len(c.Capacity) {
		return c.Capacity[dimension]
	}
	return math.Inf(1)
}

// dimensions counts the dimensions in which some order has a size.
func (p *Problem) dimensions() int {
	most := 0
	for _, order := range p.Orders {
		most = max(most, len(order.Size))
	}
	return most
}

// validate refuses numbers that have no meaning. Readers refuse them first, in better words.
func (p *Problem) validate() error {
	if len(p.Classes) == 0 {
		return errors.New("there are no vehicles to plan with")
	}
	for i, order := range p.Orders {
		if !areAmounts(order.Size...) || !areAmounts(order.Service, order.Window.Opens) || math.IsNaN(order.Window.Closes) {
			return fmt.Errorf("order %d has a size or a time that is negative or not a number", i)
		}
	}
	for i, class := range p.Classes {
		rates := class.Rates
		if !areAmounts(rates.PerRoute, rates.PerOrder, rates.PerDistance, rates.PerDuration) {
			return fmt.Errorf("vehicle class %d has a rate that is negative or not a number", i)
		}
		isNegative := func(capacity float64) bool { return !(capacity >= 0) }
		timesAreValid := areAmounts(class.LongestShift, class.Hours.Opens, class.SpeedFactor) && !math.IsNaN(class.Hours.Closes)
		if class.Count < 0 || slices.ContainsFunc(class.Capacity, isNegative) || !timesAreValid {
			return fmt.Errorf("vehicle class %d has a limit that is negative or not a number", i)
		}
	}
	return nil
}

// areAmounts reports whether all values are finite and not negative.
func areAmounts(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(v >= 0) || math.IsInf(v, 1) })
}
