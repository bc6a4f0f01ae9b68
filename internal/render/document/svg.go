package document

import (
	"fmt"
	"html"
	"html/template"
	"strings"
)

// svgCanvas draws into an SVG element.
type svgCanvas struct{ strings.Builder }

// svg is safe to put in a page: all of its text is escaped here.
func (d Drawing) svg() template.HTML {
	var c svgCanvas
	fmt.Fprintf(&c, `<svg viewBox="0 0 %g %g" role="img" aria-label="%s">`, Width, d.Height, svgText(d.Description))
	d.Draw(&c)
	return template.HTML(c.String() + "</svg>")
}

func svgText(text string) string { return html.EscapeString(plain(text)) }

func svgPoints(points []Point) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = fmt.Sprintf("%.1f,%.1f", p.X, p.Y)
	}
	return strings.Join(pairs, " ")
}

func (c *svgCanvas) Line(s Stroke, points ...Point) {
	dashes := ""
	if s.Dashed {
		dashes = fmt.Sprintf(` stroke-dasharray="%g %g"`, dashLength, dashGap)
	}
	fmt.Fprintf(c, `<polyline points="%s" fill="none" stroke="%s" stroke-width="%g" stroke-linejoin="round"%s/>`,
		svgPoints(points), s.Colour, s.Width, dashes)
}

func (c *svgCanvas) Polygon(fill Colour, points ...Point) {
	fmt.Fprintf(c, `<polygon points="%s" fill="%s"/>`, svgPoints(points), fill)
}

func (c *svgCanvas) Circle(fill Colour, centre Point, radius float64) {
	fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="%.1f" fill="%s"/>`, centre.X, centre.Y, radius, fill)
}

func (c *svgCanvas) Text(s Style, at Point, text string) {
	attributes := ""
	switch s.Align {
	case Centre:
		attributes = ` text-anchor="middle"`
	case Right:
		attributes = ` text-anchor="end"`
	}
	if s.Bold {
		attributes += ` font-weight="bold"`
	}
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" font-size="%g" fill="%s"%s>%s</text>`,
		at.X, at.Y, s.Size, s.Colour, attributes, svgText(text))
}
