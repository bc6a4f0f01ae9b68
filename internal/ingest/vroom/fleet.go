package vroom

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// fleetVehicle is a vehicle of the input, with all that bears on a plan.
type fleetVehicle struct {
	vroomVehicle
	Capacity []float64
	Skills   []int64
	Costs    *vroomCosts
	Breaks   []struct{ Service float64 }

	MaxTasks      *float64 `json:"max_tasks"`
	MaxTravelTime *float64 `json:"max_travel_time"`
	MaxDistance   *float64 `json:"max_distance"`
}

type vroomCosts struct {
	Fixed       float64
	PerHour     *float64 `json:"per_hour"`
	PerTaskHour float64  `json:"per_task_hour"`
	PerKm       float64  `json:"per_km"`
}

// perHour is 3600 by default, so that a route costs its seconds of driving.
func (c vroomCosts) perHour() float64 { return *cmp.Or(c.PerHour, new(3600.0)) }

// readVehicle is a vehicle, with the group that it stands for.
type readVehicle struct {
	fleetVehicle
	start, end vroomStep
	hours      timeSpan
	group      model.VehicleGroup
}

func (r *problemReader) readVehicles() []*readVehicle {
	statesCosts := slices.ContainsFunc(r.Vehicles, func(v fleetVehicle) bool { return v.Costs != nil })
	var vehicles []*readVehicle
	seen := map[uint64]bool{}
	for _, given := range r.Vehicles {
		r.Checkpoint()
		at := spotOf("vehicle", given.ID)
		if seen[given.ID] {
			r.Problem(at, "there is another vehicle with this id; give each its own")
		}
		seen[given.ID] = true
		v := &readVehicle{fleetVehicle: given}
		v.group = model.VehicleGroup{
			Class:       r.class(v.vroomVehicle),
			Limits:      r.limits(given, at),
			SpeedFactor: r.speedFactor(v.vroomVehicle),
			IDs:         []string{strconv.FormatUint(v.ID, 10)},
		}
		r.setEnds(v, at)
		r.setHours(v, at)
		if statesCosts {
			v.group.Rates = r.rates(*cmp.Or(v.Costs, &vroomCosts{}), at)
		}
		vehicles = append(vehicles, v)
	}
	return vehicles
}

func (r *problemReader) limits(v fleetVehicle, at source.Spot) model.Limits {
	for _, capacity := range v.Capacity {
		r.amount(capacity, at)
	}
	limits := trip.CapacitiesOf(v.Capacity)
	limits.Count = 1
	if v.MaxTasks != nil {
		if limits.Capacities == nil {
			limits.Capacities = map[string]float64{}
		}
		limits.Capacities[tasksDimension] = r.amount(*v.MaxTasks, at).Decimal.InexactFloat64()
	}
	if v.MaxTravelTime != nil {
		seconds := r.amount(*v.MaxTravelTime, at).Decimal.InexactFloat64()
		limits.LongestShift = trip.ShiftOf(value.Seconds.Convert(seconds))
		r.NoticeOnce(at,
			"max_travel_time is kept as a limit on a route's whole time, with service and waiting, so routes may be shorter than they need be")
	}
	if v.MaxDistance != nil {
		r.Problem(at, "the planner can't keep to max_distance; take it out, or limit the route with time_window or max_travel_time")
	}
	return limits
}

func (r *problemReader) setEnds(v *readVehicle, at source.Spot) {
	v.start = vroomStep{Location: v.Start, Index: v.StartIndex}
	v.end = vroomStep{Location: v.End, Index: v.EndIndex}
	v.group.Start = r.depot(v.start, nil, at)
	if end := r.depot(v.end, nil, at); end.ID != "" {
		v.group.End = &end
	}
	switch {
	case v.group.Start.ID != "":
	case v.group.End == nil:
		r.Problem(at, "the vehicle has neither a start nor an end; give it a start")
	default:
		v.group.Start = *v.group.End
		r.NoticeOnce(at, "a route needs a depot to start at, so a vehicle with no start begins at its end, and that first leg is counted")
	}
}

// setHours leaves time for a vehicle's breaks at the end of its day, since the planner doesn't place them.
func (r *problemReader) setHours(v *readVehicle, at source.Spot) {
	v.hours = v.Window
	if v.hours == (timeSpan{}) {
		v.hours[1] = math.MaxInt64
	}
	if !v.hours.isValid() {
		r.Problem(at, "time_window is %d; write it like [28800, 61200], with its start before its end", v.Window)
		return
	}
	var resting decimal.Decimal
	for _, rest := range v.Breaks {
		resting = resting.Add(r.amount(rest.Service, at).Decimal)
	}
	if resting.IsPositive() {
		v.hours[1] = max(v.hours[0], v.hours[1]-resting.Ceil().IntPart())
		r.Notice(at,
			"breaks are not planned: the vehicle's hours end %s minutes sooner to leave time for them, "+
				"but a stop after a break may be that much later than the plan says",
			value.FormatNumber(value.Seconds.Convert(resting.InexactFloat64())))
	}
	v.group.Hours = r.clock.window(v.hours)
}

func (r *problemReader) rates(costs vroomCosts, at source.Spot) *model.RateCard {
	return &model.RateCard{
		PerRoute: r.amount(costs.Fixed, at).Decimal,
		PerKm:    r.amount(costs.PerKm, at).Decimal,
		PerHour:  r.amount(costs.perHour(), at).Decimal,
	}
}

// noticeCostOfService says where a rate card differs from VROOM's costs, which price driving and service apart.
func (r *problemReader) noticeCostOfService(list model.OrderList) {
	takesTime := slices.ContainsFunc(list.Orders, func(o model.Order) bool { return o.ServiceMinutes.IsPositive() })
	differs := func(v fleetVehicle) bool { return v.Costs == nil || v.Costs.PerTaskHour != v.Costs.perHour() }
	if takesTime && list.Vehicles[0].Rates != nil && slices.ContainsFunc(r.Vehicles, differs) {
		r.Notice(source.Spot{Column: "costs"},
			"per_hour is paid for service as well as for driving, and per_task_hour is left out, so the cost differs from VROOM's")
	}
}

// priceStandIn mends the vehicles' rates for lengths that aren't km. A matrix of costs is itself what driving costs.
func (r *problemReader) priceStandIn(groups []model.VehicleGroup, areCosts bool) {
	for _, group := range groups {
		if group.Rates == nil {
			continue
		}
		if !group.Rates.PerKm.IsZero() {
			r.Problem(source.Spot{Column: "costs"}, "vehicle %s has a cost per_km, and the matrix has no distances; add them to it", group.IDs[0])
		}
		if areCosts {
			group.Rates.PerKm = decimal.NewFromInt(1)
			group.Rates.PerHour = decimal.Decimal{}
		}
	}
}

// depotsOf lists the places where some vehicles start, each once.
func depotsOf(groups []model.VehicleGroup) []model.Depot {
	var depots []model.Depot
	seen := map[string]bool{}
	for _, group := range groups {
		if !seen[group.Start.ID] {
			seen[group.Start.ID] = true
			depots = append(depots, model.Depot{Location: group.Start})
		}
	}
	return depots
}
