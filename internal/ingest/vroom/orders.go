package vroom

import (
	"fmt"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// vroomProblem is VROOM's input, with all that bears on a plan.
type vroomProblem struct {
	Vehicles  []fleetVehicle
	Jobs      []vroomJob
	Shipments []vroomShipment
	vroomLegs
}

type vroomJob struct {
	vroomStep
	vroomNeeds
}

type vroomShipment struct {
	Pickup, Delivery vroomStep
	Amount           []float64
	vroomNeeds
}

// vroomNeeds is what a job and a shipment both state.
type vroomNeeds struct {
	Skills   []int64
	Priority float64
}

// problemReader makes an order list of an input. It names places and copies legs as the reader of routes does.
type problemReader struct {
	*vroomPlan
	vroomProblem
	clock clock
	day   model.Date
}

// ReadOrders reads VROOM's input for planning. A solution is read as the orders that its routes serve.
func ReadOrders(doc *source.Document, in trip.Input) trip.Orders {
	r := problemReader{vroomPlan: newPlan(doc.Options, in)}
	if !doc.Unmarshal("VROOM's JSON", &r.vroomProblem) {
		return trip.Orders{}
	}
	if r.Vehicles == nil && len(r.Jobs)+len(r.Shipments) == 0 {
		return trip.OrdersOf(doc.Reporter, Read(doc, in))
	}
	r.Document = doc
	r.input = doc
	r.matrices = r.byProfile()
	// A plan that isn't stored is read beside its input, so it names each job by its own id.
	r.idsArePlaces = r.idsArePlaces || !doc.Options.LastingIDs
	if in.Solution != nil || slices.ContainsFunc(r.Vehicles, func(v fleetVehicle) bool { return len(v.Steps) > 0 }) {
		trip.NoticeRoutesIgnored(doc.Reporter, source.Spot{})
	}
	orders := trip.Orders{OrderList: r.orderList()}
	if !r.Failed() && in.Distances == nil {
		r.addMatrix(&orders)
	}
	return orders
}

func (r *problemReader) orderList() model.OrderList {
	if len(r.Vehicles) == 0 || len(r.Jobs)+len(r.Shipments) == 0 {
		r.Problem(source.Spot{}, `there is nothing to plan; VROOM's input needs "vehicles", and "jobs" or "shipments"`)
		return model.OrderList{}
	}
	r.setClock()
	vehicles := r.readVehicles()
	tasks := r.readTasks(vehicles)
	if r.Failed() {
		return model.OrderList{}
	}
	list := model.OrderList{File: r.File}
	vehicles = r.joinAlike(vehicles, tasks)
	for _, v := range vehicles {
		list.Vehicles = append(list.Vehicles, v.group)
	}
	list.Depots = depotsOf(list.Vehicles)
	for _, task := range tasks {
		list.Orders = append(list.Orders, r.orderOf(task, vehicles))
	}
	r.noticeCostOfService(list)
	trip.CheckOrdersReach(r.Reporter, list)
	trip.CheckPositions(r.Reporter, trip.PlacesOfOrders(list))
	return list
}

// setClock dates the plan by the moment at which the first vehicle starts or, if one has no hours, the first window opens.
func (r *problemReader) setClock() {
	var starts []int64
	for _, v := range r.Vehicles {
		starts = append(starts, v.Window[0])
	}
	if slices.Min(starts) < year2001 {
		for _, step := range r.taskSteps() {
			for _, span := range step.Windows.value {
				starts = append(starts, span[0])
			}
		}
	}
	if last := slices.Max(starts); last > year2100 {
		r.Problem(source.Spot{}, "the time %d is not in seconds, as VROOM's are; is it in milliseconds?", last)
		return
	}
	starts = slices.DeleteFunc(starts, func(start int64) bool { return !isUnixTime(start) })
	if len(starts) == 0 {
		r.day = trip.Undated(r.Reporter)
		return
	}
	first := slices.Min(starts)
	r.day = r.date(first)
	r.clock = clockAt(first, r.Options.Zone)
	if slices.Max(starts)-first >= secondsPerDay {
		r.Notice(source.Spot{},
			"the times span several days, and all routes are dated %s, with hours that count on from there; "+
				"for each day's own date, give each day a file",
			r.day)
	}
}

func (r *problemReader) taskSteps() []vroomStep {
	var steps []vroomStep
	for _, job := range r.Jobs {
		steps = append(steps, job.vroomStep)
	}
	for _, shipment := range r.Shipments {
		steps = append(steps, shipment.Pickup, shipment.Delivery)
	}
	return steps
}

// addMatrix takes the input's own legs, if it has any. Its durations decide which windows can be kept,
// so they are used even where there are coordinates.
func (r *problemReader) addMatrix(orders *trip.Orders) {
	var vehicles []vroomVehicle
	for _, v := range r.Vehicles {
		vehicles = append(vehicles, v.vroomVehicle)
	}
	given, ok := r.givenMatrices(vehicles)
	places := trip.PlacesOfOrders(orders.OrderList)
	switch {
	case !ok:
	case len(given.Distances) > 0:
		orders.Matrix = r.copyLegs(places, given.Distances, value.Metres, given.Durations)
		if len(given.Costs) > 0 {
			r.Notice(source.Spot{Column: "matrices"}, "the matrix of costs is left out, and legs are priced by their distances and durations")
		}
	case len(given.Durations)+len(given.Costs) > 0:
		orders.Matrix = r.copyStandIn(places, given, "the matrix has no distances")
		orders.Unitless = true
		r.priceStandIn(orders.Vehicles, len(given.Costs) > 0)
	default:
		for _, place := range places {
			if isUnplaced(place) {
				r.Problem(source.Spot{Column: "location", Value: place.ID},
					"%q has no coordinates, and there is no matrix for the vehicles' profile; give one or the other", place.ID)
			}
		}
	}
}

// spotOf names a job, a shipment's step or a vehicle, since JSON is often all on one line.
func spotOf(kind string, id uint64) source.Spot {
	return source.Spot{Column: fmt.Sprintf("%s %d", kind, id)}
}
