package roads

import (
	"math"

	"fairmile/internal/model"
)

// onThePlane measures legs by a planar metric. It stores nothing for a pair, and keeps the positions close together in memory.
func onThePlane(places []model.Location, km metric) func(from, to int) (model.Leg, bool) {
	type point struct{ x, y float64 }
	points := make([]point, len(places))
	for i, place := range places {
		points[i] = point{place.Position.X, place.Position.Y}
	}
	return func(from, to int) (model.Leg, bool) {
		a, b := points[from], points[to]
		return model.Untimed(km(model.XY(a.x, a.y), model.XY(b.x, b.y))), true
	}
}

// onTheGlobe is onThePlane for great circles. It gives exactly the legs that a route gets, mostly without a sine.
func onTheGlobe(places []model.Location, circuity float64) func(from, to int) (model.Leg, bool) {
	points := make([]unitVector, len(places))
	for i, place := range places {
		sinLat, cosLat := math.Sincos(place.Position.Y * radians)
		sinLon, cosLon := math.Sincos(place.Position.X * radians)
		points[i] = unitVector{cosLat * cosLon, cosLat * sinLon, sinLat}
	}
	return func(from, to int) (model.Leg, bool) {
		km, ok := greatCircleByChord(points[from], points[to])
		if !ok {
			km = greatCircle(places[from].Position, places[to].Position)
		}
		return model.Untimed(byRoad(km, circuity)), true
	}
}

// unitVector points from the Earth's centre to a position.
type unitVector struct{ x, y, z float64 }

// greatCircleByChord finds the arc over a chord from the series of the arcsine. Up to 600 km, it is within 0.00001 mm of
// the haversine formula, so both round to the same millimetre. It reports false for a longer arc, or one so close to a
// half that they might not. That also makes its answer the same on every CPU.
func greatCircleByChord(a, b unitVector) (km float64, ok bool) {
	const (
		longestSine = 300 / earthKm
		doubtMm     = 0.001
	)
	dx, dy, dz := a.x-b.x, a.y-b.y, a.z-b.z
	square := (dx*dx + dy*dy + dz*dz) / 4
	sine := math.Sqrt(square)
	angle := sine * (1 + square*(1.0/6+square*(3.0/40+square*(5.0/112+square*(35.0/1152)))))
	mm := 2 * earthKm * 1e6 * angle
	rounded := math.Floor(mm + 0.5)
	return rounded / 1e6, sine < longestSine && math.Abs(mm-rounded) < 0.5-doubtMm
}
