package chart

import (
	"cmp"
	"math"
	"slices"

	doc "fairmile/internal/render/document"
)

// Axis describes one axis of a [Panel]. It runs between round numbers that enclose the panel's values.
type Axis struct {
	Title string
	// Log makes it logarithmic, with ticks at 1, 2, 5, 10 and so on. Its values must be above zero.
	Log bool
	// Covers lists values that it reaches whatever the data, such as zero.
	Covers []float64
	// MinStep is the least distance between the ticks of a linear axis. The default is 0.001.
	MinStep float64
}

// placedAxis is an [Axis] with its range and its place on the canvas.
type placedAxis struct {
	log bool
	// scale maps logarithms if log is set.
	scale scale
	ticks []doc.Value
}

// at returns a value's coordinate.
func (a placedAxis) at(value float64) float64 {
	if a.log {
		value = math.Log10(value)
	}
	return a.scale.at(value)
}

// place fits the axis to some values, and lays it from start to end.
func (a Axis) place(values []float64, start, end float64) placedAxis {
	values = slices.Concat(values, a.Covers)
	if len(values) == 0 {
		values = []float64{1}
	}
	s := scale{low: slices.Min(values), high: slices.Max(values), start: start, end: end}
	placed := placedAxis{log: a.Log}
	if a.Log {
		placed.scale, placed.ticks = s.logarithmic()
		return placed
	}
	const mostSteps = 9
	minStep := cmp.Or(a.MinStep, 0.001)
	s.high = max(s.high, s.low+minStep)
	steps := min(mostSteps, (s.high-s.low)/minStep)
	placed.scale, placed.ticks = s.rounded(steps)
	return placed
}
