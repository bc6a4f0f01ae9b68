package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

// frame is a canvas that fails the test when anything is drawn outside it.
type frame struct {
	t       *testing.T
	name    string
	height  float64
	circles []disc
}

func (f *frame) check(points ...doc.Point) {
	const bleed = 0.5
	for _, p := range points {
		if !(p.X >= -bleed && p.X <= doc.Width+bleed && p.Y >= -bleed && p.Y <= f.height+bleed) {
			f.t.Fatalf("%s draws at %v", f.name, p)
		}
	}
}

func (f *frame) Line(_ doc.Stroke, points ...doc.Point)    { f.check(points...) }
func (f *frame) Polygon(_ doc.Colour, points ...doc.Point) { f.check(points...) }

func (f *frame) Circle(fill doc.Colour, p doc.Point, r float64) {
	f.check(at(p.X-r, p.Y-r), at(p.X+r, p.Y+r))
	if fill == doc.Accent {
		f.circles = append(f.circles, disc{p, r})
	}
}

func (f *frame) Text(s doc.Style, p doc.Point, text string) {
	left := p.X - float64(s.Align)*s.Measure(text)
	f.check(at(left, p.Y), at(left+s.Measure(text), p.Y))
}

func draw(t *testing.T, name string, d doc.Drawing) *frame {
	t.Helper()
	f := &frame{t: t, name: name, height: d.Height}
	d.Draw(f)
	return f
}

func TestChartsStayInTheirFrames(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		// The spread may be nothing, and the values all below zero.
		spread := []int64{1, 3, 1e4, 1e12}[random.IntN(4)]
		offset := []int64{0, 0, -5e3, 1e9}[random.IntN(4)]
		value := func() doc.Value { return doc.Number(decimal.New(offset+random.Int64N(spread), -2), 2) }
		var columns Columns
		var line Line
		var bars []Bar
		var atlas Map
		whale := Whale{Top: value(), End: value()}
		total := 0.0
		top := 0.0
		for i := range 1 + random.IntN([]int{3, 261}[random.IntN(2)]) {
			columns.Columns = append(columns.Columns, Column{Label: "W01", Value: value(), Certainty: Certainty(random.IntN(4)), Dot: value()})
			line.Labels = append(line.Labels, "W01")
			line.Values = append(line.Values, value())
			bars = append(bars, Bar{Label: "A name that is far too long for the room that it has", Value: value()})
			atlas.Locations = append(atlas.Locations, Place{model.XY(value().Float()/1e3, value().Float()/1e3), fmt.Sprint(i), value().Float()})
			atlas.Neighbours = append(atlas.Neighbours, Place{Position: model.XY(random.NormFloat64()*50, 0)})
			total += value().Float()
			if total > top {
				top = total
				whale.Peak = i + 1
			}
			whale.Totals = append(whale.Totals, total)
		}
		drawn, _ := atlas.Drawing()
		for name, d := range map[string]doc.Drawing{
			"columns": columns.Drawing(160), "line": line.Drawing(115), "whale": whale.Drawing(215), "map": drawn,
			"bars": Bars(bars, Bar{Label: "Revenue", Value: value()}), "waterfall": Waterfall(bars, Bar{Value: value()}),
		} {
			draw(t, fmt.Sprint(name, " of seed ", seed), d)
		}
	}
}

// At 60° north a degree of longitude is half as long as one of latitude, on either side of the date line.
func TestMapKeepsShapesAndSizesByArea(t *testing.T) {
	drawing, _ := Map{Locations: []Place{
		{Position: model.LatLon(60, 179.9), Size: 4}, {Position: model.LatLon(60, -179.9), Size: 1}, {Position: model.LatLon(60.1, 179.9), Size: 1},
	}}.Drawing()
	marks := draw(t, "map", drawing).circles
	east := marks[1].centre.X - marks[0].centre.X
	north := marks[0].centre.Y - marks[2].centre.Y
	if east < 100 || math.Abs(east-north) > 1e-6 || marks[0].radius != 2*marks[1].radius {
		t.Errorf("got %v", marks)
	}
}

func TestMapNeedsAPosition(t *testing.T) {
	if _, ok := (Map{Locations: []Place{{Label: "1"}}}).Drawing(); ok {
		t.Error("it drew a map of nowhere")
	}
}
