package report

import (
	"context"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// NegotiatingRange is three prices for the period's deliveries.
type NegotiatingRange struct {
	Avoided    RangePoint `json:"avoided" doc:"The cost that would go away if all its locations left together."`
	Fair       RangePoint `json:"fair"`
	StandAlone RangePoint `json:"stand_alone" doc:"Its routes with nobody else on them."`
}

// RangePoint is one way to count the customer's cost.
type RangePoint struct {
	Amount  model.Amount `json:"amount"`
	PerDrop model.Amount `json:"per_drop"`
	PerUnit model.Amount `json:"per_unit,omitempty"`
	Margin  model.Amount `json:"margin,omitempty" doc:"Revenue less goods less the amount, where every drop has revenue. It is of the total's margin_kind."`
}

// rangeEnds are the two ends of the negotiating range: the avoided cost and the stand-alone cost.
type rangeEnds struct{ avoided, alone model.Money }

func (e *rangeEnds) add(other rangeEnds) {
	e.avoided += other.avoided
	e.alone += other.alone
}

// rangeEndsOf plans each route anew, once without the customer and once with nobody else.
// As in a what-if, a route that is still driven keeps its detour and adjustment. Unlike
// a what-if, it needs no shares of the changed routes, which is what lets it cover a year.
func (b *builder) rangeEndsOf(ctx context.Context, week servedWeek) (sum rangeEnds, err error) {
	for _, record := range week.routes {
		route, err := b.routeRangeEnds(ctx, record, week.run.Settings)
		if err != nil {
			return rangeEnds{}, fmt.Errorf("route %q of %s: %w", record.Route.ID, record.Route.Date, err)
		}
		sum.add(route)
	}
	return sum, nil
}

func (b *builder) routeRangeEnds(ctx context.Context, record *store.Record, settings model.Settings) (rangeEnds, error) {
	legs, _, err := b.distances.LegsAsComputed(ctx, record.Route, settings, record.RouteTask)
	if err != nil {
		return rangeEnds{}, err
	}
	cheapest := func(route model.Route, legs model.Legs) (model.Money, error) {
		route.Path = nil
		game, err := model.NewGame(route, legs, record.Card, settings.SpeedKmh)
		if err != nil {
			return 0, err
		}
		trip, err := game.Cheapest(ctx)
		return trip.Cost, err
	}

	cost := record.Split.Cost
	others, otherLegs := record.Route.Without(legs, b.isOwn)
	if len(others.Stops) == 0 {
		return rangeEnds{avoided: cost.Total(), alone: cost.Total()}, nil
	}
	without, err := cheapest(others, otherLegs)
	if err != nil {
		return rangeEnds{}, err
	}
	isOthers := func(stop model.Stop) bool { return !b.isOwn(stop) }
	alone, err := cheapest(record.Route.Without(legs, isOthers))
	with := cost.Travel + cost.Vehicle + cost.Service
	return rangeEnds{avoided: with - without, alone: alone}, err
}

func (b *builder) totalRangeEnds() (sum rangeEnds) {
	for _, week := range b.weeks {
		sum.add(week.rangeEnds)
	}
	return sum
}

func (b *builder) negotiatingRange() *NegotiatingRange {
	point := func(cost model.Money) RangePoint {
		p := RangePoint{Amount: b.currency.Format(cost), PerDrop: perDrop(cost, b.total.Drops, b.currency)}
		if b.total.QuantityDrops == b.total.Drops {
			p.PerUnit = perUnit(cost, b.total.Quantity, b.currency)
		}
		if b.total.RevenueDrops == b.total.Drops {
			p.Margin = b.currency.Format(b.total.Earnings.AtCost(cost).Margin())
		}
		return p
	}
	sum := b.totalRangeEnds()
	return &NegotiatingRange{Avoided: point(sum.avoided), Fair: point(b.total.Total()), StandAlone: point(sum.alone)}
}
