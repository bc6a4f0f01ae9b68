package roadstest

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Pair is the way from one position to another.
type Pair struct{ From, To model.Position }

// Valhalla stands in for Valhalla 3.4 behind a proxy that lets only the matrix service through.
// Its roads are those of [Leg].
type Valhalla struct {
	url string

	mu       sync.Mutex
	missed   Pair
	requests int
}

// NewValhalla starts a server that stops when the test ends.
func NewValhalla(tb testing.TB) *Valhalla {
	s := &Valhalla{}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /sources_to_targets", s.serveMatrix)
	server := httptest.NewServer(mux)
	tb.Cleanup(server.Close)
	s.url = server.URL
	return s
}

// Config points a router at the server.
func (s *Valhalla) Config() roads.RouterConfig {
	return roads.RouterConfig{Engine: "valhalla", URL: s.url}
}

// Miss has the server answer null for a pair from now on. The zero Pair ends that.
func (s *Valhalla) Miss(pair Pair) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.missed = pair
}

// Requests counts the requests that have reached the matrix service.
func (s *Valhalla) Requests() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.requests
}

type valhallaPoint struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

type valhallaCell struct {
	Km      *float64 `json:"distance"`
	Seconds *float64 `json:"time"`
}

type valhallaReply struct {
	Cells   [][]valhallaCell  `json:"sources_to_targets"`
	Sources [][]valhallaPoint `json:"sources"`
	Targets [][]valhallaPoint `json:"targets"`
	Units   string            `json:"units"`
}

func (s *Valhalla) serveMatrix(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests++

	var query struct{ Sources, Targets []valhallaPoint }
	if err := json.NewDecoder(r.Body).Decode(&query); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	answer := valhallaReply{
		Sources: [][]valhallaPoint{query.Sources},
		Targets: [][]valhallaPoint{query.Targets},
		Units:   "kilometers",
	}
	for _, from := range query.Sources {
		var row []valhallaCell
		for _, to := range query.Targets {
			pair := Pair{From: model.LatLon(from.Lat, from.Lon), To: model.LatLon(to.Lat, to.Lon)}
			row = append(row, s.cell(pair))
		}
		answer.Cells = append(answer.Cells, row)
	}
	// A client that has hung up needs no answer.
	_ = json.NewEncoder(w).Encode(answer)
}

func (s *Valhalla) cell(pair Pair) valhallaCell {
	if pair == s.missed {
		return valhallaCell{}
	}
	leg := Leg(pair.From, pair.To)
	return valhallaCell{Km: &leg.Km, Seconds: new(leg.Minutes * 60)}
}
