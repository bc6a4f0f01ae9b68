package document

import "codeberg.org/go-pdf/fpdf"

const fontFamily = "LiberationSans"

// pdfCanvas draws on the current page, with its origin at a point of the page.
type pdfCanvas struct {
	pdf    *fpdf.Fpdf
	origin Point
}

func (c pdfCanvas) trace(points []Point) {
	c.pdf.MoveTo(c.origin.X+points[0].X, c.origin.Y+points[0].Y)
	for _, p := range points[1:] {
		c.pdf.LineTo(c.origin.X+p.X, c.origin.Y+p.Y)
	}
}

// useOpacity makes what is drawn next as opaque as a colour. A PDF keeps opacity apart from colour.
func (c pdfCanvas) useOpacity(colour Colour) {
	opacity := float64(colour.alpha()) / opaque
	if current, _ := c.pdf.GetAlpha(); current != opacity {
		c.pdf.SetAlpha(opacity, "Normal")
	}
}

func (c pdfCanvas) Line(s Stroke, points ...Point) {
	c.useOpacity(s.Colour)
	c.pdf.SetDrawColor(s.Colour.rgb())
	c.pdf.SetLineWidth(s.Width)
	if s.Dashed {
		c.pdf.SetDashPattern([]float64{dashLength, dashGap}, 0)
		defer c.pdf.SetDashPattern(nil, 0)
	}
	c.trace(points)
	c.pdf.DrawPath("D")
}

func (c pdfCanvas) Polygon(fill Colour, points ...Point) {
	c.useOpacity(fill)
	c.pdf.SetFillColor(fill.rgb())
	c.trace(points)
	c.pdf.DrawPath("F")
}

func (c pdfCanvas) Circle(fill Colour, centre Point, radius float64) {
	c.useOpacity(fill)
	c.pdf.SetFillColor(fill.rgb())
	c.pdf.Circle(c.origin.X+centre.X, c.origin.Y+centre.Y, radius, "F")
}

func (c pdfCanvas) Text(s Style, at Point, text string) {
	weight := ""
	if s.Bold {
		weight = "B"
	}
	c.pdf.SetFont(fontFamily, weight, s.Size)
	c.useOpacity(s.Colour)
	c.pdf.SetTextColor(s.Colour.rgb())
	left := c.origin.X + at.X - float64(s.Align)*s.Measure(text)
	c.pdf.Text(left, c.origin.Y+at.Y, s.printable(text))
}
