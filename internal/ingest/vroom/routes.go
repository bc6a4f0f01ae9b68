package vroom

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// vroomPlan is VROOM's routes, with what its input adds to them.
type vroomPlan struct {
	// Document holds the routes: the solution, or an input with planned steps.
	*source.Document
	solved []vroomRoute

	// input is nil if there is only a solution.
	input    *source.Document
	fleet    []vroomVehicle
	vehicles map[uint64]vroomVehicle
	tasks    map[vroomTask]vroomStep
	matrices map[string]vroomMatrices

	// idsArePlaces is whether the user vouches for the tasks' ids, or labels a matrix with them.
	idsArePlaces bool
	places       map[vroomTask]model.Location
	// indexes is each location's row of the matrix.
	indexes map[string]int
}

func (p *vroomPlan) routes() []model.Route {
	p.namePlaces(p.locateSteps())
	var routes []model.Route
	seen := map[uint64]bool{}
	for _, solved := range p.solved {
		if seen[solved.Vehicle] {
			p.Problem(source.Spot{}, "vehicle %d has two routes; give each vehicle its own id", solved.Vehicle)
		}
		seen[solved.Vehicle] = true
		if route := p.route(solved); len(route.Stops) > 0 {
			trip.CheckReach(p.Reporter, &route)
			routes = append(routes, route)
		}
	}
	if len(routes) == 0 && !p.Failed() {
		p.Problem(source.Spot{}, "no route has a stop; give a solution that assigns some tasks")
	}
	trip.CheckPositions(p.Reporter, trip.PlacesOf(routes))
	return routes
}

func (p *vroomPlan) route(solved vroomRoute) model.Route {
	vehicle, known := p.vehicles[solved.Vehicle]
	if p.input != nil && !known {
		p.Problem(source.Spot{}, "vehicle %d is not in %s; give the input that was solved", solved.Vehicle, p.input.File)
	}
	route := model.Route{ID: strconv.FormatUint(solved.Vehicle, 10), File: p.File, SpeedFactor: p.speedFactor(vehicle)}
	route.Vehicle = p.class(vehicle)
	var clock clock
	var orders []model.Stop
	var previous vroomStep
	for i, step := range solved.Steps {
		p.Checkpoint()
		at := stepSpot(solved.Vehicle, i)
		task, isTask := step.task()
		switch {
		case isTask:
			order := p.order(task, step, previous.Load, at)
			order.Window = clock.windowServed(p.tasks[task], step)
			orders = append(orders, order)
		case step.Type == "start":
			route.Start = p.depot(step, vehicle.StartIndex, at)
			route.Date = p.date(step.Arrival)
			clock = clockAt(step.Arrival, p.Options.Zone)
		case step.Type == "end":
			if end := p.depot(step, vehicle.EndIndex, at); end.ID != "" {
				route.End = &end
			}
		case step.Type != "break":
			p.Problem(at, "the step is not a start, an end, a break, or a task with an id; give the file as VROOM wrote it")
		}
		previous = step
	}
	if route.Start.ID == "" && len(orders) > 0 {
		p.Problem(source.Spot{},
			"vehicle %d has no start, and a route needs a depot to start at; give the vehicle one", solved.Vehicle)
	}
	route.OwnLegs = p.ownLegs(solved, route)
	trip.SetStops(p.Reporter, &route, trip.JoinTasks(orders), "split it")
	return route
}

// class is the name by which a vehicle's rate card is found.
func (p *vroomPlan) class(v vroomVehicle) string {
	class := value.Tidy(cmp.Or(v.Type, v.Profile))
	if class == "" || !p.input.CheckText(source.Spot{Column: "vehicles", Value: class}, value.MaxIDBytes) {
		return ""
	}
	return class
}

// speedFactor is 0 for a vehicle that drives as the durations say.
func (p *vroomPlan) speedFactor(v vroomVehicle) float64 {
	if v.SpeedFactor == nil || *v.SpeedFactor == 1 {
		return 0
	}
	if *v.SpeedFactor < trip.SlowestFactor || *v.SpeedFactor > trip.FastestFactor {
		p.input.Problem(source.Spot{Column: "speed_factor"},
			"vehicle %d has the speed factor %v; give one from %v to %v", v.ID, *v.SpeedFactor, trip.SlowestFactor, trip.FastestFactor)
	}
	return *v.SpeedFactor
}

