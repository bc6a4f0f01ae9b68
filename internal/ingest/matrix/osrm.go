package matrix

import (
	"math"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// osrmTable is a reply from OSRM's table service, in metres and seconds.
type osrmTable struct {
	Code, Message         string
	Distances, Durations  JSON
	Sources, Destinations []osrmWaypoint
	Estimated             [][2]int `json:"fallback_speed_cells"`
}

type osrmWaypoint struct {
	// Location is the longitude and latitude of the road that the point was snapped to.
	Location [2]float64
	// Distance is how far it was snapped, in metres.
	Distance float64
}

// readOSRMTable returns nil after a problem. The reply has no ids, so its
// points are matched to the given locations or, without any, numbered.
func readOSRMTable(doc *source.Document, measures value.Dimension, places []plan.Location) *legList {
	var table osrmTable
	if !doc.Unmarshal("an OSRM table reply", &table) {
		return nil
	}
	values := table.Distances
	if measures == value.Duration {
		values = table.Durations
	}
	if !table.check(doc, values, measures) {
		return nil
	}
	ids, rows, columns := table.match(doc, places, len(values), len(values[0]))
	if ids == nil {
		return nil
	}
	if len(table.Estimated) > 0 {
		doc.Notice(source.Spot{}, "OSRM found no road for %d legs, and estimated them from straight lines", len(table.Estimated))
	}
	list := &legList{}
	for _, id := range ids {
		list.intern(id)
	}
	for a, i := range rows {
		for b, j := range columns {
			if a != b && !math.IsNaN(values.At(i, j)) {
				list.legs = append(list.legs, listedLeg{
					int32(a), int32(b), value.Metres.Convert(table.Distances.At(i, j)), value.Seconds.Convert(table.Durations.At(i, j)),
				})
			}
		}
	}
	return list
}

func (t osrmTable) check(doc *source.Document, values JSON, measures value.Dimension) bool {
	if t.Code != "" && t.Code != "Ok" {
		doc.Problem(source.Spot{Value: t.Code}, "OSRM answered %q (%q) in place of a table; ask it again", value.Clip(t.Code), value.Clip(t.Message))
		return false
	}
	if len(values) == 0 {
		doc.Problem(source.Spot{}, "the file has no %ss; save OSRM's reply to a table request with annotations=duration,distance", measures)
		return false
	}
	rows, columns := len(values), len(values[0])
	switch {
	case max(rows, columns) > source.MaxDimension:
		matrixTooLarge(doc.Reporter, measures)
	case !t.Distances.HasShape(rows, columns) || !t.Durations.HasShape(rows, columns),
		len(t.Sources)+len(t.Destinations) > 0 && (len(t.Sources) != rows || len(t.Destinations) != columns):
		doc.Problem(source.Spot{}, "the table's rows, sources and destinations differ in number; save OSRM's reply whole")
	default:
		return true
	}
	return false
}

// match returns the locations' ids, with the row and the column of each, or -1. It returns nil after a problem.
func (t osrmTable) match(doc *source.Document, places []plan.Location, height, width int) (ids []string, rows, columns []int) {
	unplaced := func(l plan.Location) bool { return l.Position.Frame != plan.Geographic }
	if len(t.Sources) > 0 && len(places) > 0 && len(places) <= source.MaxDimension && !slices.ContainsFunc(places, unplaced) {
		for _, place := range places {
			if i, j := nearest(t.Sources, place.Position), nearest(t.Destinations, place.Position); i >= 0 || j >= 0 {
				ids, rows, columns = append(ids, place.ID), append(rows, i), append(columns, j)
			}
		}
		if len(ids) < 2 {
			doc.Problem(source.Spot{}, "the table's points are not at the routes' locations; was OSRM asked with lon,lat, and for these routes?")
			return nil, nil, nil
		}
		doc.NoticeOnce(source.Spot{}, "the table has no ids, so each location takes the nearest of its points, within %d m", matchMetres)
		return ids, rows, columns
	}
	if height != width || !slices.Equal(t.Sources, t.Destinations) {
		doc.Problem(source.Spot{}, "the table's sources aren't its destinations, so only coordinates can match them; give it with a stop list that has lat and lon")
		return nil, nil, nil
	}
	ids = idsInOrder(doc, places, height)
	for i := range ids {
		rows = append(rows, i)
	}
	return ids, rows, rows
}

// idsInOrder names n points by their order alone. It returns nil after a problem.
func idsInOrder(doc *source.Document, places []plan.Location, n int) []string {
	var given []string
	for _, place := range places {
		given = append(given, place.ID)
	}
	for first := range 2 {
		numbers, isNumber := make([]string, n), map[string]bool{}
		for i := range numbers {
			numbers[i] = strconv.Itoa(first + i)
			isNumber[numbers[i]] = true
		}
		// With fewer ids than points, only a 0 shows where the numbers start.
		isAnchored := len(given) == 0 || len(given) == n || slices.Contains(given, "0")
		if isAnchored && !slices.ContainsFunc(given, func(id string) bool { return !isNumber[id] }) {
			doc.NoticeOnce(source.Spot{}, "the table has no ids, so its points are numbered from %d", first)
			return numbers
		}
	}
	if len(given) != n {
		doc.Problem(source.Spot{}, "the table has %d points, and the routes have %d locations; ask OSRM for just those, or give each its lat and lon", n, len(given))
		return nil
	}
	doc.NoticeOnce(source.Spot{}, "the table has no ids, so its points are taken as the routes' locations, in the order that they first appear")
	return given
}

const matchMetres = 250

// nearest finds the waypoint that a position was snapped to: the one whose
// distance from it is closest to the distance that OSRM reports. It is -1 for none.
func nearest(waypoints []osrmWaypoint, p plan.Position) int {
	best, least := -1, float64(matchMetres)
	for i, w := range waypoints {
		if miss := math.Abs(float64(1000*trip.StraightKm(p, plan.LatLon(w.Location[1], w.Location[0]))) - w.Distance); miss < least {
			best, least = i, miss
		}
	}
	return best
}
