package matrix

import (
	"math"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// reply is a routing service's table, whichever service wrote it.
type reply struct {
	distances, durations       JSON
	distanceUnit, durationUnit value.Unit
	// unitIsSure is whether the service or the reply fixes the distances' unit.
	unitIsSure bool
	// slack is how far below zero the service's rounding can take a value.
	slack float64
	// sources and destinations are empty unless the reply says where its points are.
	sources, destinations []waypoint
	// originNames and destinationNames are empty unless the reply names its points.
	originNames, destinationNames []string
}

// waypoint is a point of a table, moved by some metres onto the nearest road.
type waypoint struct {
	position model.Position
	snapped  float64
}

// decodeReply tells the services apart by their keys. It returns nil after a problem.
func decodeReply(doc *source.Document) *reply {
	has := func(key string) bool { return strings.Contains(doc.Text, `"`+key+`"`) }
	isList := strings.HasPrefix(strings.TrimSpace(doc.Text), "[")
	switch {
	case has("sources_to_targets"):
		return decodeValhalla(doc)
	case has("elements") || has("origin_addresses"):
		return decodeGoogleMatrix(doc)
	case isList && strings.Contains(doc.Text, "{"):
		return decodeGoogleRoutes(doc)
	case isList:
		return decodeBareRows(doc)
	}
	return decodeOSRM(doc)
}

// readReply lists the legs of a routing service's reply. It returns nil after a problem.
func readReply(doc *source.Document, measures value.Dimension, places []model.Location) *List {
	t := decodeReply(doc)
	if t == nil {
		return nil
	}
	// Bare rows don't say what they measure.
	if t.distanceUnit == (value.Unit{}) {
		t.distanceUnit = doc.Options.Unit(value.Distance).Unit
		t.durationUnit = doc.Options.Unit(value.Duration).Unit
		if measures == value.Duration {
			t.durations = t.distances
			t.distances = nil
		}
	}
	values := t.distances
	if measures == value.Duration {
		values = t.durations
	}
	if !t.check(doc, values, measures) {
		return nil
	}
	points := t.match(doc, places, len(values), len(values[0]))
	if points == nil {
		return nil
	}

	list := NewList(doc.Reporter)
	list.DistanceUnit = t.chooseUnit(doc)
	list.DurationUnit = t.durationUnit
	list.Locate = func(from, to int32) source.Spot { return Cell(points[from].row, points[to].column) }
	for _, p := range points {
		list.Intern(p.id)
	}
	for a, from := range points {
		for b, to := range points {
			if !math.IsNaN(values.At(from.row, to.column)) {
				list.Add(int32(a), int32(b), t.distances.At(from.row, to.column), t.durations.At(from.row, to.column))
			}
		}
	}
	list.DropMarkers()
	return list
}

func (t *reply) chooseUnit(doc *source.Document) value.Unit {
	option := doc.Options.Unit(value.Distance)
	switch {
	case !option.Given || option.Unit == t.distanceUnit:
	case t.unitIsSure:
		doc.NoticeOnce(source.Spot{},
			"the reply's distances are in %s, so %s %s is not applied to them",
			t.distanceUnit.Symbol, option.Flag, option.Symbol)
	default:
		return option.Unit
	}
	return t.distanceUnit
}

func (t *reply) check(doc *source.Document, values JSON, measures value.Dimension) bool {
	if len(values) == 0 {
		doc.Problem(source.Spot{},
			"the file has no %ss; "+
				"save a matrix reply that has them (from OSRM with annotations=duration,distance, "+
				"from openrouteservice with both metrics, or from Valhalla, GraphHopper or Google)",
			measures)
		return false
	}
	rows := len(values)
	columns := len(values[0])
	fits := func(origins, destinations int) bool {
		return origins+destinations == 0 || (origins == rows && destinations == columns)
	}
	switch {
	case max(rows, columns) > source.MaxDimension:
		matrixTooLarge(doc.Reporter, measures)
	case !t.distances.HasShape(rows, columns), !t.durations.HasShape(rows, columns),
		!fits(len(t.sources), len(t.destinations)), !fits(len(t.originNames), len(t.destinationNames)):
		doc.Problem(source.Spot{}, "the table's rows, sources and destinations differ in number; save the reply whole")
	default:
		return t.distances.CheckSigns(doc.Reporter, t.slack) && t.durations.CheckSigns(doc.Reporter, t.slack)
	}
	return false
}

// point is a location's row and column in a reply. Either is -1 if it has none.
type point struct {
	id          string
	row, column int
}

// match finds the locations among the reply's points: by position, by name, or by order. It returns nil after a problem.
func (t *reply) match(doc *source.Document, places []model.Location, height, width int) []point {
	unplaced := func(l model.Location) bool { return l.Position.Frame != model.Geographic }
	if len(t.sources) > 0 && len(places) > 0 && len(places) <= source.MaxDimension && !slices.ContainsFunc(places, unplaced) {
		return t.matchPositions(doc, places)
	}
	if points := t.matchNames(places); points != nil {
		return points
	}
	if height != width || !slices.Equal(t.sources, t.destinations) || !slices.Equal(t.originNames, t.destinationNames) {
		doc.Problem(source.Spot{},
			"the table's sources aren't its destinations, so only coordinates or addresses can match them; "+
				"give it with a stop list that has lat and lon, or the reply's addresses as names")
		return nil
	}
	var points []point
	for i, id := range idsInOrder(doc, places, height) {
		points = append(points, point{id, i, i})
	}
	return points
}

const matchMetres = 250

func (t *reply) matchPositions(doc *source.Document, places []model.Location) []point {
	var points []point
	for _, place := range places {
		doc.Checkpoint()
		p := point{place.ID, nearest(t.sources, place.Position), nearest(t.destinations, place.Position)}
		if p.row >= 0 || p.column >= 0 {
			points = append(points, p)
		}
	}
	if len(points) < 2 {
		doc.Problem(source.Spot{},
			"the table's points are not at the routes' locations; "+
				"was the service asked with lon,lat, and for these routes?")
		return nil
	}
	doc.NoticeOnce(source.Spot{},
		"the table has no ids, so each location takes the nearest of its points, within %d m", matchMetres)
	return points
}

// nearest finds the waypoint that a position was snapped to: the one whose
// distance from it is closest to the distance that the service reports. It is -1 for none.
func nearest(waypoints []waypoint, p model.Position) int {
	best := -1
	least := float64(matchMetres)
	for i, w := range waypoints {
		metres := float64(1000 * trip.StraightKm(p, w.position))
		if miss := math.Abs(metres - w.snapped); miss < least {
			best = i
			least = miss
		}
	}
	return best
}

// matchNames finds each place's id or name among the reply's addresses. It returns nil unless it finds all.
func (t *reply) matchNames(places []model.Location) []point {
	rows := indexAddresses(t.originNames)
	columns := indexAddresses(t.destinationNames)
	find := func(index map[string]int, place model.Location) int {
		for _, text := range []string{place.ID, place.Name} {
			if i, ok := index[value.Fold(text)]; ok {
				return i
			}
		}
		return -1
	}
	var points []point
	for _, place := range places {
		p := point{place.ID, find(rows, place), find(columns, place)}
		if p.row < 0 && p.column < 0 {
			return nil
		}
		points = append(points, p)
	}
	return points
}

// indexAddresses finds an address by all of it or by its first line. One that is not unique gives -1.
func indexAddresses(addresses []string) map[string]int {
	index := map[string]int{}
	for i, address := range addresses {
		firstLine, _, _ := strings.Cut(address, ",")
		for _, key := range []string{value.Fold(address), value.Fold(firstLine)} {
			other, taken := index[key]
			if key == "" || (taken && other != i) {
				index[key] = -1
			} else {
				index[key] = i
			}
		}
	}
	return index
}
