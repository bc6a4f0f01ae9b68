package roads

import (
	"math"

	"fairmile/internal/model"
)

// metric is a distance that follows from two positions alone.
//
// Every product in this file is wrapped in float64(), which stops the compiler
// from fusing it with an addition on some CPUs and not on others.
type metric func(a, b model.Position) float64

// planarMetrics has the straight line, and the functions of section 2 of
// Reinelt's "TSPLIB 95".
var planarMetrics = map[model.SourceKind]metric{
	model.Euclidean:     euclidean,
	model.TSPLIBEuc2D:   func(a, b model.Position) float64 { return nint(euclidean(a, b)) },
	model.TSPLIBCeil2D:  func(a, b model.Position) float64 { return math.Ceil(euclidean(a, b)) },
	model.TSPLIBFloor2D: func(a, b model.Position) float64 { return math.Floor(euclidean(a, b)) },
	model.TSPLIBDimacs:  func(a, b model.Position) float64 { return math.Floor(float64(10*euclidean(a, b))) / 10 },
	model.TSPLIBMan2D:   func(a, b model.Position) float64 { return nint(math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)) },
	model.TSPLIBMax2D:   func(a, b model.Position) float64 { return nint(max(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y))) },
	model.TSPLIBAtt:     func(a, b model.Position) float64 { return math.Ceil(math.Sqrt(squaredDistance(a, b) / 10)) },
	model.TSPLIBGeo:     tsplibGeo,
}

func (r Resolver) metric(kind model.SourceKind) metric {
	if kind != model.GreatCircle {
		return planarMetrics[kind]
	}
	return func(a, b model.Position) float64 { return byRoad(greatCircle(a, b), r.Circuity) }
}

// byRoad stretches a great circle by a circuity, of which 0 stands for 1.
func byRoad(km, circuity float64) float64 {
	if circuity == 0 {
		return km
	}
	return toMillimetre(circuity * km)
}

// StraightKm is the distance as the crow flies between two positions in one frame.
func StraightKm(a, b model.Position) float64 {
	if a.Frame == model.Geographic {
		return greatCircle(a, b)
	}
	return euclidean(a, b)
}

func squaredDistance(a, b model.Position) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	return float64(dx*dx) + float64(dy*dy)
}

// euclidean avoids math.Hypot, whose last bit depends on the CPU.
func euclidean(a, b model.Position) float64 { return math.Sqrt(squaredDistance(a, b)) }

const (
	earthKm = 6371.0088
	radians = math.Pi / 180
)

// greatCircle is the haversine formula on a sphere of the Earth's mean radius.
// The last bits of a sine depend on the CPU, so it is rounded to a millimetre.
func greatCircle(a, b model.Position) float64 {
	haversine := func(degrees float64) float64 {
		s := math.Sin(float64(math.Abs(degrees) * (radians / 2)))
		return float64(s * s)
	}
	cosines := math.Cos(float64(a.Y*radians)) * math.Cos(float64(b.Y*radians))
	h := haversine(a.Y-b.Y) + float64(cosines*haversine(a.X-b.X))
	return toMillimetre(2 * earthKm * math.Asin(math.Sqrt(min(h, 1))))
}

func toMillimetre(km float64) float64 { return math.Round(float64(km*1e6)) / 1e6 }

// nint is TSPLIB's rounding of a non-negative number.
func nint(x float64) float64 { return math.Floor(x + 0.5) }

// tsplibGeo reads X as latitude and Y as longitude, each as DDD.MM. The short
// value of pi and the added kilometre are the format's own.
func tsplibGeo(a, b model.Position) float64 {
	const (
		earthKm = 6378.388
		pi      = 3.141592
	)
	radians := func(v float64) float64 {
		degrees, minutes := math.Modf(v)
		return pi * (degrees + 5*minutes/3) / 180
	}
	q1 := math.Cos(radians(a.Y) - radians(b.Y))
	q2 := math.Cos(radians(a.X) - radians(b.X))
	q3 := math.Cos(radians(a.X) + radians(b.X))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	angle := math.Acos(max(-1, min(cosine, 1)))
	return math.Floor(float64(earthKm*angle) + 1)
}
