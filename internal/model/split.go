package model

import (
	"fmt"
	"math"
	"slices"

	"fairmile/internal/alloc"
)

// Split is one method's allocation of one route's cost.
type Split struct {
	// Method is the one used, never auto.
	Method alloc.Method
	// Estimate is set when the shares carry sampling error, and Reached is then
	// their mean relative 95% half-width.
	Estimate bool
	Reached  float64
	// Proven is set when the cheapest trips behind the shares are proven so.
	Proven      bool
	Evaluations int
	// DrivenKm and OptimalKm are the lengths of the trip as driven and of the cheapest.
	DrivenKm, OptimalKm float64
	// Order is the cheapest trip, as location ids.
	Order []string
	Cost  Components
	// Allocations is indexed like the route's stops, and adds up to Cost exactly.
	Allocations []Allocation
	Notes       []string
}

// Allocation is the money that a split puts on a stop.
type Allocation struct {
	// Share is the stop's fraction of the travel cost, within its 95% interval.
	Share, ShareLow, ShareHigh float64
	Components
	// Low and High carry the share's interval through to the total.
	Low, High Money
}

// Shares lists the stops' shares.
func (s Split) Shares() []float64 {
	shares := make([]float64, len(s.Allocations))
	for i, a := range s.Allocations {
		shares[i] = a.Share
	}
	return shares
}

// Split turns one of the game's results into money.
func (g *Game) Split(result alloc.Result) (Split, error) { return g.SplitHolding(result, Held{}) }

// Held fixes components of a route's cost at sums known from elsewhere. A route
// that was never driven has no detour or actual cost of its own to go by.
type Held struct {
	Detour, Adjustment *Money
}

func (h Held) apply(cost Components, route Route) Components {
	if h.Detour != nil {
		if route.Cost.Valid { // then the total is given, and the adjustment makes it up
			cost.Adjustment += cost.Detour - *h.Detour
		}
		cost.Detour = *h.Detour
	}
	if h.Adjustment != nil {
		cost.Adjustment = *h.Adjustment
	}
	return cost
}

// SplitHolding is Split with some of the route's cost held fixed.
func (g *Game) SplitHolding(result alloc.Result, held Held) (Split, error) {
	bill, err := g.billFor(result.Order)
	if err != nil {
		return Split{}, err
	}
	cost := held.apply(bill.cost, g.route)
	byPlayer, err := g.allocate(cost, bill.service, result)
	if err != nil {
		return Split{}, err
	}

	split := Split{
		Method: result.Method, Estimate: result.Estimate, Reached: result.Reached,
		Proven: result.Proven, Evaluations: result.Evaluations,
		DrivenKm: bill.drivenKm, OptimalKm: bill.optimalKm, Order: bill.order,
		Cost: cost, Allocations: make([]Allocation, len(byPlayer)), Notes: slices.Clone(result.Notes),
	}
	var negative []int
	for p, allocation := range byPlayer {
		split.Allocations[g.players[p]] = allocation
		if allocation.Share < 0 {
			negative = append(negative, p)
		}
	}
	if len(negative) > 0 {
		split.Notes = append(split.Notes, fmt.Sprintf(
			"The share of %q is negative: a trip is cheaper through a stop than past it, which breaks the triangle inequality.", g.StopIDs(negative)))
	}
	return split, nil
}

// ResultOf recovers the result behind a split of the same game, so that a stored
// split can be priced anew without solving. route is the one that was split.
func ResultOf(route Route, split Split) alloc.Result {
	result := alloc.Result{Method: split.Method, Estimate: split.Estimate, Reached: split.Reached, Proven: split.Proven, Evaluations: split.Evaluations}
	player := make(map[string]int, len(route.Stops))
	for p, i := range route.byLocation() {
		a := split.Allocations[i]
		player[route.Stops[i].ID] = p
		result.Shares = append(result.Shares, a.Share)
		result.Low = append(result.Low, a.ShareLow)
		result.High = append(result.High, a.ShareHigh)
	}
	for _, id := range split.Order {
		result.Order = append(result.Order, player[id])
	}
	return result
}

// allocate splits each component among the game's stops. They are in order of
// location id, which is therefore how ties are broken.
func (g *Game) allocate(cost Components, service []Money, result alloc.Result) ([]Allocation, error) {
	n := len(g.players)
	allocations := make([]Allocation, n)
	spread := func(total Money, weights []int64, component func(*Allocation) *Money) error {
		parts, err := apportion(total, weights)
		for p, part := range parts {
			*component(&allocations[p]) = part
		}
		return err
	}

	shares := shareWeights(result.Shares)
	if err := spread(cost.Travel, shares, func(a *Allocation) *Money { return &a.Travel }); err != nil {
		return nil, err
	}
	if err := spread(cost.Detour, shares, func(a *Allocation) *Money { return &a.Detour }); err != nil {
		return nil, err
	}
	if err := spread(cost.Vehicle, equalWeights(n), func(a *Allocation) *Money { return &a.Vehicle }); err != nil {
		return nil, err
	}
	modelled := make([]int64, n)
	for p, i := range g.players {
		allocations[p].Service = service[i]
		modelled[p] = int64(allocations[p].Total())
	}
	if err := spread(cost.Adjustment, modelled, func(a *Allocation) *Money { return &a.Adjustment }); err != nil {
		return nil, err
	}

	perShare := cost.perShare()
	for p := range allocations {
		a := &allocations[p]
		a.Share = result.Shares[p]
		a.ShareLow = result.Low[p]
		a.ShareHigh = result.High[p]
		a.Low = a.Total() - Money(math.Ceil((a.Share-a.ShareLow)*perShare))
		a.High = a.Total() + Money(math.Ceil((a.ShareHigh-a.Share)*perShare))
	}
	return allocations, nil
}

// perShare is how much a stop's total moves with its share: by the driving,
// scaled as the adjustment scales everything.
func (c Components) perShare() float64 {
	modelled := c.Total() - c.Adjustment
	if modelled <= 0 {
		return float64(c.Travel + c.Detour)
	}
	return float64(c.Travel+c.Detour) * math.Abs(float64(c.Total())/float64(modelled))
}
