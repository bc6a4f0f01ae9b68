package vroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// tasksDimension is the size by which max_tasks is kept: each order takes up one.
const tasksDimension = "tasks"

// pendingTask is a job, or one end of a shipment, that is to become an order.
type pendingTask struct {
	vroomTask
	step   vroomStep
	skills []int64
	// loadedAt and unloadedAt are the other end of a shipment, where a vehicle must start or end.
	loadedAt, unloadedAt *vroomStep
	// isStranded is set on both ends of a shipment that no plan can carry.
	isStranded bool
}

// readTasks lists the jobs, then the shipments, and names their places.
func (r *problemReader) readTasks(vehicles []*readVehicle) []*pendingTask {
	var tasks []*pendingTask
	for _, job := range r.Jobs {
		tasks = append(tasks, r.pending("job", job.vroomStep, job.vroomNeeds))
	}
	for _, shipment := range r.Shipments {
		tasks = append(tasks, r.shipmentTasks(shipment, vehicles)...)
	}
	if len(tasks)*len(vehicles) > maxPairs {
		r.TooLarge("the tasks times the vehicles are more than the limit of %d; split the file", maxPairs)
	}
	var sites []located
	var delivers, collects bool
	seen := map[vroomTask]bool{}
	for _, task := range tasks {
		at := spotOf(task.kind, task.id)
		if seen[task.vroomTask] && task.step.ID != nil {
			r.Problem(at, "there is another %s with this id; give each its own", task.kind)
		}
		seen[task.vroomTask] = true
		sites = append(sites, r.locate(task.vroomTask, task.step, at))
		delivers = delivers || isLoad(task.step.Delivery) || isLoad(task.step.Amount)
		collects = collects || isLoad(task.step.Pickup)
	}
	r.namePlaces(sites)
	if delivers && collects {
		trip.NoticePickups(r.Reporter)
	}
	return tasks
}

func isLoad(amounts []float64) bool {
	return slices.ContainsFunc(amounts, func(amount float64) bool { return amount > 0 })
}

func (r *problemReader) pending(kind string, step vroomStep, needs vroomNeeds) *pendingTask {
	r.Checkpoint()
	if step.ID == nil {
		r.Problem(source.Spot{Column: kind, Value: step.Description}, "a %s has no id; give each a number of its own", kind)
		return &pendingTask{}
	}
	if needs.Priority != 0 {
		r.NoticeOnce(spotOf(kind, *step.ID), "priorities are left out, so if the vehicles can't serve every order, any may be unserved")
	}
	return &pendingTask{vroomTask: vroomTask{kind, *step.ID}, step: step, skills: needs.Skills}
}

// shipmentTasks makes a delivery of a shipment that is loaded where a vehicle starts, and a collection of one that
// is unloaded where a vehicle ends. The planner can't carry goods from one stop to another.
func (r *problemReader) shipmentTasks(s vroomShipment, vehicles []*readVehicle) []*pendingTask {
	pickup := r.pending("pickup", s.Pickup, s.vroomNeeds)
	delivery := r.pending("delivery", s.Delivery, s.vroomNeeds)
	switch {
	case s.Pickup.takesNoTime() && slices.ContainsFunc(vehicles, func(v *readVehicle) bool { return v.start.isAt(s.Pickup) }):
		delivery.step.Delivery = s.Amount
		delivery.loadedAt = &s.Pickup
		return []*pendingTask{delivery}
	case s.Delivery.takesNoTime() && slices.ContainsFunc(vehicles, func(v *readVehicle) bool { return v.end.isAt(s.Delivery) }):
		pickup.step.Pickup = s.Amount
		pickup.unloadedAt = &s.Delivery
		return []*pendingTask{pickup}
	}
	r.Notice(spotOf(pickup.kind, pickup.id),
		"the planner can't carry a shipment from one stop to another, so pickup %d and delivery %d are left unserved; "+
			"if its goods can pass through the depot, make it two jobs",
		pickup.id, delivery.id)
	ends := []*pendingTask{pickup, delivery}
	for _, end := range ends {
		end.step.Amount = s.Amount
		end.isStranded = true
	}
	return ends
}

func (s vroomStep) takesNoTime() bool {
	return s.Setup == 0 && s.Service == 0 && len(s.SetupPerType)+len(s.ServicePerType)+len(s.Windows.value) == 0
}

// orderOf makes an order of a task.
func (r *problemReader) orderOf(task *pendingTask, vehicles []*readVehicle) model.Order {
	r.Checkpoint()
	at := spotOf(task.kind, task.id)
	able := slices.DeleteFunc(slices.Clone(vehicles), func(v *readVehicle) bool { return !v.mayServe(task) })
	order := model.Order{Stop: model.Stop{Location: r.places[task.vroomTask]}, Date: r.day}
	order.ServiceMinutes = r.amount(value.Seconds.Convert(r.longestService(task, able)), at).Decimal
	order.Window = r.widestWindow(task, able)
	restrict(&order, task, able, vehicles)
	for _, amounts := range task.step.carried() {
		r.addAmounts(&order.Stop, amounts, at)
	}
	if slices.ContainsFunc(vehicles, func(v *readVehicle) bool { return v.MaxTasks != nil }) {
		order.Sizes = model.AddSizes(order.Sizes, []model.Size{{Dimension: tasksDimension, Amount: decimal.NewFromInt(1)}})
	}
	return order
}

// longestService is the setup and service, in seconds, of the slowest of some vehicles.
func (r *problemReader) longestService(task *pendingTask, vehicles []*readVehicle) float64 {
	if len(vehicles) == 0 {
		return task.step.Setup + task.step.Service
	}
	var times []float64
	for _, v := range vehicles {
		done := task.step.doneBy(v.vroomVehicle, vroomStep{})
		times = append(times, done.Setup+done.Service)
	}
	if slices.Min(times) != slices.Max(times) {
		r.NoticeOnce(spotOf(task.kind, task.id), "a task whose time depends on the type of vehicle takes the longest, whichever serves it")
	}
	return slices.Max(times)
}

// widestWindow picks, of a task's windows, the one that is open for longest within the hours of some vehicle.
func (r *problemReader) widestWindow(task *pendingTask, vehicles []*readVehicle) model.Window {
	at := spotOf(task.kind, task.id)
	spans := task.step.Windows.value
	if task.step.Windows.isBroken || slices.ContainsFunc(spans, func(s timeSpan) bool { return !s.isValid() }) {
		r.Problem(at, "time_windows can't be read; write it like [[28800, 43200]], in whole seconds, with each start before its end")
		return model.Window{}
	}
	if len(spans) == 0 {
		return model.Window{}
	}
	usable := func(s timeSpan) int64 {
		longest := int64(math.MinInt64)
		for _, v := range vehicles {
			longest = max(longest, s.overlap(v.hours))
		}
		return longest
	}
	window := r.clock.window(slices.MaxFunc(spans, func(a, b timeSpan) int { return cmp.Compare(usable(a), usable(b)) }))
	if len(spans) > 1 {
		r.Notice(at, "the planner keeps to one window, so of the task's %d it takes the widest, %s", len(spans), window)
	}
	return window
}
