package whatif

import (
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Outcome is what a scenario would do to a week.
type Outcome struct {
	Week     model.Week `json:"week"`
	Run      int64      `json:"run"`
	Currency string     `json:"currency"`
	Totals
	Notes []string `json:"notes" nullable:"false"`

	Added       []Added          `json:"added" nullable:"false"`
	Removed     []Removed        `json:"removed" nullable:"false"`
	Rescheduled []Rescheduled    `json:"rescheduled" nullable:"false"`
	Changes     []StopChange     `json:"changes" nullable:"false" doc:"Every existing stop on a route that changes. No other stop's cost moves."`
	Customers   []CustomerChange `json:"customers" nullable:"false" doc:"Those stops' customers, with their cost over the whole week, the largest rise first."`

	Warnings []string `json:"warnings,omitempty" doc:"The prospects whose positions look wrong. Then the first few warnings of the week's routes, those that change first, and a count of the rest."`
	Profit
	model.Freshness
	model.PlanMark

	Windows []NewWindow `json:"windows,omitempty"`
	Replan  *Replanned  `json:"replan,omitempty" doc:"Set if the affected days were planned again. Their costs, before and after, are then those of plans."`
}

// RowMark repeats an outcome's mark on a row of one of its tables, since a table may be downloaded alone.
type RowMark struct {
	Planned bool `json:"planned,omitempty" table:"-" csv:"last" doc:"Some routes of the week were planned, not driven."`
}

// setMark marks the outcome and the rows of its tables. Visits and stops have the marks of their own routes.
func (o *Outcome) setMark(mark model.PlanMark) {
	o.PlanMark = mark
	for i := range o.Added {
		o.Added[i].Planned = mark.Planned
	}
	for i := range o.Removed {
		o.Removed[i].Planned = mark.Planned
	}
	for i := range o.Rescheduled {
		o.Rescheduled[i].Planned = mark.Planned
	}
	for i := range o.Windows {
		o.Windows[i].Planned = mark.Planned
	}
	for i := range o.Customers {
		o.Customers[i].Planned = mark.Planned
	}
}

// Visits lists the visits of the prospects, and then those of whoever was rescheduled or had to change routes for a new window.
func (o Outcome) Visits() []Visit {
	var visits []Visit
	for _, added := range o.Added {
		visits = append(visits, added.Visits...)
	}
	for _, rescheduled := range o.Rescheduled {
		visits = append(visits, rescheduled.Visits...)
	}
	for _, window := range o.Windows {
		visits = append(visits, window.Visits...)
	}
	return visits
}

// Totals is the week's allocated cost without the scenario and with it.
type Totals struct {
	Movement
	// MarginalCost is less than the sum of the prospects' own where they share the way.
	MarginalCost model.Amount `json:"marginal_cost" doc:"The part of the change that the prospects cause, together."`
	Estimate     bool         `json:"estimate" doc:"A share or a distance is an estimate."`
}

// Added is what a prospect would cost and earn in a week.
type Added struct {
	Prices
	Terms
	RowMark
}

// Prices are a prospect's costs, and the margins that they leave.
type Prices struct {
	Location string `json:"location"`
	Customer string `json:"customer" table:"-"`
	Route    string `json:"route" doc:"That of its first visit."`
	NewRoute bool   `json:"new_route" doc:"No existing route could take one of its visits."`

	MarginalCost         model.Amount `json:"marginal_cost" doc:"What it alone adds to its routes: the break-even price."`
	MarginalCostTogether model.Amount `json:"marginal_cost_together" table:"-" doc:"What it adds once the scenario's other prospects are served."`
	FairCost             model.Amount `json:"fair_cost" doc:"Its allocation on the changed routes."`
	FairCostLow          model.Amount `json:"fair_cost_low" table:"-"`
	FairCostHigh         model.Amount `json:"fair_cost_high" table:"-"`
	Estimate             bool         `json:"estimate" doc:"The fair cost was sampled, and its bounds are its 95% interval."`
	StandAloneCost       model.Amount `json:"stand_alone_cost" doc:"A trip of its own for each visit."`

	Revenue          model.Amount `json:"revenue,omitempty"`
	MarginalMargin   model.Amount `json:"marginal_margin,omitempty" doc:"Revenue less the cost of goods less the marginal cost: what it alone adds to the profit. See margin_kind."`
	FairMargin       model.Amount `json:"fair_margin,omitempty"`
	StandAloneMargin model.Amount `json:"stand_alone_margin,omitempty" table:"-"`

	Visits []Visit `json:"visits" nullable:"false"`

	// costs and sales are the same figures as numbers, to rank by.
	costs prospectCosts
	sales sales
}

// Terms are what a prospect's prices rest on. They are apart from those so that a ranking's columns can come between.
type Terms struct {
	Name                  string          `json:"name,omitempty"`
	CustomerName          string          `json:"customer_name,omitempty" table:"-"`
	ServiceMinutes        decimal.Decimal `json:"service_minutes" doc:"At the door, on average over its visits."`
	ServiceMinutesAssumed bool            `json:"service_minutes_assumed" table:"-" doc:"It was given no time, so each visit takes the usual one of its route."`
	model.GoodsFigures
}

// Visit is one placed visit.
type Visit struct {
	Location string `json:"location"`
	Choice
	NewRoute  bool         `json:"new_route"`
	FairCost  model.Amount `json:"fair_cost"`
	Share     float64      `json:"share"`
	ShareLow  float64      `json:"share_low" table:"-"`
	ShareHigh float64      `json:"share_high" table:"-"`
	Distances string       `json:"distances" table:"-" doc:"Where the distances came from."`
	RunnersUp []Choice     `json:"runners_up" nullable:"false" doc:"The next cheapest feasible routes."`

	Name           string          `json:"name,omitempty"`
	ServiceMinutes decimal.Decimal `json:"service_minutes" doc:"At the door."`
	Planned        bool            `json:"planned" table:"if-set" doc:"The route that it joins was planned, not driven."`
	RuledOut       []Choice        `json:"ruled_out_by_windows,omitempty" doc:"Cheaper routes that couldn't keep their windows, with what the visit would add if there were none."`
}

// Others describes the runners-up, as "R2 on Tue: 12.40".
func (v Visit) Others() []string {
	others := make([]string, len(v.RunnersUp))
	for i, other := range v.RunnersUp {
		others[i] = fmt.Sprintf("%s on %s: %s", other.Route, other.Date.Time().Format("Mon"), other.MarginalCost)
	}
	return others
}

// Choice is a route that can take a visit, and what the visit adds to it with everything else in place.
type Choice struct {
	Date         model.Date   `json:"date"`
	Route        string       `json:"route"`
	MarginalCost model.Amount `json:"marginal_cost"`
}

// Removed is what it would mean to lose one customer or location, and no other.
type Removed struct {
	ID        string       `json:"id"`
	Stops     int          `json:"stops"`
	Allocated model.Amount `json:"allocated"`
	Avoided   model.Amount `json:"avoided" doc:"The cost that really goes away."`
	Inherited model.Amount `json:"inherited" doc:"The rest, which falls on its neighbours."`

	Name    string       `json:"name,omitempty"`
	Revenue model.Amount `json:"revenue,omitempty" doc:"Absent unless every stop has one, and so is all that follows from it."`
	model.GoodsFigures
	Margin              model.Amount `json:"margin,omitempty" doc:"Revenue less the cost of goods less what is allocated."`
	ProfitChange        model.Amount `json:"profit_change,omitempty" doc:"The cost avoided less the gross profit lost. See margin_kind."`
	StopsWithoutRevenue int          `json:"stops_without_revenue,omitempty" table:"-"`
	RowMark
}

// Rescheduled is a customer's or a location's new visits.
type Rescheduled struct {
	ID string `json:"id"`
	Movement
	Visits []Visit `json:"visits" nullable:"false"`
	Name   string  `json:"name,omitempty"`
	RowMark
}

// NewWindow is a customer's or a location's cost before and after its window changes.
type NewWindow struct {
	ID     string `json:"id"`
	Name   string `json:"name,omitempty"`
	Window string `json:"window" example:"08:00-16:00"`
	Movement
	Visits []Visit `json:"visits" nullable:"false" doc:"Those that their own routes can't make in the new window."`
	RowMark
}

// StopChange is a stop of an existing location, before and after.
type StopChange struct {
	Date     model.Date `json:"date"`
	Route    string     `json:"route"`
	Location string     `json:"location"`
	Customer string     `json:"customer"`
	Status   string     `json:"status" enum:"stays,removed,moved-in"`
	Movement
	AfterLow  model.Amount `json:"after_low" table:"-"`
	AfterHigh model.Amount `json:"after_high" table:"-"`
	Share     float64      `json:"share" table:"-" doc:"After."`
	Estimate  bool         `json:"estimate"`

	Name         string `json:"name,omitempty" csv:"last"`
	CustomerName string `json:"customer_name,omitempty" csv:"last"`
	Planned      bool   `json:"planned" csv:"last" table:"if-set" doc:"The stop's route was planned, not driven."`
}

// CustomerChange is an existing customer's cost over the week, before and after.
type CustomerChange struct {
	Customer string `json:"customer"`
	Movement
	Name string `json:"name,omitempty"`
	RowMark
}

// Movement is a cost before and after.
type Movement struct {
	Before model.Amount `json:"before"`
	After  model.Amount `json:"after"`
	Change model.Amount `json:"change"`

	after, change model.Money
}

func movement(currency model.Currency, before, after model.Money) Movement {
	return Movement{
		Before: currency.Format(before),
		After:  currency.Format(after),
		Change: currency.Format(after - before),
		after:  after,
		change: after - before,
	}
}
