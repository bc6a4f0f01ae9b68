package vroom

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// vroomPlan is VROOM's routes, with what its input adds to them.
type vroomPlan struct {
	// document holds the routes: the solution, or an input with planned steps.
	*source.Document
	solved []vroomRoute

	// input is nil if there is only a solution.
	input    *source.Document
	fleet    []vroomVehicle
	vehicles map[uint64]vroomVehicle
	tasks    map[vroomTask]vroomStep
	matrices map[string]vroomMatrices

	// kinds is the kind of task that has each id, or "" if several do.
	kinds map[uint64]string
	// indexes is each location's row of the matrix.
	indexes map[string]int
}

func (p *vroomPlan) routes() []plan.Route {
	p.kinds = map[uint64]string{}
	for _, route := range p.solved {
		for _, step := range route.Steps {
			if task, ok := step.task(); ok {
				if kind, seen := p.kinds[task.id]; seen && kind != task.kind {
					task.kind = ""
				}
				p.kinds[task.id] = task.kind
			}
		}
	}
	var routes []plan.Route
	seen := map[uint64]bool{}
	for _, solved := range p.solved {
		if seen[solved.Vehicle] {
			p.Problem(source.Spot{}, "vehicle %d has two routes; give each vehicle its own id", solved.Vehicle)
		}
		seen[solved.Vehicle] = true
		if route := p.route(solved); len(route.Stops) > 0 {
			routes = append(routes, route)
			trip.CheckReach(p.Reporter, route)
		}
	}
	if len(routes) == 0 && !p.Failed() {
		p.Problem(source.Spot{}, "no route has a stop; give a solution that assigns some tasks")
	}
	trip.CheckPositions(p.Reporter, trip.PlacesOf(routes))
	return routes
}

func (p *vroomPlan) route(solved vroomRoute) plan.Route {
	vehicle, known := p.vehicles[solved.Vehicle]
	if p.input != nil && !known {
		p.Problem(source.Spot{}, "vehicle %d is not in %s; give the input that was solved", solved.Vehicle, p.input.File)
	}
	route := plan.Route{ID: strconv.FormatUint(solved.Vehicle, 10), File: p.File}
	if class := value.Tidy(cmp.Or(vehicle.Type, vehicle.Profile)); class != "" && p.input.CheckText(source.Spot{Column: "vehicles", Value: class}, value.MaxIDBytes) {
		route.Vehicle = class
	}
	var orders []plan.Stop
	var load []float64
	for i, step := range solved.Steps {
		at := stepSpot(solved.Vehicle, i)
		switch task, isTask := step.task(); {
		case isTask:
			orders = append(orders, p.order(task, step, load, at))
		case step.Type == "start":
			route.Start, route.Date = p.depot(step, vehicle.StartIndex, at), p.date(step.Arrival)
		case step.Type == "end":
			if end := p.depot(step, vehicle.EndIndex, at); end.ID != "" {
				route.End = &end
			}
		case step.Type != "break":
			p.Problem(at, "the step is not a start, an end, a break, or a task with an id; give the file as VROOM wrote it")
		}
		load = step.Load
	}
	if route.Start.ID == "" && len(orders) > 0 {
		p.Problem(source.Spot{}, "vehicle %d has no start, and a route needs a depot to start at; give the vehicle one", solved.Vehicle)
	}
	trip.SetStops(p.Reporter, &route, orders, "split it")
	return route
}

// date takes the day of a Unix time. VROOM's times may as well count from the start of the plan.
func (p *vroomPlan) date(start int64) plan.Date {
	const year2001, year2100 = 978_307_200, 4_102_444_800
	if start > year2100 {
		p.NoticeOnce(source.Spot{}, "the time %d is not in seconds, as VROOM's are, so it gives no date", start)
	}
	if start < year2001 || start > year2100 {
		return p.DefaultDate()
	}
	date := plan.DateOf(time.Unix(start, 0).UTC())
	if week := p.Options.Week; !week.IsZero() && date.Week() != week {
		p.NoticeOnce(source.Spot{}, "as Unix times the steps are on %s, outside --week, so such routes are dated %s", date, week.Monday())
		return week.Monday()
	}
	p.NoticeOnce(source.Spot{}, "routes are dated by their start in UTC, the first on %s", date)
	return date
}

// depot names a start or an end for where it is, since VROOM gives it no id. It is zero for one that is nowhere.
func (p *vroomPlan) depot(step vroomStep, index *int, at source.Spot) plan.Location {
	depot, index := plan.Location{Position: p.position(step.Location, at)}, cmp.Or(step.Index, index)
	if depot.Position.Known() {
		depot.ID = "depot-" + trip.Coordinates(depot.Position)
	} else if index != nil {
		depot.ID = "depot-" + strconv.Itoa(*index)
	}
	if index != nil {
		p.indexes[depot.ID] = *index
	}
	return depot
}

// order makes a stop of a task. Its quantity is the first of the task's amounts or, without the input, the change in load.
func (p *vroomPlan) order(task vroomTask, step vroomStep, loadBefore []float64, at source.Spot) plan.Stop {
	given, known := p.tasks[task]
	if p.input != nil && !known {
		p.Problem(at, "%s %d is not in %s; give the input that was solved", task.kind, task.id, p.input.File)
	}
	if task.kind != "job" {
		p.NoticeOnce(at, "a shipment's pickup and delivery are two stops, and the cheapest trip may take them in either order")
	}
	stop := plan.Stop{Location: plan.Location{ID: strconv.FormatUint(task.id, 10)}}
	if p.kinds[task.id] == "" && task.kind != "job" {
		stop.ID = task.kind + "-" + stop.ID
	}
	if name := value.Tidy(cmp.Or(step.Description, given.Description)); p.CheckText(source.Spot{Column: at.Column, Value: name}, value.MaxNameBytes) {
		stop.Name = name
	}
	if stop.Position = p.position(step.Location, at); !stop.Position.Known() {
		stop.Position = p.position(given.Location, at)
	}
	if index := cmp.Or(step.Index, given.Index); index != nil {
		p.indexes[stop.ID] = *index
	}
	stop.ServiceMinutes = p.amount(value.Seconds.Convert(step.Setup+step.Service), at).Decimal
	for _, amounts := range [][]float64{given.Delivery, given.Pickup, given.Amount} {
		if len(amounts) > 0 {
			stop.Quantity = trip.Sum(stop.Quantity, p.amount(amounts[0], at))
		}
	}
	if !known && len(loadBefore) > 0 && len(step.Load) > 0 {
		stop.Quantity = p.amount(math.Abs(step.Load[0]-loadBefore[0]), at)
	}
	return stop
}

func (p *vroomPlan) amount(number float64, at source.Spot) decimal.NullDecimal {
	if number < 0 || number > value.MaxMagnitude {
		p.Problem(at, "%v is not an amount or a time from 0 to 1e12; correct it", number)
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(value.DecimalOf(number))
}

func (p *vroomPlan) position(lonLat vroomPoint, at source.Spot) plan.Position {
	switch {
	case len(lonLat) == 0:
	case len(lonLat) < 2 || lonLat[0] == nil || lonLat[1] == nil:
		p.Problem(at, "the location is only half there; write it as [lon, lat]")
	case trip.CheckLatLon(p.Reporter, *lonLat[1], *lonLat[0], at, at):
		return plan.LatLon(*lonLat[1], *lonLat[0])
	}
	return plan.Position{}
}
