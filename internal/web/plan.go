package web

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
)

// planView shows a plan: all that it leaves out, and the routes of one day at a time.
type planView struct {
	planning.Plan
	StopListURL string
	// Days links to each day, if there are several. Day is the one that is shown.
	Days []dayLink
	Day  model.Date
	Map  *mapView
	// Legend is empty where routes share their colours.
	Legend                               []routeKey
	LeftOut, RouteTable, DeliveriesTable table
}

type dayLink struct {
	Label, URL string
	Shown      bool
}

// routeKey is an entry of the map's legend.
type routeKey struct {
	Route  string
	Colour int
}

// plannedDelivery is a stop of a plan, with its route.
type plannedDelivery struct {
	Route string `json:"route"`
	Seq   int    `json:"seq"`
	planning.Stop
}

func (s *site) newPlanView(r *request, plan planning.Plan) *planView {
	v := &planView{Plan: plan, StopListURL: r.currentURL("download", "stops"), LeftOut: unservedTable(r, importing.RecordOf(plan).Unserved)}
	v.chooseDay(r)
	routes := slices.DeleteFunc(slices.Clone(plan.Routes), func(route planning.Route) bool { return route.Date != v.Day })
	v.Map = s.newMap("The planned routes of " + longDate(v.Day))
	v.draw(routes)
	v.RouteTable = v.routeTable(r, routes)
	v.DeliveriesTable = v.deliveriesTable(r, routes)
	return v
}

// Length is that of all the routes.
func (v *planView) Length() string { return fixed(v.Distance, 0) }

func (v *planView) chooseDay(r *request) {
	var days []model.Date
	for _, route := range v.Routes {
		days = append(days, route.Date)
	}
	for _, order := range v.Unserved {
		days = append(days, order.Date)
	}
	slices.SortFunc(days, model.Date.Compare)
	days = slices.Compact(days)

	v.Day = r.date("day")
	if len(days) > 0 && !slices.Contains(days, v.Day) {
		v.Day = days[0]
	}
	if len(days) == 1 {
		return
	}
	for _, day := range days {
		url := r.currentURL("day", day.String(), "routes_page", "", "deliveries_page", "") + "#day"
		v.Days = append(v.Days, dayLink{Label: shortDate(day), URL: url, Shown: day == v.Day})
	}
}

// mostNumberedStops is how many stops a map can number before the pins hide the routes.
const mostNumberedStops = 120

func (v *planView) draw(routes []planning.Route) {
	stops := 0
	for _, route := range routes {
		stops += len(route.Stops)
	}
	depots := map[string]model.Position{}
	for i, route := range routes {
		colour := i%routeColours + 1
		line := []model.Position{positionOf(route.Start.Coordinates)}
		depots[route.Start.ID] = positionOf(route.Start.Coordinates)
		for k, stop := range route.Stops {
			line = append(line, positionOf(stop.Coordinates))
			mark := mapMark{Kind: dotMark, Colour: colour}
			mark.Title = fmt.Sprintf("%s, at %s on %s", model.Label(stop.Location, stop.Name), v.TimeText(&stop.Begins), route.Route)
			if stops <= mostNumberedStops {
				mark.Kind = stopMark
				mark.Text = strconv.Itoa(k + 1)
			}
			v.Map.add(mark, positionOf(stop.Coordinates))
		}
		if route.End != nil {
			line = append(line, positionOf(route.End.Coordinates))
			depots[route.End.ID] = positionOf(route.End.Coordinates)
		}
		v.Map.trace(mapLine{Kind: plannedLine, Colour: colour}, line)
		if len(routes) <= routeColours {
			v.Legend = append(v.Legend, routeKey{Route: route.Route, Colour: colour})
		}
	}
	for _, order := range v.Unserved {
		if order.Date == v.Day {
			v.Map.addMark(unservedMark, positionOf(order.Coordinates), model.Label(order.Location, order.Name)+", unserved", "!")
		}
	}
	for _, id := range slices.Sorted(maps.Keys(depots)) {
		v.Map.addDepot(id, depots[id])
	}
}

func (v *planView) routeTable(r *request, routes []planning.Route) table {
	length := "Km"
	if v.Unitless {
		length = "Length"
	}
	return newTable(r, "routes", "Routes of "+longDate(v.Day), routes, func(route planning.Route) row {
		return row{
			{"Route", text(route.Route)},
			{"Vehicle", text(route.Vehicle)},
			{"Leaves", number(v.TimeText(&route.Leaves))},
			{"Ends", number(v.TimeText(&route.Ends))},
			{"Deliveries", integer(len(route.Stops))},
			{"Load", text(describeLoad(route.Load))},
			{length, number(fixed(route.Distance, 1))},
			{"Cost", amount(route.Amount)},
		}
	})
}

func (v *planView) deliveriesTable(r *request, routes []planning.Route) table {
	var deliveries []plannedDelivery
	for _, route := range routes {
		for k, stop := range route.Stops {
			deliveries = append(deliveries, plannedDelivery{Route: route.Route, Seq: k + 1, Stop: stop})
		}
	}
	return newTable(r, "deliveries", "Deliveries, in driving order", deliveries, func(d plannedDelivery) row {
		return row{
			{"Delivery", prose(fmt.Sprintf("%d. %s", d.Seq, model.Label(d.Location, d.Name)))},
			{"Route", text(d.Route)},
			{"Customer", text(model.Label(d.Customer, d.CustomerName))},
			{"Opens", number(v.TimeText(d.Opens))},
			{"Closes", number(v.TimeText(d.Closes))},
			{"Arrives", number(v.TimeText(&d.Arrives))},
			{"Begins", number(v.TimeText(&d.Begins))},
			{"Load", text(describeLoad(d.Load))},
		}
	})
}

// describeLoad reads like "12" or "12, weight 340".
func describeLoad(load planning.Load) string {
	var parts []string
	// A quantity that is itself a size, such as pallets, is said once.
	if load.Quantity != nil && !slices.ContainsFunc(slices.Collect(maps.Values(load.Sizes)), load.Quantity.Equal) {
		parts = append(parts, load.Quantity.String())
	}
	for _, dimension := range slices.Sorted(maps.Keys(load.Sizes)) {
		parts = append(parts, dimension+" "+load.Sizes[dimension].String())
	}
	return strings.Join(parts, ", ")
}

// positionOf is for the coordinates of a plan, which were valid when they were read.
func positionOf(c model.Coordinates) model.Position {
	position, _ := c.Position()
	return position
}
