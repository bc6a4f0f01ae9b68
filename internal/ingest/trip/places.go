package trip

import (
	"cmp"
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// PlacesOf lists the locations of some routes, each once, in the order of their first rows.
func PlacesOf(routes []model.Route) []model.Location {
	var places []model.Location
	seen := map[string]bool{}
	for _, route := range routes {
		for _, place := range route.Places() {
			if !seen[place.ID] {
				seen[place.ID] = true
				places = append(places, place)
			}
		}
	}
	slices.SortStableFunc(places, func(a, b model.Location) int { return cmp.Compare(a.Row, b.Row) })
	return places
}

// SamePlace reports whether two positions differ only in the digits that a spreadsheet drops: in degrees, about 10 cm.
func SamePlace(a, b model.Position) bool {
	const slack = 1e-6
	return math.Abs(a.X-b.X) <= slack && math.Abs(a.Y-b.Y) <= slack
}

// Coordinates writes a position as lat,lon or as x,y.
func Coordinates(p model.Position) string {
	if p.Frame == model.Geographic {
		return value.FormatNumber(p.Y) + "," + value.FormatNumber(p.X)
	}
	return value.FormatNumber(p.X) + "," + value.FormatNumber(p.Y)
}

// CheckLatLon refuses a position that is not on Earth.
func CheckLatLon(r source.Reporter, lat, lon float64, atLat, atLon source.Spot) bool {
	const notDegrees = "%v is not a %s; has it lost its decimal mark? Coordinates on a grid belong in x and y"
	switch {
	case math.Abs(lat) > 90 && math.Abs(lat) <= 180:
		r.Problem(atLat, "%v is not a latitude; are lat and lon swapped?", lat)
	case math.Abs(lat) > 90:
		r.Problem(atLat, notDegrees, value.FormatNumber(lat), "latitude")
	case math.Abs(lon) > 180:
		r.Problem(atLon, notDegrees, value.FormatNumber(lon), "longitude")
	default:
		return true
	}
	return false
}

// StraightKm is the great circle or the straight line between two positions of one frame.
func StraightKm(a, b model.Position) float64 {
	const earthKm, radian = 6371, math.Pi / 180
	if a.Frame == model.Planar {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	north := math.Sin((b.Y - a.Y) * radian / 2)
	east := math.Sin((b.X - a.X) * radian / 2)
	haversine := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	return 2 * earthKm * math.Asin(math.Sqrt(min(1, haversine)))
}

// IsOnEarth reports whether two numbers can be a latitude and a longitude.
func IsOnEarth(lat, lon float64) bool { return math.Abs(lat) <= 90 && math.Abs(lon) <= 180 }

// DepotAt is the id of a depot that has none but its position.
func DepotAt(p model.Position) string { return "depot-" + Coordinates(p) }

// Rounded keeps six decimals, about 10 cm, so that a position is the same however many digits a program wrote.
func Rounded(p model.Position) model.Position {
	p.X = math.Round(p.X*1e6) / 1e6
	p.Y = math.Round(p.Y*1e6) / 1e6
	return p
}
