package chart

import (
	"fmt"

	doc "fairmile/internal/render/document"
)

// Whale is a running total that climbs to a peak and falls back.
type Whale struct {
	Title, Across string
	// Totals has the total after each item.
	Totals []float64
	// Peak counts the items up to the peak.
	Peak int
	// Top and End are the totals there and at the end, as they are to be printed.
	Top, End doc.Value
}

// Drawing draws the curve at a height.
func (w Whale) Drawing(height float64) doc.Drawing {
	const headroom = 1.08 // for the labels
	totals := append([]float64{0}, w.Totals...)
	p := newPlot(scaleOf(append([]float64{totals[w.Peak] * headroom}, totals...), height-26, 32), 5)
	last := len(w.Totals)
	p.right -= strong.Measure(w.End.String()) + 8
	x := scale{0, float64(last), p.left, p.right}
	point := func(i int) doc.Point { return at(x.at(float64(i)), p.y.at(totals[i])) }

	// stretch has no more points than the page can show.
	stretch := func(from, to int) (points []doc.Point) {
		for i := from; i < to; i += 1 + last/int(doc.Width) {
			points = append(points, point(i))
		}
		return append(points, point(to))
	}
	description := fmt.Sprintf("%s: it peaks at %s and ends at %s", w.Title, w.Top, w.End)
	return doc.Drawing{Height: height, Description: description, Draw: func(c doc.Canvas) {
		c.Text(title, at(0, 16), w.Title)
		peak := point(w.Peak)
		end := point(last)
		zero := p.y.at(0)
		c.Polygon(doc.Wash, append(stretch(0, last), at(end.X, zero))...)
		p.drawAxis(c)
		c.Polygon(doc.Warm, append(stretch(w.Peak, last), at(end.X, peak.Y))...)
		c.Line(doc.Stroke{Colour: doc.Accent, Width: 1.8}, stretch(0, last)...)
		c.Line(guide, peak, at(peak.X, zero))
		c.Circle(doc.Accent, peak, 3)
		c.Circle(doc.Accent, end, 3)

		top := "Peak " + w.Top.String()
		half := strong.Measure(top) / 2
		c.Text(strong.Aligned(doc.Centre), at(min(max(peak.X, p.left+half), p.right-half), peak.Y-7), top)
		c.Text(strong, at(end.X+7, end.Y+3), w.End.String())
		for percent := 0; percent <= 100; percent += 10 {
			c.Text(small.Aligned(doc.Centre), at(x.at(float64(last*percent)/100), height-15), fmt.Sprint(percent, "%"))
		}
		c.Text(small.Aligned(doc.Centre), at((p.left+p.right)/2, height-3), w.Across)
	}}
}
