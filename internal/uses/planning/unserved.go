package planning

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

// Cause is why an order is left out.
type Cause string

// The causes.
const (
	// NotLocated means that it has no usable position, or isn't in the matrix.
	NotLocated Cause = "not_located"
	// NoVehicleAllowed means that its depot has no vehicle of a class that may serve it.
	NoVehicleAllowed Cause = "no_vehicle_allowed"
	// AtDepot means that it is for its own depot.
	AtDepot Cause = "at_depot"
	// TooLarge means that it fits no empty vehicle.
	TooLarge Cause = "too_large"
	// Unreachable means that the legs to it, or those back, are missing.
	Unreachable Cause = "unreachable"
	// WindowTooEarly means that its window closes before a vehicle can be there.
	WindowTooEarly Cause = "window_too_early"
	// EndsTooLate means that a vehicle that served it couldn't end within its hours.
	EndsTooLate Cause = "ends_too_late"
	// ShiftTooLong means that serving it takes longer than the longest shift.
	ShiftTooLong Cause = "shift_too_long"
	// TooFewVehicles means that more vehicles could serve it.
	TooFewVehicles Cause = "too_few_vehicles"
)

// unserved lists, by location, the orders that have no route.
func (p *problem) unserved(solved vrp.Plan) []Unserved {
	list := []Unserved{}
	add := func(order model.Order, cause Cause, reason string) {
		list = append(list, Unserved{Order: describeOrder(order), Date: p.day.Date, Cause: cause, Reason: reason})
	}
	for _, order := range p.unlocated {
		add(order, NotLocated, "It "+p.network.Fault(p.network.Index(order.Location))+".")
	}
	for _, left := range solved.Unserved {
		cause, reason := p.explain(left)
		add(p.orders[left.Order], cause, reason)
	}
	slices.SortStableFunc(list, func(a, b Unserved) int { return compareIDs(a.Location, b.Location) })
	return list
}

// explain gives an order's cause, and says it with the figures of the vehicles that came closest to serving it.
func (p *problem) explain(left vrp.Unserved) (Cause, string) {
	order := p.orders[left.Order]
	if left.Cause == vrp.NoClassAllowed {
		if slices.ContainsFunc(p.day.Vehicles, func(g model.VehicleGroup) bool { return g.MayServe(order) }) {
			return AtDepot, "It is for the depot itself, so it needs no route. If it is for another place, give that an id of its own."
		}
		return NoVehicleAllowed, whyNoVehicle(order)
	}
	group := p.day.Vehicles[left.Class]
	switch left.Cause {
	case vrp.TooLarge:
		d := p.dimensions[left.Dimension]
		return TooLarge, fmt.Sprintf("It is too large: its %s is %s, and a %s holds at most %s.",
			d.name, number(left.Needs), vehicleNoun(group.Class), number(d.capacity(group.Limits)))
	case vrp.Unreachable:
		return Unreachable, fmt.Sprintf("It is unreachable: the distances lack the leg to it from %q or the one back, "+
			"and no route of the plan can call there between other stops.", group.Start.ID)
	case vrp.TooEarly:
		return WindowTooEarly, fmt.Sprintf("Its window is too early: it closes at %s, and no vehicle can be there before %s.",
			p.moment(float64(order.Window.Closes)), p.moment(left.Needs))
	case vrp.TooLate:
		return EndsTooLate, fmt.Sprintf("A vehicle that served it would end at %s, and its hours end at %s.",
			p.moment(left.Needs), p.moment(float64(group.Hours.Closes)))
	case vrp.TooFar:
		return ShiftTooLong, fmt.Sprintf("Serving it alone takes %s, and the longest shift is %s.",
			p.span(left.Needs), p.span(group.LongestShift.Minutes()))
	}
	return TooFewVehicles, "There are too few vehicles: none has the room or the time left for it."
}

func whyNoVehicle(order model.Order) string {
	if order.Obstacle != "" {
		return order.Obstacle
	}
	where := "no depot has"
	if order.Depot != "" {
		where = fmt.Sprintf("its depot %q doesn't have", order.Depot)
	}
	if len(order.Vehicles) > 0 {
		return fmt.Sprintf("It needs a vehicle of the class %s, which %s.", model.QuotedFew(order.Vehicles), where)
	}
	if order.Vehicles == nil && order.Depot != "" {
		return fmt.Sprintf("Its depot %q has no vehicles.", order.Depot)
	}
	return "No vehicle may serve it."
}

func vehicleNoun(class string) string {
	if class == "" {
		return "vehicle"
	}
	return fmt.Sprintf("vehicle of the class %q", class)
}

// moment writes a time for a sentence.
func (p *problem) moment(minute float64) string {
	if p.day.Unitless {
		return number(minute)
	}
	return timeAt(math.Ceil(minute - 1e-6)).Clock
}

// span writes a length of time for a sentence, rounded up so that one beyond a limit looks it.
func (p *problem) span(minutes float64) string {
	if p.day.Unitless {
		return number(minutes)
	}
	whole := int(math.Ceil(minutes - 1e-6))
	return fmt.Sprintf("%d h %02d min", whole/minutesPerHour, whole%minutesPerHour)
}

// number writes up to six decimals.
func number(x float64) string { return strconv.FormatFloat(math.Round(x*1e6)/1e6, 'f', -1, 64) }
