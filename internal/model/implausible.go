package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

// The bounds of what a real fleet can do. They are wide, since a warning that is
// often wrong is soon ignored. docs/week.md lists them.
const (
	// Two drivers who take turns cover about 2,500 km in a day.
	maxRouteKm = 3000
	maxLegKm   = 2000
	maxHours   = 24
	// Nobody starts a truck for less.
	minRouteKm = 0.1

	minSpeedKmh = 3
	maxSpeedKmh = 150
	// Durations in whole minutes say nothing about the speed of a shorter drive.
	minKmForSpeed = 5

	// The route itself leads from any of its places to any other, so no leg should be longer than it.
	// The margin is for one-way streets and motorway exits around a short route.
	maxLegOverRoute = 3
	legMarginKm     = 50

	// Shares lie between 0 and 1 unless a way round is shorter than the direct one.
	minShare = -0.25
	maxShare = 1.25

	// Twenty stops in a random order make a trip of three or four times the cheapest.
	maxDrivenOverCheapest = 5
	// A rate card may leave out whole kinds of cost, such as the driver's time.
	maxActualOverModelled = 10
)

// InKm reports whether the route's distances are km and its times minutes. A benchmark instance's are neither.
func (r Route) InKm() bool {
	return !r.Unitless && !strings.HasPrefix(string(r.Distances.Kind), "tsplib-")
}

// DrivingWarnings says what no vehicle could have done on the route. It solves
// nothing, so it is quick enough for an import. driven is nil where the legs aren't known.
func (r Route) DrivingWarnings(driven DrivenLegs) []string {
	warnings := []string{standstillWarning(driven)}
	if r.InKm() {
		warnings = append(warnings, lengthWarning(driven), r.drivingTimeWarning(driven), r.serviceTimeWarning())
	}
	return withoutEmpty(warnings)
}

// Warnings says what no real fleet could produce about the game's route, its legs and its cost.
// splits are by the methods whose shares are to be checked, and the first gives the cost.
func (g *Game) Warnings(splits ...Split) []string {
	driven := g.Driven()
	// An impossible share comes first, since a report has room for only one example on its first page.
	warnings := []string{g.route.shareWarning(splits...)}
	warnings = append(warnings, g.route.DrivingWarnings(driven)...)
	// If the route's own length is wrong, a warning about its other legs would only repeat that.
	if lengthWarning(driven) == "" {
		warnings = append(warnings, g.otherLegWarning(driven.Km()))
	}
	if len(splits) > 0 {
		warnings = append(warnings, g.route.detourWarning(splits[0]), g.actualCostWarning(splits[0].Cost))
	}
	return withoutEmpty(warnings)
}

// WhatIfWarnings is [Game.Warnings] for a route that nobody drove, and so has no order or actual cost of its own.
func (g *Game) WhatIfWarnings(split Split) []string {
	return withoutEmpty([]string{g.otherLegWarning(split.OptimalKm), g.route.shareWarning(split)})
}

// withoutEmpty drops the checks that found nothing, and is nil if none found anything.
func withoutEmpty(warnings []string) []string {
	warnings = slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" })
	if len(warnings) == 0 {
		return nil
	}
	return warnings
}

func standstillWarning(driven DrivenLegs) string {
	if len(driven) == 0 || driven.Km() > 0 {
		return ""
	}
	return "The route has no length at all, so its driving costs nothing. Check its positions or distances."
}

func lengthWarning(driven DrivenLegs) string {
	if longest := driven.Longest(); longest.Km > maxLegKm {
		return fmt.Sprintf("The leg from %q to %q is %s km, further than a truck drives between two stops. Check both places, and the unit of the distances.",
			longest.From, longest.To, Rounded(longest.Km))
	}
	km := driven.Km()
	if km > maxRouteKm {
		return fmt.Sprintf("The route is %s km long, further than a truck drives in a day. Check the unit of the distances, and whether several routes were read as one.",
			Rounded(km))
	}
	if 0 < km && km < minRouteKm {
		return fmt.Sprintf("The whole route is only %s m long. Check the unit of the distances.", Rounded(1000*km))
	}
	return ""
}

