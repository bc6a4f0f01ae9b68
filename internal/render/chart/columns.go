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
	// Planned marks a value that rests on a plan, wholly or partly. It is drawn as an outline.
	Planned bool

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
	// Legend names each certainty, and DotLegend the second value.
	Legend    map[Certainty]string
	DotLegend string
}

var (
	columnFill = map[Certainty]doc.Colour{Final: doc.Accent, Provisional: doc.Tint, Partial: doc.Warm, Unknown: doc.White}
	columnSign = map[Certainty]string{Partial: "!", Unknown: "?"}
)

// HasDots reports whether any column has a second value.
func (ch Columns) HasDots() bool {
	return slices.ContainsFunc(ch.Columns, func(column Column) bool { return !column.Dot.IsBlank() })
}

// HasPlanned reports whether any column rests on a plan.
func (ch Columns) HasPlanned() bool {
	return slices.ContainsFunc(ch.Columns, func(column Column) bool { return column.Planned })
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
	p := newPlot(scaleOf(values, height-roomBelow, roomAbove), 5)
	x := p.slots(len(labels))
	draw := func(c doc.Canvas) {
		c.Text(titleText, at(0, titleBaseline), ch.Title)
		drawLegend(c, titleBaseline, ch.keys())
		p.drawAxis(c)
		for i, column := range ch.Columns {
			column.draw(c, p.y, x.centre(i), x.width)
		}
		x.drawLabels(c, labels, height-3)
		x.drawSeries(c, p.y, dots, doc.Ink)
	}
	return doc.Drawing{Height: height, Description: ch.Title, Draw: draw}
}

func (column Column) draw(c doc.Canvas, y scale, centre, slotWidth float64) {
	const maxHalfWidth, valueHeight = 22.0, 12.0
	halfWidth := min(maxHalfWidth, slotWidth*0.36)
	zero := y.at(0)
	top := y.at(column.Value.Float())
	switch corner, opposite := at(centre-halfWidth, top), at(centre+halfWidth, zero); {
	case top == zero:
	case column.Planned:
		drawOutline(c, corner, opposite)
	default:
		doc.Box(c, columnFill[column.Certainty], corner, opposite)
	}
	if sign := columnSign[column.Certainty]; sign != "" {
		c.Text(strongText.Aligned(doc.Centre), at(centre, min(top, zero)-3), sign)
		return
	}

	// The value stands at the foot, where the line of dots is least likely to cross it.
	// It has no decimals there, so a small one would mislead and is left out.
	style := doc.Style{Size: 6.5, Colour: doc.Ink, Align: doc.Centre}
	if column.Certainty == Final && !column.Planned {
		style.Colour = doc.White
	}
	text := column.Value.Whole().String()
	fits := style.Measure(text) < 2*halfWidth-2 && zero-top > valueHeight
	if fits && column.Value.Float() >= 10 {
		c.Text(style, at(centre, zero-4), text)
	}
}

// keys explains only the marks that the chart has.
func (ch Columns) keys() (keys []legendKey) {
	for certainty := Final; certainty <= Unknown; certainty++ {
		used := slices.ContainsFunc(ch.Columns, func(column Column) bool {
			// An outline has no fill to explain, but it keeps its sign.
			return column.Certainty == certainty && (!column.Planned || columnSign[certainty] != "")
		})
		if used {
			keys = append(keys, legendKey{ch.Legend[certainty], certainty.drawKey})
		}
	}
	if ch.HasPlanned() {
		keys = append(keys, legendKey{"Planned, or partly", drawPlannedKey})
	}
	if ch.HasDots() {
		keys = append(keys, legendKey{ch.DotLegend, drawDotKey})
	}
	return keys
}

func (certainty Certainty) drawKey(c doc.Canvas, centre doc.Point) {
	drawSwatch(c, centre, columnFill[certainty])
	style := doc.Style{Size: 7, Colour: doc.Ink, Bold: true, Align: doc.Centre}
	c.Text(style, at(centre.X, centre.Y+2.6), columnSign[certainty])
}

func drawOutline(c doc.Canvas, corner, opposite doc.Point) {
	c.Line(doc.Stroke{Colour: doc.Accent, Width: 0.8}, corner, at(opposite.X, corner.Y), opposite, at(corner.X, opposite.Y), corner)
}

func drawPlannedKey(c doc.Canvas, centre doc.Point) {
	const half = 3.5
	drawOutline(c, at(centre.X-half, centre.Y-half), at(centre.X+half, centre.Y+half))
}

func drawDotKey(c doc.Canvas, centre doc.Point) {
	c.Line(doc.Stroke{Colour: doc.Ink, Width: 1}, at(centre.X-5, centre.Y), at(centre.X+5, centre.Y))
	c.Circle(doc.Ink, centre, 2)
}
