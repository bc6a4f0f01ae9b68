package intake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/model"
)

// Day is what an import does to the routes of one date.
type Day struct {
	Date model.Date
	// Incoming are the file's routes that are new or differ from the stored ones.
	Incoming []*model.Route
	// Replaced are the stored routes that those take the place of.
	Replaced []*model.Route
	// Others are the stored routes that the file doesn't name.
	Others []*model.Route
}

// Repeat is a day on which a file brings stored deliveries again, under other route names.
type Repeat struct {
	Date model.Date
	// Locations counts those that would be visited again, and Routes names the stored routes that visit them.
	Locations int
	Routes    []string
}

// Repeat reports whether the import would count deliveries of the day twice. It judges each depot by itself.
func (d Day) Repeat() (Repeat, bool) {
	if slices.ContainsFunc(d.Incoming, func(route *model.Route) bool { return route.Planned }) {
		if repeat, found := AlreadyDriven(d.Date, d.gained(), d.Others); found {
			return repeat, true
		}
	}
	repeat := Repeat{Date: d.Date}
	var depots []model.Location
	for _, route := range d.Incoming {
		if slices.ContainsFunc(depots, func(depot model.Location) bool { return StartsAt(route, depot) }) {
			continue
		}
		depots = append(depots, route.Start)
		routes, locations := d.from(route.Start).repeated()
		repeat.Locations += locations
		for _, stored := range routes {
			repeat.Routes = append(repeat.Routes, stored.ID)
		}
	}
	slices.Sort(repeat.Routes)
	return repeat, repeat.Locations > 0
}

// AlreadyDriven finds those of some locations that the driven ones of a date's routes have visited. For a plan, one such
// location is a repeat: an order list may well hold only a few of the orders that a route delivered.
func AlreadyDriven(date model.Date, locations map[string]bool, routes []*model.Route) (Repeat, bool) {
	driven := slices.DeleteFunc(slices.Clone(routes), func(route *model.Route) bool {
		return route.Planned || countVisited(locations, route) == 0
	})
	repeat := Repeat{Date: date, Locations: countVisited(locations, driven...)}
	for _, route := range driven {
		repeat.Routes = append(repeat.Routes, route.ID)
	}
	slices.Sort(repeat.Routes)
	return repeat, repeat.Locations > 0
}

// StartsAt reports whether a route starts at a depot. It also goes by position, since an export that renames the routes may rename their depot.
func StartsAt(route *model.Route, depot model.Location) bool {
	return route.Start.ID == depot.ID || (depot.Position.Known() && route.Start.Position == depot.Position)
}

// from narrows the day to the routes of one depot.
func (d Day) from(depot model.Location) Day {
	narrow := func(routes []*model.Route) []*model.Route {
		return slices.DeleteFunc(slices.Clone(routes), func(route *model.Route) bool { return !StartsAt(route, depot) })
	}
	return Day{Date: d.Date, Incoming: narrow(d.Incoming), Replaced: narrow(d.Replaced), Others: narrow(d.Others)}
}

// repeated finds the stored routes of one depot that the file brings again, and counts the locations that it visits twice.
//
// A stored route is revisited if most of its locations gain a visit. That alone happens in a second wave too.
// So either those locations are most of what the file adds, or the file has an exact copy of the route.
func (d Day) repeated() (routes []*model.Route, locations int) {
	gained := d.gained()
	revisited := slices.DeleteFunc(slices.Clone(d.Others), func(stored *model.Route) bool {
		return 2*countVisited(gained, stored) <= len(stored.Stops)
	})
	if 2*countVisited(gained, revisited...) <= len(gained) {
		revisited = slices.DeleteFunc(revisited, func(stored *model.Route) bool { return !d.hasCopyOf(stored) })
	}
	locations = countVisited(gained, revisited...)
	// One location among others is a second load for a large customer.
	if locations == 1 && (len(gained) > 1 || len(d.Others) > 1) {
		return nil, 0
	}
	return revisited, locations
}

// gained is the set of locations that get more visits than they had. A corrected route adds none by itself.
func (d Day) gained() map[string]bool {
	visits := map[string]int{}
	for _, route := range d.Incoming {
		for _, stop := range route.Stops {
			visits[stop.ID]++
		}
	}
	for _, route := range d.Replaced {
		for _, stop := range route.Stops {
			visits[stop.ID]--
		}
	}
	gained := map[string]bool{}
	for id, more := range visits {
		if more > 0 {
			gained[id] = true
		}
	}
	return gained
}

// countVisited counts those of the locations that any of the routes visits.
func countVisited(locations map[string]bool, routes ...*model.Route) int {
	visited := map[string]bool{}
	for _, route := range routes {
		for _, stop := range route.Stops {
			if locations[stop.ID] {
				visited[stop.ID] = true
			}
		}
	}
	return len(visited)
}

// hasCopyOf reports whether the file has a route with the same stops as a stored one, in the same order and amounts.
func (d Day) hasCopyOf(stored *model.Route) bool {
	sameDelivery := func(a, b model.Stop) bool {
		return a.ID == b.ID && a.Quantity.Decimal.Equal(b.Quantity.Decimal) && a.Revenue.Decimal.Equal(b.Revenue.Decimal)
	}
	return slices.ContainsFunc(d.Incoming, func(route *model.Route) bool {
		return slices.EqualFunc(route.Stops, stored.Stops, sameDelivery)
	})
}

// maxRoutes is the most routes that a sentence names.
const maxRoutes = 4

// DayRoutes names some routes of one date.
type DayRoutes struct {
	Date   model.Date
	Routes []string
}

// Names lists the first few routes, in quotes.
func (d DayRoutes) Names() string { return model.ListFirst(d.Routes, maxRoutes, strconv.Quote) }

// DescribeRepeats reads like: 3 locations on 2026-12-14 (stored under "R1").
func DescribeRepeats(repeats []Repeat) string {
	days := make([]string, len(repeats))
	for i, repeat := range repeats {
		stored := DayRoutes{Routes: repeat.Routes}
		days[i] = fmt.Sprintf("%s on %s (stored under %s)", model.Counted(repeat.Locations, "location"), repeat.Date, stored.Names())
	}
	return strings.Join(days, ", and ")
}

// DoubtRepeats words a week's repeats. otherDays has the routes, on days that the file lacks, that replacing the week would drop.
func DoubtRepeats(week model.Week, repeats []Repeat, otherDays []DayRoutes) Doubt {
	finding := fmt.Sprintf("%s seems to have these deliveries already, under other route names. Adding this file visits the same locations twice: %s.",
		week, DescribeRepeats(repeats))

	wayBack := "Unless it is a second round, import the file with --replace-week, which keeps only its own routes."
	if len(otherDays) > 0 {
		dates := make([]string, len(otherDays))
		for i, day := range otherDays {
			dates[i] = day.Date.String()
		}
		wayBack += fmt.Sprintf(" That also drops the routes of %s, which the file doesn't have. To keep those, withdraw the old routes instead: "+
			"fairmile withdraw --week %s --date %s --route ID --reason TEXT", strings.Join(dates, ", "), week, repeats[0].Date)
	}
	return NewDoubt(Repeated, []model.Week{week}, finding, wayBack)
}
