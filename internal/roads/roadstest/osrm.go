// Package roadstest has stand-ins for road servers, for tests.
package roadstest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Map is the stand-in's world. The zero Map has roads everywhere.
type Map struct {
	// MaxTableSize is osrm-routed's --max-table-size, whose square bounds a request's pairs. The default is 100.
	MaxTableSize int
	// Snap moves a position to the nearest road.
	Snap func(model.Position) model.Position
	// Closed reports that there is no way from one position to another.
	Closed func(from, to model.Position) bool
}

// OSRM serves the table service on loopback, and refuses what OSRM's documentation says that it refuses.
type OSRM struct {
	URL string

	world Map
	// outage is the number of requests that are still to fail.
	outage          atomic.Int64
	requests, pairs atomic.Int64
}

// NewOSRM starts a server that stops when the test ends.
func NewOSRM(tb testing.TB, world Map) *OSRM {
	world.MaxTableSize = cmp.Or(world.MaxTableSize, 100)
	s := &OSRM{world: world}
	server := httptest.NewServer(s)
	tb.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Config points a router at the server, with short waits between attempts.
func (s *OSRM) Config() roads.RouterConfig {
	return roads.RouterConfig{Engine: "osrm", URL: s.URL, Backoff: time.Millisecond}
}

// FailNext has the next n requests answered by a proxy's HTML page with status 502. Zero ends the outage.
func (s *OSRM) FailNext(n int) { s.outage.Store(int64(n)) }

// Requests counts the requests received, refused ones too.
func (s *OSRM) Requests() int { return int(s.requests.Load()) }

// Pairs counts the ways between two different positions that have been answered.
func (s *OSRM) Pairs() int { return int(s.pairs.Load()) }

// Leg is the server's answer for two positions on a road. Its streets form a grid,
// on which going east is a quarter longer than going west, and traffic does 36 km/h.
func Leg(from, to model.Position) model.Leg {
	metres := gridMetres(from, to)
	return model.Leg{Km: metres / 1000, Minutes: metres / metresPerSecond / 60}
}

const metresPerSecond = 10

func gridMetres(from, to model.Position) float64 {
	east := 70_000 * (to.X - from.X)
	north := 110_000 * (to.Y - from.Y)
	return math.Round(max(1.25*east, -east) + math.Abs(north))
}

type waypoint struct {
	Location [2]float64 `json:"location"`
}

type reply struct {
	Code         string       `json:"code"`
	Message      string       `json:"message,omitempty"`
	Sources      []waypoint   `json:"sources,omitempty"`
	Destinations []waypoint   `json:"destinations,omitempty"`
	Durations    [][]*float64 `json:"durations,omitempty"`
	Distances    [][]*float64 `json:"distances,omitempty"`
}

func (s *OSRM) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.requests.Add(1)
	if s.outage.Add(-1) >= 0 {
		w.WriteHeader(http.StatusBadGateway)
		fmt.Fprint(w, "<html><body><h1>502 Bad Gateway</h1></body></html>")
		return
	}
	answer := s.answer(r)
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	if answer.Code != "Ok" {
		w.WriteHeader(http.StatusBadRequest)
	}
	// A client that has hung up needs no answer.
	_ = json.NewEncoder(w).Encode(answer)
}

func (s *OSRM) answer(r *http.Request) reply {
	q, refusal := parseQuery(r.URL)
	switch {
	case refusal != nil:
		return *refusal
	case len(q.sources)*len(q.destinations) > s.world.MaxTableSize*s.world.MaxTableSize:
		return reply{Code: "TooBig", Message: "the table has too many cells"}
	}
	answer := reply{Code: "Ok", Sources: s.waypoints(q.sources), Destinations: s.waypoints(q.destinations)}
	for _, from := range q.sources {
		metres, seconds := s.row(from, q.destinations)
		if q.distances {
			answer.Distances = append(answer.Distances, metres)
		}
		if q.durations {
			answer.Durations = append(answer.Durations, seconds)
		}
	}
	return answer
}

func (s *OSRM) row(from model.Position, destinations []model.Position) (metres, seconds []*float64) {
	metres = make([]*float64, len(destinations))
	seconds = make([]*float64, len(destinations))
	for j, to := range destinations {
		if from != to {
			s.pairs.Add(1)
		}
		if s.world.Closed == nil || !s.world.Closed(from, to) {
			length := gridMetres(s.snap(from), s.snap(to))
			metres[j] = &length
			seconds[j] = new(length / metresPerSecond)
		}
	}
	return metres, seconds
}

func (s *OSRM) snap(p model.Position) model.Position {
	if s.world.Snap == nil {
		return p
	}
	return s.world.Snap(p)
}

func (s *OSRM) waypoints(positions []model.Position) []waypoint {
	list := make([]waypoint, len(positions))
	for i, p := range positions {
		road := s.snap(p)
		list[i].Location = [2]float64{road.X, road.Y}
	}
	return list
}
