package chart

import (
	"math"

	"github.com/shopspring/decimal"

	doc "fairmile/internal/render/document"
)

// scale maps the values from low to high onto the coordinates from start to end.
type scale struct{ low, high, start, end float64 }

// scaleOf returns a scale that covers zero and the values.
func scaleOf(values []float64, start, end float64) scale {
	s := scale{start: start, end: end}
	s.include(values...)
	if s.low == s.high {
		s.high = 1
	}
	return s
}

// include widens the scale to cover the values.
func (s *scale) include(values ...float64) {
	for _, value := range values {
		s.low = min(s.low, value)
		s.high = max(s.high, value)
	}
}

// at returns a value's coordinate.
func (s scale) at(value float64) float64 {
	fraction := (value - s.low) / (s.high - s.low)
	return s.start + fraction*(s.end-s.start)
}

// rounded widens the scale to round numbers, and returns it with a tick at each
// step from its low end to its high end. There are about roughSteps steps.
func (s scale) rounded(roughSteps float64) (scale, []doc.Value) {
	step := roundStep((s.high - s.low) / roughSteps)
	first := math.Floor(s.low / step.Float())
	last := math.Ceil(s.high / step.Float())
	s.low = first * step.Float()
	s.high = last * step.Float()
	var ticks []doc.Value
	for n := first; n <= last; n++ {
		ticks = append(ticks, step.Times(int(n)))
	}
	return s, ticks
}

// logarithmic widens a scale of positive values to round numbers. It returns a
// scale of their logarithms, and a tick at each round number along it.
func (s scale) logarithmic() (scale, []doc.Value) {
	// Round numbers are from 2 to 2.5 times apart. So 1.5 times one of them
	// rounds up to the next, and a third of one rounds up to the one before.
	tick := roundStep(s.low)
	if tick.Float() > s.low {
		tick = roundStep(tick.Float() / 3)
	}
	ticks := []doc.Value{tick}
	for len(ticks) < 2 || tick.Float() < s.high {
		tick = roundStep(1.5 * tick.Float())
		ticks = append(ticks, tick)
	}
	s.low = math.Log10(ticks[0].Float())
	s.high = math.Log10(tick.Float())
	return s, ticks
}

// roundStep rounds a positive number up to 1, 2 or 5 times a power of ten.
func roundStep(rough float64) doc.Value {
	exponent := int32(math.Floor(math.Log10(rough)))
	for _, digit := range []int64{1, 2, 5} {
		step := decimal.New(digit, exponent)
		if step.InexactFloat64() >= rough {
			return doc.Number(step, max(0, -exponent))
		}
	}
	exponent++
	return doc.Number(decimal.New(1, exponent), max(0, -exponent))
}
