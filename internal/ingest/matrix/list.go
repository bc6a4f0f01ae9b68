package matrix

import (
	"math"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// List is what one file says of the legs between locations, before any of it is checked.
type List struct {
	source.Reporter
	// DistanceUnit and DurationUnit are those that the file's numbers are written in.
	DistanceUnit, DurationUnit value.Unit
	// Locate finds a leg in the file. It may be nil.
	Locate func(from, to int32) source.Spot

	ids   []string
	index map[string]int32
	legs  []listedLeg
}

// listedLeg has NaN for what the file leaves out.
type listedLeg struct {
	from, to    int32
	km, minutes float64
}

// NewList begins the list of a file whose numbers are km and minutes.
func NewList(r source.Reporter) *List {
	return &List{Reporter: r, DistanceUnit: value.Kilometres, DurationUnit: value.Minutes, index: map[string]int32{}}
}

// Intern returns a location's number. The first is 0.
func (l *List) Intern(id string) int32 {
	i, ok := l.index[id]
	if !ok {
		i = int32(len(l.ids))
		l.index[id] = i
		l.ids = append(l.ids, id)
	}
	return i
}

// Add records a leg in the file's own units, with NaN for what the file leaves out.
func (l *List) Add(from, to int32, distance, duration float64) {
	l.Checkpoint()
	if from != to {
		km := l.DistanceUnit.Convert(distance)
		minutes := l.DurationUnit.Convert(duration)
		l.legs = append(l.legs, listedLeg{from, to, km, minutes})
	}
}

// addMeasure records km or minutes alone.
func (l *List) addMeasure(from, to int32, measures value.Dimension, number float64) {
	leg := listedLeg{from, to, math.NaN(), math.NaN()}
	*leg.of(measures) = number
	l.legs = append(l.legs, leg)
}

func (leg *listedLeg) of(measures value.Dimension) *float64 {
	if measures == value.Duration {
		return &leg.minutes
	}
	return &leg.km
}

func (l *List) unit(measures value.Dimension) *value.Unit {
	if measures == value.Duration {
		return &l.DurationUnit
	}
	return &l.DistanceUnit
}

func (l *List) spot(leg listedLeg) source.Spot {
	if l.Locate == nil {
		return source.Spot{}
	}
	return l.Locate(leg.from, leg.to)
}

// Mirror gives each leg its reverse.
func (l *List) Mirror() {
	for _, leg := range l.legs {
		l.legs = append(l.legs, listedLeg{leg.to, leg.from, leg.km, leg.minutes})
	}
}

// Costs makes a matrix of numbers that need not be lengths, so that any of them may be 0.
func (l *List) Costs() *model.Matrix {
	return l.build(func(listedLeg) bool { return true })
}

// Roads makes a matrix of lengths, less the zeros that can't be true. places may have positions to judge those by.
func (l *List) Roads(places []model.Location) *model.Matrix {
	matrix := l.build(func(leg listedLeg) bool { return leg.km > 0 })
	l.admitZeros(matrix, places)
	return matrix
}

func (l *List) build(keep func(listedLeg) bool) *model.Matrix {
	matrix := &model.Matrix{Name: l.File}
	for _, id := range l.ids {
		matrix.Add(id)
	}
	for _, leg := range l.legs {
		l.Checkpoint()
		if !math.IsNaN(leg.km) && keep(leg) {
			l.set(matrix, leg)
		}
	}
	return matrix
}

func (l *List) set(matrix *model.Matrix, leg listedLeg) {
	matrix.Set(l.ids[leg.from], l.ids[leg.to], model.Leg{Km: leg.km, Minutes: leg.minutes})
}

// sample is an even sample of the positive km or minutes, which is enough to tell their scale by.
func (l *List) sample(measures value.Dimension) []float64 {
	var numbers []float64
	for _, leg := range evenSample(l.legs, 1000) {
		if number := *leg.of(measures); number > 0 {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// evenSample takes about the given number of items at most, evenly spaced.
func evenSample[T any](all []T, size int) []T {
	var sample []T
	for i := 0; i < len(all); i += 1 + len(all)/size {
		sample = append(sample, all[i])
	}
	return sample
}
