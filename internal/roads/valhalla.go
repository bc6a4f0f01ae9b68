package roads

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"fairmile/internal/plan"
)

type valhallaPoint struct {
	Lat *float64 `json:"lat"`
	Lon *float64 `json:"lon"`
	// Cutoff is how far to look for a road, in metres.
	Cutoff int `json:"search_cutoff,omitempty"`
}

// valhallaRequest asks Valhalla's matrix service. The cutoff has the server
// refuse a position far from any road, whether or not its version says where it put it.
func valhallaRequest(c RouterConfig, b block) (request, error) {
	cutoff := int(math.Ceil(min(c.MaxSnapMetres, maxLegKm*1000)))
	points := func(places []plan.Location) []valhallaPoint {
		list := make([]valhallaPoint, len(places))
		for i, place := range places {
			list[i] = valhallaPoint{Lat: &place.Position.Y, Lon: &place.Position.X, Cutoff: cutoff}
		}
		return list
	}
	body, err := json.Marshal(struct {
		Sources []valhallaPoint `json:"sources"`
		Targets []valhallaPoint `json:"targets"`
		Costing string          `json:"costing"`
		Units   string          `json:"units"`
		Verbose bool            `json:"verbose"`
	}{points(b.from), points(b.to), c.Profile, valhallaUnits, true})
	return request{path: "sources_to_targets", body: body}, err
}

const valhallaUnits = "kilometers"

type valhallaReply struct {
	Code    int    `json:"error_code"`
	Message string `json:"error"`
	Cells   [][]struct {
		Distance *float64 `json:"distance"`
		Seconds  *float64 `json:"time"`
	} `json:"sources_to_targets"`
	Sources []valhallaPoint `json:"sources"`
	Targets []valhallaPoint `json:"targets"`
	Units   string          `json:"units"`
}

func parseValhalla(body []byte, b block) (a answer, err error) {
	var reply valhallaReply
	if json.Unmarshal(body, &reply) != nil || reply.Code == 0 && reply.Cells == nil {
		return a, errors.New("its reply is not Valhalla's; check router.engine and router.url")
	}
	if err := reply.refusal(); err != nil {
		return a, err
	}
	if reply.Units != valhallaUnits {
		return a, fmt.Errorf("its distances are in %s, not the kilometres that were asked for", strconv.Quote(reply.Units))
	}
	if !fits(reply.Cells, b) {
		return a, fmt.Errorf("its reply is not the table of %d by %d that was asked for", len(b.from), len(b.to))
	}
	if err := errors.Join(a.addSnaps(b.from, valhallaPositions(reply.Sources)), a.addSnaps(b.to, valhallaPositions(reply.Targets))); err != nil {
		return a, err
	}
	for i, from := range b.from {
		for j, to := range b.to {
			if err := a.addRoad(from, to, reply.Cells[i][j].Distance, reply.Cells[i][j].Seconds, 1); err != nil {
				return a, err
			}
		}
	}
	return a, nil
}

func (r valhallaReply) refusal() error {
	const (
		tooManyPairs = 150
		tooFar       = 154
		unconnected  = 170
		noRoadNear   = 171
		noPath       = 442
	)
	said := "it says " + strconv.Quote(r.Message)
	switch r.Code {
	case 0:
		return nil
	case tooManyPairs:
		return errTooBig
	case tooFar:
		return pairError{said + "; are lat and lon swapped? If they are right, raise the server's max_matrix_distance"}
	case unconnected, noRoadNear, noPath:
		// A position beyond the cutoff may be reported as any of these.
		return pairError{said + "; check that both are on the server's map, and within router.max_snap_metres of a road"}
	default:
		return errors.New(said)
	}
}

// valhallaPositions leaves unknown a position that lacks a coordinate.
func valhallaPositions(points []valhallaPoint) []plan.Position {
	positions := make([]plan.Position, len(points))
	for i, p := range points {
		if p.Lat != nil && p.Lon != nil {
			positions[i] = plan.LatLon(*p.Lat, *p.Lon)
		}
	}
	return positions
}
