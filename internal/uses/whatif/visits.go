package whatif

import (
	"context"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// pricedVisit is a placed visit with its costs.
type pricedVisit struct {
	Visit
	allocation model.Allocation
	// marginal is what the visit adds to its route with everything else in place.
	marginal model.Money
}

func (w *pricedWeek) priceVisit(ctx context.Context, v *visit) (pricedVisit, error) {
	r := w.routes[v.routeIndex]
	allocation := w.splits[v.routeIndex].Allocations[r.StopIndex(v.stop.ID)]
	marginal, err := w.extraCost(ctx, r, r.withoutLocation(v.stop.ID))
	if err != nil {
		return pricedVisit{}, err
	}

	described := Visit{
		Location:  v.stop.ID,
		Choice:    w.choice(r, marginal),
		NewRoute:  r.isNew(),
		FairCost:  w.currency.Format(allocation.Total()),
		Share:     allocation.Share,
		ShareLow:  allocation.ShareLow,
		ShareHigh: allocation.ShareHigh,
		Distances: r.Distances.String(),
		RunnersUp: []Choice{},
	}
	if w.hasEstimatedLegs(r) {
		described.Distances += ", with estimates"
	}
	for _, other := range v.runnersUp {
		described.RunnersUp = append(described.RunnersUp, w.choice(other.route, other.marginal))
	}
	if r.isNew() {
		w.note(fmt.Sprintf("No existing route can take %q on %s, so a new route is the only way.", v.stop.ID, r.Date.Time().Weekday()))
	}
	return pricedVisit{Visit: described, allocation: allocation, marginal: marginal}, nil
}

func (w *pricedWeek) choice(r *draftRoute, marginal model.Money) Choice {
	return Choice{Date: r.Date, Route: r.ID, MarginalCost: w.currency.Format(marginal)}
}

// prospectCosts are a prospect's costs, summed over its visits. The fields of Added say what each means.
type prospectCosts struct {
	marginal, marginalTogether model.Money
	fair, fairLow, fairHigh    model.Money
	standAlone                 model.Money
}

// describeAddition says what a prospect would cost, and what it would earn.
func (w *pricedWeek) describeAddition(ctx context.Context, prospect *addition) (Added, error) {
	added := Added{Location: prospect.Location, Customer: prospect.visits[0].stop.Customer}
	var costs prospectCosts
	for _, v := range prospect.visits {
		priced, err := w.priceVisit(ctx, v)
		if err != nil {
			return Added{}, err
		}
		marginal, err := w.marginalCostAlone(ctx, v)
		if err != nil {
			return Added{}, err
		}
		standAlone, err := w.standAloneCost(ctx, v)
		if err != nil {
			return Added{}, err
		}
		costs.marginal += marginal
		costs.marginalTogether += priced.marginal
		costs.fair += priced.allocation.Total()
		costs.fairLow += priced.allocation.Low
		costs.fairHigh += priced.allocation.High
		costs.standAlone += standAlone

		added.Estimate = added.Estimate || w.splits[v.routeIndex].Estimate
		added.NewRoute = added.NewRoute || priced.NewRoute
		added.Visits = append(added.Visits, priced.Visit)
	}
	slices.SortFunc(added.Visits, func(a, b Visit) int { return a.Date.Compare(b.Date) })
	added.Route = added.Visits[0].Route
	added.setCosts(costs, w.currency)
	if prospect.Revenue == nil {
		return added, nil
	}

	visits := decimal.NewFromInt(int64(len(prospect.visits)))
	revenue, err := w.currency.Round(prospect.Revenue.Mul(visits))
	if err != nil {
		return Added{}, err
	}
	added.setRevenue(revenue, w.currency)
	return added, nil
}

// marginalCostAlone returns what a prospect's visit would add to its route if no other prospect were on it.
func (w *pricedWeek) marginalCostAlone(ctx context.Context, v *visit) (model.Money, error) {
	r := w.routes[v.routeIndex]
	isOtherProspect := func(stop model.Stop) bool { return w.isProspect(stop) && stop.ID != v.stop.ID }
	return w.extraCost(ctx, r.withoutStops(isOtherProspect), r.withoutStops(w.isProspect))
}

// standAloneCost returns the cost of a trip for this visit alone, by the vehicle and from the depot of its route.
func (w *pricedWeek) standAloneCost(ctx context.Context, v *visit) (model.Money, error) {
	r := w.routes[v.routeIndex]
	ownTrip := r.emptyCopy(r.ID, r.Date).withStop(v.stop)
	return w.cost(ctx, ownTrip)
}

func (a *Added) setCosts(costs prospectCosts, currency model.Currency) {
	a.costs = costs
	a.MarginalCost = currency.Format(costs.marginal)
	a.MarginalCostTogether = currency.Format(costs.marginalTogether)
	a.FairCost = currency.Format(costs.fair)
	a.FairCostLow = currency.Format(costs.fairLow)
	a.FairCostHigh = currency.Format(costs.fairHigh)
	a.StandAloneCost = currency.Format(costs.standAlone)
}

// setRevenue sets the revenue and the margins. The costs must be set first.
func (a *Added) setRevenue(revenue model.Money, currency model.Currency) {
	a.revenue = &revenue
	a.Revenue = currency.Format(revenue)
	a.MarginalMargin = currency.Format(a.marginOver(a.costs.marginal))
	a.FairMargin = currency.Format(a.marginOver(a.costs.fair))
	a.StandAloneMargin = currency.Format(a.marginOver(a.costs.standAlone))
}

// marginOver returns the prospect's revenue less a cost. The revenue must be known.
func (a *Added) marginOver(cost model.Money) model.Money {
	return model.Earnings{Revenue: *a.revenue, Cost: cost}.Margin()
}

// relief is what the prospect's neighbours save: the part of its fair cost that it doesn't cause.
func (c prospectCosts) relief() model.Money { return c.fair - c.marginal }

// describeMove gives a rescheduled target's new visits, and its cost before and after.
func (w *pricedWeek) describeMove(ctx context.Context, m *move) (Rescheduled, error) {
	var before, after model.Money
	for _, r := range w.storedRoutes {
		for i, stop := range r.Stops {
			if m.Has(stop) {
				before += r.record.Split.Allocations[i].Total()
			}
		}
	}
	var visits []Visit
	for _, v := range m.visits {
		priced, err := w.priceVisit(ctx, v)
		if err != nil {
			return Rescheduled{}, err
		}
		visits = append(visits, priced.Visit)
		after += priced.allocation.Total()
	}
	return Rescheduled{ID: m.id, Movement: movement(w.currency, before, after), Visits: visits}, nil
}
