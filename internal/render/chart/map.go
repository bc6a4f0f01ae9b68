package chart

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

const (
	mapHeight   = 250.0
	mapMargin   = 26.0
	legendRoom  = 14.0
	depotRadius = 5.0
)

// Place is a mark on a map.
type Place struct {
	model.Position
	Label string
	// Size sets a location's area, relative to the others'.
	Size float64
}

// Map shows locations among their depots and their neighbours. It needs no tiles.
type Map struct {
	Locations, Depots, Neighbours []Place
	// Sizes says what the locations' sizes stand for.
	Sizes string
}

// Drawing draws the map in the frame of its first location with a position. It reports false if none has one.
func (m Map) Drawing() (doc.Drawing, bool) {
	first := slices.IndexFunc(m.Locations, Place.Known)
	if first < 0 {
		return doc.Drawing{}, false
	}
	origin := m.Locations[first].Position
	m.Locations = inFrame(m.Locations, origin.Frame)
	m.Depots = inFrame(m.Depots, origin.Frame)
	m.Neighbours = inFrame(m.Neighbours, origin.Frame)

	view := fitProjection(origin, slices.Concat(m.Locations, m.Depots))
	m.Neighbours = slices.DeleteFunc(m.Neighbours, func(p Place) bool { return !view.shows(p.Position) })
	return doc.Drawing{
		Height:      mapHeight + legendRoom,
		Description: "A map of the locations and their depots",
		Draw:        func(c doc.Canvas) { m.draw(c, view) },
	}, true
}

// inFrame returns a new slice of the places that are in a frame.
func inFrame(places []Place, frame model.Frame) []Place {
	return slices.DeleteFunc(slices.Clone(places), func(p Place) bool { return p.Frame != frame })
}

func (m Map) draw(c doc.Canvas, view projection) {
	doc.Box(c, doc.Wash, at(0, 0), at(doc.Width, mapHeight))
	view.drawGrid(c)
	for _, neighbour := range m.Neighbours {
		drawNeighbour(c, view.point(neighbour.Position))
	}
	marks := m.locationDiscs(view)
	for _, mark := range marks {
		c.Circle(doc.White, mark.centre, mark.radius+0.8)
		c.Circle(doc.Accent, mark.centre, mark.radius)
	}
	for _, depot := range m.Depots {
		centre := view.point(depot.Position)
		drawDepot(c, centre)
		marks = append(marks, disc{centre, depotRadius})
	}
	labels := labeller{marks: marks}
	for i, place := range slices.Concat(m.Locations, m.Depots) {
		labels.label(c, i, smallText.Shorten(place.Label, labelWidth))
	}
	const baseline = mapHeight + legendRoom - 3
	c.Text(smallText, at(0, baseline), view.caption())
	drawLegend(c, baseline, m.keys())
}

// caption gives the map's bearing and scale. Only latitudes say where north is: a file's y may point anywhere.
func (view projection) caption() string {
	bearing := "North is up."
	if view.origin.Frame != model.Geographic {
		bearing = "x runs right, and y up."
	}
	return bearing + " A square is " + view.squareKm.String() + " km across."
}

// locationDiscs gives each location an area in proportion to its size. All are smaller where there are many.
func (m Map) locationDiscs(view projection) []disc {
	const minRadius, maxRadius = 2.5, 12.0
	shared := 50 / math.Sqrt(float64(len(m.Locations)))
	largestRadius := min(maxRadius, max(2*minRadius, shared))
	largest := slices.MaxFunc(m.Locations, func(a, b Place) int { return cmp.Compare(a.Size, b.Size) })
	discs := make([]disc, len(m.Locations))
	for i, location := range m.Locations {
		radius := minRadius
		if location.Size > 0 {
			radius = max(minRadius, largestRadius*math.Sqrt(location.Size/largest.Size))
		}
		discs[i] = disc{view.point(location.Position), radius}
	}
	return discs
}

func drawNeighbour(c doc.Canvas, centre doc.Point) { c.Circle(doc.Silver, centre, 1.8) }

// drawDepot draws a diamond.
func drawDepot(c doc.Canvas, centre doc.Point) {
	x, y := centre.X, centre.Y
	c.Polygon(doc.Warm, at(x, y-depotRadius), at(x+depotRadius, y), at(x, y+depotRadius), at(x-depotRadius, y))
}

func drawLocationKey(c doc.Canvas, centre doc.Point) { c.Circle(doc.Accent, centre, 4) }

func (m Map) keys() []legendKey {
	keys := []legendKey{{m.Sizes, drawLocationKey}}
	if len(m.Depots) > 0 {
		keys = append(keys, legendKey{"Depot", drawDepot})
	}
	if len(m.Neighbours) > 0 {
		keys = append(keys, legendKey{"Other stops on its routes", drawNeighbour})
	}
	return keys
}
