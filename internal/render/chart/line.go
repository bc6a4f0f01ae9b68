package chart

import (
	"math"

	doc "fairmile/internal/render/document"
)

// slots divides a plot's width among periods.
type slots struct{ left, width float64 }

func (p plot) slots(n int) slots { return slots{p.left, (p.right - p.left) / float64(n)} }

func (s slots) centre(i int) float64 { return s.left + s.width*(float64(i)+0.5) }

// drawLabels writes as many as fit, evenly spaced.
func (s slots) drawLabels(c doc.Canvas, labels []string, baseline float64) {
	every := int(math.Ceil((small.Measure(labels[0]) + 8) / s.width))
	for i := 0; i < len(labels) && s.centre(i)+small.Measure(labels[i])/2 <= doc.Width; i += every {
		c.Text(small.Aligned(doc.Centre), at(s.centre(i), baseline), labels[i])
	}
}

// drawSeries joins values with a line, which breaks at a blank. A halo keeps it clear of what lies beneath.
func (s slots) drawSeries(c doc.Canvas, y scale, values []doc.Value, colour doc.Colour) {
	point := func(i int) doc.Point { return at(s.centre(i), y.at(values[i].Float())) }
	draw := func(colour doc.Colour, halo float64) {
		for i, v := range values {
			if v.IsBlank() {
				continue
			}
			if i > 0 && !values[i-1].IsBlank() {
				c.Line(doc.Stroke{Colour: colour, Width: 1.1 + 2*halo}, point(i-1), point(i))
			}
			c.Circle(colour, point(i), min(2, s.width/4)+halo)
		}
	}
	draw(doc.White, 0.7)
	draw(colour, 0)
}

// Line is a value through time, on an axis that needn't start at zero.
type Line struct {
	Title  string
	Labels []string
	Values []doc.Value
}

// Drawing draws the chart at a height. Some value must not be blank.
func (l Line) Drawing(height float64) doc.Drawing {
	y := scale{math.Inf(1), math.Inf(-1), height - 14, 28}
	for _, v := range l.Values {
		if !v.IsBlank() {
			y.low, y.high = min(y.low, v.Float()), max(y.high, v.Float())
		}
	}
	// The axis spans a tenth of the value at least, so that noise doesn't look like news.
	if lacking := max(math.Abs(y.high)/10, 0.01) - (y.high - y.low); lacking > 0 {
		y.low, y.high = y.low-lacking/2, y.high+lacking/2
	}
	p := newPlot(y, 3)
	x := p.slots(len(l.Values))
	return doc.Drawing{Height: height, Description: l.Title, Draw: func(c doc.Canvas) {
		c.Text(title, at(0, 16), l.Title)
		if p.y.low > 0 {
			c.Text(small.Aligned(doc.Right), at(doc.Width, 16), "The axis doesn't start at zero")
		}
		p.drawAxis(c)
		x.drawLabels(c, l.Labels, height-3)
		x.drawSeries(c, p.y, l.Values, doc.Accent)
	}}
}
