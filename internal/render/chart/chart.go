// Package chart draws the reports' charts and map, once for every format. None
// relies on colour alone: each mark has a label, a shape or a place of its own.
package chart

import (
	"math"

	"github.com/shopspring/decimal"

	doc "fairmile/internal/render/document"
)

var (
	small    = doc.Style{Size: 7.5, Colour: doc.Muted}
	label    = doc.Style{Size: 8.5, Colour: doc.Ink}
	strong   = doc.Style{Size: 8.5, Colour: doc.Ink, Bold: true}
	title    = doc.Style{Size: 10, Colour: doc.Ink, Bold: true}
	gridLine = doc.Stroke{Colour: doc.Rule, Width: 0.5}
	baseLine = doc.Stroke{Colour: doc.Muted, Width: 0.6}
	guide    = doc.Stroke{Colour: doc.Ink, Width: 0.8, Dashed: true}
)

func at(x, y float64) doc.Point { return doc.Point{X: x, Y: y} }

// scale maps values from low to high onto points from start to end.
type scale struct{ low, high, start, end float64 }

// scaleOf covers zero and the values.
func scaleOf(values []float64, start, end float64) scale {
	s := scale{start: start, end: end}
	for _, v := range values {
		s.low, s.high = min(s.low, v), max(s.high, v)
	}
	if s.low == s.high {
		s.high = 1
	}
	return s
}

func (s scale) at(value float64) float64 {
	return s.start + (value-s.low)/(s.high-s.low)*(s.end-s.start)
}

// roundStep is the least of 1, 2 or 5 times a power of ten that is no less than rough.
func roundStep(rough float64) doc.Value {
	exponent := int32(math.Floor(math.Log10(rough)))
	for _, digit := range []int64{1, 2, 5} {
		if step := decimal.New(digit, exponent); step.InexactFloat64() >= rough {
			return doc.Number(step, max(0, -exponent))
		}
	}
	return doc.Number(decimal.New(1, exponent+1), max(0, -exponent-1))
}

// plot is an area with a vertical axis of round numbers.
type plot struct {
	y           scale
	ticks       []doc.Value
	left, right float64
}

// newPlot widens a scale to round numbers. Its axis has a least width, so that charts line up under each other.
func newPlot(y scale, roughTicks float64) plot {
	const leastAxis, overhang = 28, 3
	p := plot{y: y, left: leastAxis, right: doc.Width - overhang}
	step := roundStep((p.y.high - p.y.low) / roughTicks)
	first, last := math.Floor(p.y.low/step.Float()), math.Ceil(p.y.high/step.Float())
	p.y.low, p.y.high = first*step.Float(), last*step.Float()
	for n := first; n <= last; n++ {
		tick := step.Times(int(n))
		p.ticks = append(p.ticks, tick)
		p.left = max(p.left, small.Measure(tick.String())+6)
	}
	return p
}

func (p plot) drawAxis(c doc.Canvas) {
	for _, tick := range p.ticks {
		y := p.y.at(tick.Float())
		stroke := gridLine
		if tick.Float() == 0 {
			stroke = baseLine
		}
		c.Line(stroke, at(p.left, y), at(p.right, y))
		c.Text(small.Aligned(doc.Right), at(p.left-5, y+2.6), tick.String())
	}
}

// key is an entry of a legend. Its mark is drawn around a point.
type key struct {
	text string
	mark func(c doc.Canvas, centre doc.Point)
}

func swatch(fill doc.Colour) func(doc.Canvas, doc.Point) {
	return func(c doc.Canvas, p doc.Point) { doc.Box(c, fill, at(p.X-3.5, p.Y-3.5), at(p.X+3.5, p.Y+3.5)) }
}

// drawLegend sets keys in a row that ends at the right edge.
func drawLegend(c doc.Canvas, baseline float64, keys []key) {
	const markWidth, gap = 12.0, 12.0
	x := doc.Width + gap
	for _, k := range keys {
		x -= markWidth + small.Measure(k.text) + gap
	}
	for _, k := range keys {
		k.mark(c, at(x+4, baseline-2.7))
		c.Text(small, at(x+markWidth, baseline), k.text)
		x += markWidth + small.Measure(k.text) + gap
	}
}
