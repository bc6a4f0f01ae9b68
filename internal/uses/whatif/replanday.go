package whatif

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/planning"
)

// affectedDay is the routes of one date and source of distances, of which a scenario changes at least one.
type affectedDay struct {
	date   model.Date
	source model.Source
	// indexes are those of the routes to plan again, in draftWeek.routes.
	indexes []int

	network *roads.Network
	// estimated is set if the network has estimates of legs that a matrix lacks.
	estimated bool
	plans     sides[planning.Plan]
	// vehicles have the stored rates.
	vehicles []model.VehicleGroup
	// unserved are the orders that no plan can serve, and setAside their routes, which aren't among the indexes.
	unserved []planning.Unserved
	setAside []model.Route
	// breaches are the driven routes that break a limit which the plans keep.
	breaches []planning.Breach
	missing  sides[[]planning.MissingVehicles]
}

// affectedDays lists the days that the draft changes, in order.
func (d *draftWeek) affectedDays() []*affectedDay {
	var days []*affectedDay
	for i, r := range d.routes {
		k := slices.IndexFunc(days, func(day *affectedDay) bool { return day.date == r.Date && day.source == r.Distances })
		if k < 0 {
			k = len(days)
			days = append(days, &affectedDay{date: r.Date, source: r.Distances})
		}
		days[k].indexes = append(days[k].indexes, i)
	}
	isChanged := func(i int) bool { return d.routes[i].isNew() || d.routes[i] != d.storedRoutes[i] }
	days = slices.DeleteFunc(days, func(day *affectedDay) bool { return !slices.ContainsFunc(day.indexes, isChanged) })
	slices.SortStableFunc(days, func(a, b *affectedDay) int { return a.date.Compare(b.date) })
	return days
}

// ordersOf turns a day's routes, as stored and as drafted, into what is to be planned. Both sides get the vehicles
// that were driven, and any other kind that the draft sends out. The side with the changes has the scenario's rates.
func (d *draftWeek) ordersOf(day *affectedDay, rates RateChange) (days sides[planning.Day]) {
	var routes sides[[]model.Route]
	cards := map[string]*model.RateCard{}
	for _, r := range d.routes {
		if r.Date == day.date && cards[r.Vehicle] == nil {
			cards[r.Vehicle] = d.storedCard(r)
		}
	}
	for _, i := range day.indexes {
		r := d.routes[i]
		if !r.isNew() {
			routes.before = append(routes.before, r.record.Route)
		}
		if len(r.Stops) > 0 {
			routes.after = append(routes.after, r.inTourOrder())
		}
	}
	dayOf := func(routes []model.Route) planning.Day {
		if len(routes) == 0 {
			return planning.Day{Date: day.date, Distances: day.source}
		}
		return planning.DaysOf(routes, d.fleet, func(route model.Route) *model.RateCard { return cards[route.Vehicle] })[0]
	}
	isSetAside := func(route model.Route) bool {
		return slices.ContainsFunc(day.setAside, func(other model.Route) bool { return other.ID == route.ID })
	}
	days.before = dayOf(slices.Concat(routes.before, day.setAside)).Without(isSetAside)
	days.after = dayOf(routes.after)

	for _, group := range days.after.Vehicles {
		isSame := func(other model.VehicleGroup) bool {
			return other.Class == group.Class && other.Start.ID == group.Start.ID
		}
		if !slices.ContainsFunc(days.before.Vehicles, isSame) {
			days.before.Vehicles = append(days.before.Vehicles, group)
		}
	}
	days.after.Vehicles = slices.Clone(days.before.Vehicles)
	for i, group := range days.after.Vehicles {
		days.after.Vehicles[i].Rates = new(rates.apply(*group.Rates))
	}
	return days
}

