package whatif

import (
	"math"

	"fairmile/internal/model"
)

// kmPerDegree is the length of a degree of latitude.
const kmPerDegree = 111.195

// flatMap projects the ground around one position onto a plane, in km.
// Within a day's drive it is accurate enough to rank routes by, and much quicker than great circles.
type flatMap struct {
	origin model.Position
	// kmPerX and kmPerY are the km in one unit of each coordinate.
	kmPerX, kmPerY float64
}

func flatAround(origin model.Position) flatMap {
	if origin.Frame != model.Geographic {
		return flatMap{origin: origin, kmPerX: 1, kmPerY: 1}
	}
	return flatMap{
		origin: origin,
		kmPerX: kmPerDegree * math.Cos(origin.Y*math.Pi/180),
		kmPerY: kmPerDegree,
	}
}

// point is a place on a flatMap, in km from its origin.
type point struct{ x, y float64 }

func (m flatMap) point(p model.Position) point {
	dx := p.X - m.origin.X
	if p.Frame == model.Geographic && math.Abs(dx) > 180 {
		dx -= math.Copysign(360, dx) // The shorter way round crosses the antimeridian.
	}
	return point{dx * m.kmPerX, (p.Y - m.origin.Y) * m.kmPerY}
}

func (p point) kmTo(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	// The conversions stop the compiler from fusing the operations, so every processor gives the same result.
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

func (m flatMap) km(from, to *model.Location) float64 {
	return m.point(from.Position).kmTo(m.point(to.Position))
}
