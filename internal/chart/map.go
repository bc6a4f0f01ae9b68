package chart

import (
	"cmp"
	"math"
	"slices"

	doc "fairmile/internal/document"
	"fairmile/internal/plan"
)

const (
	kmPerDegree = 111.195
	mapHeight   = 250.0
	mapMargin   = 26.0
	legendRoom  = 14.0
)

// Place is a mark on a map.
type Place struct {
	plan.Position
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
	view := fit(origin, slices.Concat(m.Locations, m.Depots, m.Neighbours))
	return doc.Drawing{Height: mapHeight + legendRoom, Description: "A map of the locations and their depots", Draw: func(c doc.Canvas) {
		doc.Box(c, doc.Wash, at(0, 0), at(doc.Width, mapHeight))
		view.drawGrid(c)
		for _, p := range m.Neighbours {
			drawNeighbour(c, view.point(p.Position))
		}
		m.drawLocations(c, view)
		for _, p := range m.Depots {
			centre := view.point(p.Position)
			drawDepot(c, centre)
			c.Text(doc.Style{Size: 7.5, Colour: doc.Ink, Bold: true, Align: doc.Centre}, at(centre.X, centre.Y+13), small.Shorten(p.Label, labelWidth))
		}
		c.Text(small, at(0, mapHeight+legendRoom-3), "North is up. A square is "+view.square.String()+" km across.")
		drawLegend(c, mapHeight+legendRoom-3, m.keys())
	}}, true
}

func (m Map) drawLocations(c doc.Canvas, view projection) {
	const smallest, many = 3.0, 20
	largest := 13.0
	if len(m.Locations) > many {
		largest = 9
	}
	most := slices.MaxFunc(m.Locations, func(a, b Place) int { return cmp.Compare(a.Size, b.Size) }).Size
	style := doc.Style{Size: 7, Colour: doc.White, Bold: true, Align: doc.Centre}
	for _, p := range m.Locations {
		centre, radius := view.point(p.Position), smallest
		if p.Size > 0 {
			radius = max(smallest, largest*math.Sqrt(p.Size/most))
		}
		c.Circle(doc.White, centre, radius+0.8)
		c.Circle(doc.Accent, centre, radius)
		if style.Measure(p.Label) < 2*radius-1.5 {
			c.Text(style, at(centre.X, centre.Y+2.5), p.Label)
		}
	}
}

func drawNeighbour(c doc.Canvas, p doc.Point) { c.Circle(doc.Silver, p, 1.8) }

func drawDepot(c doc.Canvas, p doc.Point) {
	c.Polygon(doc.Warm, at(p.X, p.Y-5), at(p.X+5, p.Y), at(p.X, p.Y+5), at(p.X-5, p.Y))
}

func (m Map) keys() []key {
	keys := []key{{m.Sizes, func(c doc.Canvas, p doc.Point) { c.Circle(doc.Accent, p, 4) }}}
	if len(m.Depots) > 0 {
		keys = append(keys, key{"Depot", drawDepot})
	}
	if len(m.Neighbours) > 0 {
		keys = append(keys, key{"Other stops on its routes", drawNeighbour})
	}
	return keys
}

// projection is equirectangular, which is true enough within a day's drive.
type projection struct {
	origin plan.Position
	// middle is in km from the origin.
	middle      doc.Point
	pointsPerKm float64
	square      doc.Value
}

// km is how far east and north of the origin a position is.
func (v projection) km(p plan.Position) doc.Point {
	east, north := p.X-v.origin.X, p.Y-v.origin.Y
	if p.Frame != plan.Geographic {
		return at(east, north)
	}
	return at(math.Remainder(east, 360)*kmPerDegree*math.Cos(v.origin.Y*math.Pi/180), north*kmPerDegree)
}

func fit(origin plan.Position, places []Place) projection {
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

func (v projection) point(position plan.Position) doc.Point {
	p := v.km(position)
	return at(doc.Width/2+(p.X-v.middle.X)*v.pointsPerKm, mapHeight/2-(p.Y-v.middle.Y)*v.pointsPerKm)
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
