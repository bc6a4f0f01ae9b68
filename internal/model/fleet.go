package model

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"
)

// Limits are the most that a vehicle can do. Zero is no limit.
type Limits struct {
	// Capacity is in the unit of the stops' quantities.
	Capacity float64 `json:"capacity" koanf:"capacity"`
	// LongestShift bounds driving and service time together.
	LongestShift time.Duration `json:"longest_shift" koanf:"longest_shift"`
	// Capacities bound the stops' sizes, by dimension.
	Capacities map[string]float64 `json:"capacities,omitempty" koanf:"capacities"`
	// Count is how many such vehicles a depot has.
	Count int `json:"count,omitempty" koanf:"count"`
}

// Fleet holds the limits of any vehicle, and of the classes that differ.
type Fleet struct {
	Limits   `koanf:",squash"`
	Vehicles map[string]Limits `json:"vehicles" koanf:"vehicles"`
}

// For returns a vehicle class's limits.
func (f Fleet) For(class string) Limits {
	return f.Vehicles[class].or(f.Limits)
}

// Validate refuses a negative limit.
func (f Fleet) Validate() error {
	for _, limits := range append(slices.Collect(maps.Values(f.Vehicles)), f.Limits) {
		if !(limits.Capacity >= 0) || limits.LongestShift < 0 {
			return Errorf(ErrInvalid, "capacity and longest_shift can't be negative; 0 is no limit")
		}
	}
	return nil
}

// Finite returns the fleet with the largest float in place of an infinite capacity. A run stores its fleet as JSON, which has no infinity.
func (f Fleet) Finite() Fleet {
	f.Capacity = min(f.Capacity, math.MaxFloat64)
	f.Vehicles = maps.Clone(f.Vehicles)
	for class, limits := range f.Vehicles {
		limits.Capacity = min(limits.Capacity, math.MaxFloat64)
		f.Vehicles[class] = limits
	}
	return f
}

// Or returns the fleet with every limit that it lacks taken from another.
func (f Fleet) Or(other Fleet) Fleet {
	merged := Fleet{Limits: f.or(other.Limits), Vehicles: map[string]Limits{}}
	for _, class := range slices.Concat(f.classes(), other.classes()) {
		merged.Vehicles[class] = f.For(class).or(other.For(class))
	}
	return merged
}

// Equal reports whether two fleets give every vehicle class the same limits.
func (f Fleet) Equal(other Fleet) bool {
	differs := func(class string) bool { return !f.For(class).equal(other.For(class)) }
	return f.equal(other.Limits) && !slices.ContainsFunc(slices.Concat(f.classes(), other.classes()), differs)
}

// Digest covers every limit.
func (f Fleet) Digest() Digest {
	h := NewHasher("fleet").Float(f.Capacity).Int(int64(f.LongestShift))
	for _, class := range f.classes() {
		limits := f.Vehicles[class]
		h.Text(class).Float(limits.Capacity).Int(int64(limits.LongestShift))
	}
	return h.Sum()
}

// classes lists, in order, the vehicle classes that have limits of their own.
func (f Fleet) classes() []string { return slices.Sorted(maps.Keys(f.Vehicles)) }

func (l Limits) or(other Limits) Limits {
	merged := Limits{
		Capacity:     cmp.Or(l.Capacity, other.Capacity),
		LongestShift: cmp.Or(l.LongestShift, other.LongestShift),
		Count:        cmp.Or(l.Count, other.Count),
	}
	if len(l.Capacities)+len(other.Capacities) > 0 {
		merged.Capacities = map[string]float64{}
		maps.Copy(merged.Capacities, other.Capacities)
		maps.Copy(merged.Capacities, l.Capacities)
	}
	return merged
}

func (l Limits) equal(other Limits) bool {
	return l.Capacity == other.Capacity && l.LongestShift == other.LongestShift && l.Count == other.Count &&
		maps.Equal(l.Capacities, other.Capacities)
}
