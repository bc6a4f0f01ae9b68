// Package chart draws the reports' charts and map, once for every format. None
// relies on colour alone: each mark has a label, a shape or a place of its own.
package chart

import (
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

// plot is an area with a vertical axis of round numbers.
type plot struct {
	y           scale
	ticks       []doc.Value
	left, right float64
}

// newPlot widens a scale to round numbers. Its axis has a least width, so that charts line up under each other.
func newPlot(y scale, roughSteps float64) plot {
	const leastAxis, overhang = 28, 3
	p := plot{left: leastAxis, right: doc.Width - overhang}
	p.y, p.ticks = y.rounded(roughSteps)
	for _, tick := range p.ticks {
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

// legendKey is an entry of a legend. Its mark is drawn around a point.
type legendKey struct {
	text string
	mark func(c doc.Canvas, centre doc.Point)
}

func swatch(fill doc.Colour) func(doc.Canvas, doc.Point) {
	return func(c doc.Canvas, p doc.Point) { doc.Box(c, fill, at(p.X-3.5, p.Y-3.5), at(p.X+3.5, p.Y+3.5)) }
}

// drawLegend sets keys in a row that ends at the right edge.
func drawLegend(c doc.Canvas, baseline float64, keys []legendKey) {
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