// date takes the day of a Unix time. VROOM's times may as well count from the start of the plan.
func (p *vroomPlan) date(start int64) model.Date {
	if start > year2100 {
		p.NoticeOnce(source.Spot{}, "the time %d is not in seconds, as VROOM's are, so it gives no date", start)
	}
	if !isUnixTime(start) {
		return trip.Undated(p.Reporter)
	}
	return trip.DateAt(p.Reporter, time.Unix(start, 0))
}

// order makes a stop of a task. It carries the task's amounts or, without the input, the change in load.
func (p *vroomPlan) order(task vroomTask, step vroomStep, loadBefore []float64, at source.Spot) model.Stop {
	given, known := p.tasks[task]
	if p.input != nil && !known {
		p.Problem(at, "%s %d is not in %s; give the input that was solved", task.kind, task.id, p.input.File)
	}
	if task.kind != "job" {
		p.NoticeOnce(at, "a shipment's pickup and delivery are two stops, and the cheapest trip may take them in either order")
	}
	stop := model.Stop{Location: p.places[task]}
	minutes := value.Seconds.Convert(step.Setup + step.Service)
	stop.ServiceMinutes = p.amount(minutes, at).Decimal
	carried := given.carried()
	if !known {
		change := make([]float64, min(len(loadBefore), len(step.Load)))
		for k := range change {
			change[k] = math.Abs(step.Load[k] - loadBefore[k])
		}
		carried = [][]float64{change}
	}
	for _, amounts := range carried {
		// No cost depends on a size, so a route is not refused for a bad one.
		if len(amounts) > 1 && slices.ContainsFunc(amounts[1:], isNoAmount) {
			p.NoticeOnce(at, "an amount after the first is not from 0 to 1e12, so only the first is kept")
			amounts = amounts[:1]
		}
		p.addAmounts(&stop, amounts, at)
	}
	return stop
}

func (p *vroomPlan) addAmounts(stop *model.Stop, amounts []float64, at source.Spot) {
	exact := make([]decimal.Decimal, len(amounts))
	for k, amount := range amounts {
		exact[k] = p.amount(amount, at).Decimal
	}
	trip.AddAmounts(stop, exact)
}

func isNoAmount(number float64) bool { return number < 0 || number > value.MaxMagnitude }

func (p *vroomPlan) amount(number float64, at source.Spot) decimal.NullDecimal {
	if isNoAmount(number) {
		p.Problem(at, "%v is not an amount or a time from 0 to 1e12; correct it", number)
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(value.DecimalOf(number))
}

// ownLegs takes the legs from the steps' running distances, if the user asks for that. They are the roads that
// were planned, but leave every other leg to be estimated, which a road server or a matrix would not.
func (p *vroomPlan) ownLegs(solved vroomRoute, route model.Route) []model.OwnLeg {
	isMeasured := len(solved.Steps) > 0 && solved.Steps[len(solved.Steps)-1].Distance > 0
	if !asksFor(p.Options, table.FieldOdometer, "distance") {
		if isMeasured && p.input == nil {
			p.NoticeOnce(source.Spot{},
				"the steps' own distances are left out; to cost the routes by them, use --column odometer=distance")
		}
		return nil
	}
	if !isMeasured {
		p.Problem(source.Spot{},
			"the steps of vehicle %d have no distance; solve with VROOM's -g, or leave out --column odometer=distance",
			solved.Vehicle)
		return nil
	}
	var legs []model.OwnLeg
	from := route.Start.ID
	var previous vroomStep
	for i, step := range solved.Steps {
		to := from
		if task, isTask := step.task(); isTask {
			to = p.places[task].ID
		} else if step.Type == "end" && route.End != nil {
			to = route.End.ID
		}
		if to == from {
			continue
		}
		at := stepSpot(solved.Vehicle, i)
		km := value.Metres.Convert(step.Distance - previous.Distance)
		km = p.amount(km, at).Decimal.InexactFloat64()
		minutes := value.Seconds.Convert(step.Duration - previous.Duration)
		minutes = p.amount(minutes, at).Decimal.InexactFloat64()
		minutes *= cmp.Or(route.SpeedFactor, 1) // the solution has applied it already
		legs = append(legs, model.OwnLeg{From: from, To: to, Km: km, Minutes: &minutes})
		from = to
		previous = step
	}
	return legs
}