// storedCard returns a route's rate card without the scenario's rates.
func (d *draftWeek) storedCard(r *draftRoute) *model.RateCard {
	if !r.isNew() {
		return &r.record.Card
	}
	i := slices.IndexFunc(d.storedRoutes, func(stored *draftRoute) bool { return stored.card.ID == r.card.ID })
	return &d.storedRoutes[i].card
}

// planDay plans a day on both sides.
func (d *draftWeek) planDay(ctx context.Context, day *affectedDay, rates RateChange, e exchange) (err error) {
	e.days = d.ordersOf(day, rates)
	if err := d.checkLimits(e.days); err != nil {
		return err
	}
	if day.network, err = d.networkOf(ctx, day, e.days); err != nil {
		return err
	}
	if err := d.setAsideUnserved(ctx, day, e); err != nil {
		return err
	}
	if len(day.unserved) > 0 {
		e.days = d.ordersOf(day, rates)
	}
	if day.breaches, err = e.days.before.Breaches(day.network, e.search.SpeedKmh); err != nil {
		return err
	}
	e.network = day.network
	day.vehicles = e.days.before.Vehicles

	for {
		if day.plans, err = e.run(ctx); err != nil {
			return err
		}
		if err := cmp.Or(checkServed(day.plans.before), checkServed(day.plans.after)); err != nil {
			return err
		}
		// What the day lacks even without the changes comes first, so that the changes aren't blamed for it.
		missing := day.plans.before.MissingVehicles
		switch {
		case len(missing) > 0:
			day.missing.before = append(day.missing.before, missing...)
		case len(day.plans.after.MissingVehicles) > 0:
			missing = day.plans.after.MissingVehicles
			day.missing.after = append(day.missing.after, missing...)
		default:
			return nil
		}
		if !e.addVehicles(missing) {
			return model.Errorf(model.ErrInvalid, "no plan was found that serves every order of %s; search for longer", day.date.Time().Weekday())
		}
	}
}

// checkServed refuses a plan that leaves out an order which more vehicles wouldn't serve.
func checkServed(plan planning.Plan) error {
	for _, order := range plan.Unserved {
		if order.Cause != planning.TooFewVehicles || len(plan.MissingVehicles) == 0 {
			return model.Errorf(model.ErrInvalid, "no plan of %s can serve %s. %s",
				order.Date.Time().Weekday(), quoted(order.Location, order.Name), order.Reason)
		}
	}
	return nil
}

// checkLimits refuses to plan for a vehicle that nothing would stop from taking every order, and notes the limits that bound nothing.
// It judges by the stored stops, since a prospect's quantity bounds nothing among stops that have none.
func (d *draftWeek) checkLimits(days sides[planning.Day]) error {
	if len(days.before.Orders) > 0 {
		if err := days.before.CheckBounded(); err != nil {
			return err
		}
	}
	for _, notice := range planning.LimitNotices(days.after.Orders, days.after.Vehicles, "") {
		d.note(fmt.Sprintf("In the plans of %s, %s.", days.after.Date.Time().Weekday(), notice))
	}
	return nil
}

// setAsideUnserved keeps out of both plans each route with an order that no plan can serve. Such a route stays
// as an ordinary what-if has it, since leaving the order out would pass for a saving.
func (d *draftWeek) setAsideUnserved(ctx context.Context, day *affectedDay, e exchange) (err error) {
	if day.unserved, err = e.days.before.Unservable(ctx, day.network, e.search); err != nil {
		return err
	}
	for _, order := range day.unserved {
		day.indexes = slices.DeleteFunc(day.indexes, func(i int) bool {
			r := d.routes[i]
			staysAsItIs := !r.isNew() && r.record.Route.StopIndex(order.Location) >= 0
			if staysAsItIs {
				day.setAside = append(day.setAside, r.record.Route)
				d.note(fmt.Sprintf("No plan can serve %s, so %s isn't planned again on either side. %s",
					quoted(order.Location, order.Name), r.name(), order.Reason))
			}
			return staysAsItIs
		})
	}
	return nil
}
