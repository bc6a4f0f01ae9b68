package ingest

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"fairmile/internal/plan"

	"github.com/shopspring/decimal"
)

// vroomPlan is VROOM's routes, with what its input adds to them.
type vroomPlan struct {
	// document holds the routes: the solution, or an input with planned steps.
	*document
	solved []vroomRoute

	// input is nil if there is only a solution.
	input    *document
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
			p.problem(spot{}, "vehicle %d has two routes; give each vehicle its own id", solved.Vehicle)
		}
		seen[solved.Vehicle] = true
		if route := p.route(solved); len(route.Stops) > 0 {
			routes = append(routes, route)
			p.checkReach(route)
		}
	}
	if len(routes) == 0 && !p.failed() {
		p.problem(spot{}, "no route has a stop; give a solution that assigns some tasks")
	}
	p.checkPositions(placesOf(routes))
	return routes
}

func (p *vroomPlan) route(solved vroomRoute) plan.Route {
	vehicle, known := p.vehicles[solved.Vehicle]
	if p.input != nil && !known {
		p.problem(spot{}, "vehicle %d is not in %s; give the input that was solved", solved.Vehicle, p.input.file)
	}
	route := plan.Route{ID: strconv.FormatUint(solved.Vehicle, 10), File: p.file}
	if class := tidy(cmp.Or(vehicle.Type, vehicle.Profile)); class != "" && p.input.checkText(spot{column: "vehicles", value: class}, maxIDBytes) {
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
			p.problem(at, "the step is not a start, an end, a break, or a task with an id; give the file as VROOM wrote it")
		}
		load = step.Load
	}
	if route.Start.ID == "" && len(orders) > 0 {
		p.problem(spot{}, "vehicle %d has no start, and a route needs a depot to start at; give the vehicle one", solved.Vehicle)
	}
	p.setStops(&route, orders, "split it")
	return route
}

// date takes the day of a Unix time. VROOM's times may as well count from the start of the plan.
func (p *vroomPlan) date(start int64) plan.Date {
	const year2001, year2100 = 978_307_200, 4_102_444_800
	if start > year2100 {
		p.noticeOnce(spot{}, "the time %d is not in seconds, as VROOM's are, so it gives no date", start)
	}
	if start < year2001 || start > year2100 {
		return p.defaultDate()
	}
	date := plan.DateOf(time.Unix(start, 0).UTC())
	if week := p.opts.Week; !week.IsZero() && date.Week() != week {
		p.noticeOnce(spot{}, "as Unix times the steps are on %s, outside --week, so such routes are dated %s", date, week.Monday())
		return week.Monday()
	}
	p.noticeOnce(spot{}, "routes are dated by their start in UTC, the first on %s", date)
	return date
}

// depot names a start or an end for where it is, since VROOM gives it no id. It is zero for one that is nowhere.
func (p *vroomPlan) depot(step vroomStep, index *int, at spot) plan.Location {
	depot, index := plan.Location{Position: p.position(step.Location, at)}, cmp.Or(step.Index, index)
	if depot.Position.Known() {
		depot.ID = "depot-" + coordinates(depot.Position)
	} else if index != nil {
		depot.ID = "depot-" + strconv.Itoa(*index)
	}
	if index != nil {
		p.indexes[depot.ID] = *index
	}
	return depot
}

// order makes a stop of a task. Its quantity is the first of the task's amounts or, without the input, the change in load.
func (p *vroomPlan) order(task vroomTask, step vroomStep, loadBefore []float64, at spot) plan.Stop {
	given, known := p.tasks[task]
	if p.input != nil && !known {
		p.problem(at, "%s %d is not in %s; give the input that was solved", task.kind, task.id, p.input.file)
	}
	if task.kind != "job" {
		p.noticeOnce(at, "a shipment's pickup and delivery are two stops, and the cheapest trip may take them in either order")
	}
	stop := plan.Stop{Location: plan.Location{ID: strconv.FormatUint(task.id, 10)}}
	if p.kinds[task.id] == "" && task.kind != "job" {
		stop.ID = task.kind + "-" + stop.ID
	}
	if name := tidy(cmp.Or(step.Description, given.Description)); p.checkText(spot{column: at.column, value: name}, maxNameBytes) {
		stop.Name = name
	}
	if stop.Position = p.position(step.Location, at); !stop.Position.Known() {
		stop.Position = p.position(given.Location, at)
	}
	if index := cmp.Or(step.Index, given.Index); index != nil {
		p.indexes[stop.ID] = *index
	}
	stop.ServiceMinutes = p.amount(seconds.convert(step.Setup+step.Service), at).Decimal
	for _, amounts := range [][]float64{given.Delivery, given.Pickup, given.Amount} {
		if len(amounts) > 0 {
			stop.Quantity = sum(stop.Quantity, p.amount(amounts[0], at))
		}
	}
	if !known && len(loadBefore) > 0 && len(step.Load) > 0 {
		stop.Quantity = p.amount(math.Abs(step.Load[0]-loadBefore[0]), at)
	}
	return stop
}

func (p *vroomPlan) amount(value float64, at spot) decimal.NullDecimal {
	if value < 0 || value > maxMagnitude {
		p.problem(at, "%v is not an amount or a time from 0 to 1e12; correct it", value)
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(decimalOf(value))
}

func (p *vroomPlan) position(lonLat vroomPoint, at spot) plan.Position {
	switch {
	case len(lonLat) == 0:
	case len(lonLat) < 2 || lonLat[0] == nil || lonLat[1] == nil:
		p.problem(at, "the location is only half there; write it as [lon, lat]")
	case p.checkLatLon(*lonLat[1], *lonLat[0], at, at):
		return plan.LatLon(*lonLat[1], *lonLat[0])
	}
	return plan.Position{}
}
