package model

import "github.com/shopspring/decimal"

// Price is how far a route goes as it is driven, and what that costs.
type Price struct {
	Km decimal.Decimal
	// Cost is in major units.
	Cost decimal.Decimal
}

// PriceDriven prices a route from the legs that it drives, without making its game. With a currency, the cost is
// exactly what a run computes. A card without one holds a file's own rates: it rounds nothing, and adds no fees.
func (c RateCard) PriceDriven(route Route, driven DrivenLegs, speedKmh float64) (Price, error) {
	legs := Legs{make([]Leg, len(driven))}
	for i, leg := range driven {
		legs[0][i] = leg.Leg
	}
	if route.SpeedFactor != 0 {
		legs = legs.spedUp(route.SpeedFactor)
		speedKmh *= route.SpeedFactor
	}
	t := tripOver(legs[0], speedKmh)

	if c.Currency.Code == "" {
		cost := c.costOfTrip(t).Add(c.PerRoute)
		for _, stop := range route.Stops {
			cost = cost.Add(c.PerStop).Add(c.costOfTime(stop.ServiceMinutes))
		}
		return Price{Km: t.km, Cost: cost}, nil
	}
	cost, _, err := c.price(route, t, t)
	return Price{Km: t.km, Cost: decimal.New(int64(cost.Total()), -c.Currency.Decimals)}, err
}
