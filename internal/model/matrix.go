package model

import (
	"iter"
	"math"
	"slices"
)

// Leg is the way from one location to another.
type Leg struct {
	Km float64
	// Minutes is NaN where no duration is known.
	Minutes float64
}

// Untimed is a leg with a distance and no duration.
func Untimed(km float64) Leg { return Leg{km, math.NaN()} }

// Timed reports whether the leg has a duration.
func (l Leg) Timed() bool { return !math.IsNaN(l.Minutes) }

// Matrix holds directed legs between locations. It is sparse, and a pair that
// it lacks is unreachable, never 0. The zero Matrix is empty and ready to use.
type Matrix struct {
	// Name is the file that it came from.
	Name string

	ids   []string
	index map[string]int32
	rows  []map[int32]Leg
}

// Add makes a location known to the matrix, even if no leg touches it.
func (m *Matrix) Add(location string) { m.intern(location) }

// intern returns a location's number, and gives it one if it is new.
func (m *Matrix) intern(location string) int32 {
	i, ok := m.index[location]
	if !ok {
		if m.index == nil {
			m.index = map[string]int32{}
		}
		i = int32(len(m.ids))
		m.index[location] = i
		m.ids = append(m.ids, location)
		m.rows = append(m.rows, map[int32]Leg{})
	}
	return i
}

// Set records one direction of a leg. A leg from a location to itself is dropped,
// because files put 9999 on the diagonal as often as 0.
func (m *Matrix) Set(from, to string, leg Leg) {
	if i, j := m.intern(from), m.intern(to); i != j {
		m.rows[i][j] = leg
	}
}

// Has reports whether the matrix knows a location.
func (m *Matrix) Has(location string) bool {
	_, ok := m.index[location]
	return ok
}

// Leg looks up one direction of a leg.
func (m *Matrix) Leg(from, to string) (Leg, bool) {
	i, hasFrom := m.index[from]
	j, hasTo := m.index[to]
	if !hasFrom || !hasTo {
		return Leg{}, false
	}
	if i == j {
		return Leg{}, true
	}
	leg, ok := m.rows[i][j]
	return leg, ok
}

// Len counts the legs.
func (m *Matrix) Len() int {
	n := 0
	for _, row := range m.rows {
		n += len(row)
	}
	return n
}

// Locations lists the locations that the matrix knows, sorted.
func (m *Matrix) Locations() []string { return slices.Sorted(slices.Values(m.ids)) }

// From yields the legs out of a location, sorted by destination.
func (m *Matrix) From(location string) iter.Seq2[string, Leg] {
	return func(yield func(string, Leg) bool) {
		i, ok := m.index[location]
		if !ok {
			return
		}
		destinations := make([]string, 0, len(m.rows[i]))
		for j := range m.rows[i] {
			destinations = append(destinations, m.ids[j])
		}
		slices.Sort(destinations)
		for _, to := range destinations {
			if !yield(to, m.rows[i][m.index[to]]) {
				return
			}
		}
	}
}
