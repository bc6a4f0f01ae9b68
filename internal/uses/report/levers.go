package report

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/shopspring/decimal"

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
	DropSize    *DropSizes `json:"drop_size,omitempty"`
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
}

// priceLever tries a scenario on a week. One that doesn't fit the week gives a lever without figures.
func (b *builder) priceLever(ctx context.Context, week servedWeek, s whatif.Scenario, locations []string) (*Lever, error) {
	lever := &Lever{Week: week.run.Week, Locations: locations}
	outcome, err := b.analyst.Try(ctx, store.RunQuery{ID: week.run.ID}, s)
	if onlyOmitsPart(err) {
		if !b.ForCustomer { // the reason may name other customers' locations
			lever.Failure = err.Error()
		}
		return lever, nil
	} else if err != nil {
		return nil, err
	}
	cost := b.currency.Format(week.tally.Total())
	lever.Before = cost
	lever.After = cost
	lever.Change = b.currency.Format(0)
	lever.Estimate = outcome.Estimate
	for _, c := range outcome.Customers {
		if c.Customer == b.Customer {
			lever.After = c.After
			lever.Change = c.Change
		}
	}
	if !b.ForCustomer {
		lever.RoutesChange = outcome.Change
	}
	return lever, nil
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
func (b *builder) priceFewerVisits(ctx context.Context, r *Report) (err error) {
	week, _ := b.latestWeek()
	scenario := whatif.Scenario{NewDistances: whatif.NewDistances{EstimateDistances: true}}
	var names []string
	for _, s := range groupByLocation(week) {
		if days := s.days(); len(days) > 1 {
			cheaperDays := whatif.Reschedule{ID: "location:" + s.ID, Weekdays: days[:len(days)-1]}
			scenario.Reschedule = append(scenario.Reschedule, cheaperDays)
			names = append(names, s.name())
		}
	}
	if len(names) > 0 {
		r.Levers.FewerVisits, err = b.priceLever(ctx, week, scenario, names)
	}
	return err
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
	}
	legs, err := b.neighbourLegs(ctx, s, week.run.Settings)
	if err != nil {
		return err
	}
	scenario := whatif.Scenario{Add: []whatif.Prospect{neighbour}, NewDistances: whatif.NewDistances{Distances: legs}}
	r.Levers.Recruiting, err = b.priceLever(ctx, week, scenario, []string{s.name()})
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

// DropSizes are mean quantities of a drop, at the period's revenue per unit and cost per drop.
type DropSizes struct {
	Today       float64 `json:"today"`
	Avoided     float64 `json:"avoided" doc:"Covers the cost that would go away with the customer."`
	BreakEven   float64 `json:"break_even" doc:"Covers its fair share."`
	Target      float64 `json:"target" doc:"Reaches the target margin."`
	LosingDrops int     `json:"losing_drops" doc:"How many drops earned less than they cost."`
}

func (b *builder) dropSize() *DropSizes {
	t := b.total
	breakEven := sizeToCover(t, t.Total(), 0)
	if breakEven == nil {
		return nil
	}
	sizes := &DropSizes{
		Today:     tenths(dropSize(t)),
		Avoided:   *sizeToCover(t, max(0, b.totalRangeEnds().avoided), 0),
		BreakEven: *breakEven,
		Target:    *sizeToCover(t, t.Total(), b.TargetMargin),
	}
	for _, week := range b.weeks {
		for _, d := range week.drops {
			if d.tally.Earnings.Margin() < 0 {
				sizes.LosingDrops++
			}
		}
	}
	return sizes
}

// sizeToCover is the drop size, rounded up, at which a tally's drops would cover a cost and leave a margin.
// It is nil without revenue and quantities.
func sizeToCover(t store.Tally, cost model.Money, marginPercent float64) *float64 {
	if t.Earnings.Revenue <= 0 || !t.Quantity.IsPositive() {
		return nil
	}
	// cost/drops = size * (revenue/revenueDrops) / (quantity/quantityDrops) * (1 - margin), with one division.
	costPercent := hundred.Sub(decimal.NewFromFloat(marginPercent))
	numerator := minorUnits(cost).Mul(fromInt(t.RevenueDrops)).Mul(t.Quantity).Mul(hundred)
	denominator := minorUnits(t.Earnings.Revenue).Mul(fromInt(t.Drops * t.QuantityDrops)).Mul(costPercent)
	size := numerator.Div(denominator).RoundCeil(1)
	return new(size.InexactFloat64())
}
