package document

import (
	"fmt"
	"math"
)

// Width is that of the text, and so of every drawing, in points.
const Width = 499.0

// Colour is 0xRRGGBB. The byte above those holds its transparency, which [Colour.Faded] sets.
type Colour uint32

// The palette. Accent and Warm differ in lightness too, so they survive a grey printer.
const (
	Ink    Colour = 0x1b2733
	Muted  Colour = 0x5a6773
	Silver Colour = 0xaab4bd
	Rule   Colour = 0xdde2e7
	Wash   Colour = 0xf3f6f8
	White  Colour = 0xffffff
	Accent Colour = 0x17557f
	Tint   Colour = 0xa9c8de
	Warm   Colour = 0xd9772b
	// WarmWash lies behind an alert.
	WarmWash Colour = 0xfdf0e3
)

// Faded returns the colour with an opacity from 0 to 1, so that what lies beneath shows through.
func (c Colour) Faded(opacity float64) Colour {
	transparency := Colour(math.Round(0xff * (1 - opacity)))
	return transparency<<24 | c&0xffffff
}

// String returns the colour as CSS writes it.
func (c Colour) String() string {
	rgb := fmt.Sprintf("#%06x", uint32(c&0xffffff))
	if c.alpha() == opaque {
		return rgb
	}
	return fmt.Sprintf("%s%02x", rgb, c.alpha())
}

func (c Colour) rgb() (r, g, b int) { return int(c >> 16 & 0xff), int(c >> 8 & 0xff), int(c & 0xff) }

const opaque = 0xff

func (c Colour) alpha() uint8 { return opaque - uint8(c>>24) }

// Point is in points, from the top left.
type Point struct{ X, Y float64 }

// Stroke is how a line is drawn.
type Stroke struct {
	Colour Colour
	Width  float64
	Dashed bool
}

// A dashed line alternates dashes and gaps of these lengths.
const dashLength, dashGap = 3.0, 2.0

// Align is the part of a text's width that lies left of its point.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Style is how text is set.
type Style struct {
	Size   float64
	Colour Colour
	Bold   bool
	Align  Align
}

// Aligned returns the style with another alignment.
func (s Style) Aligned(a Align) Style {
	s.Align = a
	return s
}

// Canvas is what a drawing is drawn on: a page of a PDF, an SVG or an image.
type Canvas interface {
	Line(stroke Stroke, points ...Point)
	Polygon(fill Colour, points ...Point)
	Circle(fill Colour, centre Point, radius float64)
	// Text sets one line, with its baseline at the point.
	Text(style Style, at Point, text string)
}

// Box fills the rectangle between two corners.
func Box(c Canvas, fill Colour, a, b Point) {
	c.Polygon(fill, a, Point{b.X, a.Y}, b, Point{a.X, b.Y})
}
