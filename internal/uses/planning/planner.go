// Package planning plans routes from orders, and stores nothing.
//
// A [Planner] takes a whole list of orders, and finds its vehicles, rates and distances. A caller
// that has those already, such as one that plans a driven day again, starts from a [Day].
package planning

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Planner holds what comes from the settings and the database.
type Planner struct {
	Fleet    model.Fleet
	Settings model.Settings
	// Rates are the cards that were given or are stored. They win over a file's own rates.
	Rates model.RateCards
	// FallbackRates are those of the settings, for orders that neither Rates nor their file prices.
	FallbackRates model.RateCards
	// Router is the configured road server, and Known its earlier answers. Either may be nil.
	Router  *roads.Router
	Known   roads.LegStore
	Threads int

	// ratesAreForKm keeps Rates off a file whose lengths are in its own units.
	ratesAreForKm bool
}

// Request is some orders, and how to plan them.
type Request struct {
	Orders ingest.Orders
	Options
	DistancesFrom roads.Preference
	// Stored are earlier matrices, newest first, with their legs among each day's places.
	Stored []roads.StoredMatrix
	// RoutePrefix comes before the number in a route's id.
	RoutePrefix string
	// ForRuns keeps a VRPLIB instance's routes short enough for a run to split. Any other file's always are.
	ForRuns bool
	// Progress may be nil. Calls don't overlap.
	Progress func(Progress)
}

// Plan plans each day of the orders. Its notices begin with those of the reader.
func (p Planner) Plan(ctx context.Context, req Request) (Plan, error) {
	if err := cmp.Or(req.Validate(), p.Settings.Validate()); err != nil {
		return Plan{}, err
	}
	list := req.Orders.OrderList
	if list.Unitless && p.ratesAreForKm {
		p.Rates = nil
	}
	groups, err := p.vehicles(list, req.Options)
	if err != nil {
		return Plan{}, err
	}
	if err := checkFleetSize(list, len(groups)); err != nil {
		return Plan{}, err
	}
	source, matrix, err := p.chooseDistances(req, groups)
	if err != nil {
		return Plan{}, err
	}
	orders, nightNotices := onShift(list, groups)
	days := byDate(orders, Day{
		Vehicles:    groups,
		Distances:   source,
		Unitless:    list.Unitless,
		LongRoutes:  list.Unitless && !req.ForRuns,
		RoutePrefix: req.RoutePrefix,
		File:        list.File,
	})
	rateNotices, err := p.price(days)
	if err != nil {
		return Plan{}, err
	}
	resolver := roads.Resolver{Circuity: p.Settings.Circuity, Matrix: matrix, Router: p.Router, Known: p.Known}
	plans, err := p.planDays(ctx, days, resolver, req)
	if err != nil {
		return Plan{}, err
	}

	plan := newPlan()
	var dayNotices []model.Problem
	for _, day := range plans {
		dayNotices = append(dayNotices, day.Notices...)
		if err := plan.add(day); err != nil {
			return Plan{}, err
		}
	}
	for i := range plan.Planned {
		req.Orders.Warnings.Attach(&plan.Planned[i])
	}
	plan.nameCustomers(req.Orders.CustomerNames)
	plan.Notices = append(plan.Notices, req.Orders.Notices...)
	limitNotices := LimitNotices(list.Orders, groups, req.Orders.QuantityDimension)
	classNotices := p.absentClassNotices(list, groups)
	for _, message := range slices.Concat(rateNotices, classNotices, limitNotices, nightNotices, midnightNotice(plan, groups)) {
		plan.Notices = append(plan.Notices, model.Problem{File: list.File, Message: message})
	}
	plan.Notices = append(plan.Notices, dayNotices...)
	return plan, nil
}

// chooseDistances picks one source for the whole list, with its matrix if it has one.
func (p Planner) chooseDistances(req Request, groups []model.VehicleGroup) (model.Source, *model.Matrix, error) {
	chooser := roads.Chooser{Prefer: req.DistancesFrom, Given: roads.StoredMatrix{Matrix: req.Orders.Matrix}, Stored: req.Stored}
	if p.Router != nil {
		chooser.Router = p.Router.Name()
	}
	list := req.Orders.OrderList
	area := Day{Orders: list.Orders, Vehicles: groups, Distances: list.Distances, File: list.File}.Area()
	matrix, err := chooser.BindArea(&area)
	return area.Source, matrix, err
}

// byDate makes a copy of a day for each date of the orders, earliest first.
func byDate(orders []model.Order, like Day) []Day {
	on := map[model.Date][]model.Order{}
	for _, order := range orders {
		on[order.Date] = append(on[order.Date], order)
	}
	var days []Day
	for _, date := range slices.SortedFunc(maps.Keys(on), model.Date.Compare) {
		day := like
		day.Date = date
		day.Orders = on[date]
		day.Vehicles = slices.Clone(like.Vehicles)
		days = append(days, day)
	}
	return days
}

func (p Planner) planDays(ctx context.Context, days []Day, resolver roads.Resolver, req Request) ([]Plan, error) {
	for _, day := range days {
		if err := day.checkTableSize(); err != nil {
			return nil, err
		}
	}
	plans := make([]Plan, len(days))
	search := NewSearch(req.Options, p.Settings, p.Threads)
	search.Progress = req.Progress
	err := EachDay(ctx, days, search, func(ctx context.Context, i int, search Search) error {
		network, err := resolver.Network(ctx, days[i].Area())
		if err != nil {
			return err
		}
		if plans[i], err = days[i].Plan(ctx, network, search); err != nil {
			return err
		}
		search.Progress(Progress{Done: 1, Cost: plans[i].Cost, Routes: len(plans[i].Routes)})
		return nil
	})
	return plans, err
}

func (p *Plan) nameCustomers(names map[string]string) {
	for _, route := range p.Routes {
		for i, stop := range route.Stops {
			route.Stops[i].CustomerName = names[stop.Customer]
		}
	}
	for i, order := range p.Unserved {
		p.Unserved[i].CustomerName = names[order.Customer]
	}
}
