package vrplib

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// maxVehicles bounds VEHICLES.
const maxVehicles = 100_000

// vehicle is what an instance says of one vehicle, mostly in PyVRP's keywords and sections. A limit of 0 is none.
type vehicle struct {
	capacity               []float64
	maxDuration, maxLength float64
	fixedCost, unitCost    float64
	// clients has, in order, the nodes that it may serve. If it is nil, it may serve all.
	clients []int
}

// vehicleField is something that a keyword says of all vehicles, or a section of each.
type vehicleField struct {
	keyword, section string
	set              func(in *instance, v *vehicle, s section, values []token)
}

// vehicleFields are read in this order, so that the later ones overrule the earlier.
var vehicleFields = []vehicleField{
	{"CAPACITY", "CAPACITY_SECTION", (*instance).setCapacity},
	// CVRPLIB's DISTANCE bounds a route's length and its service times together.
	{"DISTANCE", "", setNumber(func(v *vehicle) *float64 { return &v.maxDuration })},
	{"VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION", setNumber(func(v *vehicle) *float64 { return &v.maxDuration })},
	{"VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DISTANCE_SECTION", setNumber(func(v *vehicle) *float64 { return &v.maxLength })},
	{"VEHICLES_FIXED_COST", "VEHICLES_FIXED_COST_SECTION", setNumber(func(v *vehicle) *float64 { return &v.fixedCost })},
	{"VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_UNIT_DISTANCE_COST_SECTION", setNumber(func(v *vehicle) *float64 { return &v.unitCost })},
	{"", "VEHICLES_ALLOWED_CLIENTS_SECTION", (*instance).setClients},
}

// readVehicles returns what holds for all vehicles, and then each vehicle if the instance counts them.
func (in *instance) readVehicles() (common vehicle, each []vehicle) {
	common.unitCost = 1
	for _, field := range vehicleFields {
		if given, ok := in.spec[field.keyword]; ok {
			in.read[field.keyword] = true
			field.set(in, &common, section{name: field.keyword, line: given.line}, tokensOf(strings.Fields(given.text), given.line))
		}
	}
	each = slices.Repeat([]vehicle{common}, in.countVehicles())
	for _, field := range vehicleFields {
		if s := in.section(field.section); s.name != "" {
			in.readPerVehicle(s, each, field)
		}
	}
	return common, each
}

// countVehicles takes VEHICLES or, without that, the length of the sections with a line for each. It is 0 for any number.
func (in *instance) countVehicles() int {
	given, ok := in.spec["VEHICLES"]
	if !ok {
		count := len(in.depotOf)
		for _, field := range vehicleFields {
			count = max(count, in.sections[field.section].countLines())
		}
		return count
	}
	in.read["VEHICLES"] = true
	count, err := strconv.Atoi(given.text)
	if err != nil || count < 1 || count > maxVehicles {
		in.Problem(source.Spot{Row: given.line, Column: "VEHICLES", Value: given.text},
			"%q is not a number of vehicles; give one from 1 to %d, or leave the line out for any number",
			value.Clip(given.text), maxVehicles)
		return 0
	}
	return count
}

// readPerVehicle reads a section that has a line for each vehicle: its number, then some values.
func (in *instance) readPerVehicle(s section, vehicles []vehicle, field vehicleField) {
	seen := map[int]bool{}
	for line, fields := range s.lines {
		in.Checkpoint()
		at := source.Spot{Row: line, Column: s.name, Value: fields[0]}
		number, err := strconv.Atoi(fields[0])
		switch {
		case err != nil || number < 1 || number > len(vehicles):
			in.Problem(at, "%q is not a vehicle; use the numbers 1 to %d", value.Clip(fields[0]), len(vehicles))
		case seen[number]:
			in.Problem(at, "vehicle %d is listed twice; keep one", number)
		default:
			seen[number] = true
			field.set(in, &vehicles[number-1], section{name: s.name, line: line}, tokensOf(fields[1:], line))
		}
	}
	in.checkAllListed(s, slices.Collect(maps.Keys(seen)), len(vehicles))
}

// checkAllListed refuses a section that doesn't list just the vehicles from 1 to a count.
func (in *instance) checkAllListed(s section, numbers []int, count int) {
	at := source.Spot{Row: s.line, Column: s.name}
	switch {
	case len(numbers) < count:
		in.Problem(at, "%d of the %d vehicles are listed; is the file cut off?", len(numbers), count)
	case len(numbers) > 0 && (slices.Min(numbers) < 1 || slices.Max(numbers) > count):
		in.Problem(at, "vehicles %d to %d are listed; use the numbers 1 to %d", slices.Min(numbers), slices.Max(numbers), count)
	}
}

func (in *instance) setCapacity(v *vehicle, s section, values []token) {
	at := source.Spot{Row: s.line, Column: s.name}
	if len(values) == 0 || len(values) > in.dimensions {
		in.Problem(at, "there are %d capacities, and each node has %d demands; give one for each", len(values), in.dimensions)
		return
	}
	if len(values) < in.dimensions {
		in.NoticeOnce(at, "each node has %d demands, and only the first %d must fit a capacity", in.dimensions, len(values))
	}
	v.capacity = make([]float64, len(values))
	for k, t := range values {
		v.capacity[k] = in.amount(s, t)
		if isZero(t.text) {
			in.Problem(at, "a capacity of 0 carries nothing; give a larger one")
		}
	}
}

// setNumber makes the setter of a field that has one number.
func setNumber(field func(*vehicle) *float64) func(*instance, *vehicle, section, []token) {
	return func(in *instance, v *vehicle, s section, values []token) {
		if len(values) != 1 {
			in.Problem(source.Spot{Row: s.line, Column: s.name}, "there are %d values; give one", len(values))
			return
		}
		*field(v) = in.amount(s, values[0])
	}
}

func (in *instance) setClients(v *vehicle, _ section, values []token) {
	v.clients = []int{}
	for _, t := range values {
		if i, ok := in.node(in.Reporter, t, 0); ok {
			v.clients = append(v.clients, i)
		}
	}
	slices.Sort(v.clients)
}

func (s section) countLines() int {
	count := 0
	for range s.lines {
		count++
	}
	return count
}

func tokensOf(fields []string, line int) []token {
	tokens := make([]token, len(fields))
	for k, text := range fields {
		tokens[k] = token{text, line}
	}
	return tokens
}
