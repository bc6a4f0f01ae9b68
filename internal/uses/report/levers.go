package report

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// prospectID is the neighbour that the recruiting lever invents.
const prospectID = "a new neighbour"

// Levers are what, other than price, could change.
type Levers struct {
	FewerVisits *Lever     `json:"fewer_visits,omitempty" doc:"Each location that is served on several days loses its costliest."`
	Recruiting  *Lever     `json:"recruiting,omitempty" doc:"A new customer next door to the location whose drops cost most, on the same days."`
	DropSize    *DropSizes `json:"drop_size,omitempty" doc:"Absent if the goods of only some drops are known, or cost more than they earn. See margin_kind."`

	Fortnight  *FortnightLever `json:"every_second_week,omitempty" doc:"Each location that is served every week gets one visit in two weeks."`
	WeeksAYear int             `json:"weeks_a_year,omitempty" doc:"The weeks with a delivery that a year would have. A lever's year is so many times its week."`
}

// Lever is a what-if on the latest whole week.
type Lever struct {
	Week      model.Week `json:"week"`
	Locations []string   `json:"locations" nullable:"false" doc:"The names of those that it concerns."`
	// Before and After are empty where the what-if can't be answered.
	Before   model.Amount `json:"before,omitempty" doc:"The customer's cost in that week."`
	After    model.Amount `json:"after,omitempty"`
	Change   model.Amount `json:"change,omitempty"`
	Estimate bool         `json:"estimate" doc:"A share or a distance is an estimate."`

	RoutesChange model.Amount `json:"routes_change,omitempty" doc:"The change in what all routes cost."`
	Failure      string       `json:"failure,omitempty" doc:"Why it couldn't be priced."`

	YearlyChange       model.Amount `json:"yearly_change,omitempty" doc:"An extrapolation."`
	YearlyRoutesChange model.Amount `json:"yearly_routes_change,omitempty"`
	LoadUnchecked      bool         `json:"load_unchecked,omitempty" doc:"The drops grow, and no capacity or no quantity is known to check them by."`
}

// priceLever tries some scenarios on a week, and averages them, as if they took turns from week to week. It also returns
// the customer's cost in each. A scenario that doesn't fit the week gives a lever without figures, and no costs.
func (b *builder) priceLever(
	ctx context.Context, week servedWeek, locations []servedLocation, scenarios ...whatif.Scenario,
) (lever *Lever, costs []model.Amount, err error) {
	lever = &Lever{Week: week.run.Week}
	for _, s := range locations {
		lever.Locations = append(lever.Locations, s.name())
	}
	before := b.currency.Format(week.tally.Total())
	var routesChanges []model.Amount
	for _, scenario := range scenarios {
		outcome, err := b.analyst.Try(ctx, store.RunQuery{ID: week.run.ID}, scenario)
		if onlyOmitsPart(err) {
			if !b.ForCustomer { // the reason may name other customers' locations
				lever.Failure = model.ForPages(err)
			}
			return lever, nil, nil
		} else if err != nil {
			return nil, nil, err
		}
		costs = append(costs, b.costAfter(outcome, before))
		routesChanges = append(routesChanges, outcome.Change)
		lever.Estimate = lever.Estimate || outcome.Estimate
	}

	weeks := fromInt(b.servedWeeksAYear())
	after := mean(costs, b.currency)
	change := after.Sub(decimalOf(before))
	lever.Before = before
	lever.After = amountOf(after, b.currency)
	lever.Change = amountOf(change, b.currency)
	lever.YearlyChange = amountOf(change.Mul(weeks), b.currency)
	if !b.ForCustomer {
		routesChange := mean(routesChanges, b.currency)
		lever.RoutesChange = amountOf(routesChange, b.currency)
		lever.YearlyRoutesChange = amountOf(routesChange.Mul(weeks), b.currency)
	}
	return lever, costs, nil
}

// costAfter is the customer's cost in an outcome, which lists it only if one of its routes changed.
func (b *builder) costAfter(outcome whatif.Outcome, before model.Amount) model.Amount {
	for _, c := range outcome.Customers {
		if c.Customer == b.Customer {
			return c.After
		}
	}
	return before
}

// servedWeeksAYear is how many weeks of a year would have a delivery. It is 0 if no week is whole.
func (b *builder) servedWeeksAYear() int {
	served := len(b.completeWeeks())
	if served == 0 {
		return 0
	}
	return max(1, timesAYear(served, len(b.countedWeeks())))
}

