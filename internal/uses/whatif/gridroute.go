package whatif

import (
	"math"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// gridRoute is a route reduced to points on a flat map and floats, so that ten thousand places can be tried on it quickly.
// Its distances are along straight lines, and its money is in minor units.
type gridRoute struct {
	*draftRoute
	// points is the tour, and legKm[i] is the length of the leg into points[i].
	points []point
	legKm  []float64
	// costPerStraightKm includes the route's circuity.
	costPerStraightKm float64
	// minutesAtDoor and serviceCost are those of the new stop.
	minutesAtDoor float64
	serviceCost   float64
	// spareKm is how much further the route may go. It is negative if the route is full.
	spareKm float64
	// times is nil unless windows or working hours bear on the route.
	times *gridTimes
}

// gridStop is the stop that a grid tries in every cell.
type gridStop struct {
	load    load
	minutes float64
	window  model.Window
}

func newGridRoute(r *draftRoute, flat flatMap, stop gridStop, limits model.Limits, speedKmh float64) gridRoute {
	minorUnits := math.Pow10(int(r.card.Currency.Decimals))
	perStop := r.card.PerStop.InexactFloat64()
	g := gridRoute{
		draftRoute:        r,
		legKm:             make([]float64, len(r.tour)),
		costPerStraightKm: minorUnits * r.circuity * r.costPerKm(speedKmh),
		minutesAtDoor:     stop.minutes,
		serviceCost:       minorUnits * (perStop + r.costOfMinutes(stop.minutes)),
		spareKm:           math.Inf(1),
	}
	for i, place := range r.tour {
		g.points = append(g.points, flat.point(place.Position))
		if i > 0 {
			g.legKm[i] = g.points[i-1].kmTo(g.points[i])
		}
	}
	if limits.LongestShift > 0 {
		drivingHours := limits.LongestShift.Hours() - (r.serviceMinutes+stop.minutes)/60
		g.spareKm = (drivingHours*speedKmh - r.record.Split.DrivenKm) / r.circuity
	}
	if len(r.Stops) >= alloc.MaxStops || !r.load.hasRoomFor(stop.load, limits) {
		g.spareKm = -1
	}
	if r.hasWindows || !stop.window.IsZero() || limits.Hours().Closing {
		g.times = newGridTimes(&g, stop, limits, speedKmh)
	}
	return g
}

// priceCell prices a stop at p on the route where it costs least, or on one like newRoute if none can take it.
func priceCell(routes []gridRoute, newRoute *gridRoute, p point, currency model.Currency) (Cell, error) {
	var best *gridRoute
	bestIndex := 0
	marginal := math.Inf(1)
	for i := range routes {
		g := &routes[i]
		if g.spareKm < 0 {
			continue
		}
		index, km := g.bestInsertion(p)
		cost := km*g.costPerStraightKm + g.serviceCost
		if km <= g.spareKm && cost < marginal {
			best = g
			bestIndex = index
			marginal = cost
		}
	}
	if best == nil {
		alone := newRoute.standAloneCost(p)
		return newRoute.newCell(alone, alone, currency), nil
	}

	share, err := best.fixedOrderShare(p, bestIndex)
	if err != nil {
		return Cell{}, err
	}
	cell := best.newCell(marginal, best.fairCost(share, marginal), currency)
	cell.Date = best.Date
	cell.Route = best.ID
	return cell, nil
}

func (g *gridRoute) newCell(marginalCost, fairCost float64, currency model.Currency) Cell {
	marginal := model.Money(math.Round(marginalCost))
	fair := model.Money(math.Round(fairCost))
	return Cell{
		MarginalCost:   currency.Format(marginal),
		FairCost:       currency.Format(fair),
		Relief:         currency.Format(fair - marginal),
		Estimate:       true,
		ServiceMinutes: g.minutesAtDoor,
	}
}

// bestInsertion finds where a stop at p adds least to the tour. It goes before points[index], and adds so many km.
// Those are infinite if windows leave it no place.
func (g *gridRoute) bestInsertion(p point) (index int, km float64) {
	km = math.Inf(1)
	fromPrevious := g.points[0].kmTo(p)
	for i := 1; i < len(g.points); i++ {
		toNext := g.points[i].kmTo(p)
		if extra := fromPrevious + toNext - g.legKm[i]; extra < km && g.times.allow(i, fromPrevious, toNext) {
			index = i
			km = extra
		}
		fromPrevious = toNext
	}
	if g.End == nil && fromPrevious < km && g.times.allow(len(g.points), fromPrevious, 0) {
		return len(g.points), fromPrevious
	}
	return index, max(0, km)
}

// fairCost is what a new stop is allocated, given its share of the driving and what it adds to the route's cost.
func (g *gridRoute) fairCost(share, marginal float64) float64 {
	cost := g.record.Split.Cost
	driving := float64(cost.Travel+cost.Detour) + marginal - g.serviceCost
	vehicle := float64(cost.Vehicle) / float64(len(g.Stops)+1)
	fair := share*driving + vehicle + g.serviceCost

	// The adjustment is split in proportion to everything else.
	unadjusted := float64(cost.Total()-cost.Adjustment) + marginal
	if unadjusted > 0 {
		fair += float64(cost.Adjustment) * fair / unadjusted
	}
	return fair
}

// standAloneCost is the cost of a route like this one whose only stop is at p.
func (g *gridRoute) standAloneCost(p point) float64 {
	km := g.points[0].kmTo(p)
	if g.End != nil {
		km += p.kmTo(g.points[len(g.points)-1])
	}
	return km*g.costPerStraightKm + float64(g.record.Split.Cost.Vehicle) + g.serviceCost
}

// fixedOrderShare is the share of a stop at p that goes before points[index], by the fixed-order method.
func (g *gridRoute) fixedOrderShare(p point, index int) (float64, error) {
	points := slices.Insert(slices.Clone(g.points), index, p)
	// Node 0 is the start for legs that leave it, and the end for legs that enter it.
	nodes := len(points)
	if g.End != nil {
		nodes--
	}
	legs := make([][]float64, nodes)
	for i := range legs {
		legs[i] = make([]float64, nodes)
		for j := 1; j < nodes; j++ {
			legs[i][j] = points[i].kmTo(points[j])
		}
		if g.End != nil {
			legs[i][0] = points[i].kmTo(points[nodes])
		}
	}
	shares, err := alloc.InOrder(legs)
	if err != nil {
		return 0, err
	}
	return shares[index-1], nil
}
