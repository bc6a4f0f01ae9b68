package roads

import (
	"encoding/json"
	"errors"
	"slices"
)

type valhallaRouteQuery struct {
	valhallaQuery
	Locations  []valhallaPoint `json:"locations"`
	Directions string          `json:"directions_type"`
}

// valhallaRouteRequest asks Valhalla's route service for a block of one pair.
//
// The matrix service gives up early. It keeps out of roads that are for local traffic
// only, and searches no farther than half of max_matrix_distance from each end. The
// route service tries again without such limits, and so finds roads that the matrix misses.
func valhallaRouteRequest(c RouterConfig, b block) (request, error) {
	body, err := json.Marshal(valhallaRouteQuery{
		valhallaQuery: newValhallaQuery(c),
		Locations:     valhallaPoints(c, slices.Concat(b.from, b.to)),
		Directions:    "none",
	})
	return request{path: "route", body: body}, err
}

type valhallaRouteReply struct {
	Code int `json:"error_code"`
	Trip struct {
		Units   string `json:"units"`
		Summary struct {
			Length  *float64 `json:"length"`
			Seconds *float64 `json:"time"`
		} `json:"summary"`
	} `json:"trip"`
}

func parseValhallaRoute(body []byte, b block) (a answer, err error) {
	var reply valhallaRouteReply
	if err := json.Unmarshal(body, &reply); err != nil {
		return a, err
	}
	summary := reply.Trip.Summary
	switch {
	case reply.Code == valhallaNoPath:
		err = a.addNoPath(b)
	case reply.Trip.Units != valhallaUnits || summary.Length == nil || summary.Seconds == nil:
		err = errors.New("its reply is not a route in kilometres")
	default:
		err = a.addRoad(b.from[0], b.to[0], summary.Length, summary.Seconds, 1)
	}
	return a, err
}
