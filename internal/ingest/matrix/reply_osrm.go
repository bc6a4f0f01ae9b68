package matrix

import (
	"cmp"
	"encoding/json"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// osrmTable is a reply of OSRM's table service, in metres and seconds. Mapbox,
// openrouteservice and GraphHopper follow it, each with a few keys of its own.
type osrmTable struct {
	Code, Message         string
	Distances, Durations  JSON
	Sources, Destinations []osrmWaypoint
	Estimated             [][2]int `json:"fallback_speed_cells"`

	// Times is GraphHopper's name for the durations.
	Times JSON
	// Metadata repeats the request to openrouteservice, which may have asked for another unit.
	Metadata struct{ Query struct{ Units string } }

	// People's own programs state a unit and ids under these keys.
	Unit, Units      string
	DistanceUnit     string `json:"distance_unit"`
	DistanceUnits    string `json:"distance_units"`
	IDs, Labels      jsonLabels
	Names, Locations jsonLabels
	// Bare is what OR-Tools' examples call their distances, which are in any unit.
	Bare JSON `json:"distance_matrix"`
}

// jsonLabels is a list of texts. Any other value under its key is about something else, and is left out.
type jsonLabels []string

func (l *jsonLabels) UnmarshalJSON(data []byte) error {
	var texts []string
	if json.Unmarshal(data, &texts) == nil {
		*l = texts
	}
	return nil
}

type osrmWaypoint struct {
	// Location is the longitude and latitude of the road that the point was snapped to.
	Location [2]float64
	// Distance is how far it was snapped, in metres. openrouteservice calls it Snapped.
	Distance float64
	Snapped  float64 `json:"snapped_distance"`
}

func decodeOSRM(doc *source.Document) *reply {
	var table osrmTable
	if !doc.Unmarshal("a matrix reply", &table) {
		return nil
	}
	if table.Code != "" && table.Code != "Ok" {
		doc.Problem(source.Spot{Value: table.Code},
			"OSRM answered %q (%q) in place of a table; ask it again", value.Clip(table.Code), value.Clip(table.Message))
		return nil
	}
	if len(table.Estimated) > 0 {
		doc.WarnAll(source.Spot{}, "OSRM found no road for %d legs, and estimated them from straight lines", len(table.Estimated))
	}
	t := &reply{
		distances:    table.Distances,
		durations:    table.Durations,
		distanceUnit: value.Metres,
		durationUnit: value.Seconds,
		sources:      osrmWaypoints(table.Sources),
		destinations: osrmWaypoints(table.Destinations),
		slack:        1,
	}
	if len(t.durations) == 0 {
		t.durations = table.Times
	}
	if table.Code == "Ok" {
		t.unitIsSure = true
		t.slack = 5 // between two points on one segment, OSRM subtracts rounded offsets
	}
	if len(t.distances) == 0 && len(table.Bare) > 0 {
		t = &reply{distances: table.Bare}
	}
	for _, labels := range []jsonLabels{table.Locations, table.Names, table.Labels, table.IDs} {
		if len(labels) == max(len(t.distances), len(t.durations)) {
			t.originNames = labels
			t.destinationNames = labels
		}
	}
	unit := cmp.Or(table.DistanceUnit, table.DistanceUnits, table.Units, table.Unit, table.Metadata.Query.Units)
	if !t.takeUnit(doc, unit) {
		return nil
	}
	return t
}

// takeUnit takes the unit that a reply states, if it states one. It returns false after a problem.
func (t *reply) takeUnit(doc *source.Document, name string) bool {
	if name == "" {
		return true
	}
	unit := value.UnitNames[strings.ToLower(name)]
	if unit.Measures != value.Distance {
		doc.Problem(source.Spot{Column: "units", Value: name},
			"%q is not a unit of distance; ask for m, km or mi", value.Clip(name))
		return false
	}
	t.distanceUnit = unit
	t.unitIsSure = true
	return true
}

func osrmWaypoints(listed []osrmWaypoint) []waypoint {
	waypoints := make([]waypoint, len(listed))
	for i, w := range listed {
		waypoints[i] = waypoint{position: model.LatLon(w.Location[1], w.Location[0]), snapped: w.Distance + w.Snapped}
	}
	return waypoints
}

// decodeBareRows reads a list of lists, and leaves its units to the options.
func decodeBareRows(doc *source.Document) *reply {
	t := &reply{}
	if !doc.Unmarshal("a matrix", &t.distances) {
		return nil
	}
	return t
}
