package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
)

// Limits are the most that a vehicle can do. Zero is no limit.
type Limits struct {
	// Capacity is in the unit of the stops' quantities.
	Capacity float64 `json:"capacity" koanf:"capacity"`
	// LongestShift bounds the time from leaving to ending.
	LongestShift time.Duration `json:"longest_shift" koanf:"longest_shift"`
	// Capacities bound the stops' sizes, by dimension. Here 0 is room for none, and a dimension that is absent has no limit.
	Capacities map[string]float64 `json:"capacities,omitempty" koanf:"capacities"`
	// Count is how many such vehicles a depot has.
	Count int `json:"count,omitempty" koanf:"count"`
	// EarliestStart and LatestEnd are the working hours. An end that isn't after the start is on the next day.
	EarliestStart TimeOfDay `json:"earliest_start,omitzero" koanf:"earliest_start"`
	LatestEnd     TimeOfDay `json:"latest_end,omitzero" koanf:"latest_end"`
	// Depots are the ids of those that have such vehicles. If it is empty, all do.
	Depots []string `json:"depots,omitempty" koanf:"depots"`
}

// Hours holds the earliest time to leave and the latest time to end.
func (l Limits) Hours() Window {
	hours := Window{Opens: l.EarliestStart.clock, Closes: l.LatestEnd.clock, Closing: l.LatestEnd.set}
	if hours.Closing && hours.Closes <= hours.Opens {
		hours.Closes += Day
	}
	return hours
}

// IsAt reports whether a depot has such vehicles.
func (l Limits) IsAt(depot string) bool {
	return len(l.Depots) == 0 || slices.Contains(l.Depots, depot)
}

// Fleet holds the limits of any vehicle, and of the classes that differ.
type Fleet struct {
	Limits   `koanf:",squash"`
	Vehicles map[string]Limits `json:"vehicles" koanf:"vehicles"`
}

// For returns a vehicle class's limits. The fleet's own count is of all its vehicles
// together, so a class has that count only if there is no other class to share it with.
func (f Fleet) For(class string) Limits {
	own, isListed := f.Vehicles[class]
	limits := own.Or(f.Limits)
	isOnlyClass := (isListed && len(f.Vehicles) == 1) || (class == "" && len(f.Vehicles) == 0)
	if !isOnlyClass {
		limits.Count = own.Count
	}
	return limits
}

// Classes lists, in order, the vehicle classes that have limits of their own.
func (f Fleet) Classes() []string { return slices.Sorted(maps.Keys(f.Vehicles)) }

// Validate refuses a limit that is negative or has no clear meaning.
func (f Fleet) Validate() error {
	if f.Count != 0 && len(f.Vehicles) > 1 {
		return Errorf(ErrInvalid, "count is %d for the whole fleet, which has the classes %s; give each class its own count instead",
			f.Count, JoinWithAnd(f.Classes()))
	}
	for _, class := range f.Classes() {
		if err := f.Vehicles[class].validate(); err != nil {
			return Errorf(ErrInvalid, "vehicles.%s: %w", class, err)
		}
	}
	if err := f.validate(); err != nil {
		return Errorf(ErrInvalid, "%w", err)
	}
	return nil
}

func (l Limits) validate() error {
	if !(l.Capacity >= 0) || l.LongestShift < 0 {
		return errors.New("capacity and longest_shift can't be negative; 0 is no limit")
	}
	if l.Count < 0 {
		return fmt.Errorf("count is %d; it can't be negative, and 0 is as many vehicles as it takes", l.Count)
	}
	for _, dimension := range slices.Sorted(maps.Keys(l.Capacities)) {
		switch capacity := l.Capacities[dimension]; {
		case !(capacity >= 0):
			return fmt.Errorf("capacities.%s is %v; it must be 0 or more", dimension, capacity)
		case dimension != strings.ToLower(dimension):
			return fmt.Errorf("capacities.%s must be written in lower case", dimension)
		case dimension == "quantity":
			return errors.New("capacities.quantity is the setting capacity; give it as that")
		}
	}
	return nil
}

