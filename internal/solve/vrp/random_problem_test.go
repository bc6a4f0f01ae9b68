package vrp

import (
	"math"
	"math/rand/v2"
)

// scattered makes a problem of one class, whose depot is place 0 and whose orders lie at random in a square of 100.
func scattered(seed uint64, orders int, capacity float64) Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	points := [][2]float64{{50, 50}}
	p := Problem{Classes: []Class{{Capacity: []float64{capacity}, Rates: Rates{PerDistance: 1}}}}
	for i := range orders {
		points = append(points, [2]float64{100 * rng.Float64(), 100 * rng.Float64()})
		p.Orders = append(p.Orders, Order{Place: i + 1, Size: []float64{float64(1 + rng.IntN(9))}})
	}
	p.Leg = func(from, to int) (Leg, bool) {
		distance := math.Hypot(points[from][0]-points[to][0], points[from][1]-points[to][1])
		return Leg{Distance: distance, Duration: distance}, true
	}
	return p
}

// onALine makes a problem of one class, in which a place's number is its distance from the depot.
func onALine(class Class, orders ...Order) Problem {
	class.Rates.PerDistance = 1
	return Problem{Orders: orders, Classes: []Class{class}, Leg: func(from, to int) (Leg, bool) {
		distance := math.Abs(float64(from - to))
		return Leg{Distance: distance, Duration: distance}, true
	}}
}

func between(opens, closes float64) Window {
	return Window{Opens: opens, Closes: closes, Closing: true}
}

// awkward makes a problem with a random mix of all that a problem can have. Its legs are directed and
// break the triangle inequality. Its times are whole numbers, so that brute force can try every departure.
func awkward(seed uint64, orders int) Problem {
	const depots = 2
	rng := rand.New(rand.NewPCG(seed, 2))
	upTo := func(n int) float64 { return float64(rng.IntN(n + 1)) }
	sometimes := func() bool { return rng.IntN(3) == 0 }

	var p Problem
	for range 1 + rng.IntN(3) {
		class := Class{Start: rng.IntN(depots), Capacity: []float64{8 + upTo(15)}}
		class.End = []int{class.Start, class.Start, rng.IntN(depots), Nowhere}[rng.IntN(4)]
		class.Rates = Rates{PerRoute: upTo(2) * 20, PerOrder: upTo(3), PerDistance: 1 + upTo(2)/2, PerDuration: upTo(2) / 4}
		if sometimes() {
			class.Count = 1 + rng.IntN(1+orders/3)
		}
		if sometimes() {
			class.Capacity = append(class.Capacity, 4+upTo(4))
		}
		if sometimes() {
			class.LongestShift = 50 + upTo(50)
		}
		if sometimes() {
			class.Hours = between(upTo(20), 120+upTo(60))
		}
		if sometimes() {
			class.SpeedFactor = 0.5
		}
		p.Classes = append(p.Classes, class)
	}

	hasWindows := rng.IntN(2) == 0
	for i := range orders {
		order := Order{Place: depots + i, Size: []float64{upTo(9), upTo(3)}, Service: upTo(5)}
		if hasWindows && !sometimes() {
			opens := upTo(90)
			order.Window = between(opens, opens+upTo(40))
		}
		if rng.IntN(10) == 0 {
			order.Classes = []int{rng.IntN(len(p.Classes))}
		}
		if rng.IntN(10) == 0 {
			order.Place = rng.IntN(depots + i)
		}
		p.Orders = append(p.Orders, order)
	}

	hasGaps := sometimes()
	legs := make([][]*Leg, depots+orders)
	for from := range legs {
		legs[from] = make([]*Leg, len(legs))
		for to := range legs {
			if !hasGaps || rng.IntN(6) > 0 {
				legs[from][to] = &Leg{Distance: 1 + upTo(30), Duration: 1 + upTo(20)}
			}
		}
	}
	p.Leg = func(from, to int) (Leg, bool) {
		if legs[from][to] == nil {
			return Leg{}, false
		}
		return *legs[from][to], true
	}
	return p
}
