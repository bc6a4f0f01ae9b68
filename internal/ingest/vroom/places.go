package vroom

import (
	"cmp"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// site is what the tasks at one place have in common.
type site struct {
	position model.Position
	// index is the place's row of the matrix, or -1.
	index    int
	customer string
}

// located is a task with its site.
type located struct {
	task vroomTask
	site
	description string
}

func (p *vroomPlan) locate(task vroomTask, step vroomStep, at source.Spot) located {
	given := p.tasks[task]
	found := located{task: task, site: site{index: -1}}
	text := value.Tidy(cmp.Or(step.Description, given.Description))
	if p.CheckText(source.Spot{Column: at.Column, Value: text}, value.MaxNameBytes) {
		found.description = text
		found.customer = trip.CustomerIn(text)
	}
	found.position = p.position(step.Location, at)
	if !found.position.Known() {
		found.position = p.position(given.Location, at)
	}
	if index := cmp.Or(step.Index, given.Index); index != nil {
		found.index = *index
	}
	return found
}

// key is the same for the tasks of one place. Where there are coordinates, each task may have a row of the matrix to itself.
func (s site) key() site {
	if s.position.Known() {
		return site{position: trip.Rounded(s.position), index: -1, customer: s.customer}
	}
	return s
}

// locateSteps finds the site of each task of the routes.
func (p *vroomPlan) locateSteps() []located {
	var tasks []located
	for _, route := range p.solved {
		for i, step := range route.Steps {
			p.Checkpoint()
			if task, isTask := step.task(); isTask {
				tasks = append(tasks, p.locate(task, step, stepSpot(route.Vehicle, i)))
			}
		}
	}
	return tasks
}

// namePlaces gives each task its location. The tasks at one site share the lowest of their ids, or one that lasts.
func (p *vroomPlan) namePlaces(tasks []located) {
	kinds := map[uint64]string{} // the kind of task that has each id, or "" if several do
	lowest := map[site]located{}
	for _, found := range tasks {
		task := found.task
		if kind, seen := kinds[task.id]; seen && kind != task.kind {
			kinds[task.id] = ""
		} else {
			kinds[task.id] = task.kind
		}
		if other, seen := lowest[found.key()]; !seen || task.id < other.task.id {
			lowest[found.key()] = found
		}
	}

	sitesOf := map[string]int{}
	for s := range lowest {
		sitesOf[s.customer]++
	}
	for _, found := range tasks {
		first := lowest[found.key()]
		if p.idsArePlaces || (!found.position.Known() && found.index < 0) {
			first = found
		}
		place := model.Location{ID: strconv.FormatUint(first.task.id, 10), Name: first.description, Position: first.position}
		if kinds[first.task.id] == "" && first.task.kind != "job" {
			place.ID = first.task.kind + "-" + place.ID
		}
		if first.task != found.task {
			p.NoticeOnce(source.Spot{},
				"%s %d and %s %d are at one place, so they are one location, as are others like them",
				first.task.kind, first.task.id, found.task.kind, found.task.id)
		}
		if p.Options.LastingIDs && !p.idsArePlaces {
			p.makeLasting(&place, first.site, sitesOf[first.customer] == 1)
		}
		if first.index >= 0 {
			p.indexes[place.ID] = first.index
		}
		p.places[found.task] = place
	}
}

// makeLasting replaces a task's id, which is good for one file, by one that is good for all.
func (p *vroomPlan) makeLasting(place *model.Location, s site, hasOwnName bool) {
	id := trip.LastingID(s.customer, s.position)
	if id == "" || (!s.position.Known() && !hasOwnName) {
		p.WarnPlace(place.ID, source.Spot{},
			"task %s has neither coordinates nor a description of its own, "+
				"so its id is taken for a place that is the same every day; if it is, say so with --column location=id",
			place.ID)
		return
	}
	p.NoticeOnce(source.Spot{},
		"a task's id changes from day to day, so locations are known by description and position, such as %q; "+
			"if the ids do last, use --column location=id",
		id)
	place.ID = id
	place.Name = s.customer
	place.Customer = trip.CustomerID(s.customer)
}

// asksFor reports whether --column maps one of our columns to one of VROOM's keys.
func asksFor(options source.Options, f table.Field, key string) bool {
	return value.Fold(options.Columns[string(f)]) == key
}

// depot names a start or an end for where it is, since VROOM gives it no id. It is zero for one that is nowhere.
func (p *vroomPlan) depot(step vroomStep, vehicleIndex *int, at source.Spot) model.Location {
	depot := model.Location{Position: p.position(step.Location, at)}
	index := cmp.Or(step.Index, vehicleIndex)
	if depot.Position.Known() {
		depot.ID = trip.DepotAt(depot.Position)
	} else if index != nil {
		depot.ID = "depot-" + strconv.Itoa(*index)
	}
	if index != nil {
		p.indexes[depot.ID] = *index
	}
	return depot
}

func (p *vroomPlan) position(lonLat vroomPoint, at source.Spot) model.Position {
	switch {
	case len(lonLat) == 0:
	case len(lonLat) < 2 || lonLat[0] == nil || lonLat[1] == nil:
		p.Problem(at, "the location is only half there; write it as [lon, lat]")
	case trip.CheckLatLon(p.Reporter, *lonLat[1], *lonLat[0], at, at):
		return model.LatLon(*lonLat[1], *lonLat[0])
	}
	return model.Position{}
}
