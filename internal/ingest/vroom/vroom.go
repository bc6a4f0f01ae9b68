// Package vroom reads the input and the solution of the VROOM route planner.
package vroom

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// vroomFile is VROOM's input or its solution, as its docs/API.md describes them.
type vroomFile struct {
	Vehicles  []vroomVehicle
	Jobs      []vroomStep
	Shipments []struct {
		Pickup, Delivery vroomStep
		Amount           []float64
	}
	vroomLegs

	Code       int
	Error      string
	Routes     []vroomRoute
	Unassigned []vroomStep
}

// vroomLegs is what an input says of the way between its places.
type vroomLegs struct {
	Matrices map[string]vroomMatrices
	// Matrix is the durations, in older versions.
	Matrix matrix.JSON
}

func (l vroomLegs) byProfile() map[string]vroomMatrices {
	if len(l.Matrices) == 0 {
		return map[string]vroomMatrices{defaultProfile: {Durations: l.Matrix}}
	}
	return l.Matrices
}

type vroomVehicle struct {
	ID            uint64
	Profile, Type string
	Start, End    vroomPoint
	StartIndex    *int     `json:"start_index"`
	EndIndex      *int     `json:"end_index"`
	Window        [2]int64 `json:"time_window"`
	SpeedFactor   *float64 `json:"speed_factor"`
	Steps         []vroomStep
}

// vroomPoint is a longitude and a latitude, with nil for a null.
type vroomPoint []*float64

type vroomMatrices struct{ Distances, Durations, Costs matrix.JSON }

type vroomRoute struct {
	Vehicle uint64
	Steps   []vroomStep
}

// vroomStep is a step of a route, or the task in the input that it carries out.
type vroomStep struct {
	Type           string
	ID             *uint64
	Job            *uint64 // the id, in older versions
	Description    string
	Location       vroomPoint
	Index          *int `json:"location_index"`
	Setup, Service float64
	// SetupPerType and ServicePerType replace those for some types of vehicle.
	SetupPerType   map[string]float64 `json:"setup_per_type"`
	ServicePerType map[string]float64 `json:"service_per_type"`
	Arrival        int64
	Waiting        leniently[int64]      `json:"waiting_time"`
	Windows        leniently[[]timeSpan] `json:"time_windows"`
	// Distance and Duration are what has been driven up to a step.
	Distance, Duration float64
	// Load is on board after a step, and the others are a task's.
	Load, Delivery, Pickup, Amount []float64
}

// leniently holds a value that no route's cost depends on, so that a file isn't refused for a bad one until it is planned.
type leniently[T any] struct {
	value    T
	isBroken bool
}

// UnmarshalJSON never fails.
func (l *leniently[T]) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &l.value) != nil {
		*l = leniently[T]{isBroken: true}
	}
	return nil
}

// vroomTask identifies a task: jobs, pickups and deliveries are each numbered on their own.
type vroomTask struct {
	kind string
	id   uint64
}

func (s vroomStep) task() (vroomTask, bool) {
	id := cmp.Or(s.ID, s.Job)
	if id == nil || !slices.Contains([]string{"job", "pickup", "delivery"}, s.Type) {
		return vroomTask{}, false
	}
	return vroomTask{s.Type, *id}, true
}

// carried lists a task's amounts. amount is the older name of delivery, and counts only on its own.
func (s vroomStep) carried() [][]float64 {
	if len(s.Delivery)+len(s.Pickup) > 0 {
		return [][]float64{s.Delivery, s.Pickup}
	}
	return [][]float64{s.Amount}
}

// doneBy is a task as a vehicle carries it out after another step. There is no setup for staying in one place.
func (s vroomStep) doneBy(v vroomVehicle, previous vroomStep) vroomStep {
	if setup, ok := s.SetupPerType[v.Type]; ok {
		s.Setup = setup
	}
	if service, ok := s.ServicePerType[v.Type]; ok {
		s.Service = service
	}
	if s.isAt(previous) {
		s.Setup = 0
	}
	return s
}

func (s vroomStep) isAt(other vroomStep) bool {
	if s.Index != nil && other.Index != nil {
		return *s.Index == *other.Index
	}
	isSame := func(a, b *float64) bool { return a != nil && b != nil && *a == *b }
	return len(s.Location) > 0 && slices.EqualFunc(s.Location, other.Location, isSame)
}

