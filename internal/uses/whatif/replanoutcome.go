package whatif

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// Replanned says how the days that a scenario affects were planned again. Its amounts are for those days, by the rate cards.
type Replanned struct {
	Driven  model.Amount `json:"driven" doc:"What the routes cost as they were driven."`
	Planned model.Amount `json:"planned" doc:"What the plans without the changes cost."`
	Gain    model.Amount `json:"planner_gain" doc:"Driven less planned: what the planner saves by itself. It is no part of the change."`
	Effort  float64      `json:"effort" doc:"What each side spent on each day."`
	Seed    uint64       `json:"seed"`

	Days            []ReplannedDay             `json:"days" nullable:"false"`
	Routes          []ReplannedRoute           `json:"routes" nullable:"false" doc:"The planned routes that the changes alter."`
	Unserved        []planning.Unserved        `json:"unserved" nullable:"false" doc:"Orders that no plan can serve. Their routes stay as driven, on both sides."`
	MissingVehicles []planning.MissingVehicles `json:"missing_vehicles" nullable:"false" doc:"Vehicles that the fleet lacks. Their routes are paid for like any other."`

	WerePlanned bool `json:"were_planned,omitempty" doc:"Some of the days' stored routes were planned themselves, so driven means as imported."`
}

// Origin is the word for the routes that the plans replace, as in "the days as driven".
func (r Replanned) Origin() string { return originOf(r.WerePlanned) }

func originOf(planned bool) string {
	if planned {
		return "imported"
	}
	return "driven"
}

// ReplannedDay is one day as it was driven, as planned without the changes, and as planned with them.
type ReplannedDay struct {
	Date   model.Date   `json:"date"`
	Driven model.Amount `json:"driven"`
	Gain   model.Amount `json:"planner_gain"`
	Movement
	RoutesDriven int `json:"routes_driven"`
	RoutesBefore int `json:"routes_before"`
	RoutesAfter  int `json:"routes_after"`

	WerePlanned bool `json:"were_planned,omitempty" table:"if-set" doc:"Some of the day's stored routes were planned themselves."`
}

// ReplannedRoute is a planned route's places in order, from its start, without the changes and with them.
type ReplannedRoute struct {
	Date   model.Date    `json:"date"`
	Route  string        `json:"route"`
	Before []model.Place `json:"before" nullable:"false" doc:"Empty if only the changes call for the route."`
	After  []model.Place `json:"after" nullable:"false" doc:"Empty if the changes do away with it."`
}

// Recheck has an outcome that was worked out earlier say whether it is outdated now.
func (o *Outcome) Recheck(ctx context.Context, s *store.Reader) error {
	outdated, err := s.FreshnessAndUse(ctx, o.Run)
	o.Freshness = outdated[o.Run]
	return err
}

// outcome describes the plans with the changes beside those without.
func (w *plannedWeek) outcome(ctx context.Context, c changes, search planning.Search) (Outcome, error) {
	priced, err := w.price(ctx, c.added)
	if err != nil {
		return Outcome{}, err
	}
	o, err := priced.outcome(ctx, c, w.removals)
	if err != nil {
		return Outcome{}, err
	}
	o.Replan = &Replanned{
		Effort:          search.Effort,
		Seed:            search.Seed,
		Days:            []ReplannedDay{},
		Routes:          w.alteredRoutes(),
		Unserved:        []planning.Unserved{},
		MissingVehicles: []planning.MissingVehicles{},
	}
	var driven, planned, adjustments model.Money
	for _, day := range w.days {
		costs := w.costsOf(day, priced)
		driven += costs.driven
		planned += costs.before
		adjustments += costs.adjustments
		o.Replan.Days = append(o.Replan.Days, costs.describe(day, priced.currency))
		o.Replan.Unserved = append(o.Replan.Unserved, day.unserved...)
		o.Replan.MissingVehicles = append(o.Replan.MissingVehicles, slices.Concat(day.missing.before, day.missing.after)...)
		o.Notes = append(o.Notes, day.limitNotes(originOf(costs.werePlanned))...)
		o.Replan.WerePlanned = o.Replan.WerePlanned || costs.werePlanned
		o.Estimate = o.Estimate || day.estimated || day.source.Estimated()
	}
	o.Replan.Driven = priced.currency.Format(driven)
	o.Replan.Planned = priced.currency.Format(planned)
	o.Replan.Gain = priced.currency.Format(driven - planned)

	w.credit(&o, c, priced)
	o.setMark(w.planMark())
	o.Notes = append(o.Notes, w.replanNotes(o, adjustments)...)
	return o, nil
}

// dayCosts are a day's costs by the rate cards, and the adjustments that its driven routes have on top.
type dayCosts struct {
	driven, before, after, adjustments model.Money
	routesDriven                       int
	werePlanned                        bool
}

