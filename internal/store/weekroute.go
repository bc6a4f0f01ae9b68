package store

import (
	"context"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// WeekRoute is an imported route as people and JSON see it.
type WeekRoute struct {
	Date      model.Date       `json:"date"`
	Route     string           `json:"route"`
	Vehicle   string           `json:"vehicle"`
	Start     model.Place      `json:"start"`
	End       *model.Place     `json:"end,omitempty" doc:"Absent for an open route."`
	RouteCost *decimal.Decimal `json:"route_cost,omitempty" doc:"The actual cost, where given."`
	Distances string           `json:"distances" doc:"Where the distances come from."`
	Stops     []WeekStop       `json:"stops" nullable:"false" doc:"In the order first visited."`
	Warnings  []string         `json:"warnings,omitempty" doc:"What looked wrong when the route was last read."`
	Planned   bool             `json:"planned" doc:"The route was planned, not driven."`
}

// WeekStop is an imported stop as people and JSON see it.
type WeekStop struct {
	Location string `json:"location"`
	Name     string `json:"name"`
	Customer string `json:"customer"`
	model.Coordinates
	Quantity       *decimal.Decimal `json:"quantity,omitempty"`
	Revenue        *decimal.Decimal `json:"revenue,omitempty"`
	ServiceMinutes decimal.Decimal  `json:"service_minutes"`
	StopCost       decimal.Decimal  `json:"stop_cost"`
	CostOfGoods    *decimal.Decimal `json:"cost_of_goods,omitempty"`
	MergedInto     string           `json:"merged_into,omitempty" doc:"The customer that the stop is read as, if its own is merged away."`
	CustomerName   string           `json:"customer_name,omitempty" doc:"The name of the customer that the stop is read as."`
	model.WindowEnds
	Sizes map[string]decimal.Decimal `json:"sizes,omitempty" doc:"What the goods take up besides their quantity, by dimension."`
}

// WeekRoutes lists the routes of one revision of a week, or of its latest if number is 0.
func (s *Reader) WeekRoutes(ctx context.Context, week model.Week, number int, p Paging) (Page[WeekRoute], error) {
	revision, err := s.Revision(ctx, week, number)
	if err != nil {
		return Page[WeekRoute]{}, err
	}
	heads, err := s.RouteHeads(ctx, revision.ID, p)
	if err != nil {
		return Page[WeekRoute]{}, err
	}
	routes, err := s.Routes(ctx, mapSlice(heads.Items, func(h RouteHead) RouteKey { return h.Key }))
	if err != nil {
		return Page[WeekRoute]{}, err
	}
	customers, err := s.CustomerIndexOn(ctx, mapSlice(heads.Items, func(h RouteHead) model.Route { return *routes[h.Key] })...)
	if err != nil {
		return Page[WeekRoute]{}, err
	}
	return Page[WeekRoute]{Next: heads.Next, Items: mapSlice(heads.Items, func(h RouteHead) WeekRoute {
		return weekRoute(routes[h.Key], customers)
	})}, nil
}

func weekRoute(r *model.Route, customers CustomerIndex) WeekRoute {
	route := WeekRoute{
		Date:      r.Date,
		Route:     r.ID,
		Vehicle:   r.Vehicle,
		Start:     r.Start.Place(),
		RouteCost: model.Optional(r.Cost),
		Distances: r.Distances.String(),
		Stops:     mapSlice(r.Stops, func(s model.Stop) WeekStop { return weekStop(r, s, customers) }),
		Warnings:  r.Warnings,
		Planned:   r.Planned,
	}
	if r.End != nil {
		route.End = new(r.End.Place())
	}
	return route
}

func weekStop(r *model.Route, s model.Stop, customers CustomerIndex) WeekStop {
	stop := WeekStop{
		Location:       s.ID,
		Name:           s.Name,
		Customer:       s.Customer,
		Coordinates:    s.Position.Coordinates(),
		Quantity:       model.Optional(s.Quantity),
		Revenue:        model.Optional(s.Revenue),
		ServiceMinutes: s.ServiceMinutes,
		StopCost:       s.Fees,
		CostOfGoods:    model.Optional(s.Goods),
		CustomerName:   customers.GivenName(s.Customer),
		WindowEnds:     s.Window.Ends(!r.InKm()),
		Sizes:          make(map[string]decimal.Decimal, len(s.Sizes)),
	}
	for _, size := range s.Sizes {
		stop.Sizes[size.Dimension] = size.Amount
	}
	if whole := customers.ID(s.Customer); whole != s.Customer {
		stop.MergedInto = whole
	}
	return stop
}
