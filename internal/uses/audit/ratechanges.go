package audit

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// ChangedRate is a rate that differs between the cards that priced a visit in the two runs.
type ChangedRate struct {
	Rate        string          `json:"rate" enum:"per_km,per_hour,per_route,per_stop"`
	From        decimal.Decimal `json:"from"`
	To          decimal.Decimal `json:"to"`
	FromCard    int64           `json:"from_card"`
	ToCard      int64           `json:"to_card"`
	FromVehicle string          `json:"from_vehicle,omitempty" doc:"The vehicle class that the earlier card is for. Absent if it is for any."`
	ToVehicle   string          `json:"to_vehicle,omitempty"`
}

// changedRates compares the rates that can move a cost, which the figure for CO2e can't.
func changedRates(was, is model.RateCard) (changed []ChangedRate) {
	compare := func(rate string, from, to decimal.Decimal) {
		if from.Equal(to) {
			return
		}
		changed = append(changed, ChangedRate{
			Rate:        rate,
			From:        from,
			To:          to,
			FromCard:    was.ID,
			ToCard:      is.ID,
			FromVehicle: was.Vehicle,
			ToVehicle:   is.Vehicle,
		})
	}
	compare("per_km", was.PerKm, is.PerKm)
	compare("per_hour", was.PerHour, is.PerHour)
	compare("per_route", was.PerRoute, is.PerRoute)
	compare("per_stop", was.PerStop, is.PerStop)
	return changed
}

// sameAs reports whether both are the same rate of the same two cards.
func (c ChangedRate) sameAs(other ChangedRate) bool {
	return c.Rate == other.Rate && c.FromCard == other.FromCard && c.ToCard == other.ToCard
}

// describe reads as "the rate per km rose from 1.00 to 1.10". It names a vehicle class, unless that is empty.
func (c ChangedRate) describe(class string, currency model.Currency) string {
	rate := "the rate " + strings.ReplaceAll(c.Rate, "_", " ")
	if class != "" {
		rate += " for " + class
	}
	moved := "rose"
	if c.To.LessThan(c.From) {
		moved = "fell"
	}
	return fmt.Sprintf("%s %s from %s to %s", rate, moved, currency.FormatRate(c.From), currency.FormatRate(c.To))
}

// changesVehicle reports whether another class of vehicle brought its own card. Two classes may share one, and
// a class may get a card of its own, and then it is the rates that changed.
func (p routePair) changesVehicle() bool {
	return p.before.Route.Vehicle != p.after.Route.Vehicle && p.before.Card.Vehicle != p.after.Card.Vehicle
}

// describeRates says which rates changed, and from what to what.
func (p routePair) describeRates() (r reason) {
	r.rates = changedRates(p.before.Card, p.after.Card)
	if len(r.rates) == 0 {
		return r
	}
	class := cmp.Or(p.after.Card.Vehicle, p.before.Card.Vehicle)
	opening := ""
	if p.changesVehicle() {
		class = ""
		opening = fmt.Sprintf("%s took %s instead of %s, so ",
			vehicleName(p.after.Route), routeName(p.after), vehicleName(p.before.Route))
	}
	var clauses []string
	for _, rate := range r.rates {
		clauses = append(clauses, rate.describe(class, p.after.Card.Currency))
	}
	r.details = []string{opening + model.JoinWithAnd(clauses)}
	return r
}

func vehicleName(route model.Route) string {
	if route.Vehicle == "" {
		return "a vehicle of no class"
	}
	return "vehicle class " + route.Vehicle
}
