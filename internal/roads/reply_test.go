package roads

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/refdata"
)

var twoByOne = block{
	from: []model.Location{{ID: "A", Position: model.LatLon(50, 4)}, {ID: "B", Position: model.LatLon(51, 4)}},
	to:   []model.Location{{ID: "C", Position: model.LatLon(50, 5)}},
}

// Replies to twoByOne, in which the way from A takes 2 minutes for 1.5 km, and there is none from B.
const (
	osrmSample = `{"code": "Ok", "distances": [[1500], [null]], "durations": [[120], [null]],
		"sources": [{"location": [4, 50]}, {"location": [4, 51]}], "destinations": [{"location": [5, 50]}]}`
	valhallaSample = `{"sources_to_targets": [[{"distance": 1.5, "time": 120}], [{"distance": null, "time": null}]], "units": "kilometers",
		"sources": [{"lat": 50, "lon": 4}, {"lat": 51, "lon": 4}], "targets": [{"lat": 50, "lon": 5}]}`
)

var samples = map[string]string{"osrm": osrmSample, "valhalla": valhallaSample}

func TestRepliesAreReadInTheirOwnUnits(t *testing.T) {
	for name, sample := range samples {
		a, err := engines[name].parse([]byte(sample), twoByOne)
		if err != nil || a.roads[0].Leg != (model.Leg{Km: 1.5, Minutes: 2}) || !a.roads[0].Reachable || a.roads[1].Reachable {
			t.Errorf("%s: got %v, %v", name, a.roads, err)
		}
		for _, s := range a.snaps {
			if s.road != s.place.Position {
				t.Errorf("%s: %v", name, s)
			}
		}
	}
}

func TestFaultyRepliesAreRefused(t *testing.T) {
	for _, c := range []struct{ engine, old, new, want string }{
		{"osrm", `"distances"`, `"other"`, "no distances"},
		{"osrm", `[[120], [null]]`, `[[120]]`, "not the table"},
		{"osrm", `[1500]`, `[1500, 1]`, "not the table"},
		{"osrm", `1500`, `-86.8`, "can't be right"},
		{"osrm", `1500`, `2147483647`, "can't be right"},
		{"osrm", `[5, 50]`, `[]`, `no position on the map for "C"`},
		{"osrm", `"destinations"`, `"other"`, "places 0 of the 1"},
		{"osrm", `"Ok"`, `"NoSegment"`, "NoSegment"},
		{"valhalla", `kilometers`, `miles`, "miles"},
		{"valhalla", `120`, `-1`, "can't be right"},
		{"valhalla", `"lat": 51, `, ``, `no position on the map for "B"`},
		{"valhalla", `"sources_to_targets"`, `"distances"`, "not Valhalla's"},
	} {
		body := strings.Replace(samples[c.engine], c.old, c.new, 1)
		if _, err := engines[c.engine].parse([]byte(body), twoByOne); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: got %v", c.engine, c.new, err)
		}
	}
}

// nestedValhallaSample is valhallaSample as versions up to 3.4 write it.
const nestedValhallaSample = `{"sources_to_targets": [[{"distance": 1.5, "time": 120}], [{"distance": null, "time": null}]], "units": "kilometers",
	"sources": [[{"lat": 50, "lon": 4}, {"lat": 51, "lon": 4}]], "targets": [[{"lat": 50, "lon": 5}]]}`

func TestValhallasOlderReplyMeansTheSame(t *testing.T) {
	flat, flatErr := parseValhalla([]byte(valhallaSample), twoByOne)
	nested, nestedErr := parseValhalla([]byte(nestedValhallaSample), twoByOne)
	if err := errors.Join(flatErr, nestedErr); err != nil || !reflect.DeepEqual(nested, flat) {
		t.Errorf("got %v, %v; want %v", nested, err, flat)
	}
}

func TestValhallasNoPathForOnePairIsUnreachable(t *testing.T) {
	const noPath = `{"error_code": 442, "error": "No path could be found for input", "status_code": 400}`
	pair := block{twoByOne.from[:1], twoByOne.to}
	valhalla := engines["valhalla"]
	for name, s := range map[string]service{"matrix": valhalla.service, "route": *valhalla.retry} {
		a, err := s.parse([]byte(noPath), pair)
		if err != nil || len(a.roads) != 1 || a.roads[0].Reachable {
			t.Errorf("%s: got %v, %v", name, a.roads, err)
		}
	}
}

func TestOSRMsRoundingBelowZeroIsZero(t *testing.T) {
	a, err := parseOSRM([]byte(strings.Replace(osrmSample, "1500", "-0.2", 1)), twoByOne)
	if err != nil || a.roads[0].Km != 0 || !a.roads[0].Reachable {
		t.Errorf("got %v, %v", a.roads, err)
	}
}

// The documented reply marks the two ways between its first two points as straight lines.
func TestOSRMsDocumentedReply(t *testing.T) {
	berlin := []model.Location{
		{Position: model.LatLon(52.517037, 13.388860)},
		{Position: model.LatLon(52.529407, 13.397634)},
		{Position: model.LatLon(52.523219, 13.428555)},
	}
	a, err := parseOSRM(refdata.Read(t, "routing/table_docs_3x3.json"), block{berlin, berlin})
	if err != nil {
		t.Fatal(err)
	}
	router := &Router{config: RouterConfig{MaxSnapMetres: 10}}
	if err := router.checkSnaps(model.Route{}, a.snaps); err != nil {
		t.Fatal(err)
	}
	for i, metres := range []float64{0, 3791.3, 0, 2838.09, 3275.36, 2361.73} {
		if road := a.roads[i]; road.Km != metres/1000 || road.Reachable != (metres > 0) {
			t.Errorf("answer %d is %v, want %g m", i, road, metres)
		}
	}
}

func FuzzOSRMReply(f *testing.F) {
	f.Add([]byte(`{"code": "TooBig", "message": "too many"}`))
	f.Add([]byte(`{"fallback_speed_cells": [[0, 0], [7, -1]], ` + osrmSample[1:]))
	fuzzReply(f, "osrm")
}

func FuzzValhallaReply(f *testing.F) {
	f.Add([]byte(`{"error_code": 171, "error": "no edges", "status_code": 400}`))
	f.Add([]byte(nestedValhallaSample))
	fuzzReply(f, "valhalla")
}

// fuzzReply checks that whatever is accepted answers the whole block with usable legs.
func fuzzReply(f *testing.F, name string) {
	f.Add([]byte(samples[name]))
	f.Fuzz(func(t *testing.T, body []byte) {
		a, err := engines[name].parse(body, twoByOne)
		if err != nil {
			return
		}
		if len(a.roads) != 2 || len(a.snaps) != 3 {
			t.Fatalf("%d roads and %d snaps", len(a.roads), len(a.snaps))
		}
		for _, road := range a.roads {
			usable := 0 <= road.Km && road.Km <= maxLegKm && road.Minutes >= 0
			strayLeg := !road.Reachable && road.Leg != (model.Leg{})
			if !usable || strayLeg {
				t.Errorf("accepted %v", road)
			}
		}
	})
}
