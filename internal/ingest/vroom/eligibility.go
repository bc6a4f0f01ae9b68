package vroom

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
)

// maxPairs bounds the tasks times the vehicles, since each vehicle is held against each task.
const maxPairs = 20_000_000

// mayServe reports whether a vehicle has a task's skills, is at the other end of its shipment,
// and has no limit of 0 that the task would pass. To the planner, a limit of 0 is none.
func (v *readVehicle) mayServe(task *pendingTask) bool {
	isZero := func(limit *float64) bool { return limit != nil && *limit == 0 }
	switch {
	case task.isStranded, isZero(v.MaxTasks), isZero(v.MaxTravelTime), !v.hasSkills(task.skills):
		return false
	case task.loadedAt != nil && !v.start.isAt(*task.loadedAt):
		return false
	case task.unloadedAt != nil && !v.end.isAt(*task.unloadedAt):
		return false
	}
	for _, amounts := range task.step.carried() {
		for k := range min(len(amounts), len(v.Capacity)) {
			if amounts[k] > 0 && v.Capacity[k] == 0 {
				return false
			}
		}
	}
	return true
}

func (v *readVehicle) hasSkills(skills []int64) bool {
	return !slices.ContainsFunc(skills, func(skill int64) bool { return !slices.Contains(v.Skills, skill) })
}

// joinAlike joins the vehicles that differ in nothing but their ids, and that may serve the same tasks.
// The first of each kind stands for them all.
func (r *problemReader) joinAlike(vehicles []*readVehicle, tasks []*pendingTask) []*readVehicle {
	var kinds []*readVehicle
	firstOf := map[string]*readVehicle{}
	for _, v := range vehicles {
		r.Checkpoint()
		g := v.group
		traits := fmt.Appendf(nil, "%q %v %v %v %v %v %v ", g.Class, g.Start, g.End, g.Limits, v.hours, g.SpeedFactor, g.Rates)
		for _, task := range tasks {
			if v.mayServe(task) {
				traits = append(traits, '1')
			} else {
				traits = append(traits, '0')
			}
		}
		if first, seen := firstOf[string(traits)]; seen {
			first.group.IDs = append(first.group.IDs, g.IDs...)
			first.group.Count++
			continue
		}
		firstOf[string(traits)] = v
		kinds = append(kinds, v)
	}
	return kinds
}

// restrict keeps an order to the able ones of all kinds of vehicle, and says why if there are none.
func restrict(order *model.Order, task *pendingTask, able, all []*readVehicle) {
	if len(able) == len(all) {
		return
	}
	for _, v := range able {
		order.VehicleIDs = append(order.VehicleIDs, v.group.IDs[0])
	}
	switch {
	case len(able) > 0:
	case task.isStranded:
		order.Obstacle = "It is one end of a shipment, and the planner can't carry goods from one stop to another."
	case !slices.ContainsFunc(all, func(v *readVehicle) bool { return v.hasSkills(task.skills) }):
		skills := strings.Join(strings.Fields(fmt.Sprint(task.skills)), ", ")
		order.Obstacle = fmt.Sprintf("It needs the skills %s, and no vehicle has them all.", skills)
	default:
		order.Obstacle = "Each vehicle lacks one of its skills, is at another depot than its goods, or has a limit of 0 that it would pass."
	}
}
