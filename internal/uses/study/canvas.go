package study

import (
	"bytes"
	"image/color"
	"os"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

const (
	dotsPerInch = 130
	// strip is the height of a figure's title, and of its key.
	strip  = 0.45 * vg.Inch
	gutter = 0.2 * vg.Inch
)

// palette is Okabe and Ito's, which stays distinct under colour blindness, with grey for its yellow.
var palette = []color.NRGBA{
	{0xd5, 0x5e, 0x00, 0xff},
	{0x00, 0x72, 0xb2, 0xff},
	{0xe6, 0x9f, 0x00, 0xff},
	{0x56, 0xb4, 0xe9, 0xff},
	{0xcc, 0x79, 0xa7, 0xff},
	{0x00, 0x9e, 0x73, 0xff},
	{0x00, 0x00, 0x00, 0xff},
	{0x99, 0x99, 0x99, 0xff},
}

func fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// figure is a titled grid of panels.
type figure struct {
	file, title             string
	panels                  []*plot.Plot
	columns                 int
	panelWidth, panelHeight vg.Length
	key                     []string // names the palette's colours
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.Title.TextStyle.Font = sans(12)
	p.Title.Padding = 6
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans(10)
		axis.Tick.Label.Font = sans(9)
		axis.Label.Padding = 4
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color = color.Gray{Y: 0xe4}
	grid.Horizontal.Color = color.Gray{Y: 0xe4}
	p.Add(grid)
	return p
}

// shareAxes gives every panel the same ranges, so that they can be compared by eye.
func (f figure) shareAxes() {
	for _, p := range f.panels {
		for _, q := range f.panels {
			p.X.Min, p.X.Max = min(p.X.Min, q.X.Min), max(p.X.Max, q.X.Max)
			p.Y.Min, p.Y.Max = min(p.Y.Min, q.Y.Min), max(p.Y.Max, q.Y.Max)
		}
	}
}

func (f figure) save(path string) error {
	grid := slices.Collect(slices.Chunk(f.panels, f.columns))
	tiles := draw.Tiles{
		Rows: len(grid), Cols: f.columns,
		PadTop: strip, PadBottom: gutter, PadLeft: gutter, PadRight: gutter, PadX: gutter, PadY: gutter,
	}
	if f.key != nil {
		tiles.PadBottom = strip
	}
	width, height := vg.Length(f.columns)*f.panelWidth, vg.Length(len(grid))*f.panelHeight+strip
	image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	canvas := draw.New(image)
	for i, cell := range slices.Concat(plot.Align(grid, tiles, canvas)...) {
		f.panels[i].Draw(cell)
	}
	canvas.FillText(lettering(13, draw.XCenter), vg.Point{X: width / 2, Y: height - strip/2}, f.title)
	f.drawKey(canvas, width)

	var png bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: image}).WriteTo(&png); err != nil {
		return err
	}
	return os.WriteFile(path, png.Bytes(), 0o644)
}

func (f figure) drawKey(canvas draw.Canvas, width vg.Length) {
	const swatch = 18
	for i, name := range f.key {
		x, y := width*(vg.Length(i)+0.7)/vg.Length(len(f.key)+1), strip/2
		canvas.StrokeLine2(draw.LineStyle{Color: palette[i], Width: 3}, x, y, x+swatch, y)
		canvas.FillText(lettering(11, draw.XLeft), vg.Point{X: x + swatch + 5, Y: y}, name)
	}
}

func lettering(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{Color: color.Black, Font: sans(size), XAlign: align, YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
}

// series is a curve with a band around it.
type series struct{ low, middle, high plotter.XYs }

func (s *series) add(x, low, middle, high float64) {
	s.low = append(s.low, plotter.XY{X: x, Y: low})
	s.middle = append(s.middle, plotter.XY{X: x, Y: middle})
	s.high = append(s.high, plotter.XY{X: x, Y: high})
}

func (s *series) band(c color.NRGBA, opacity float64) plot.Plotter {
	back := slices.Clone(s.high)
	slices.Reverse(back)
	return &plotter.Polygon{XYs: []plotter.XYs{slices.Concat(s.low, back)}, Color: fade(c, opacity)}
}

func (s *series) line(c color.NRGBA) plot.Plotter {
	return &plotter.Line{XYs: s.middle, LineStyle: draw.LineStyle{Color: c, Width: 1.5}}
}

func (s *series) dots(c color.NRGBA) plot.Plotter {
	return &plotter.Scatter{XYs: s.middle, GlyphStyle: draw.GlyphStyle{Color: c, Radius: 1.8, Shape: draw.CircleGlyph{}}}
}
