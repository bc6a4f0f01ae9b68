package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// The functions of this file say in words what changed under each cause. Their text reaches
// the user only where that cause moved the cost.

// reason is what changed under a cause.
type reason struct {
	details []string
	rates   []ChangedRate
}

func because(details ...string) reason { return reason{details: details} }

func (p routePair) describeService() (details []string) {
	addf := func(format string, args ...any) { details = append(details, fmt.Sprintf(format, args...)) }
	currency := p.after.Card.Currency
	usesQuantities := p.fromRun.Settings.Method.UsesQuantities() || p.toRun.Settings.Method.UsesQuantities()
	for _, v := range p.visits {
		was, is := v.before.stop, v.after.stop
		location := p.names.location(is.ID)
		if !was.ServiceMinutes.Equal(is.ServiceMinutes) {
			addf("the time at %s went from %s to %s minutes", location, was.ServiceMinutes, is.ServiceMinutes)
		}
		if !was.Fees.Equal(is.Fees) {
			addf("the fees at %s went from %s to %s", location, currency.FormatRate(was.Fees), currency.FormatRate(is.Fees))
		}
		if usesQuantities && !was.Quantity.Decimal.Equal(is.Quantity.Decimal) {
			addf("the quantity at %s went from %s to %s", location, was.Quantity.Decimal, is.Quantity.Decimal)
		}
	}
	return details
}

// describeDistances lists what changed about the legs, or else the one reason that leaves no trace in the routes.
func (p routePair) describeDistances() (details []string) {
	addf := func(format string, args ...any) { details = append(details, fmt.Sprintf(format, args...)) }
	was, is := p.before.Route, p.after.Route
	from, to := p.fromRun.Settings, p.toRun.Settings
	if was.Distances != is.Distances {
		addf("distances came from %s instead of %s", is.Distances.InWords(), was.Distances.InWords())
	} else if moved := movedPlaces(was, is); len(moved) > 0 {
		addf("%s moved", p.names.fewLocations(moved))
	}
	if from.Circuity != to.Circuity && is.Distances.Estimated() {
		addf("the km by road for each km in a straight line went from %v to %v", from.Circuity, to.Circuity)
	}
	paysForTime := !p.after.Card.PerHour.IsZero()
	if from.SpeedKmh != to.SpeedKmh && paysForTime {
		addf("the average speed went from %v to %v km/h", from.SpeedKmh, to.SpeedKmh)
	}
	if was.SpeedFactor != is.SpeedFactor && paysForTime {
		addf("the vehicle's speed factor went from %v to %v", cmp.Or(was.SpeedFactor, 1), cmp.Or(is.SpeedFactor, 1))
	}
	switch {
	case len(details) > 0:
	case is.Distances.Kind == model.FromOwnLegs:
		addf("the file gives other lengths for the legs that were driven")
	case is.Distances.Kind == model.FromRouter:
		addf("the road server found a road that it had missed")
	default:
		addf("the estimates of the legs that the distance table lacks changed")
	}
	return details
}

// movedPlaces lists the places that both routes have, at different positions.
func movedPlaces(was, is model.Route) (ids []string) {
	laterPlaces := is.Places()
	for _, earlier := range was.Places() {
		movedTo := func(later model.Location) bool { return later.ID == earlier.ID && later.Position != earlier.Position }
		if slices.ContainsFunc(laterPlaces, movedTo) && !slices.Contains(ids, earlier.ID) {
			ids = append(ids, earlier.ID)
		}
	}
	return ids
}

func (p routePair) describeNeighbours() reason {
	was, is := p.before.Route, p.after.Route
	left := p.neighboursOnlyOn(was, is, p.dropped)
	joined := p.neighboursOnlyOn(is, was, p.added)
	if p.movesToOtherVehicle() {
		why := p.describeRates()
		why.details = slices.Insert(why.details, 0, p.describeMove(joined))
		return why
	}
	if p.isMove() {
		return because(p.describeMove(joined))
	}
	var changes, details []string
	if len(left) > 0 {
		changes = append(changes, model.Few(left)+" left")
	}
	if len(joined) > 0 {
		changes = append(changes, model.Few(joined)+" joined")
	}
	if len(changes) > 0 {
		details = append(details, strings.Join(changes, " and ")+" "+routeName(p.after))
	}
	if was.Start.ID != is.Start.ID || !sameEnd(was, is) {
		details = append(details, routeName(p.after)+" starts or ends elsewhere")
	}
	if len(details) == 0 {
		details = append(details, "other stops' fees, time or quantities changed on "+routeName(p.after))
	}
	return because(details...)
}

func (p routePair) describeMove(newNeighbours []string) string {
	var locations []string
	for _, v := range p.visits {
		locations = append(locations, v.before.stop.ID)
	}
	from := routeName(p.before) + " " + p.before.Route.ID
	to := routeName(p.after) + " " + p.after.Route.ID
	text := fmt.Sprintf("%s moved from %s to %s", p.names.fewLocations(locations), from, to)
	if len(newNeighbours) > 0 {
		text += ", beside " + model.Few(newNeighbours)
	}
	return text
}

// neighboursOnlyOn names the stops that are on one route and not on the other, apart from some locations.
// A stop is named by its customer, and by its location too if that customer is on both routes.
func (p routePair) neighboursOnlyOn(on, notOn model.Route, except []string) (names []string) {
	for _, stop := range on.Stops {
		if notOn.StopIndex(stop.ID) >= 0 || slices.Contains(except, stop.ID) {
			continue
		}
		name := p.names.customer(stop.Customer)
		if slices.ContainsFunc(notOn.Stops, func(other model.Stop) bool { return other.Customer == stop.Customer }) {
			name = p.names.stop(stop)
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (p routePair) describeDetour() string {
	was := p.before.Split.DrivenKm - p.before.Split.OptimalKm
	is := p.after.Split.DrivenKm - p.after.Split.OptimalKm
	if math.Abs(is-was) < 0.1 {
		return "the detour on " + routeName(p.after) + " changed slightly"
	}
	return fmt.Sprintf("the detour on %s went from %.1f to %.1f km", routeName(p.after), was, is)
}

func (p routePair) describeAdjustment() string {
	actual := func(r *store.Record) string {
		if !r.Route.Cost.Valid {
			return "not given"
		}
		return string(r.Card.Currency.Format(r.Split.Cost.Total()))
	}
	return fmt.Sprintf("the actual cost of %s went from %s to %s", routeName(p.after), actual(p.before), actual(p.after))
}
