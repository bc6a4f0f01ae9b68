package roads

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/model"
)

// osrmRequest asks OSRM's table service, which takes longitude first and gives
// distances only when asked for them.
func osrmRequest(c RouterConfig, b block) (request, error) {
	// The request lists each position once, and refers to it by its index.
	var coordinates []string
	indexes := func(places []model.Location) string {
		list := make([]string, len(places))
		for i, place := range places {
			coordinate := fmt.Sprintf("%.6f,%.6f", place.Position.X, place.Position.Y)
			k := slices.Index(coordinates, coordinate)
			if k < 0 {
				k = len(coordinates)
				coordinates = append(coordinates, coordinate)
			}
			list[i] = strconv.Itoa(k)
		}
		return strings.Join(list, ";")
	}
	sources := indexes(b.from)
	destinations := indexes(b.to)
	return request{
		path:  "table/v1/" + c.Profile + "/" + strings.Join(coordinates, ";"),
		query: "annotations=duration,distance&generate_hints=false&sources=" + sources + "&destinations=" + destinations,
	}, nil
}

type osrmReply struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Distances are in metres and durations in seconds.
	Distances    [][]*float64   `json:"distances"`
	Durations    [][]*float64   `json:"durations"`
	Sources      []osrmWaypoint `json:"sources"`
	Destinations []osrmWaypoint `json:"destinations"`
	// Estimated lists the cells that hold a straight line for want of a road.
	Estimated [][2]int `json:"fallback_speed_cells"`
}

type osrmWaypoint struct {
	Location []float64 `json:"location"`
}

func parseOSRM(body []byte, b block) (a answer, err error) {
	var reply osrmReply
	if json.Unmarshal(body, &reply) != nil || reply.Code == "" {
		return a, errors.New("its reply is not OSRM's; check router.engine and router.url")
	}
	if err := reply.refusal(); err != nil {
		return a, err
	}
	if reply.Distances == nil {
		return a, errors.New("its reply has no distances; OSRM gives them from version 5.18")
	}
	if !fits(reply.Distances, b) || !fits(reply.Durations, b) {
		return a, fmt.Errorf("its reply is not the table of %d by %d that was asked for", len(b.from), len(b.to))
	}
	if err := a.addSnaps(b, osrmPositions(reply.Sources), osrmPositions(reply.Destinations)); err != nil {
		return a, err
	}
	for _, cell := range reply.Estimated {
		i, j := cell[0], cell[1]
		if 0 <= i && i < len(b.from) && 0 <= j && j < len(b.to) {
			reply.Distances[i][j] = nil
		}
	}
	for i, from := range b.from {
		for j, to := range b.to {
			if err := a.addRoad(from, to, reply.Distances[i][j], reply.Durations[i][j], 1000); err != nil {
				return a, err
			}
		}
	}
	return a, nil
}

func (r osrmReply) refusal() error {
	said := strconv.Quote(strings.TrimSuffix(r.Code+": "+r.Message, ": "))
	switch r.Code {
	case "Ok":
		return nil
	case "TooBig":
		return errTooBig
	case "NoSegment", "NoTable":
		return pairError{"it says " + said + "; check their positions and the server's map"}
	default:
		return errors.New("it says " + said)
	}
}

// osrmPositions reads the waypoints' positions. One that isn't a pair of numbers stays unknown.
func osrmPositions(waypoints []osrmWaypoint) []model.Position {
	positions := make([]model.Position, len(waypoints))
	for i, w := range waypoints {
		if len(w.Location) == 2 {
			positions[i] = model.LatLon(w.Location[1], w.Location[0])
		}
	}
	return positions
}
