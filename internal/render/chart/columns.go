package chart

import (
	"slices"

	doc "fairmile/internal/render/document"
)

// Certainty is how far a column can be relied on.
type Certainty int

// A Provisional column is pale, a Partial one is marked "!", and an Unknown one "?".
const (
	Final Certainty = iota
	Provisional
	Partial
	Unknown
)

// Column is one period of a [Columns] chart.
type Column struct {
	Label string
	Value doc.Value
	Certainty
	// Dot, unless blank, is a second value, drawn as a point on a line.
	Dot doc.Value

	// The rest shows only in a page.

	// Low and High, where they differ, bound an estimated value.
	Low, High doc.Value
	// URL is where the column leads, and Description says in words what it shows.
	URL, Description string
	// Current marks the period that the page is about.
	Current bool
}

// Columns is a value through time.
type Columns struct {
	Title   string
	Columns []Column
	// Legend names each certainty, and Dots the second value.
	Legend [Unknown + 1]string
	Dots   string
}

var (
	columnFill = [...]doc.Colour{Final: doc.Accent, Provisional: doc.Tint, Partial: doc.Warm, Unknown: doc.White}
	columnSign = [Unknown + 1]string{Partial: "!", Unknown: "?"}
)

// HasDots reports whether any column has a second value.
func (ch Columns) HasDots() bool {
	return slices.ContainsFunc(ch.Columns, func(column Column) bool { return !column.Dot.IsBlank() })
}

// Drawing draws the chart at a height.
func (ch Columns) Drawing(height float64) doc.Drawing {
	var values []float64
	var labels []string
	var dots []doc.Value
	for _, column := range ch.Columns {
		values = append(values, column.Value.Float(), column.Dot.Float())
		labels = append(labels, column.Label)
		dots = append(dots, column.Dot)
	}
	p := newPlot(scaleOf(values, height-14, 28), 5)
	x := p.slots(len(labels))
	return doc.Drawing{Height: height, Description: ch.Title, Draw: func(c doc.Canvas) {
		c.Text(title, at(0, 16), ch.Title)
		drawLegend(c, 16, ch.keys())
		p.drawAxis(c)
		for i, column := range ch.Columns {
			column.draw(c, p.y, x.centre(i), x.width)
		}
		x.drawLabels(c, labels, height-3)
		x.drawSeries(c, p.y, dots, doc.Ink)
	}}
}

func (column Column) draw(c doc.Canvas, y scale, centre, slot float64) {
	const widest, labelRoom = 22.0, 12.0
	half := min(widest, slot*0.36)
	zero := y.at(0)
	top := y.at(column.Value.Float())
	if top != zero {
		doc.Box(c, columnFill[column.Certainty], at(centre-half, top), at(centre+half, zero))
	}
	if sign := columnSign[column.Certainty]; sign != "" {
		c.Text(strong.Aligned(doc.Centre), at(centre, min(top, zero)-3), sign)
		return
	}
	// The value stands at the foot, where the line of dots is least likely to cross it.
	style := doc.Style{Size: 6.5, Colour: doc.Ink, Align: doc.Centre}
	if column.Certainty == Final {
		style.Colour = doc.White
	}
	if text := column.Value.Whole().String(); style.Measure(text) < 2*half-2 && zero-top > labelRoom && column.Value.Float() >= 10 {
		c.Text(style, at(centre, zero-4), text)
	}
}

func (ch Columns) keys() (keys []legendKey) {
	for certainty := Final; certainty <= Unknown; certainty++ {
		if slices.ContainsFunc(ch.Columns, func(c Column) bool { return c.Certainty == certainty }) {
			keys = append(keys, legendKey{ch.Legend[certainty], func(c doc.Canvas, p doc.Point) {
				swatch(columnFill[certainty])(c, p)
				c.Text(doc.Style{Size: 7, Colour: doc.Ink, Bold: true, Align: doc.Centre}, at(p.X, p.Y+2.6), columnSign[certainty])
			}})
		}
	}
	if ch.HasDots() {
		keys = append(keys, legendKey{ch.Dots, func(c doc.Canvas, p doc.Point) {
			c.Line(doc.Stroke{Colour: doc.Ink, Width: 1}, at(p.X-5, p.Y), at(p.X+5, p.Y))
			c.Circle(doc.Ink, p, 2)
		}})
	}
	return keys
}
