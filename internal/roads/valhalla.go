package roads

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fairmile/internal/model"
)

type valhallaPoint struct {
	Lat *float64 `json:"lat"`
	Lon *float64 `json:"lon"`
	// Cutoff is how far to look for a road, in metres.
	Cutoff int `json:"search_cutoff,omitempty"`
}

// valhallaPoints gives each place a cutoff, which has the server refuse a
// position far from any road, whether or not its version says where it put it.
func valhallaPoints(c RouterConfig, places []model.Location) []valhallaPoint {
	cutoff := int(math.Ceil(min(c.MaxSnapMetres, maxLegKm*1000)))
	points := make([]valhallaPoint, len(places))
	for i, place := range places {
		points[i] = valhallaPoint{Lat: &place.Position.Y, Lon: &place.Position.X, Cutoff: cutoff}
	}
	return points
}

// valhallaQuery is what the requests to all of Valhalla's services have in common.
type valhallaQuery struct {
	Costing string `json:"costing"`
	// Options has one entry, under the name of the costing.
	Options map[string]CostingOptions `json:"costing_options,omitempty"`
	Units   string                    `json:"units"`
}

func newValhallaQuery(c RouterConfig) valhallaQuery {
	query := valhallaQuery{Costing: c.Profile, Units: valhallaUnits}
	if c.CostingOptions.isSet() {
		query.Options = map[string]CostingOptions{c.Profile: c.CostingOptions}
	}
	return query
}

type valhallaMatrixQuery struct {
	valhallaQuery
	Sources []valhallaPoint `json:"sources"`
	Targets []valhallaPoint `json:"targets"`
	Verbose bool            `json:"verbose"`
}

// valhallaRequest asks Valhalla's matrix service.
func valhallaRequest(c RouterConfig, b block) (request, error) {
	body, err := json.Marshal(valhallaMatrixQuery{
		valhallaQuery: newValhallaQuery(c),
		Sources:       valhallaPoints(c, b.from),
		Targets:       valhallaPoints(c, b.to),
		Verbose:       true,
	})
	return request{path: "sources_to_targets", body: body}, err
}

const valhallaUnits = "kilometers"

// These are Valhalla's error codes.
const (
	valhallaTooManyPairs = 150
	valhallaTooFar       = 154
	valhallaUnconnected  = 170
	valhallaNoRoadNear   = 171
	valhallaNoPath       = 442
)

// valhallaLocations is a reply's sources or its targets.
type valhallaLocations []valhallaPoint

// UnmarshalJSON reads a list of points, or that list inside another, as Valhalla wrote it up to 3.4.
func (l *valhallaLocations) UnmarshalJSON(text []byte) error {
	var nested [][]valhallaPoint
	if json.Unmarshal(text, &nested) == nil {
		*l = slices.Concat(nested...)
		return nil
	}
	return json.Unmarshal(text, (*[]valhallaPoint)(l))
}

type valhallaReply struct {
	Code    int    `json:"error_code"`
	Message string `json:"error"`
	Cells   [][]struct {
		Distance *float64 `json:"distance"`
		Seconds  *float64 `json:"time"`
	} `json:"sources_to_targets"`
	Sources valhallaLocations `json:"sources"`
	Targets valhallaLocations `json:"targets"`
	Units   string            `json:"units"`
}

func parseValhalla(body []byte, b block) (a answer, err error) {
	var reply valhallaReply
	if json.Unmarshal(body, &reply) != nil || reply.Code == 0 && reply.Cells == nil {
		return a, errors.New("its reply is not Valhalla's; check router.engine and router.url")
	}
	if reply.Code == valhallaNoPath && b.pairs() == 1 {
		// Some versions send this in place of a table that holds only nulls.
		err = a.addNoPath(b)
		return a, err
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
	if err := a.addSnaps(b, valhallaPositions(reply.Sources), valhallaPositions(reply.Targets)); err != nil {
		return a, err
	}
	for i, from := range b.from {
		for j, to := range b.to {
			cell := reply.Cells[i][j]
			if err := a.addRoad(from, to, cell.Distance, cell.Seconds, 1); err != nil {
				return a, err
			}
		}
	}
	return a, nil
}

func (r valhallaReply) refusal() error {
	said := "it says " + strconv.Quote(r.Message)
	switch r.Code {
	case 0:
		return nil
	case valhallaTooManyPairs:
		return errTooBig
	case valhallaTooFar:
		return pairError{said + "; are lat and lon swapped? If they are right, raise the server's max_matrix_distance"}
	case valhallaUnconnected, valhallaNoRoadNear, valhallaNoPath:
		// A position beyond the cutoff may be reported as any of these.
		return pairError{said + "; check that both are on the server's map, and within router.max_snap_metres of a road"}
	default:
		return errors.New(said)
	}
}

// valhallaPositions reads the points' positions. One that lacks a coordinate stays unknown.
func valhallaPositions(points []valhallaPoint) []model.Position {
	positions := make([]model.Position, len(points))
	for i, p := range points {
		if p.Lat != nil && p.Lon != nil {
			positions[i] = model.LatLon(*p.Lat, *p.Lon)
		}
	}
	return positions
}
