// Package whatif asks what a stored week would cost with customers recruited,
// lost or moved to other days, or at other rates. It never changes history.
package whatif

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// The limits of a scenario, which is answered while its client waits.
const (
	MaxProspects = 50
	maxTargets   = 1000
	maxLegs      = 200_000
)

// Scenario is a set of changes to a week. It is saved as JSON, so its names never change.
type Scenario struct {
	Add        []Prospect   `json:"add,omitempty" doc:"Prospects, solved together."`
	Remove     []string     `json:"remove,omitempty" doc:"Customers or locations, by id or by name. Where an id is both, write customer:ID or location:ID."`
	Reschedule []Reschedule `json:"reschedule,omitempty"`
	Rates      RateChange   `json:"rates,omitzero" required:"false"`
	NewDistances
	GrossMargin model.GrossMargin `json:"gross_margin,omitempty" doc:"In percent of revenue. It stands in for the cost of goods of prospects and lost stops that have none. The default is the setting."`
	Windows     []WindowChange    `json:"windows,omitempty" doc:"Where two concern one location, the later wins."`
}

// NewDistances say how to reach new places in a week whose distances come from a matrix.
type NewDistances struct {
	Distances         []Leg `json:"distances,omitempty" doc:"Legs that the week's matrix lacks, in both directions."`
	EstimateDistances bool  `json:"estimate_distances,omitempty" doc:"Estimate any that are still missing from coordinates."`
}

// Leg is one direction of one pair.
type Leg struct {
	From    string   `json:"from"`
	To      string   `json:"to"`
	Km      float64  `json:"km" minimum:"0" maximum:"1e9"`
	Minutes *float64 `json:"minutes,omitempty" minimum:"0" maximum:"1e9"`
}

// Prospect is a location that might be served. Its amounts are for one visit.
type Prospect struct {
	Location string `json:"location" maxLength:"200"`
	Customer string `json:"customer,omitempty" maxLength:"200" doc:"The default is the location itself."`
	model.Coordinates
	VisitsPerWeek  int              `json:"visits_per_week,omitempty" doc:"On different days. The default is 1, or one on each of the weekdays."`
	Weekdays       []Weekday        `json:"weekdays,omitempty"`
	Quantity       *decimal.Decimal `json:"quantity,omitempty"`
	Revenue        *decimal.Decimal `json:"revenue,omitempty"`
	ServiceMinutes *decimal.Decimal `json:"service_minutes,omitempty" doc:"The default is the usual time of the route that a visit joins."`
	Route          string           `json:"route,omitempty" doc:"The default is the cheapest feasible one."`
	Name           string           `json:"name,omitempty" maxLength:"200"`
	CostOfGoods    *decimal.Decimal `json:"cost_of_goods,omitempty" doc:"What the goods behind the revenue cost."`
	GrossProfit    *decimal.Decimal `json:"gross_profit,omitempty" doc:"Revenue less the cost of goods. Give either of the two."`
	Window         Window           `json:"window,omitzero" required:"false" example:"08:00-12:00" doc:"When service may begin."`
	Sizes          Sizes            `json:"sizes,omitempty" doc:"What a visit takes up besides its quantity, by dimension, such as weight or pallets."`
}

// goods returns the cost of a valid prospect's goods, or nil if it is unknown.
func (p Prospect) goods() *decimal.Decimal {
	if p.GrossProfit != nil {
		return new(p.Revenue.Sub(*p.GrossProfit))
	}
	return p.CostOfGoods
}

// Reschedule gives a customer or a location other visit days. Its weekly quantity and sizes are spread over them.
type Reschedule struct {
	ID       string    `json:"id"`
	Weekdays []Weekday `json:"weekdays"`
	// Fortnight makes the visits carry two weeks' goods, and spend two weeks' time at the door.
	// That is half of an answer: a report adds the week between, in which there is no visit.
	Fortnight bool `json:"-"`
}

// RateChange replaces some rates on every card of the week.
type RateChange struct {
	PerKm    *decimal.Decimal `json:"per_km,omitempty"`
	PerHour  *decimal.Decimal `json:"per_hour,omitempty"`
	PerRoute *decimal.Decimal `json:"per_route,omitempty"`
	PerStop  *decimal.Decimal `json:"per_stop,omitempty"`
}

// apply returns the card with the changed rates in place of its own.
func (c RateChange) apply(card model.RateCard) model.RateCard {
	card.PerKm = *cmp.Or(c.PerKm, &card.PerKm)
	card.PerHour = *cmp.Or(c.PerHour, &card.PerHour)
	card.PerRoute = *cmp.Or(c.PerRoute, &card.PerRoute)
	card.PerStop = *cmp.Or(c.PerStop, &card.PerStop)
	return card
}

// With returns the scenario with more changes. Where both give a rate or a gross margin, the later one wins.
func (s Scenario) With(more Scenario) Scenario {
	return Scenario{
		Add:        slices.Concat(s.Add, more.Add),
		Remove:     slices.Concat(s.Remove, more.Remove),
		Reschedule: slices.Concat(s.Reschedule, more.Reschedule),
		Rates: RateChange{
			PerKm:    cmp.Or(more.Rates.PerKm, s.Rates.PerKm),
			PerHour:  cmp.Or(more.Rates.PerHour, s.Rates.PerHour),
			PerRoute: cmp.Or(more.Rates.PerRoute, s.Rates.PerRoute),
			PerStop:  cmp.Or(more.Rates.PerStop, s.Rates.PerStop),
		},
		NewDistances: NewDistances{
			Distances:         slices.Concat(s.Distances, more.Distances),
			EstimateDistances: s.EstimateDistances || more.EstimateDistances,
		},
		GrossMargin: more.GrossMargin.Or(s.GrossMargin),
		Windows:     slices.Concat(s.Windows, more.Windows),
	}
}

// IsEmpty reports whether the scenario changes nothing.
func (s Scenario) IsEmpty() bool {
	return len(s.Add)+len(s.Remove)+len(s.Reschedule)+len(s.Windows) == 0 && s.Rates == RateChange{}
}
