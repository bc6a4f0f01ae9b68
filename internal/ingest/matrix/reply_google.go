package matrix

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// googleMatrix is a reply of Google's Distance Matrix API. Whatever unit its texts show, its values are metres and seconds.
type googleMatrix struct {
	Status       string
	Message      string   `json:"error_message"`
	Origins      []string `json:"origin_addresses"`
	Destinations []string `json:"destination_addresses"`
	Rows         []struct {
		// An element whose status isn't OK has neither value.
		Elements []struct{ Distance, Duration struct{ Value *jsonMeasure } }
	}
}

func decodeGoogleMatrix(doc *source.Document) *reply {
	var g googleMatrix
	if !doc.Unmarshal("Google's Distance Matrix reply", &g) {
		return nil
	}
	if g.Status != "" && g.Status != "OK" {
		doc.Problem(source.Spot{Value: g.Status},
			"Google answered %q (%q) in place of a matrix; ask it again", value.Clip(g.Status), value.Clip(g.Message))
		return nil
	}
	t := newGoogleReply(len(g.Rows))
	t.originNames = g.Origins
	t.destinationNames = g.Destinations
	for i, row := range g.Rows {
		for _, element := range row.Elements {
			t.distances[i] = append(t.distances[i], orNone(element.Distance.Value))
			t.durations[i] = append(t.durations[i], orNone(element.Duration.Value))
		}
	}
	return t
}

func newGoogleReply(rows int) *reply {
	return &reply{
		distances:    make(JSON, rows),
		durations:    make(JSON, rows),
		distanceUnit: value.Metres,
		durationUnit: value.Seconds,
		unitIsSure:   true,
	}
}

// googleElement is one leg from computeRouteMatrix in Google's Routes API, which
// sends them in any order. A key whose value is 0 may be left out.
type googleElement struct {
	OriginIndex, DestinationIndex int
	DistanceMeters                *jsonMeasure
	Duration                      *source.ProtoDuration
	Condition                     string
	Status                        struct{ Code int }
}

// pythonKeys respells the keys of Google's Python client, which keeps the protocol's own.
var pythonKeys = strings.NewReplacer(
	`"origin_index"`, `"originIndex"`,
	`"destination_index"`, `"destinationIndex"`,
	`"distance_meters"`, `"distanceMeters"`,
)

func decodeGoogleRoutes(doc *source.Document) *reply {
	doc.Text = pythonKeys.Replace(doc.Text)
	var elements []googleElement
	if !doc.Unmarshal("Google's route matrix", &elements) {
		return nil
	}
	if !slices.ContainsFunc(elements, func(e googleElement) bool { return e.DistanceMeters != nil }) {
		doc.Problem(source.Spot{},
			"no object of the list has distanceMeters; "+
				"give Google's route matrix with that in its field mask, or the legs as CSV with from, to and distance")
		return nil
	}
	size := 0
	limit := min(len(elements), source.MaxDimension)
	for _, e := range elements {
		if min(e.OriginIndex, e.DestinationIndex) < 0 || max(e.OriginIndex, e.DestinationIndex) >= limit {
			doc.Problem(Cell(e.OriginIndex, e.DestinationIndex),
				"the index is beyond a reply of %d legs; save the reply whole", len(elements))
			return nil
		}
		size = max(size, e.OriginIndex+1, e.DestinationIndex+1)
	}

	t := newGoogleReply(size)
	for i := range size {
		t.distances[i] = slices.Repeat([]jsonMeasure{noMeasure}, size)
		t.durations[i] = slices.Repeat([]jsonMeasure{noMeasure}, size)
	}
	for _, e := range elements {
		if e.Status.Code != 0 || e.Condition == "ROUTE_NOT_FOUND" || (e.DistanceMeters == nil && e.Duration == nil) {
			continue
		}
		t.distances[e.OriginIndex][e.DestinationIndex] = 0
		if e.DistanceMeters != nil {
			t.distances[e.OriginIndex][e.DestinationIndex] = *e.DistanceMeters
		}
		if e.Duration != nil {
			t.durations[e.OriginIndex][e.DestinationIndex] = jsonMeasure(*e.Duration)
		}
	}
	return t
}