// Finite returns the fleet with the largest float in place of an infinite capacity. A run stores its fleet as JSON, which has no infinity.
func (f Fleet) Finite() Fleet {
	f.Limits = f.finite()
	f.Vehicles = maps.Clone(f.Vehicles)
	for class, limits := range f.Vehicles {
		f.Vehicles[class] = limits.finite()
	}
	return f
}

func (l Limits) finite() Limits {
	l.Capacity = min(l.Capacity, math.MaxFloat64)
	l.Capacities = maps.Clone(l.Capacities)
	for dimension, capacity := range l.Capacities {
		l.Capacities[dimension] = min(capacity, math.MaxFloat64)
	}
	return l
}

// Or returns the fleet with every limit that it lacks taken from another.
func (f Fleet) Or(other Fleet) Fleet {
	merged := Fleet{Limits: f.Limits.Or(other.Limits), Vehicles: map[string]Limits{}}
	for _, class := range slices.Concat(f.Classes(), other.Classes()) {
		merged.Vehicles[class] = f.For(class).Or(other.For(class))
	}
	return merged
}

// Equal reports whether two fleets give every vehicle class the same limits.
func (f Fleet) Equal(other Fleet) bool {
	differs := func(class string) bool { return !f.For(class).equal(other.For(class)) }
	return f.equal(other.Limits) && !slices.ContainsFunc(slices.Concat(f.Classes(), other.Classes()), differs)
}

// Digest covers every limit.
func (f Fleet) Digest() Digest {
	h := NewHasher("fleet").Float(f.Capacity).Int(int64(f.LongestShift))
	f.digestPlanningLimits(h)
	for _, class := range f.Classes() {
		limits := f.Vehicles[class]
		h.Text(class).Float(limits.Capacity).Int(int64(limits.LongestShift))
		limits.digestPlanningLimits(h)
	}
	return h.Sum()
}

// digestPlanningLimits adds nothing for a limit that isn't set, so the digests from before these limits existed still hold.
func (l Limits) digestPlanningLimits(h *Hasher) {
	for _, dimension := range slices.Sorted(maps.Keys(l.Capacities)) {
		h.Text("capacity", dimension).Float(l.Capacities[dimension])
	}
	if l.Count != 0 {
		h.Text("count").Int(int64(l.Count))
	}
	if l.EarliestStart.set || l.LatestEnd.set {
		h.Text("hours", l.EarliestStart.String(), l.LatestEnd.String())
	}
	for _, depot := range l.Depots {
		h.Text("depot", depot)
	}
}

// Or returns the limits with each that they lack taken from others.
func (l Limits) Or(other Limits) Limits {
	merged := Limits{
		Capacity:      cmp.Or(l.Capacity, other.Capacity),
		LongestShift:  cmp.Or(l.LongestShift, other.LongestShift),
		Count:         cmp.Or(l.Count, other.Count),
		EarliestStart: cmp.Or(l.EarliestStart, other.EarliestStart),
		LatestEnd:     cmp.Or(l.LatestEnd, other.LatestEnd),
		Depots:        l.Depots,
	}
	if len(l.Depots) == 0 {
		merged.Depots = other.Depots
	}
	if len(l.Capacities)+len(other.Capacities) > 0 {
		merged.Capacities = map[string]float64{}
		maps.Copy(merged.Capacities, other.Capacities)
		maps.Copy(merged.Capacities, l.Capacities)
	}
	return merged
}

func (l Limits) equal(other Limits) bool {
	sameLoad := l.Capacity == other.Capacity && maps.Equal(l.Capacities, other.Capacities)
	sameTimes := l.LongestShift == other.LongestShift && l.EarliestStart == other.EarliestStart && l.LatestEnd == other.LatestEnd
	return sameLoad && sameTimes && l.Count == other.Count && slices.Equal(l.Depots, other.Depots)
}
