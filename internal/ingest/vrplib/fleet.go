package vrplib

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// fleet is an instance's vehicles. Those that are alike share a class, and those of a class at one depot are a group.
type fleet struct {
	groups []model.VehicleGroup
	// classes has the first vehicle of each class, by the class's name.
	classes map[string]vehicle
}

func (in *instance) readFleet() fleet {
	common, each := in.readVehicles()
	if len(each) > 0 && len(in.depotOf) > 0 {
		in.checkAllListed(in.sections["VEHICLES_DEPOT_SECTION"], slices.Collect(maps.Keys(in.depotOf)), len(each))
	}
	switch {
	case in.Failed():
		return fleet{}
	case len(each) == 0:
		return in.uncountedFleet(common)
	case len(in.depots) > 1 && len(in.depotOf) == 0:
		return in.dealtFleet(each)
	}
	return in.numberedFleet(each)
}

// uncountedFleet has any number of vehicles at each depot, or the one of a travelling salesman.
func (in *instance) uncountedFleet(v vehicle) fleet {
	f := fleet{classes: map[string]vehicle{"": v}}
	kind := in.spec["TYPE"].text
	isOneTour := v.capacity == nil && v.maxDuration+v.maxLength == 0 && slices.Contains([]string{"TSP", "ATSP", "TSPTW", ""}, kind)
	for _, depot := range in.depots {
		group := in.group("", v, depot)
		if isOneTour {
			group.Count = 1
		}
		f.groups = append(f.groups, group)
	}
	return f
}

// dealtFleet shares vehicles among several depots, where nothing says which each starts at.
// Some instances count each depot's vehicles and some count them all, and an even share keeps to both.
func (in *instance) dealtFleet(vehicles []vehicle) fleet {
	f := fleet{}
	f.classify(vehicles)
	at := source.Spot{Row: in.sections["DEPOT_SECTION"].line, Column: "DEPOT_SECTION"}
	const unplaced = "nothing says which depot each of the %d vehicles starts at"
	if len(f.classes) > 1 {
		in.Problem(at, unplaced+"; give the instance a VEHICLES_DEPOT_SECTION, or name one for all with --depot", len(vehicles))
		return fleet{}
	}
	in.Notice(at, unplaced+", so they are shared evenly; a VEHICLES_DEPOT_SECTION changes that", len(vehicles))
	for k := range vehicles {
		if k < len(in.depots) {
			f.groups = append(f.groups, in.group("", vehicles[0], in.depots[k]))
		}
		f.groups[k%len(in.depots)].Count++
	}
	return f
}

// numberedFleet groups vehicles that are each known by their number.
func (in *instance) numberedFleet(vehicles []vehicle) fleet {
	type groupKey struct {
		class string
		depot int
	}
	f := fleet{}
	indexOf := map[groupKey]int{}
	for k, class := range f.classify(vehicles) {
		in.Checkpoint()
		depot, isGiven := in.depotOf[k+1]
		if !isGiven {
			depot = in.depots[0]
		}
		key := groupKey{class, depot}
		if _, seen := indexOf[key]; !seen {
			indexOf[key] = len(f.groups)
			f.groups = append(f.groups, in.group(class, vehicles[k], depot))
		}
		group := &f.groups[indexOf[key]]
		group.IDs = append(group.IDs, strconv.Itoa(k+1))
		group.Count++
	}
	return f
}

// classify returns each vehicle's class: type-1, type-2 and so on, or none if all are alike.
func (f *fleet) classify(vehicles []vehicle) []string {
	f.classes = map[string]vehicle{}
	classes := make([]string, len(vehicles))
	classOf := map[string]string{}
	for k, v := range vehicles {
		traits := fmt.Sprint(v)
		if classOf[traits] == "" {
			classOf[traits] = "type-" + strconv.Itoa(len(classOf)+1)
			f.classes[classOf[traits]] = v
		}
		classes[k] = classOf[traits]
	}
	if len(f.classes) == 1 {
		f.classes = map[string]vehicle{"": vehicles[0]}
		clear(classes)
	}
	return classes
}

// classesFor lists the classes that may serve a node. It is nil if all may.
func (f fleet) classesFor(node int) []string {
	allowed := []string{}
	for class, v := range f.classes {
		if _, isListed := slices.BinarySearch(v.clients, node); isListed || v.clients == nil {
			allowed = append(allowed, class)
		}
	}
	if len(allowed) == len(f.classes) {
		return nil
	}
	slices.Sort(allowed)
	return allowed
}

// group makes a group, of no count yet, of vehicles like one at a depot.
func (in *instance) group(class string, v vehicle, depot int) model.VehicleGroup {
	home := in.nodes[depot]
	group := model.VehicleGroup{Class: class, Start: home.Location, Hours: home.Window, Limits: trip.CapacitiesOf(v.capacity)}
	if in.spec["TYPE"].text != "OVRP" {
		group.End = &home.Location
	}
	group.LongestShift = trip.ShiftOf(in.longestShift(v))
	if in.statesCosts() {
		group.Rates = &model.RateCard{Vehicle: class, PerRoute: value.DecimalOf(v.fixedCost), PerKm: value.DecimalOf(v.unitCost)}
	}
	return group
}

// longestShift keeps a limit on a route's length too, since a leg takes as long as it is.
func (in *instance) longestShift(v vehicle) float64 {
	if v.maxLength == 0 || (v.maxDuration > 0 && v.maxDuration <= v.maxLength) {
		return v.maxDuration
	}
	if in.has("SERVICE_TIME") || in.has("TIME_WINDOW") {
		in.NoticeOnce(source.Spot{},
			"VEHICLES_MAX_DISTANCE is kept as a limit on a route's whole time, with service and waiting, "+
				"so routes may be shorter than they need be")
	}
	return v.maxLength
}

func (in *instance) statesCosts() bool {
	return in.has("VEHICLES_FIXED_COST") || in.has("VEHICLES_UNIT_DISTANCE_COST")
}

// has reports whether the instance has a keyword, or the section of that name.
func (in *instance) has(keyword string) bool {
	_, hasKeyword := in.spec[keyword]
	_, hasSection := in.sections[keyword+"_SECTION"]
	return hasKeyword || hasSection
}
