package model

// Tables give what it takes to put a route's stops in another order. Both are indexed like [Route.Places], with a last
// place that is free to reach if the route is open. A weight is a leg's cost up to a constant factor, and a duration
// is in the unit of a [Clock].
func (g *Game) Tables() (weights, durations [][]float64) {
	places := len(g.route.Stops) + 2
	weigh := g.weigher()
	for _, from := range g.legs {
		weightsFrom := make([]float64, places)
		durationsFrom := make([]float64, places)
		for to, leg := range from {
			weightsFrom[to] = weigh(leg)
			durationsFrom[to] = g.minutes(leg)
			if g.route.Unitless && !leg.Timed() {
				durationsFrom[to] = leg.Km
			}
		}
		weights = append(weights, weightsFrom)
		durations = append(durations, durationsFrom)
	}
	return weights, durations
}

// CostInOrder is the route's travel, vehicle and service if its stops, given by index, are visited in some order.
func (g *Game) CostInOrder(order []int) (Money, error) {
	trip := g.drive(order)
	cost, _, err := g.card.price(g.route, trip, trip)
	return cost.Travel + cost.Vehicle + cost.Service, err
}