// Read reads VROOM's solution, its input, or one of each.
func Read(doc *source.Document, in trip.Input) trip.Batch {
	docs := []*source.Document{doc}
	if in.Solution != nil {
		docs = append(docs, doc.Open(*in.Solution))
	}
	p := newPlan(doc.Options, in)
	for _, d := range docs {
		if d == nil || !p.take(d) {
			return trip.Batch{}
		}
	}
	if p.Document == nil && !p.takePlannedSteps() {
		return trip.Batch{}
	}
	batch := trip.Batch{Routes: p.routes()}
	if in.Distances == nil && !asksFor(doc.Options, table.FieldOdometer, "distance") && !p.Failed() {
		batch.Matrix = p.routesMatrix(batch.Routes)
	}
	return batch
}

func newPlan(options source.Options, in trip.Input) *vroomPlan {
	return &vroomPlan{
		tasks:        map[vroomTask]vroomStep{},
		vehicles:     map[uint64]vroomVehicle{},
		places:       map[vroomTask]model.Location{},
		indexes:      map[string]int{},
		idsArePlaces: in.Distances != nil || asksFor(options, table.FieldLocation, "id"),
	}
}

// take reads a file as the input or the solution, whichever it is.
func (p *vroomPlan) take(doc *source.Document) bool {
	var f vroomFile
	switch {
	case !source.IsJSON(doc.Text):
		doc.Problem(source.Spot{}, "the file is not JSON; with VROOM's input, --solution takes VROOM's solution")
	case !doc.Unmarshal("VROOM's JSON", &f):
	case f.Code != 0:
		doc.Problem(source.Spot{},
			"VROOM reported error %d (%q) in place of a solution; mend its input, and solve it again",
			f.Code, value.Clip(f.Error))
	case f.Routes != nil && p.Document == nil:
		p.Document = doc
		p.solved = f.Routes
		if len(f.Unassigned) > 0 {
			doc.Notice(source.Spot{}, "the tasks that are unassigned (%d) are left out", len(f.Unassigned))
		}
		return true
	case f.Vehicles != nil && p.input == nil:
		p.takeInput(doc, f)
		return true
	default:
		doc.Problem(source.Spot{},
			"the file is not what is needed; "+
				`give VROOM's solution, which has "routes", or its input, which has "vehicles", or one of each. `+
				"A matrix goes with --distances, beside its routes")
	}
	return false
}

func (p *vroomPlan) takeInput(doc *source.Document, f vroomFile) {
	p.input = doc
	p.fleet = f.Vehicles
	p.matrices = f.byProfile()
	for _, v := range f.Vehicles {
		p.vehicles[v.ID] = v
	}
	add := func(kind string, s vroomStep) {
		s.Type = kind
		if task, ok := s.task(); ok {
			p.tasks[task] = s
		}
	}
	for _, job := range f.Jobs {
		add("job", job)
	}
	for _, shipment := range f.Shipments {
		shipment.Pickup.Amount = shipment.Amount
		shipment.Delivery.Amount = shipment.Amount
		add("pickup", shipment.Pickup)
		add("delivery", shipment.Delivery)
	}
}

// takePlannedSteps makes routes of the steps that an input prescribes for its vehicles.
func (p *vroomPlan) takePlannedSteps() bool {
	p.Document = p.input
	for _, v := range p.fleet {
		if len(v.Steps) == 0 {
			continue
		}
		steps := []vroomStep{{Type: "start", Location: v.Start, Index: v.StartIndex, Arrival: v.Window[0]}}
		for _, step := range v.Steps {
			if task, ok := step.task(); ok && p.tasks[task].Type != "" {
				previous := steps[len(steps)-1]
				steps = append(steps, p.tasks[task].doneBy(v, previous))
			} else if step.Type != "start" && step.Type != "end" {
				steps = append(steps, step)
			}
		}
		steps = append(steps, vroomStep{Type: "end", Location: v.End, Index: v.EndIndex})
		p.solved = append(p.solved, vroomRoute{Vehicle: v.ID, Steps: steps})
	}
	if len(p.solved) == 0 {
		p.Problem(source.Spot{}, "VROOM's input doesn't say which routes were driven; give its solution with --solution")
	}
	return len(p.solved) > 0
}

// stepSpot names a step, since JSON is often all on one line.
func stepSpot(vehicle uint64, step int) source.Spot {
	return source.Spot{Column: fmt.Sprintf("vehicle %d, step %d", vehicle, step+1)}
}
