package roads_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// trip makes a route that returns to the first place. Each place has a row of its own.
func trip(kind model.SourceKind, places ...model.Location) model.Route {
	route := model.Route{ID: "R1", File: "stops.csv", Row: 2, Distances: model.Source{Kind: kind}}
	for i, place := range places {
		place.Row = i + 2
		if i == 0 {
			route.Start = place
			route.End = &place
		} else {
			route.Stops = append(route.Stops, model.Stop{Location: place})
		}
	}
	return route
}

func open(route model.Route) model.Route {
	route.End = nil
	return route
}

// oneWay turns a route's last stop into its end.
func oneWay(route model.Route) model.Route {
	last := len(route.Stops) - 1
	route.End = &route.Stops[last].Location
	route.Stops = route.Stops[:last]
	return route
}

func named(ids ...string) []model.Location {
	places := make([]model.Location, len(ids))
	for i, id := range ids {
		places[i].ID = id
	}
	return places
}

func at(id string, lat, lon float64) model.Location {
	return model.Location{ID: id, Position: model.LatLon(lat, lon)}
}

// town has n places at different positions. A larger town begins with the smaller.
func town(n int) []model.Location {
	rng := rand.New(rand.NewPCG(1, 2))
	places := make([]model.Location, n)
	for i := range places {
		lat := float64(50_000+rng.IntN(300)) / 1000
		lon := float64(4000+i) / 1000
		places[i] = at(fmt.Sprintf("P%03d", i), lat, lon)
	}
	return places
}

func mustLegs(t *testing.T, r roads.Resolver, route model.Route) (model.Legs, []string) {
	t.Helper()
	legs, notes, err := r.Legs(t.Context(), route)
	if err != nil {
		t.Fatal(err)
	}
	return legs, notes
}

// wantFailure checks that a route fails as either invalid or unavailable, with a message that has every part.
func wantFailure(t *testing.T, r roads.Resolver, route model.Route, kind error, parts ...string) string {
	t.Helper()
	_, _, err := r.Legs(t.Context(), route)
	if !errors.Is(err, kind) || errors.Is(err, model.ErrInvalid) == errors.Is(err, roads.ErrUnavailable) {
		t.Fatalf("got %v, want only %v", err, kind)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
	return err.Error()
}

func mustRouter(t *testing.T, c roads.RouterConfig) *roads.Router {
	t.Helper()
	router, err := roads.NewRouter(c)
	if err != nil {
		t.Fatal(err)
	}
	return router
}

type roadKey struct {
	router   string
	from, to model.Position
}

// memoryStore is a LegStore in memory.
type memoryStore struct {
	mu    sync.Mutex
	roads map[roadKey]model.Road
}

func newMemoryStore() *memoryStore { return &memoryStore{roads: map[roadKey]model.Road{}} }

func (m *memoryStore) Roads(_ context.Context, router string, among []model.Position) (found []model.Road, _ error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for key, road := range m.roads {
		if key.router == router && slices.Contains(among, key.from) && slices.Contains(among, key.to) {
			found = append(found, road)
		}
	}
	return found, nil
}

func (m *memoryStore) LateRoads(ctx context.Context, router string, among []model.Position) ([]model.Road, error) {
	return m.Roads(ctx, "late "+router, among)
}

func (m *memoryStore) AddLateRoads(ctx context.Context, router string, answers []model.Road) error {
	return m.AddRoads(ctx, "late "+router, answers)
}

func (m *memoryStore) AddRoads(_ context.Context, router string, answers []model.Road) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, road := range answers {
		key := roadKey{router, road.From, road.To}
		if _, ok := m.roads[key]; !ok {
			m.roads[key] = road
		}
	}
	return nil
}
