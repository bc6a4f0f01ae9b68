package whatif

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fairmile/internal/model"
)

// chooseDays gives each visit of some prospects a day and no route, and says what it chose.
//
// Which route has room matters little, since the planner regroups them. So a visit takes the day on which a route passes
// closest, among those whose vehicles have room for it between them. A named route only limits the days.
func (d *draftWeek) chooseDays(prospects []*addition) (notes []string) {
	for _, prospect := range prospects {
		days := d.daysNear(prospect)
		var chosen []string
		for k, v := range prospect.visits {
			if v.date.IsZero() && k < len(days) {
				v.date = days[k]
				chosen = append(chosen, v.date.Time().Weekday().String())
			}
			if len(days) > 0 { // Otherwise placing the visit says what is wrong with its route.
				v.routeID = ""
			}
		}
		who := prospect.visits[0].who()
		if len(chosen) > 0 && len(days) > len(chosen) {
			notes = append(notes, fmt.Sprintf("%s is planned on %s, when routes pass closest to it. Give it weekdays to try others.",
				who, model.JoinWithAnd(chosen)))
		}
		if prospect.Route != "" {
			notes = append(notes, fmt.Sprintf("The planner picks the route of %s, so route %q decides only its days.", who, prospect.Route))
		}
	}
	return notes
}

// daysNear lists the dates on which a route could be measured against a prospect, the most promising first.
func (d *draftWeek) daysNear(prospect *addition) []model.Date {
	type day struct {
		date model.Date
		km   float64
		// spare is what the day's vehicles have left of their capacities.
		spare float64
	}
	stop := prospect.visits[0].stop
	var days []day
	for _, r := range d.storedRoutes {
		km := d.legFinder.roughExtraKm(r, &stop.Location)
		if math.IsNaN(km) || prospect.Route != "" && prospect.Route != r.ID {
			continue
		}
		if len(days) == 0 || days[len(days)-1].date != r.Date {
			days = append(days, day{date: r.Date, km: km})
		}
		last := &days[len(days)-1]
		last.km = min(last.km, km)
		last.spare += cmp.Or(d.fleet.For(r.Vehicle).Capacity, math.Inf(1)) - r.load.quantity
	}
	slices.SortStableFunc(days, func(a, b day) int { return cmp.Compare(a.km, b.km) })
	var withRoom, full []model.Date
	for _, day := range days {
		if day.spare >= loadOf(stop).quantity {
			withRoom = append(withRoom, day.date)
		} else {
			full = append(full, day.date)
		}
	}
	return append(withRoom, full...)
}
