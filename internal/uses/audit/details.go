package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// The functions of this file say in words what changed under each cause. Their text reaches
// the user only where that cause moved the cost.

func describeMethod(from, to store.RunHead) []string {
	switch {
	case from.Settings.Method != to.Settings.Method:
		return []string{fmt.Sprintf("the method went from %s to %s", from.Settings.Method, to.Settings.Method)}
	case from.Engine != to.Engine:
		return []string{fmt.Sprintf("the engine went from version %d to %d", from.Engine, to.Engine)}
	case from.Settings == to.Settings && from.Versions().Compare(to.Versions()) != 0:
		return []string{"the method's version changed"}
	}
	return []string{"the method's settings changed"}
}

func describeRates(before, after *store.Record) []string {
	if before.Route.Vehicle != after.Route.Vehicle {
		return []string{"a vehicle with other rates took " + routeName(after)}
	}
	rates := func(c model.RateCard) []decimal.Decimal {
		return []decimal.Decimal{c.PerKm, c.PerHour, c.PerRoute, c.PerStop}
	}
	was := rates(before.Card)
	var rose, fell bool
	for i, rate := range rates(after.Card) {
		rose = rose || rate.GreaterThan(was[i])
		fell = fell || rate.LessThan(was[i])
	}
	switch {
	case rose && !fell:
		return []string{"rates rose"}
	case fell && !rose:
		return []string{"rates fell"}
	}
	return []string{"rates changed"}
}

// routeName names a route by its day, which means more to a reader than its id.
func routeName(r *store.Record) string { return weekday(r.Route) + "'s route" }

func (p routePair) describeService() (details []string) {
	addf := func(format string, args ...any) { details = append(details, fmt.Sprintf(format, args...)) }
	for _, v := range p.visits {
		was, is := v.before.stop, v.after.stop
		if !was.ServiceMinutes.Equal(is.ServiceMinutes) {
			addf("the time at %s went from %s to %s minutes", is.ID, was.ServiceMinutes, is.ServiceMinutes)
		}
		if !was.Fees.Equal(is.Fees) {
			addf("the fees at %s went from %s to %s", is.ID, was.Fees, is.Fees)
		}
		if p.toRun.Settings.Method.UsesQuantities() && !was.Quantity.Decimal.Equal(is.Quantity.Decimal) {
			addf("the quantity at %s went from %s to %s", is.ID, was.Quantity.Decimal, is.Quantity.Decimal)
		}
	}
	return details
}

// describeDistances names the likeliest reason why the legs changed.
func (p routePair) describeDistances() []string {
	was, is := p.before.Route, p.after.Route
	moved := movedPlaces(was, is)
	switch {
	case was.Distances != is.Distances:
		return []string{fmt.Sprintf("distances came from %s instead of %s", is.Distances, was.Distances)}
	case was.SpeedFactor != is.SpeedFactor:
		from, to := cmp.Or(was.SpeedFactor, 1), cmp.Or(is.SpeedFactor, 1)
		return []string{fmt.Sprintf("the vehicle's speed factor went from %v to %v", from, to)}
	case len(moved) > 0:
		return []string{fewNames(moved) + " moved"}
	case is.Distances.Kind == model.FromOwnLegs:
		return []string{"the file gives other lengths for the legs that were driven"}
	case is.Distances.Kind == model.FromRouter:
		return []string{"the road server found a road that it had missed"}
	}
	return []string{"the circuity or the average speed changed"}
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

func (p routePair) describeNeighbours() (details []string) {
	was, is := p.before.Route, p.after.Route
	left := p.neighboursOnlyOn(was, is, p.dropped)
	joined := p.neighboursOnlyOn(is, was, p.added)
	if p.isMove() {
		return []string{p.describeMove(joined)}
	}
	var changes []string
	if len(left) > 0 {
		changes = append(changes, fewNames(left)+" left")
	}
	if len(joined) > 0 {
		changes = append(changes, fewNames(joined)+" joined")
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
	return details
}

func (p routePair) describeMove(newNeighbours []string) string {
	var locations []string
	for _, v := range p.visits {
		locations = append(locations, v.before.stop.ID)
	}
	from := routeName(p.before) + " " + p.before.Route.ID
	to := routeName(p.after) + " " + p.after.Route.ID
	text := fmt.Sprintf("%s moved from %s to %s", fewNames(locations), from, to)
	if len(newNeighbours) > 0 {
		text += ", beside " + fewNames(newNeighbours)
	}
	return text
}

// neighboursOnlyOn names the stops that are on one route and not on the other, apart from some locations.
// A stop is named by its customer or, if that is the subject's own, by its location.
func (p routePair) neighboursOnlyOn(on, notOn model.Route, except []string) (names []string) {
	ownCustomer := p.visits[0].before.stop.Customer
	for _, stop := range on.Stops {
		if notOn.StopIndex(stop.ID) >= 0 || slices.Contains(except, stop.ID) {
			continue
		}
		name := stop.Customer
		if name == ownCustomer {
			name = stop.ID
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (p routePair) describeDetour() []string {
	was := p.before.Split.DrivenKm - p.before.Split.OptimalKm
	is := p.after.Split.DrivenKm - p.after.Split.OptimalKm
	if math.Abs(is-was) < 0.1 {
		return []string{"the detour on " + routeName(p.after) + " changed slightly"}
	}
	return []string{fmt.Sprintf("the detour on %s went from %.1f to %.1f km", routeName(p.after), was, is)}
}

func (p routePair) describeAdjustment() []string {
	actual := func(r *store.Record) string {
		if !r.Route.Cost.Valid {
			return "not given"
		}
		return string(r.Card.Currency.Format(r.Split.Cost.Total()))
	}
	return []string{fmt.Sprintf("the actual cost of %s went from %s to %s", routeName(p.after), actual(p.before), actual(p.after))}
}
