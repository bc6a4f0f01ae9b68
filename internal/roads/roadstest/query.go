package roadstest

import (
	"math"
	"net/url"
	"strconv"
	"strings"

	"fairmile/internal/model"
)

// query is a request to the table service.
type query struct {
	sources, destinations []model.Position
	durations, distances  bool
}

// parseQuery reads /table/v1/{profile}/{lon},{lat};…?option=value&…, or says why OSRM wouldn't.
func parseQuery(u *url.URL) (query, *reply) {
	parts := strings.Split(u.Path, "/")
	switch {
	case len(parts) != 5 || parts[3] == "":
		return query{}, &reply{Code: "InvalidUrl"}
	case parts[1] != "table":
		return query{}, &reply{Code: "InvalidService"}
	case parts[2] != "v1":
		return query{}, &reply{Code: "InvalidVersion"}
	}
	positions, refusal := parseCoordinates(parts[4])
	if refusal != nil {
		return query{}, refusal
	}
	q := query{sources: positions, destinations: positions, durations: true}
	// net/url would drop the options that hold semicolons.
	for option := range strings.FieldsFuncSeq(u.RawQuery, func(r rune) bool { return r == '&' }) {
		name, value, _ := strings.Cut(option, "=")
		if !q.set(name, value, positions) {
			return query{}, &reply{Code: "InvalidQuery", Message: "malformed option " + option}
		}
	}
	return q, nil
}

func parseCoordinates(text string) ([]model.Position, *reply) {
	var positions []model.Position
	for pair := range strings.SplitSeq(text, ";") {
		first, second, _ := strings.Cut(pair, ",")
		lon, lonErr := strconv.ParseFloat(first, 64)
		lat, latErr := strconv.ParseFloat(second, 64)
		switch {
		case lonErr != nil || latErr != nil || strings.ContainsAny(pair, "eE"):
			return nil, &reply{Code: "InvalidQuery", Message: "malformed coordinate " + pair}
		case math.Abs(lon) > 180 || math.Abs(lat) > 90:
			return nil, &reply{Code: "InvalidOptions", Message: "coordinate out of range"}
		}
		positions = append(positions, model.LatLon(lat, lon))
	}
	if len(positions) < 2 {
		return nil, &reply{Code: "InvalidOptions", Message: "a table needs two coordinates"}
	}
	return positions, nil
}

func (q *query) set(name, value string, positions []model.Position) (ok bool) {
	switch name {
	case "sources":
		q.sources, ok = choose(positions, value)
	case "destinations":
		q.destinations, ok = choose(positions, value)
	case "annotations":
		q.durations = strings.Contains(value, "duration")
		q.distances = strings.Contains(value, "distance")
		ok = value == "duration" || value == "distance" || value == "duration,distance" || value == "distance,duration"
	case "generate_hints":
		ok = value == "true" || value == "false"
	}
	return ok
}

func choose(positions []model.Position, indexes string) ([]model.Position, bool) {
	if indexes == "all" {
		return positions, true
	}
	var chosen []model.Position
	for index := range strings.SplitSeq(indexes, ";") {
		i, err := strconv.Atoi(index)
		if err != nil || i < 0 || i >= len(positions) {
			return nil, false
		}
		chosen = append(chosen, positions[i])
	}
	return chosen, len(chosen) <= len(positions)
}
