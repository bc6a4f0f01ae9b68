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
		inside := p.X >= -bleed && p.X <= doc.Width+bleed && p.Y >= -bleed && p.Y <= f.height+bleed
		if !inside {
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

// randomValues chooses how many values a chart has, and how they are drawn. They may all be the same, or all be below zero.
func randomValues(random *rand.Rand) (count int, next func() doc.Value) {
	spread := []int64{1, 3, 1e4, 1e12}[random.IntN(4)]
	offset := []int64{0, 0, -5e3, 1e9}[random.IntN(4)]
	most := []int{3, 261}[random.IntN(2)]
	next = func() doc.Value {
		cents := offset + random.Int64N(spread)
		return doc.Number(decimal.New(cents, -2), 2)
	}
	return 1 + random.IntN(most), next
}

// randomCharts returns a drawing of each kind that a report has, by name.
func randomCharts(random *rand.Rand) map[string]doc.Drawing {
	count, value := randomValues(random)
	var columns Columns
	var line Line
	var bars []Bar
	var places Map
	whale := Whale{Top: value(), End: value()}
	var total, highestTotal float64
	for i := range count {
		certainty := Certainty(random.IntN(4))
		columns.Columns = append(columns.Columns, Column{Label: "W01", Value: value(), Certainty: certainty, Dot: value()})

		line.Labels = append(line.Labels, "W01")
		line.Values = append(line.Values, value())

		bars = append(bars, Bar{Label: "A name that is far too long for the room that it has", Value: value()})

		position := model.XY(value().Float()/1e3, value().Float()/1e3)
		places.Locations = append(places.Locations, Place{Position: position, Label: fmt.Sprint(i), Size: value().Float()})
		places.Neighbours = append(places.Neighbours, Place{Position: model.XY(random.NormFloat64()*50, 0)})

		total += value().Float()
		whale.Totals = append(whale.Totals, total)
		if total > highestTotal {
			highestTotal = total
			whale.Peak = i + 1
		}
	}
	mapDrawing, _ := places.Drawing()
	return map[string]doc.Drawing{
		"columns":   columns.Drawing(160),
		"line":      line.Drawing(115),
		"whale":     whale.Drawing(215),
		"map":       mapDrawing,
		"bars":      Bars(bars, Bar{Label: "Revenue", Value: value()}),
		"waterfall": Waterfall(bars, Bar{Value: value()}),
	}
}

func TestChartsStayInTheirFrames(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		for name, drawing := range randomCharts(random) {
			draw(t, fmt.Sprint(name, " of seed ", seed), drawing)
		}
	}
}

// At 60° north a degree of longitude is half as long as one of latitude, on either side of the date line.
func TestMapKeepsShapesAndSizesByArea(t *testing.T) {
	locations := []Place{
		{Position: model.LatLon(60, 179.9), Size: 4},
		{Position: model.LatLon(60, -179.9), Size: 1},
		{Position: model.LatLon(60.1, 179.9), Size: 1},
	}
	drawing, _ := Map{Locations: locations}.Drawing()
	marks := draw(t, "map", drawing).circles
	east := marks[1].centre.X - marks[0].centre.X
	north := marks[0].centre.Y - marks[2].centre.Y
	if east < 100 || math.Abs(east-north) > 1e-6 || marks[0].radius != 2*marks[1].radius {
		t.Errorf("got %v", marks)
	}
}

func TestMapNeedsAPosition(t *testing.T) {
	nowhere := Map{Locations: []Place{{Label: "1"}}}
	if _, ok := nowhere.Drawing(); ok {
		t.Error("it drew a map of nowhere")
	}
}
