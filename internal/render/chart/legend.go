package chart

import doc "fairmile/internal/render/document"

// legendKey is an entry of a legend.
type legendKey struct {
	text     string
	drawMark func(c doc.Canvas, centre doc.Point)
}

// swatchKey is a key whose mark is a square of colour.
func swatchKey(text string, fill doc.Colour) legendKey {
	return legendKey{text, func(c doc.Canvas, centre doc.Point) { drawSwatch(c, centre, fill) }}
}

func drawSwatch(c doc.Canvas, centre doc.Point, fill doc.Colour) {
	const half = 3.5
	doc.Box(c, fill, at(centre.X-half, centre.Y-half), at(centre.X+half, centre.Y+half))
}

// drawLegend sets keys in a row that ends at the right edge.
func drawLegend(c doc.Canvas, baseline float64, keys []legendKey) {
	const markWidth, gap = 12.0, 12.0
	width := func(key legendKey) float64 { return markWidth + smallText.Measure(key.text) + gap }
	x := doc.Width + gap
	for _, key := range keys {
		x -= width(key)
	}
	for _, key := range keys {
		key.drawMark(c, at(x+4, baseline-2.7))
		c.Text(smallText, at(x+markWidth, baseline), key.text)
		x += width(key)
	}
}
