package intake

import (
	"cmp"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// Understood is a file's routes in a few figures.
type Understood struct {
	Sentences []string `json:"sentences" nullable:"false" doc:"All of the rest, in a few lines for a person."`

	Routes   int        `json:"routes"`
	Days     int        `json:"days" doc:"How many dates have a route. 0 if the routes have no dates."`
	FirstDay model.Date `json:"first_day,omitzero"`
	LastDay  model.Date `json:"last_day,omitzero"`

	RoutesPerDay  *Spread `json:"routes_per_day,omitempty"`
	StopsPerRoute Spread  `json:"stops_per_route"`
	KmPerRoute    *Spread `json:"km_per_route,omitempty" doc:"As driven or planned, over the routes whose distances are known."`

	RoutesEstimated  int  `json:"routes_estimated" doc:"Routes whose km are estimated from straight lines."`
	RoutesUnmeasured int  `json:"routes_unmeasured" doc:"Routes whose km a road server will give when they are run."`
	Unitless         bool `json:"unitless" doc:"The lengths aren't km: they are in a TSPLIB or VRPLIB instance's own units, or are VROOM's costs."`

	Depots     []string    `json:"depots" nullable:"false" doc:"Where the routes start, the busiest first."`
	LongestLeg *LongestLeg `json:"longest_leg,omitempty"`

	ColumnsUsed    []ColumnUse `json:"columns_used,omitempty" doc:"Absent unless the file is a table."`
	ColumnsLeftOut []string    `json:"columns_left_out,omitempty"`

	Sales *Sales `json:"sales,omitempty" doc:"Absent unless some stop has a revenue."`

	RoutesPlanned int `json:"routes_planned,omitempty" doc:"Routes that were planned, not driven."`
}

// Spread is the range of some values.
type Spread struct {
	Least  float64 `json:"least"`
	Median float64 `json:"median" doc:"The lower of the two middle values, if there are two."`
	Most   float64 `json:"most"`
}

// LongestLeg is the longest leg of any route.
type LongestLeg struct {
	Date  model.Date `json:"date,omitzero"`
	Route string     `json:"route"`
	From  string     `json:"from"`
	To    string     `json:"to"`
	Km    float64    `json:"km"`
}

// ColumnUse is a file's header, and what its column was read as.
type ColumnUse struct {
	Header string `json:"header"`
	As     string `json:"as"`
}

// understand sums up a batch. It returns nil if the batch has no routes.
func understand(batch ingest.Batch, checked []Checked) *Understood {
	if len(batch.Routes) == 0 {
		return nil
	}
	u := &Understood{
		Routes:         len(batch.Routes),
		Depots:         depotsOf(batch.Routes),
		ColumnsLeftOut: batch.Columns.LeftOut,
		Sales:          salesOf(batch.Routes),
	}
	for _, used := range batch.Columns.Used {
		u.ColumnsUsed = append(u.ColumnsUsed, ColumnUse{Header: used.Header, As: used.As})
	}
	u.countDays(batch.Routes)
	u.measure(batch.Routes, checked)
	u.Sentences = u.sentences()
	return u
}

func (u *Understood) countDays(routes []model.Route) {
	routesOn := map[model.Date]float64{}
	for _, route := range routes {
		if !route.Date.IsZero() {
			routesOn[route.Date]++
		}
	}
	if len(routesOn) == 0 {
		return
	}
	days := slices.SortedFunc(maps.Keys(routesOn), model.Date.Compare)
	u.Days = len(days)
	u.FirstDay = days[0]
	u.LastDay = days[len(days)-1]
	u.RoutesPerDay = spreadOf(slices.Collect(maps.Values(routesOn)))
}

func (u *Understood) measure(routes []model.Route, checked []Checked) {
	var stops, km []float64
	for i, route := range routes {
		stops = append(stops, float64(len(route.Stops)))
		if route.Planned {
			u.RoutesPlanned++
		}
		driven := checked[i].Driven
		if driven == nil {
			u.RoutesUnmeasured++
			continue
		}
		km = append(km, driven.Km())
		// A file's own legs are estimates only where they weren't driven.
		if route.Distances.Kind == model.GreatCircle {
			u.RoutesEstimated++
		}
		if !route.InKm() {
			u.Unitless = true
		}
		u.keepLongest(route, driven.Longest())
	}
	u.StopsPerRoute = *spreadOf(stops)
	u.KmPerRoute = spreadOf(km)
}

// keepLongest records a route's leg if it is the longest so far.
func (u *Understood) keepLongest(route model.Route, leg model.DrivenLeg) {
	if leg.Km > 0 && (u.LongestLeg == nil || leg.Km > u.LongestLeg.Km) {
		u.LongestLeg = &LongestLeg{Date: route.Date, Route: route.ID, From: leg.From, To: leg.To, Km: leg.Km}
	}
}

// spreadOf sorts the values in place. It returns nil if there are none.
func spreadOf(values []float64) *Spread {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	last := len(values) - 1
	return &Spread{Least: values[0], Median: values[last/2], Most: values[last]}
}

// depotsOf lists where the routes start, the busiest first.
func depotsOf(routes []model.Route) []string {
	starts := map[string]int{}
	for _, route := range routes {
		starts[route.Start.ID]++
	}
	return slices.SortedFunc(maps.Keys(starts), func(a, b string) int {
		return cmp.Or(cmp.Compare(starts[b], starts[a]), cmp.Compare(a, b))
	})
}
