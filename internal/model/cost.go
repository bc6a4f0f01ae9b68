package model

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"
)

// bill is a route's cost before it is split.
type bill struct {
	// tour is the solver's tour, as indexes into the game's stops.
	tour []int
	// order is the cheapest known order, as location ids. It is the driver's if that beat the solver's.
	order []string

	drivenKm, optimalKm           float64
	drivenMinutes, optimalMinutes float64
	cost                          Components
	// service is indexed like the route's stops.
	service []Money
}

// billFor prices the route, given the solver's tour. It remembers the last bill, since every method has the same tour.
func (g *Game) billFor(tour []int) (*bill, error) {
	if g.bill != nil && slices.Equal(g.bill.tour, tour) {
		return g.bill, nil
	}
	order := make([]int, len(tour))
	for k, p := range tour {
		order[k] = g.players[p]
	}
	driven := g.drive(g.route.drivingOrder())
	cheapest := g.drive(order)
	// The driver can beat an unproven tour, or a proven one by passing a stop twice.
	if g.card.cheaper(driven, cheapest) {
		cheapest = driven
		order = g.route.drivingOrder()
	}
	cost, service, err := g.card.price(g.route, cheapest, driven)
	if err != nil {
		return nil, err
	}
	g.bill = &bill{
		tour:           tour,
		cost:           cost,
		service:        service,
		drivenKm:       driven.km.InexactFloat64(),
		optimalKm:      cheapest.km.InexactFloat64(),
		drivenMinutes:  driven.minutes.InexactFloat64(),
		optimalMinutes: cheapest.minutes.InexactFloat64(),
	}
	for _, i := range order {
		g.bill.order = append(g.bill.order, g.route.Stops[i].ID)
	}
	return g.bill, nil
}

// Cheapest is a route as it would be driven with no detour.
type Cheapest struct {
	Order []string
	// Cost is travel, vehicle and service.
	Cost Money
	// Minutes is the driving time, and DetourMinutes how much longer the route's own order takes.
	Minutes, DetourMinutes float64
}

// Cheapest finds the cheapest trip through all stops, and splits nothing.
func (g *Game) Cheapest(ctx context.Context) (Cheapest, error) {
	tour, _, err := g.Optimal(ctx)
	if err != nil {
		return Cheapest{}, err
	}
	b, err := g.billFor(tour)
	if err != nil {
		return Cheapest{}, err
	}
	return Cheapest{
		Order:         b.order,
		Cost:          b.cost.Travel + b.cost.Vehicle + b.cost.Service,
		Minutes:       b.optimalMinutes,
		DetourMinutes: b.drivenMinutes - b.optimalMinutes,
	}, nil
}

// trip is the length of a drive. It is summed in decimal, so that legs of 0.1
// and 0.2 km cost what a controller's calculator says, in any order.
type trip struct {
	km, minutes decimal.Decimal
}

// drive measures the trip through the route's stops in the given order.
func (g *Game) drive(order []int) trip {
	legs := make([]Leg, 0, len(order)+1)
	at := 0
	for _, stop := range order {
		legs = append(legs, g.legs[at][stop+1])
		at = stop + 1
	}
	if g.route.End != nil {
		legs = append(legs, g.legs[at][len(g.route.Stops)+1])
	}
	return tripOver(legs, g.speed)
}

// tripOver adds up some legs. Those without a duration are driven at speedKmh.
func tripOver(legs []Leg, speedKmh float64) trip {
	var t trip
	var untimedKm decimal.Decimal
	for _, leg := range legs {
		km := decimal.NewFromFloat(leg.Km)
		t.km = t.km.Add(km)
		if leg.Timed() {
			t.minutes = t.minutes.Add(decimal.NewFromFloat(leg.Minutes))
		} else {
			untimedKm = untimedKm.Add(km)
		}
	}
	untimedMinutes := untimedKm.Mul(decimal.NewFromInt(minutesPerHour)).Div(decimal.NewFromFloat(speedKmh))
	t.minutes = t.minutes.Add(untimedMinutes)
	return t
}

// drivingOrder lists the route's stops, by index, as the vehicle visits them.
func (r Route) drivingOrder() []int {
	if r.Path != nil {
		return r.Path
	}
	return r.stopIndexes()
}

func (c RateCard) costOfTime(minutes decimal.Decimal) decimal.Decimal {
	return c.PerHour.Mul(minutes).Div(decimal.NewFromInt(minutesPerHour))
}

func (c RateCard) costOfTrip(t trip) decimal.Decimal {
	return c.PerKm.Mul(t.km).Add(c.costOfTime(t.minutes))
}

// cheaper compares trips by cost, and by distance where driving is free.
func (c RateCard) cheaper(a, b trip) bool {
	if order := c.costOfTrip(a).Cmp(c.costOfTrip(b)); order != 0 {
		return order < 0
	}
	return a.km.LessThan(b.km)
}

// price returns a route's cost by component, and the cost of service at each of its stops.
func (c RateCard) price(route Route, cheapest, driven trip) (Components, []Money, error) {
	var failure error
	round := func(major decimal.Decimal) Money {
		m, err := c.Currency.Round(major)
		if err != nil {
			failure = err
		}
		return m
	}

	cost := Components{Travel: round(c.costOfTrip(cheapest)), Vehicle: round(c.PerRoute)}
	cost.Detour = round(c.costOfTrip(driven)) - cost.Travel
	service := make([]Money, len(route.Stops))
	for i, stop := range route.Stops {
		forTime := c.costOfTime(stop.ServiceMinutes)
		service[i] = round(c.PerStop.Add(forTime).Add(stop.Fees))
		cost.Service += service[i]
	}
	if route.Cost.Valid {
		cost.Adjustment = round(route.Cost.Decimal) - cost.Total()
	}
	return cost, service, failure
}

// UnallocatedCost is the cost of a route that couldn't be split. No cheapest
// trip is known, so all of its driving counts as travel.
func (g *Game) UnallocatedCost() (Components, error) {
	driven := g.drive(g.route.drivingOrder())
	cost, _, err := g.card.price(g.route, driven, driven)
	return cost, err
}

// CostWithoutDistances is as much of a route's cost as is known without its legs.
func (c RateCard) CostWithoutDistances(route Route) (Components, error) {
	cost, _, err := c.price(route, trip{}, trip{})
	return cost, err
}
