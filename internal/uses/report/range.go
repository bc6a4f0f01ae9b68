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
	Margin  model.Amount `json:"margin,omitempty" doc:"Revenue less the amount, where every drop has revenue."`
}

// bounds are the two ends of the range.
type bounds struct{ avoided, alone model.Money }

// boundsOf plans each route anew, once without the customer and once with nobody else.
// As in a what-if, a route that is still driven keeps its detour and adjustment. Unlike
// a what-if, it needs no shares of the changed routes, which is what lets it cover a year.
func (b *builder) boundsOf(ctx context.Context, week servedWeek) (sum bounds, err error) {
	for _, record := range week.routes {
		route, err := b.routeBounds(ctx, record, week.run.Settings)
		if err != nil {
			return bounds{}, fmt.Errorf("route %q of %s: %w", record.Route.ID, record.Route.Date, err)
		}
		sum = bounds{sum.avoided + route.avoided, sum.alone + route.alone}
	}
	return sum, nil
}

func (b *builder) routeBounds(ctx context.Context, record *store.Record, settings model.Settings) (bounds, error) {
	legs, _, err := b.distances.LegsAsComputed(ctx, record.Route, settings, record.RouteTask)
	if err != nil {
		return bounds{}, err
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
		return bounds{cost.Total(), cost.Total()}, nil
	}
	without, err := cheapest(others, otherLegs)
	if err != nil {
		return bounds{}, err
	}
	alone, err := cheapest(record.Route.Without(legs, func(stop model.Stop) bool { return !b.isOwn(stop) }))
	return bounds{cost.Travel + cost.Vehicle + cost.Service - without, alone}, err
}

func (b *builder) totalBounds() (sum bounds) {
	for _, week := range b.weeks {
		sum = bounds{sum.avoided + week.avoided, sum.alone + week.alone}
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
			earnings := model.Earnings{Revenue: b.total.Earnings.Revenue, Cost: cost}
			p.Margin = b.currency.Format(earnings.Margin())
		}
		return p
	}
	sum := b.totalBounds()
	return &NegotiatingRange{point(sum.avoided), point(b.total.Total()), point(sum.alone)}
}
