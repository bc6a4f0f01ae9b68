package document

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const (
	pixelsPerPoint = 3
	// imageMargin is the white border around a drawing, in points.
	imageMargin = 10.0
)

// WritePNG writes the drawing as an image on white, without its title.
func (d Drawing) WritePNG(w io.Writer) error {
	corner := toPixels(Point{Width + imageMargin, d.Height + imageMargin})
	c := &imageCanvas{pixels: image.NewRGBA(image.Rect(0, 0, int(corner.X), int(corner.Y)))}
	draw.Draw(c.pixels, c.pixels.Bounds(), image.White, image.Point{}, draw.Src)
	d.Draw(c)
	if c.err != nil {
		return c.err
	}
	return png.Encode(w, c.pixels)
}

// imageCanvas draws anti-aliased shapes into an image.
type imageCanvas struct {
	pixels     *image.RGBA
	rasterizer vector.Rasterizer
	// err is set if some text could not be drawn.
	err error
}

func toPixels(p Point) Point {
	return Point{(p.X + imageMargin) * pixelsPerPoint, (p.Y + imageMargin) * pixelsPerPoint}
}

func (c Colour) uniform() *image.Uniform {
	r, g, b := c.rgb()
	return image.NewUniform(color.NRGBA{R: uint8(r), G: uint8(g), B: uint8(b), A: c.alpha()})
}

// Line fills a rectangle along each segment, and a disc at each bend to round it.
func (c *imageCanvas) Line(s Stroke, points ...Point) {
	var outlines [][]Point
	for i := 1; i < len(points); i++ {
		outlines = append(outlines, s.segmentOutlines(points[i-1], points[i])...)
		if i > 1 {
			outlines = append(outlines, circleOutline(points[i-1], s.Width/2))
		}
	}
	c.fill(s.Colour, outlines...)
}

func (c *imageCanvas) Polygon(fill Colour, points ...Point) { c.fill(fill, points) }

func (c *imageCanvas) Circle(fill Colour, centre Point, radius float64) {
	c.fill(fill, circleOutline(centre, radius))
}

func (c *imageCanvas) Text(s Style, at Point, text string) {
	const pointsPerInch = 72
	options := opentype.FaceOptions{Size: s.Size, DPI: pointsPerInch * pixelsPerPoint}
	face, err := opentype.NewFace(s.typeface().outlines, &options)
	if err != nil {
		c.err = err
		return
	}
	start := toPixels(Point{at.X - float64(s.Align)*s.Measure(text), at.Y})
	drawer := font.Drawer{
		Dst:  c.pixels,
		Src:  s.Colour.uniform(),
		Face: face,
		Dot:  fixed.P(int(math.Round(start.X)), int(math.Round(start.Y))),
	}
	drawer.DrawString(s.printable(text))
}

// fill paints the union of outlines. They must all turn the same way, or their overlaps would cancel.
func (c *imageCanvas) fill(colour Colour, outlines ...[]Point) {
	// The rasterizer's time grows with its area, so it covers only the shape.
	bounds := pixelBounds(slices.Concat(outlines...)).Intersect(c.pixels.Bounds())
	if bounds.Empty() {
		return
	}
	local := func(p Point) (x, y float32) {
		p = toPixels(p)
		return float32(p.X - float64(bounds.Min.X)), float32(p.Y - float64(bounds.Min.Y))
	}
	c.rasterizer.Reset(bounds.Dx(), bounds.Dy())
	for _, outline := range outlines {
		c.rasterizer.MoveTo(local(outline[0]))
		for _, p := range outline[1:] {
			c.rasterizer.LineTo(local(p))
		}
		c.rasterizer.ClosePath()
	}
	c.rasterizer.Draw(c.pixels, bounds, colour.uniform(), image.Point{})
}

// pixelBounds returns the smallest rectangle of pixels that holds the points.
func pixelBounds(points []Point) (bounds image.Rectangle) {
	for _, p := range points {
		p = toPixels(p)
		x, y := int(math.Floor(p.X)), int(math.Floor(p.Y))
		bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
	}
	return bounds
}

// segmentOutlines returns the rectangle that a straight stroke covers, or one for each of its dashes. They turn clockwise.
func (s Stroke) segmentOutlines(from, to Point) (outlines [][]Point) {
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	dx, dy := (to.X-from.X)/length, (to.Y-from.Y)/length
	corner := func(along, across float64) Point {
		return Point{from.X + along*dx - across*dy, from.Y + along*dy + across*dx}
	}
	dash := length
	if s.Dashed {
		dash = dashLength
	}
	half := s.Width / 2
	for start := 0.0; start < length; start += dash + dashGap {
		end := min(start+dash, length)
		outlines = append(outlines, []Point{corner(start, -half), corner(end, -half), corner(end, half), corner(start, half)})
	}
	return outlines
}

// circleOutline returns a polygon that passes for a circle at the sizes of a chart's marks. It turns clockwise.
func circleOutline(centre Point, radius float64) []Point {
	const corners = 32
	outline := make([]Point, corners)
	for i := range outline {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		outline[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	return outline
}
