package chart

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

const (
	kmPerDegree = 111.195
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
	for _, places := range []*[]Place{&m.Locations, &m.Depots, &m.Neighbours} {
		*places = slices.DeleteFunc(slices.Clone(*places), func(p Place) bool { return p.Frame != origin.Frame })
	}
	view := fit(origin, slices.Concat(m.Locations, m.Depots))
	m.Neighbours = slices.DeleteFunc(m.Neighbours, func(p Place) bool { return !view.shows(p.Position) })
	return doc.Drawing{Height: mapHeight + legendRoom, Description: "A map of the locations and their depots", Draw: func(c doc.Canvas) {
		doc.Box(c, doc.Wash, at(0, 0), at(doc.Width, mapHeight))
		view.drawGrid(c)
		for _, p := range m.Neighbours {
			drawNeighbour(c, view.point(p.Position))
		}
		labels := labeller{marks: m.discs(view)}
		for _, d := range labels.marks {
			c.Circle(doc.White, d.centre, d.radius+0.8)
			c.Circle(doc.Accent, d.centre, d.radius)
		}
		for _, p := range m.Depots {
			drawDepot(c, view.point(p.Position))
			labels.marks = append(labels.marks, disc{view.point(p.Position), depotRadius})
		}
		for i, p := range slices.Concat(m.Locations, m.Depots) {
			labels.label(c, i, small.Shorten(p.Label, labelWidth))
		}
		c.Text(small, at(0, mapHeight+legendRoom-3), "North is up. A square is "+view.square.String()+" km across.")
		drawLegend(c, mapHeight+legendRoom-3, m.keys())
	}}, true
}

// discs are smaller where there are many.
func (m Map) discs(view projection) []disc {
	const smallest, largest, crowded = 2.5, 12.0, 50.0
	radius := min(largest, max(2*smallest, crowded/math.Sqrt(float64(len(m.Locations)))))
	most := slices.MaxFunc(m.Locations, func(a, b Place) int { return cmp.Compare(a.Size, b.Size) }).Size
	discs := make([]disc, len(m.Locations))
	for i, p := range m.Locations {
		discs[i] = (disc{view.point(p.Position), smallest})
		if p.Size > 0 {
			discs[i].radius = max(smallest, radius*math.Sqrt(p.Size/most))
		}
	}
	return discs
}

func drawNeighbour(c doc.Canvas, p doc.Point) { c.Circle(doc.Silver, p, 1.8) }

func drawDepot(c doc.Canvas, p doc.Point) {
	c.Polygon(doc.Warm, at(p.X, p.Y-depotRadius), at(p.X+depotRadius, p.Y), at(p.X, p.Y+depotRadius), at(p.X-depotRadius, p.Y))
}

func (m Map) keys() []legendKey {
	keys := []legendKey{{m.Sizes, func(c doc.Canvas, p doc.Point) { c.Circle(doc.Accent, p, 4) }}}
	if len(m.Depots) > 0 {
		keys = append(keys, legendKey{"Depot", drawDepot})
	}
	if len(m.Neighbours) > 0 {
		keys = append(keys, legendKey{"Other stops on its routes", drawNeighbour})
	}
	return keys
}

// projection is equirectangular, which is true enough within a day's drive.
type projection struct {
	origin model.Position
	// middle is in km from the origin.
	middle      doc.Point
	pointsPerKm float64
	square      doc.Value
}

// km is how far east and north of the origin a position is.
func (v projection) km(p model.Position) doc.Point {
	east := p.X - v.origin.X
	north := p.Y - v.origin.Y
	if p.Frame != model.Geographic {
		return at(east, north)
	}
	return at(math.Remainder(east, 360)*kmPerDegree*math.Cos(v.origin.Y*math.Pi/180), north*kmPerDegree)
}

func fit(origin model.Position, places []Place) projection {
	const leastKm, roughSquare = 1.0, 35.0
	v := projection{origin: origin}
	var low, high doc.Point
	for _, place := range places {
		p := v.km(place.Position)
		low, high = at(min(low.X, p.X), min(low.Y, p.Y)), at(max(high.X, p.X), max(high.Y, p.Y))
	}
	v.middle = at((low.X+high.X)/2, (low.Y+high.Y)/2)
	v.pointsPerKm = min((doc.Width-2*mapMargin)/max(leastKm, high.X-low.X), (mapHeight-2*mapMargin)/max(leastKm, high.Y-low.Y))
	v.square = roundStep(roughSquare / v.pointsPerKm)
	return v
}

func (v projection) point(position model.Position) doc.Point {
	p := v.km(position)
	return at(doc.Width/2+(p.X-v.middle.X)*v.pointsPerKm, mapHeight/2-(p.Y-v.middle.Y)*v.pointsPerKm)
}

func (v projection) shows(position model.Position) bool {
	const edge = 2
	p := v.point(position)
	return p.X > edge && p.X < doc.Width-edge && p.Y > edge && p.Y < mapHeight-edge
}

func (v projection) drawGrid(c doc.Canvas) {
	side := v.square.Float() * v.pointsPerKm
	for x := math.Mod(doc.Width/2, side); x < doc.Width; x += side {
		c.Line(gridLine, at(x, 0), at(x, mapHeight))
	}
	for y := math.Mod(mapHeight/2, side); y < mapHeight; y += side {
		c.Line(gridLine, at(0, y), at(doc.Width, y))
	}
}
