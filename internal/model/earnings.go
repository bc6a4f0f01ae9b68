package model

// Earnings sets what some deliveries earned against what they cost to serve.
type Earnings struct {
	Revenue Money
	Cost    Money
}

// Margin is the revenue less the cost to serve. Every margin that Fairmile shows comes from here.
func (e Earnings) Margin() Money { return e.Revenue - e.Cost }

// Plus returns the earnings of both sets of deliveries together.
func (e Earnings) Plus(other Earnings) Earnings {
	return Earnings{Revenue: e.Revenue + other.Revenue, Cost: e.Cost + other.Cost}
}
