package matrix

import (
	"bytes"
	"encoding/json"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// valhallaReply is a reply of Valhalla's sources_to_targets, in the unit that it states and in seconds.
type valhallaReply struct {
	Table            valhallaTable `json:"sources_to_targets"`
	Sources, Targets valhallaPoints
	Units            string
}

// valhallaTable is two matrices, or in a verbose reply rows of objects.
type valhallaTable struct{ Distances, Durations JSON }

func (t *valhallaTable) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		type concise valhallaTable
		return json.Unmarshal(data, (*concise)(t))
	}
	var rows [][]struct{ Distance, Time *jsonMeasure }
	if err := json.Unmarshal(data, &rows); err != nil {
		return err
	}
	t.Distances = make(JSON, len(rows))
	t.Durations = make(JSON, len(rows))
	for i, row := range rows {
		for _, leg := range row {
			t.Distances[i] = append(t.Distances[i], orNone(leg.Distance))
			t.Durations[i] = append(t.Durations[i], orNone(leg.Time))
		}
	}
	return nil
}

// valhallaPoints is a list of points, which older versions put inside another list.
type valhallaPoints []waypoint

func (p *valhallaPoints) UnmarshalJSON(data []byte) error {
	type latLon struct{ Lat, Lon float64 }
	var points []latLon
	var nested [][]latLon
	if json.Unmarshal(data, &nested) == nil && len(nested) == 1 {
		points = nested[0]
	} else if err := json.Unmarshal(data, &points); err != nil {
		return err
	}
	for _, point := range points {
		*p = append(*p, waypoint{position: model.LatLon(point.Lat, point.Lon)})
	}
	return nil
}

func decodeValhalla(doc *source.Document) *reply {
	var v valhallaReply
	if !doc.Unmarshal("Valhalla's matrix reply", &v) {
		return nil
	}
	t := &reply{
		distances:    v.Table.Distances,
		durations:    v.Table.Durations,
		distanceUnit: value.Kilometres,
		durationUnit: value.Seconds,
		sources:      v.Sources,
		destinations: v.Targets,
	}
	if !t.takeUnit(doc, v.Units) {
		return nil
	}
	return t
}
