package model

import (
	"cmp"
	"maps"
	"slices"
	"time"
)

// Limits are the most that a vehicle can do. Zero is no limit.
type Limits struct {
	// Capacity is in the unit of the stops' quantities.
	Capacity float64 `json:"capacity" koanf:"capacity"`
	// LongestShift bounds driving and service time together.
	LongestShift time.Duration `json:"longest_shift" koanf:"longest_shift"`
}

// Fleet holds the limits of any vehicle, and of the classes that differ.
type Fleet struct {
	Limits   `koanf:",squash"`
	Vehicles map[string]Limits `json:"vehicles" koanf:"vehicles"`
}

// For returns a vehicle class's limits.
func (f Fleet) For(class string) Limits {
	own := f.Vehicles[class]
	return Limits{cmp.Or(own.Capacity, f.Capacity), cmp.Or(own.LongestShift, f.LongestShift)}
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
