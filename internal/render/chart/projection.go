package chart

import (
	"math"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
)

const kmPerDegree = 111.195

// projection puts positions on a map. It is equirectangular, which is true enough within a day's drive.
type projection struct {
	origin model.Position
	// middle is the map's centre, in km from the origin.
	middle      doc.Point
	pointsPerKm float64
	// squareKm is the side of a square of the grid.
	squareKm doc.Value
}

// fitProjection returns the projection that shows the places as large as the map allows.
func fitProjection(origin model.Position, places []Place) projection {
	const (
		minSpanKm       = 1.0
		roughSquareSide = 35.0 // in points
	)
	view := projection{origin: origin}
	var east, north scale
	for _, place := range places {
		offset := view.offsetKm(place.Position)
		east.include(offset.X)
		north.include(offset.Y)
	}
	widthKm := max(minSpanKm, east.high-east.low)
	heightKm := max(minSpanKm, north.high-north.low)
	view.middle = at((east.low+east.high)/2, (north.low+north.high)/2)
	view.pointsPerKm = min((doc.Width-2*mapMargin)/widthKm, (mapHeight-2*mapMargin)/heightKm)
	view.squareKm = roundStep(roughSquareSide / view.pointsPerKm)
	return view
}

// offsetKm is how far east and north of the origin a position is.
func (view projection) offsetKm(position model.Position) doc.Point {
	east := position.X - view.origin.X
	north := position.Y - view.origin.Y
	if position.Frame != model.Geographic {
		return at(east, north)
	}
	east = math.Remainder(east, 360) // the short way round, across the date line if need be
	narrowing := math.Cos(view.origin.Y * math.Pi / 180)
	return at(east*kmPerDegree*narrowing, north*kmPerDegree)
}

func (view projection) point(position model.Position) doc.Point {
	offset := view.offsetKm(position)
	x := doc.Width/2 + (offset.X-view.middle.X)*view.pointsPerKm
	y := mapHeight/2 - (offset.Y-view.middle.Y)*view.pointsPerKm
	return at(x, y)
}

// shows reports whether a position is on the map, clear of its edge.
func (view projection) shows(position model.Position) bool {
	const edge = 2
	p := view.point(position)
	return p.X > edge && p.X < doc.Width-edge && p.Y > edge && p.Y < mapHeight-edge
}

func (view projection) drawGrid(c doc.Canvas) {
	side := view.squareKm.Float() * view.pointsPerKm
	for x := math.Mod(doc.Width/2, side); x < doc.Width; x += side {
		c.Line(gridLine, at(x, 0), at(x, mapHeight))
	}
	for y := math.Mod(mapHeight/2, side); y < mapHeight; y += side {
		c.Line(gridLine, at(0, y), at(doc.Width, y))
	}
}