// drivingTimeWarning looks only at durations that were given. Any others follow from the distances, which have their own check.
func (r Route) drivingTimeWarning(driven DrivenLegs) string {
	const advice = "Check the units of the distances and the driving times."
	timed := driven.timed()
	hours := timed.Minutes / minutesPerHour
	speed := timed.Km / hours
	switch {
	case hours > maxHours:
		return fmt.Sprintf("The driving takes %s hours, which don't fit in a day. %s", Rounded(hours), advice)
	case timed.Km < minKmForSpeed:
		return ""
	case hours == 0:
		return fmt.Sprintf("Driving %s km takes no time at all. %s", Rounded(timed.Km), advice)
	case speed < minSpeedKmh || speed > maxSpeedKmh:
		return fmt.Sprintf("The route is %s at an average of %s km/h. %s", r.DrivenOrPlanned(), Rounded(speed), advice)
	}
	return ""
}

func (r Route) serviceTimeWarning() string {
	var minutes decimal.Decimal
	for _, stop := range r.Stops {
		minutes = minutes.Add(stop.ServiceMinutes)
	}
	if hours := minutes.InexactFloat64() / minutesPerHour; hours > maxHours {
		return fmt.Sprintf("The stops take %s hours, which don't fit in a day. Check the unit of the time at each stop.", Rounded(hours))
	}
	return ""
}

// otherLegWarning looks at every leg, because shares depend on those that weren't driven too.
func (g *Game) otherLegWarning(routeKm float64) string {
	if !g.route.InKm() {
		return ""
	}
	places := g.route.Places()
	var longest DrivenLeg
	for from, row := range g.legs {
		for to, leg := range row {
			if leg.Km > longest.Km {
				longest = DrivenLeg{From: places[from].ID, To: places[to].ID, Leg: leg}
			}
		}
	}
	if longest.Km <= min(maxLegKm, maxLegOverRoute*routeKm+legMarginKm) {
		return ""
	}
	return fmt.Sprintf("The shares rest on a distance of %s km from %q to %q, on a route of %s km. Check both places, and whether that number stands for a missing road.",
		Rounded(longest.Km), longest.From, longest.To, Rounded(routeKm))
}

// shareWarning names the stop whose share is furthest out of bounds, in the first split that has one.
func (r Route) shareWarning(splits ...Split) string {
	for _, split := range splits {
		worst := -1
		worstExcess := 0.0
		for i, a := range split.Allocations {
			if excess := max(minShare-a.Share, a.Share-maxShare); excess > worstExcess {
				worst = i
				worstExcess = excess
			}
		}
		if worst >= 0 {
			return fmt.Sprintf("The stop %q gets %s%% of the route's travel cost, and a share should lie between 0 and 100%%. Check the distances between the route's places.",
				r.Stops[worst].ID, Rounded(100*split.Allocations[worst].Share))
		}
	}
	return ""
}

// detourWarning skips benchmark instances, whose stops often come in no order at all.
func (r Route) detourWarning(split Split) string {
	if !r.InKm() || split.DrivenKm <= maxDrivenOverCheapest*split.OptimalKm {
		return ""
	}
	const advice = "Check the order of the stops, their distances, and whether several routes were read as one."
	if split.OptimalKm == 0 {
		return fmt.Sprintf("The cheapest trip has no length at all, although the trip as %s has. %s", r.DrivenOrPlanned(), advice)
	}
	return fmt.Sprintf("The trip as %s is %s times as long as the cheapest. %s", r.DrivenOrPlanned(), Rounded(split.DrivenKm/split.OptimalKm), advice)
}

func (g *Game) actualCostWarning(cost Components) string {
	actual := cost.Total()
	modelled := actual - cost.Adjustment
	similar := actual <= maxActualOverModelled*modelled && modelled <= maxActualOverModelled*actual
	if modelled <= 0 || similar {
		return ""
	}
	currency := g.card.Currency
	return fmt.Sprintf("The route's actual cost is %s %s, but its rate card gives %s. Check that cost, the rates and the unit of the distances.",
		currency.Format(actual), currency.Code, currency.Format(modelled))
}

// Rounded writes a measure for a sentence: whole and with its thousands grouped, or to a tenth below ten.
func Rounded(x float64) string {
	if math.Abs(x) < 10 {
		return strings.TrimSuffix(fmt.Sprintf("%.1f", x), ".0")
	}
	digits := fmt.Sprintf("%.0f", math.Abs(x))
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 {
		return "-" + digits
	}
	return digits
}
