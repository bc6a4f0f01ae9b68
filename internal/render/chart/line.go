package chart

import (
	"math"

	doc "fairmile/internal/render/document"
)

// Line is a value through time, on an axis that needn't start at zero.
type Line struct {
	Title  string
	Labels []string
	Values []doc.Value
}

// Drawing draws the chart at a height. At least one value must not be blank.
func (l Line) Drawing(height float64) doc.Drawing {
	p := newPlot(l.scale(height), 3)
	x := p.slots(len(l.Values))
	draw := func(c doc.Canvas) {
		c.Text(titleText, at(0, titleBaseline), l.Title)
		if p.y.low > 0 {
			c.Text(smallText.Aligned(doc.Right), at(doc.Width, titleBaseline), "The axis doesn't start at zero")
		}
		p.drawAxis(c)
		x.drawLabels(c, l.Labels, height-3)
		x.drawSeries(c, p.y, l.Values, doc.Accent)
	}
	return doc.Drawing{Height: height, Description: l.Title, Draw: draw}
}

// scale covers the values. It spans at least a tenth of the highest, so that a slight change doesn't look large.
func (l Line) scale(height float64) scale {
	y := scale{low: math.Inf(1), high: math.Inf(-1), start: height - roomBelow, end: roomAbove}
	for _, value := range l.Values {
		if !value.IsBlank() {
			y.include(value.Float())
		}
	}
	minSpan := max(math.Abs(y.high)/10, 0.01)
	if lacking := minSpan - (y.high - y.low); lacking > 0 {
		y.low -= lacking / 2
		y.high += lacking / 2
	}
	return y
}
