package chart

import (
	"math"

	doc "fairmile/internal/render/document"
)

// A chart through time leaves this much room above its plot for the title, and below it for the periods' labels.
const roomAbove, roomBelow = 28, 14

// plot is an area with a vertical axis of round numbers.
type plot struct {
	y           scale
	ticks       []doc.Value
	left, right float64
}

// newPlot widens a scale to round numbers, in about roughSteps steps.
func newPlot(y scale, roughSteps float64) plot {
	const (
		minAxisWidth = 28 // so that charts line up under each other
		rightMargin  = 3
	)
	p := plot{left: minAxisWidth, right: doc.Width - rightMargin}
	p.y, p.ticks = y.rounded(roughSteps)
	for _, tick := range p.ticks {
		p.left = max(p.left, smallText.Measure(tick.String())+6)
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
		c.Text(smallText.Aligned(doc.Right), at(p.left-5, y+2.6), tick.String())
	}
}

// slots divides a plot's width equally among periods. width is that of one slot.
type slots struct{ left, width float64 }

func (p plot) slots(periods int) slots {
	return slots{left: p.left, width: (p.right - p.left) / float64(periods)}
}

func (s slots) centre(i int) float64 { return s.left + s.width*(float64(i)+0.5) }

// drawLabels writes as many of the periods' labels as fit, evenly spaced.
func (s slots) drawLabels(c doc.Canvas, labels []string, baseline float64) {
	const gap = 8
	room := smallText.Measure(labels[0]) + gap
	every := int(math.Ceil(room / s.width))
	for i := 0; i < len(labels); i += every {
		rightEdge := s.centre(i) + smallText.Measure(labels[i])/2
		if rightEdge > doc.Width {
			return
		}
		c.Text(smallText.Aligned(doc.Centre), at(s.centre(i), baseline), labels[i])
	}
}

// drawSeries joins values with a line, which breaks at a blank. A white halo sets it off from what lies beneath.
func (s slots) drawSeries(c doc.Canvas, y scale, values []doc.Value, colour doc.Colour) {
	point := func(i int) doc.Point { return at(s.centre(i), y.at(values[i].Float())) }
	radius := min(2, s.width/4)
	draw := func(colour doc.Colour, halo float64) {
		stroke := doc.Stroke{Colour: colour, Width: 1.1 + 2*halo}
		for i, value := range values {
			if value.IsBlank() {
				continue
			}
			if i > 0 && !values[i-1].IsBlank() {
				c.Line(stroke, point(i-1), point(i))
			}
			c.Circle(colour, point(i), radius+halo)
		}
	}
	draw(doc.White, 0.7)
	draw(colour, 0)
}
