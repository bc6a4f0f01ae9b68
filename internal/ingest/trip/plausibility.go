package trip

import (
	"fmt"
	"math"
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// The checks here find what is legal but probably wrong, so they only warn.

// Median sorts values, and returns the lower middle one. It is NaN for none, which fails every comparison.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// box is a range of latitudes and longitudes.
type box struct{ south, north, west, east float64 }

// roadless lists ice and open sea where populous regions land when lat and lon are swapped.
var roadless = []box{
	{-90, -60, -180, 180}, // eastern America, in Antarctica
	{72, 90, -10, 180},    // India, in the Arctic
	{-3, 11.5, 51.6, 72},  // northern Europe, in the Indian Ocean
	{-9, 1, 45, 54},       // western Europe, off Kenya
	{1, 5, 49, 52},        // Belgium, off Somalia
	{12.8, 14.5, 50, 72},  // Berlin and Prague, in the Arabian Sea
	{-53, -34, -35, -14},  // Brazil, in the South Atlantic
}

func (b box) contains(p model.Position) bool {
	return b.south <= p.Y && p.Y <= b.north && b.west <= p.X && p.X <= b.east
}

func isRoadless(p model.Position) bool {
	return slices.ContainsFunc(roadless, func(b box) bool { return b.contains(p) })
}

func swapped(p model.Position) model.Position { return model.Position{Frame: p.Frame, X: p.Y, Y: p.X} }

// CheckPositions warns of zero and swapped coordinates, and of x and y that hold degrees.
func CheckPositions(r source.Reporter, places []model.Location) {
	var planar []model.Position
	for _, place := range places {
		r.Checkpoint()
		p := place.Position
		switch {
		case p.Frame == model.Planar:
			planar = append(planar, p)
		case !p.Known():
		case p.X == 0 && p.Y == 0:
			r.WarnPlace(place.ID, source.Spot{Row: place.Row, Value: "0,0"},
				"%q is at 0,0, in the Atlantic; did its geocoding fail?", place.ID)
		case isRoadless(p) && !isRoadless(swapped(p)):
			r.WarnPlace(place.ID, source.Spot{Row: place.Row, Value: Coordinates(p)},
				"%q is at %s, where there are no roads; are lat and lon swapped?", place.ID, Coordinates(p))
		}
	}
	if mapping := degreesMapping(planar); mapping != "" {
		r.WarnAll(source.Spot{}, "x and y are read as km, but look like degrees; if they are, use %s", mapping)
	}
}

// degreesMapping recognises degrees by a small cluster of precise positions far
// from the origin, and returns the options that read them as such.
func degreesMapping(positions []model.Position) string {
	if len(positions) < 2 {
		return ""
	}
	low := positions[0]
	high := positions[0]
	precise := 0
	for _, p := range positions {
		low.X = min(low.X, p.X)
		low.Y = min(low.Y, p.Y)
		high.X = max(high.X, p.X)
		high.Y = max(high.Y, p.Y)
		beyondHundredths := math.Abs(math.Remainder(p.X, 0.01)) + math.Abs(math.Remainder(p.Y, 0.01))
		if beyondHundredths > 1e-9 {
			precise++
		}
	}
	spread := max(high.X-low.X, high.Y-low.Y)
	x := max(-low.X, high.X)
	y := max(-low.Y, high.Y)
	isScattered := spread > 20 || max(x, y) < 3*spread
	isOffTheGlobe := max(x, y) > 180 || min(x, y) > 90
	switch {
	case isScattered || isOffTheGlobe || 2*precise <= len(positions):
		return ""
	case y > 90:
		return "--column lat=X --column lon=Y"
	}
	return "--column lat=Y --column lon=X"
}

// CheckReach warns of stops that are absurdly far from their depot: by the
// standard of their route, or by any standard.
func CheckReach(r source.Reporter, route *model.Route) {
	checkReach(r, *route, fmt.Sprintf("route %q's stops", route.ID), func(_ model.Stop, at source.Spot, format string, args ...any) {
		r.WarnRoute(route, at, format, args...)
	})
}

// CheckOrdersReach is CheckReach for orders. Its warnings are for whichever route comes to serve them.
func CheckOrdersReach(r source.Reporter, list model.OrderList) {
	for _, route := range ByDepot(list) {
		checkReach(r, route, "the typical order", func(stop model.Stop, at source.Spot, format string, args ...any) {
			r.WarnPlace(stop.ID, at, format, args...)
		})
	}
}

// checkReach calls warn for each stop that is too far. subject is what a message calls the stops.
func checkReach(r source.Reporter, route model.Route, subject string, warn func(model.Stop, source.Spot, string, ...any)) {
	const nearKm, timesUsual, beyondDrivingKm = 300, 20, 3000
	depot := route.Start.Position
	var reach []float64
	for _, stop := range route.Stops {
		if stop.Position.Known() && depot.Known() {
			reach = append(reach, StraightKm(depot, stop.Position))
		}
	}
	usual := Median(reach)
	if depot.Frame == model.Planar && usual > beyondDrivingKm {
		r.WarnAll(source.Spot{Row: route.Row},
			"x and y are read as km, which puts %s about %.0f km from its depot; "+
				`for metres, head them "x (m)" and "y (m)"`,
			subject, usual)
		return
	}
	far := min(max(nearKm, timesUsual*usual), beyondDrivingKm)
	if len(reach) == 0 || reach[len(reach)-1] <= far {
		return
	}
	for _, stop := range route.Stops {
		km := StraightKm(depot, stop.Position)
		if !stop.Position.Known() || km <= far {
			continue
		}
		advice := "check both positions"
		if StraightKm(depot, swapped(stop.Position)) < km/10 {
			advice = "are the coordinates of one of them swapped?"
		}
		warn(stop, source.Spot{Row: stop.Row, Value: Coordinates(stop.Position)},
			"%q is %.0f km from its depot %q; %s", stop.ID, km, route.Start.ID, advice)
	}
}

// UnitAdvice says what to do about distances that are so many times their straight lines.
// It is empty if they may be right: roads are usually 1.1 to 1.6 times as long.
func UnitAdvice(ratio float64, options source.Options) string {
	switch {
	case ratio > 300 && ratio < 5000:
		return "if they are metres, use --distance-unit m"
	case ratio > 0.55 && ratio < 0.95:
		return "if they are miles, use --distance-unit mi"
	case ratio > 10 || ratio < 0.95 || ratio > 1.9 && options.DistanceUnit == value.Miles.Symbol:
		return "check their unit, and --distance-unit"
	}
	return ""
}
