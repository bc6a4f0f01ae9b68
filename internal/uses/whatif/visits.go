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
	stop       model.Stop
	allocation model.Allocation
	// marginal is what the visit adds to its route with everything else in place.
	marginal model.Money
}

func (w *pricedWeek) priceVisit(ctx context.Context, v *visit) (pricedVisit, error) {
	r := w.routes[v.routeIndex]
	index := r.StopIndex(v.stop.ID)
	stop := r.Stops[index]
	allocation := w.splits[v.routeIndex].Allocations[index]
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

		Name:           stop.Name,
		ServiceMinutes: stop.ServiceMinutes,
		Planned:        r.Planned,
	}
	if w.hasEstimatedLegs(r) {
		described.Distances += ", with estimates"
	}
	for _, other := range v.runnersUp {
		described.RunnersUp = append(described.RunnersUp, w.choice(other.route, other.marginal))
	}
	for _, other := range v.ruledOut {
		described.RuledOut = append(described.RuledOut, w.choice(other.route, other.withoutWindows()))
	}
	if r.isNew() && !r.isReplanned() {
		w.note(fmt.Sprintf("No existing route can take %s on %s, so a new route is the only way.", v.who(), r.Date.Time().Weekday()))
	}
	return pricedVisit{Visit: described, stop: stop, allocation: allocation, marginal: marginal}, nil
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
	place := prospect.place()
	added := Added{
		Prices: Prices{Location: place.ID, Customer: w.merges.ID(place.Customer)},
		Terms:  Terms{Name: place.Name, CustomerName: prospect.customerName, ServiceMinutesAssumed: prospect.ServiceMinutes == nil},
	}
	var costs prospectCosts
	var minutes decimal.Decimal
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
		sold, err := w.salesOf(priced.stop)
		if err != nil {
			return Added{}, err
		}
		costs.marginal += marginal
		costs.marginalTogether += priced.marginal
		costs.fair += priced.allocation.Total()
		costs.fairLow += priced.allocation.Low
		costs.fairHigh += priced.allocation.High
		costs.standAlone += standAlone
		minutes = minutes.Add(priced.ServiceMinutes)

		added.sales = added.sales.plus(sold)
		added.Estimate = added.Estimate || w.splits[v.routeIndex].Estimate
		added.NewRoute = added.NewRoute || priced.NewRoute
		added.Visits = append(added.Visits, priced.Visit)
	}
	slices.SortFunc(added.Visits, func(a, b Visit) int { return a.Date.Compare(b.Date) })
	added.Route = added.Visits[0].Route
	added.ServiceMinutes = minutes.DivRound(decimal.NewFromInt(int64(len(added.Visits))), 2)
	added.setCosts(costs, w.currency)
	if added.sales.known() {
		added.setMargins(w.currency)
	}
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
	ownTrip := r.emptyCopy(r.ID, r.Date).withStop(w.stopOn(r, v))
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

// setMargins sets the revenue, the goods and the margins. The costs and the sales must be set first.
func (a *Added) setMargins(currency model.Currency) {
	a.Revenue = currency.Format(a.sales.earnings.Revenue)
	a.GoodsFigures = currency.GoodsFigures(a.sales.earnings)
	a.MarginalMargin = currency.Format(a.sales.marginAt(a.costs.marginal))
	a.FairMargin = currency.Format(a.sales.marginAt(a.costs.fair))
	a.StandAloneMargin = currency.Format(a.sales.marginAt(a.costs.standAlone))
}

// relief is what the prospect's neighbours save: the part of its fair cost that it doesn't cause.
func (c prospectCosts) relief() model.Money { return c.fair - c.marginal }

// describeMove gives a rescheduled target's new visits, and its cost before and after.
func (w *pricedWeek) describeMove(ctx context.Context, m *move) (Rescheduled, error) {
	var before, after model.Money
	for _, r := range w.storedRoutes {
		before += m.costOn(r.record.Route, r.record.Split)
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
	return Rescheduled{ID: m.id, Movement: movement(w.currency, before, after), Visits: visits, Name: m.name}, nil
}
