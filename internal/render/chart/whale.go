package chart

import (
	"fmt"

	doc "fairmile/internal/render/document"
)

// Whale is a whale curve: a running total of items, best first, that climbs to a peak and falls back.
type Whale struct {
	Title string
	// XTitle says what the items are.
	XTitle string
	// Totals has the total after each item.
	Totals []float64
	// Peak counts the items up to the peak.
	Peak int
	// Top and End are the totals at the peak and at the end, as they are to be printed.
	Top, End doc.Value
}

// Drawing draws the curve at a height.
func (w Whale) Drawing(height float64) doc.Drawing {
	const headroom = 1.08 // for the peak's label
	totals := append([]float64{0}, w.Totals...)
	last := len(w.Totals)
	covered := append([]float64{totals[w.Peak] * headroom}, totals...)
	p := newPlot(scaleOf(covered, height-26, 32), 5)
	p.right -= strongText.Measure(w.End.String()) + 8
	x := scale{high: float64(last), start: p.left, end: p.right}
	point := func(i int) doc.Point { return at(x.at(float64(i)), p.y.at(totals[i])) }

	// curveFrom returns the curve from an item to the end, with no more points than the page can show.
	curveFrom := func(first int) (points []doc.Point) {
		stride := 1 + last/int(doc.Width)
		for i := first; i < last; i += stride {
			points = append(points, point(i))
		}
		return append(points, point(last))
	}

	draw := func(c doc.Canvas) {
		peak := point(w.Peak)
		end := point(last)
		zero := p.y.at(0)
		underCurve := append(curveFrom(0), at(end.X, zero))
		lostSincePeak := append(curveFrom(w.Peak), at(end.X, peak.Y))

		c.Text(titleText, at(0, titleBaseline), w.Title)
		c.Polygon(doc.Wash, underCurve...)
		p.drawAxis(c)
		c.Polygon(doc.Warm, lostSincePeak...)
		c.Line(doc.Stroke{Colour: doc.Accent, Width: 1.8}, curveFrom(0)...)
		c.Line(guideLine, peak, at(peak.X, zero))
		c.Circle(doc.Accent, peak, 3)
		c.Circle(doc.Accent, end, 3)
		w.drawTotals(c, p, peak, end)
		w.drawXAxis(c, x, height)
	}
	description := fmt.Sprintf("%s: it peaks at %s and ends at %s", w.Title, w.Top, w.End)
	return doc.Drawing{Height: height, Description: description, Draw: draw}
}

// drawTotals labels the peak and the end. The peak's label stays within the plot.
func (w Whale) drawTotals(c doc.Canvas, p plot, peak, end doc.Point) {
	text := "Peak " + w.Top.String()
	halfWidth := strongText.Measure(text) / 2
	centre := min(max(peak.X, p.left+halfWidth), p.right-halfWidth)
	c.Text(strongText.Aligned(doc.Centre), at(centre, peak.Y-7), text)
	c.Text(strongText, at(end.X+7, end.Y+3), w.End.String())
}

func (w Whale) drawXAxis(c doc.Canvas, x scale, height float64) {
	style := smallText.Aligned(doc.Centre)
	for percent := 0; percent <= 100; percent += 10 {
		items := float64(len(w.Totals)*percent) / 100
		c.Text(style, at(x.at(items), height-15), fmt.Sprint(percent, "%"))
	}
	c.Text(style, at((x.start+x.end)/2, height-3), w.XTitle)
}