func (w *plannedWeek) costsOf(day *affectedDay, priced *pricedWeek) (costs dayCosts) {
	for _, i := range day.indexes {
		if r := w.driven.routes[i]; !r.isNew() {
			cost := r.record.Split.Cost
			costs.driven += cost.Total() - cost.Adjustment
			costs.adjustments += cost.Adjustment
			costs.routesDriven++
			costs.werePlanned = costs.werePlanned || r.record.Route.Planned
		}
	}
	for i, r := range w.routes {
		if r.network == day.network {
			before, after := priced.costsOf(i)
			costs.before += before
			costs.after += after
		}
	}
	return costs
}

func (c dayCosts) describe(day *affectedDay, currency model.Currency) ReplannedDay {
	return ReplannedDay{
		Date:         day.date,
		Driven:       currency.Format(c.driven),
		Gain:         currency.Format(c.driven - c.before),
		Movement:     movement(currency, c.before, c.after),
		RoutesDriven: c.routesDriven,
		RoutesBefore: len(day.plans.before.Planned),
		RoutesAfter:  len(day.plans.after.Planned),
		WerePlanned:  c.werePlanned,
	}
}

func (w *plannedWeek) alteredRoutes() []ReplannedRoute {
	placesOf := func(route model.Route) []model.Place {
		places := []model.Place{}
		for _, place := range route.Places() {
			if len(route.Stops) > 0 {
				places = append(places, place.Place())
			}
		}
		return places
	}
	routes := []ReplannedRoute{}
	for _, r := range w.routes {
		if !r.isReplanned() || r.asStored {
			continue
		}
		var before model.Route
		if !r.isNew() {
			before = r.record.Route
		}
		routes = append(routes, ReplannedRoute{Date: r.Date, Route: r.ID, Before: placesOf(before), After: placesOf(r.Route)})
	}
	return routes
}

func (w *plannedWeek) planMark() model.PlanMark {
	planned, all := 0, 0
	for _, r := range slices.Concat(w.storedRoutes, w.routes) {
		all += len(r.Stops)
		if r.Planned {
			planned += len(r.Stops)
		}
	}
	mark := model.MarkPlanned(planned, all)
	mark.UnservedOrders = w.run.UnservedOrders
	return mark
}

// credit gives the whole change to a prospect or a lost customer that is the scenario's only change. So far it has only
// what it adds to its own planned routes, which leaves out the regrouping of the others.
func (w *plannedWeek) credit(o *Outcome, c changes, priced *pricedWeek) {
	others := len(c.moved) + len(c.windows) + len(w.repriced)
	if others+len(c.removed) == 0 {
		o.MarginalCost = o.Change
	}
	switch {
	case len(c.added)+len(c.removed) == 0:
	case others > 0 || len(c.added)+len(c.removed) > 1:
		o.Notes = append(o.Notes, "The changes were planned together. What each prospect adds, or each loss avoids, is measured on its own "+
			"planned routes, and so leaves out the regrouping that the total includes. Replan one alone for its whole effect.")
	case len(c.removed) == 1:
		w.removals[0].avoided = -o.change
		o.Removed[0] = w.removals[0].describe(priced.currency)
	default:
		o.Added[0].takeWholeChange(priced)
	}
}

// takeWholeChange makes the change of each day that a prospect is visited on the marginal cost of that visit.
func (a *Added) takeWholeChange(w *pricedWeek) {
	changes := map[model.Date]model.Money{}
	for i, r := range w.routes {
		before, after := w.costsOf(i)
		changes[r.Date] += after - before
	}
	costs := a.costs
	costs.marginal = 0
	for k, visit := range a.Visits {
		a.Visits[k].MarginalCost = w.currency.Format(changes[visit.Date])
		costs.marginal += changes[visit.Date]
	}
	costs.marginalTogether = costs.marginal
	a.setCosts(costs, w.currency)
	if a.sales.known() {
		a.setMargins(w.currency)
	}
}

// limitNotes say where the driven routes, or the plans, go beyond what the fleet has.
func (day *affectedDay) limitNotes(origin string) (notes []string) {
	if len(day.breaches) > 0 {
		first := day.breaches[0]
		notes = append(notes, fmt.Sprintf("The plans of %s keep limits that %s broke, which makes the planner's gain smaller. Route %q %s.",
			day.date.Time().Weekday(), model.Counted(len(day.breaches), origin+" route"), first.Route, first.Reason))
	}
	const paidFor = " Both plans may use them, at the same rates as the rest."
	for _, missing := range day.missing.before {
		notes = append(notes, "Even without the changes: "+missing.Message+paidFor)
	}
	for _, missing := range day.missing.after {
		notes = append(notes, "With the changes: "+missing.Message+paidFor)
	}
	return notes
}

func (w *plannedWeek) replanNotes(o Outcome, adjustments model.Money) (notes []string) {
	if len(o.Customers) > 0 {
		notes = append(notes, "Customers' costs before and after are both on planned routes, so they differ from the week's own figures. "+
			"One may move merely because the changes regroup the routes, and give the customer other neighbours.")
	}
	if adjustments != 0 {
		notes = append(notes, fmt.Sprintf("The driven routes' actual costs differ from the rate cards by %s. A plan has no actual cost, "+
			"so that is in neither plan, nor in the planner's gain.", w.run.Money().Format(adjustments)))
	}
	return notes
}
