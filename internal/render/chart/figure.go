package chart

import (
	"slices"

	doc "fairmile/internal/render/document"
)

// Palette has colours for the series of a [Figure]. It is Okabe and Ito's,
// which stays distinct under colour blindness, with grey in place of its yellow.
var Palette = [...]doc.Colour{0xd55e00, 0x0072b2, 0xe69f00, 0x56b4e9, 0xcc79a7, 0x009e73, 0x000000, 0x999999}

// Figure is a grid of panels, each of which plots one number against another.
type Figure struct {
	Title  string
	Panels []Panel
	// PerRow is how many panels stand side by side.
	PerRow int
	// SharedAxes gives every panel the same ranges, so that they can be compared by eye.
	SharedAxes bool
}

// Panel is one plot of a [Figure].
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Series is points of one colour.
type Series struct {
	// Name, unless empty, puts the series in the figure's legend.
	Name   string
	Colour doc.Colour
	Points []Point
	// Scatter leaves the points apart. Otherwise they are joined by a line, within a band from their Low to their High.
	Scatter bool
}

// Point is one point of a [Series]. Low and High bound Y, unless the series is a scatter.
type Point struct{ X, Y, Low, High float64 }

var (
	panelTitle = doc.Style{Size: 7.5, Colour: doc.Ink, Bold: true}
	axisTitle  = doc.Style{Size: 6.5, Colour: doc.Muted}
	tickLabel  = doc.Style{Size: 6, Colour: doc.Ink}
)

// Drawing draws the figure with each row of panels at a height.
func (f Figure) Drawing(rowHeight float64) doc.Drawing {
	const titleHeight, legendHeight = 16, 12
	rows := (len(f.Panels) + f.PerRow - 1) / f.PerRow
	height := titleHeight + float64(rows)*rowHeight
	keys := f.keys()
	if len(keys) > 0 {
		height += legendHeight
	}
	width := doc.Width / float64(f.PerRow)

	draw := func(c doc.Canvas) {
		style := strongText
		style.Size *= min(1, doc.Width/style.Measure(f.Title))
		c.Text(style, at(0, 8), f.Title)
		for i, panel := range f.Panels {
			left := float64(i%f.PerRow) * width
			top := titleHeight + float64(i/f.PerRow)*rowHeight
			panel.draw(c, f.seriesInRange(panel), at(left, top), at(left+width, top+rowHeight))
		}
		drawLegend(c, height-3, keys)
	}
	return doc.Drawing{Height: height, Description: f.Title, Draw: draw}
}

// seriesInRange returns the series that a panel's axes must cover.
func (f Figure) seriesInRange(panel Panel) []Series {
	if !f.SharedAxes {
		return panel.Series
	}
	var all []Series
	for _, other := range f.Panels {
		all = append(all, other.Series...)
	}
	return all
}

// keys has each name once, since a series may appear in several panels.
func (f Figure) keys() (keys []legendKey) {
	for _, panel := range f.Panels {
		for _, series := range panel.Series {
			listed := slices.ContainsFunc(keys, func(k legendKey) bool { return k.text == series.Name })
			if series.Name != "" && !listed {
				keys = append(keys, swatchKey(series.Name, series.Colour))
			}
		}
	}
	return keys
}

// draw draws the panel between two corners, with axes that cover the series inRange.
func (p Panel) draw(c doc.Canvas, inRange []Series, topLeft, bottomRight doc.Point) {
	xs, ys := coordinates(inRange)

	// The margins leave room for the titles and the ticks' labels.
	top := topLeft.Y + 27
	bottom := bottomRight.Y - 23
	y := p.Y.place(ys, bottom, top)
	left := topLeft.X + 20
	for _, tick := range y.ticks {
		left = max(left, topLeft.X+tickLabel.Measure(tick.String())+3)
	}
	right := bottomRight.X - 10
	x := p.X.place(xs, left, right)

	c.Text(panelTitle, at(topLeft.X, topLeft.Y+10), p.Title)
	c.Text(axisTitle, at(topLeft.X, topLeft.Y+20), p.Y.Title)
	c.Text(axisTitle.Aligned(doc.Centre), at((left+right)/2, bottom+18), p.X.Title)
	for _, tick := range x.ticks {
		tickX := x.at(tick.Float())
		c.Line(gridLine, at(tickX, top), at(tickX, bottom))
		c.Text(tickLabel.Aligned(doc.Centre), at(tickX, bottom+9), tick.String())
	}
	for _, tick := range y.ticks {
		tickY := y.at(tick.Float())
		c.Line(gridLine, at(left, tickY), at(right, tickY))
		c.Text(tickLabel.Aligned(doc.Right), at(left-3, tickY+2), tick.String())
	}
	c.Line(baseLine, at(left, top), at(left, bottom), at(right, bottom))

	// Bands come first so that none dims a line. They are fainter where several overlap.
	bandOpacity := 0.2
	if len(p.Series) > 1 {
		bandOpacity = 0.1
	}
	for _, series := range p.Series {
		series.drawBand(c, x, y, bandOpacity)
	}
	for _, series := range p.Series {
		series.drawPoints(c, x, y)
	}
}

// coordinates lists every value that the series put on each axis.
func coordinates(all []Series) (xs, ys []float64) {
	for _, series := range all {
		for _, p := range series.Points {
			xs = append(xs, p.X)
			ys = append(ys, p.Y)
			if !series.Scatter {
				ys = append(ys, p.Low, p.High)
			}
		}
	}
	return xs, ys
}

func (s Series) drawBand(c doc.Canvas, x, y placedAxis, opacity float64) {
	if s.Scatter || len(s.Points) < 2 {
		return
	}
	var outline []doc.Point
	for _, p := range s.Points {
		outline = append(outline, at(x.at(p.X), y.at(p.Low)))
	}
	for _, p := range slices.Backward(s.Points) {
		outline = append(outline, at(x.at(p.X), y.at(p.High)))
	}
	c.Polygon(s.Colour.Faded(opacity), outline...)
}

func (s Series) drawPoints(c doc.Canvas, x, y placedAxis) {
	var points []doc.Point
	for _, p := range s.Points {
		points = append(points, at(x.at(p.X), y.at(p.Y)))
	}
	fill := s.Colour
	if s.Scatter {
		fill = fill.Faded(0.5) // so that a crowd of points looks darker than one
	} else if len(points) > 1 {
		c.Line(doc.Stroke{Colour: s.Colour, Width: 0.9}, points...)
	}
	for _, p := range points {
		c.Circle(fill, p, 1.1)
	}
}