// loadUnchecked reports whether a what-if lacks the figures to tell if larger drops at some locations fit their vehicles.
func (b *builder) loadUnchecked(week servedWeek, locations []servedLocation) bool {
	fleet := *b.Fleet
	if week.run.Fleet != nil {
		fleet = week.run.Fleet.Or(fleet)
	}
	unchecked := func(d drop) bool { return !d.Quantity.Valid || fleet.For(d.route.Route.Vehicle).Capacity == 0 }
	return slices.ContainsFunc(locations, func(s servedLocation) bool { return slices.ContainsFunc(s.drops, unchecked) })
}

// days lists the weekdays of a location's drops, the cheapest first.
func (s servedLocation) days() (days []whatif.Weekday) {
	cost := map[time.Weekday]model.Money{}
	for _, d := range s.drops {
		cost[d.route.Route.Date.Time().Weekday()] += d.tally.Total()
	}
	byCost := func(a, b time.Weekday) int { return cmp.Or(cmp.Compare(cost[a], cost[b]), cmp.Compare(a, b)) }
	for _, day := range slices.SortedFunc(maps.Keys(cost), byCost) {
		days = append(days, whatif.Weekday{Weekday: day})
	}
	return days
}

// priceFewerVisits takes the costliest day from each location that is served on several.
func (b *builder) priceFewerVisits(ctx context.Context, r *Report) error {
	week, _ := b.latestWeek()
	scenario := whatif.Scenario{NewDistances: whatif.NewDistances{EstimateDistances: true}}
	var locations []servedLocation
	for _, s := range groupByLocation(week) {
		if days := s.days(); len(days) > 1 {
			cheaperDays := whatif.Reschedule{ID: s.target(), Weekdays: days[:len(days)-1]}
			scenario.Reschedule = append(scenario.Reschedule, cheaperDays)
			locations = append(locations, s)
		}
	}
	if len(locations) == 0 {
		return nil
	}
	lever, _, err := b.priceLever(ctx, week, locations, scenario)
	if err != nil {
		return err
	}
	lever.LoadUnchecked = b.loadUnchecked(week, locations)
	r.Levers.FewerVisits = lever
	return nil
}

// priceRecruiting invents a neighbour for the location whose drops cost most.
// The neighbour is in the very same place, so it needs no distances that the week lacks.
func (b *builder) priceRecruiting(ctx context.Context, r *Report) error {
	week, ok := b.latestWeek()
	if !ok {
		return nil
	}
	s := slices.MaxFunc(groupByLocation(week), func(a, b servedLocation) int {
		// This compares the costs per drop, without dividing.
		return cmp.Compare(a.tally.Total()*model.Money(b.tally.Drops), b.tally.Total()*model.Money(a.tally.Drops))
	})
	neighbour := whatif.Prospect{
		Location:       prospectID,
		Coordinates:    s.Position.Coordinates(),
		Weekdays:       s.days(),
		Quantity:       model.Optional(s.drops[0].Quantity),
		ServiceMinutes: &s.drops[0].ServiceMinutes,
		Window:         whatif.Window{Window: s.drops[0].Window},
		Sizes:          whatif.SizesOf(s.drops[0].Sizes),
	}
	legs, err := b.neighbourLegs(ctx, s, week.run.Settings)
	if err != nil {
		return err
	}
	scenario := whatif.Scenario{Add: []whatif.Prospect{neighbour}, NewDistances: whatif.NewDistances{Distances: legs}}
	r.Levers.Recruiting, _, err = b.priceLever(ctx, week, []servedLocation{s}, scenario)
	return err
}

// neighbourLegs copies a location's legs for its invented neighbour, on the routes whose distances come from a list of legs.
func (b *builder) neighbourLegs(ctx context.Context, s servedLocation, settings model.Settings) (copies []whatif.Leg, err error) {
	add := func(from, to string, leg model.Leg) {
		copied := whatif.Leg{From: from, To: to, Km: leg.Km}
		if leg.Timed() {
			copied.Minutes = &leg.Minutes
		}
		copies = append(copies, copied)
	}
	for _, d := range s.drops {
		route := d.route.Route
		if !route.Distances.IsList() {
			continue
		}
		legs, _, err := b.distances.Legs(ctx, route, settings)
		if err != nil {
			return nil, err
		}
		own := route.StopIndex(s.ID) + 1
		for i, place := range route.Places() {
			if i > 0 {
				add(prospectID, place.ID, legs[own][i])
			}
			if i <= len(route.Stops) {
				add(place.ID, prospectID, legs[i][own])
			}
		}
	}
	return copies, nil
}
