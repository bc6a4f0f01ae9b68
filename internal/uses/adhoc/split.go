package adhoc

import (
	"cmp"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/uses/intake"
)

// FileSplit is the split of every route of a file, in the file's order.
type FileSplit struct {
	Currency string          `json:"currency,omitempty" doc:"Absent where no rates were given, as all money then is."`
	Routes   []RouteSplit    `json:"routes" nullable:"false"`
	Notices  []model.Problem `json:"notices" nullable:"false"`
	intake.Review
	model.PlanMark
}

// RouteSplit is the split of one route.
type RouteSplit struct {
	Date          model.Date   `json:"date,omitzero"`
	Route         string       `json:"route"`
	Method        alloc.Method `json:"method"`
	Estimate      bool         `json:"estimate" doc:"The shares were sampled."`
	Reached       float64      `json:"reached,omitempty" doc:"The mean relative half-width of the shares' 95% intervals."`
	Driven        float64      `json:"driven" doc:"The length of the trip as driven, or as planned."`
	Optimal       float64      `json:"optimal" doc:"The length of the cheapest trip."`
	OptimalProven bool         `json:"optimal_proven"`
	Tour          []string     `json:"tour" nullable:"false" doc:"The cheapest order of the stops."`
	Evaluations   int          `json:"evaluations" doc:"How many coalitions' costs were needed."`
	Distances     string       `json:"distances" doc:"Where the distances came from."`
	*model.Breakdown
	Notes     []string         `json:"notes,omitempty"`
	Stability *model.Stability `json:"stability,omitempty"`
	Stops     []StopSplit      `json:"stops" nullable:"false"`
	Warnings  []string         `json:"warnings,omitempty" doc:"What looked wrong when the route was read, and then about its result."`
	Planned   bool             `json:"planned" doc:"The route was planned, not driven."`
}

// StopSplit is one stop's part of a split.
type StopSplit struct {
	Location  string  `json:"location"`
	Customer  string  `json:"customer"`
	Share     float64 `json:"share"`
	ShareLow  float64 `json:"share_low"`
	ShareHigh float64 `json:"share_high"`
	Distance  float64 `json:"distance" doc:"Its share of the cheapest trip's length."`
	*model.Breakdown
	AmountLow    model.Amount `json:"amount_low,omitempty" table:"-"`
	AmountHigh   model.Amount `json:"amount_high,omitempty" table:"-"`
	CustomerName string       `json:"customer_name,omitempty" csv:"last" doc:"Where the file gives one beside the customer's id."`

	model.WindowEnds `csv:"last" table:"-"`
}

func describe(route model.Route, split model.Split, currency model.Currency) RouteSplit {
	priced := currency.Code != ""
	r := RouteSplit{
		Date:          route.Date,
		Route:         route.ID,
		Method:        split.Method,
		Estimate:      split.Estimate,
		Reached:       split.Reached,
		Driven:        split.DrivenKm,
		Optimal:       split.OptimalKm,
		OptimalProven: split.Proven,
		Tour:          split.Order,
		Evaluations:   split.Evaluations,
		Distances:     route.Distances.String(),
		Notes:         split.Notes,
		Planned:       route.Planned,
	}
	if priced {
		r.Breakdown = new(currency.Breakdown(split.Cost))
	}
	for i, a := range split.Allocations {
		stop := StopSplit{
			Location:  route.Stops[i].ID,
			Customer:  cmp.Or(route.Stops[i].Customer, route.Stops[i].ID),
			Share:     a.Share,
			ShareLow:  a.ShareLow,
			ShareHigh: a.ShareHigh,
			Distance:  a.Share * split.OptimalKm,

			WindowEnds: route.Stops[i].Window.Ends(!route.InKm()),
		}
		if priced {
			stop.Breakdown = new(currency.Breakdown(a.Components))
			stop.AmountLow = currency.Format(a.Low)
			stop.AmountHigh = currency.Format(a.High)
		}
		r.Stops = append(r.Stops, stop)
	}
	return r
}
