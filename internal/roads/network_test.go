package roads_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
)

// areaOf makes the first place the depot.
func areaOf(kind model.SourceKind, places []model.Location) roads.Area {
	return roads.Area{Source: model.Source{Kind: kind}, Depots: places[:1], Stops: places[1:]}
}

func mustNetwork(t testing.TB, r roads.Resolver, area roads.Area) *roads.Network {
	t.Helper()
	network, err := r.Network(t.Context(), area)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func onAPlane(places []model.Location) []model.Location {
	planar := slices.Clone(places)
	for i, place := range places {
		planar[i].Position = model.XY(1000*(place.Position.X-4), 100*(place.Position.Y-50))
	}
	return planar
}

func TestANetworkHasTheLegsThatARunFinds(t *testing.T) {
	geographic := town(12)
	matrix := &model.Matrix{}
	for _, from := range geographic {
		for _, to := range geographic {
			matrix.Set(from.ID, to.ID, roadstest.Leg(from.Position, to.Position))
		}
	}
	router := mustRouter(t, roadstest.NewOSRM(t, roadstest.Map{}).Config())
	resolver := roads.Resolver{Circuity: 1.3, Matrix: matrix, Router: router}
	for kind, places := range map[model.SourceKind][]model.Location{
		model.GreatCircle:  geographic,
		model.FromMatrix:   geographic,
		model.FromRouter:   geographic,
		model.Euclidean:    onAPlane(geographic),
		model.TSPLIBEuc2D:  onAPlane(geographic),
		model.TSPLIBDimacs: onAPlane(geographic),
		model.TSPLIBGeo:    onAPlane(geographic),
	} {
		network := mustNetwork(t, resolver, areaOf(kind, places))
		want, _ := mustLegs(t, resolver, trip(kind, places...))
		for i, from := range places {
			for j, to := range places {
				got, ok := network.Leg(network.Index(from), network.Index(to))
				if !ok || got.Km != want[i][j].Km || math.Float64bits(got.Minutes) != math.Float64bits(want[i][j].Minutes) {
					t.Fatalf("%s, %s to %s: got %v, and a run has %v", kind, from.ID, to.ID, got, want[i][j])
				}
			}
		}
	}
}

func TestANetworksGreatCirclesAreARunsToTheBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, degrees := range []float64{0.001, 0.3, 5, 30} {
		places := make([]model.Location, 200)
		for i := range places {
			places[i] = at(fmt.Sprint(i), 52+degrees*rng.Float64(), 140+degrees*rng.Float64())
		}
		network := mustNetwork(t, roads.Resolver{}, areaOf(model.GreatCircle, places))
		for i, from := range places {
			for j, to := range places {
				if leg, _ := network.Leg(i, j); leg.Km != roads.StraightKm(from.Position, to.Position) {
					t.Fatalf("%v to %v: got %v, want %v", from.Position, to.Position, leg.Km, roads.StraightKm(from.Position, to.Position))
				}
			}
		}
	}
}

func TestANetworkClosesNoGap(t *testing.T) {
	places := town(30)
	matrix := &model.Matrix{}
	// The depot's row is full, and the others are nearly empty.
	for i, place := range places[1:29] {
		matrix.Set(places[0].ID, place.ID, model.Untimed(1))
		matrix.Set(place.ID, places[i].ID, model.Untimed(2))
	}
	network := mustNetwork(t, roads.Resolver{Matrix: matrix}, areaOf(model.FromMatrix, places))
	for _, from := range places {
		for _, to := range places {
			want, exists := matrix.Leg(from.ID, to.ID)
			if got, ok := network.Leg(network.Index(from), network.Index(to)); from != to && (ok != exists || got.Km != want.Km) {
				t.Fatalf("%s to %s: got %v, %t", from.ID, to.ID, got, ok)
			}
		}
	}
	if fault := network.Fault(network.Index(places[29])); !strings.Contains(fault, "is not in the matrix") {
		t.Errorf("got the fault %q", fault)
	}
}

func TestOnlyADepotThatCannotBeLocatedIsAnError(t *testing.T) {
	places := append(town(2), named("Lost")...)
	network := mustNetwork(t, roads.Resolver{}, areaOf(model.GreatCircle, places))
	lost := network.Index(places[2])
	if _, ok := network.Leg(0, lost); ok || !strings.Contains(network.Fault(lost), "has no position") {
		t.Errorf("got a leg, or the fault %q", network.Fault(lost))
	}
	slices.Reverse(places)
	_, err := roads.Resolver{}.Network(t.Context(), areaOf(model.GreatCircle, places))
	if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), `the depot "Lost" has no position`) {
		t.Errorf("got %v", err)
	}
}

func TestALargeDayAsksARoadServerOnlyForNearLegs(t *testing.T) {
	places := town(600)
	server := roadstest.NewOSRM(t, roadstest.Map{})
	area := areaOf(model.FromRouter, places)
	area.Routes = []model.Route{trip(model.FromRouter, places[0], places[1], places[599])}
	network := mustNetwork(t, roads.Resolver{Router: mustRouter(t, server.Config())}, area)
	if all := len(places) * len(places); server.Pairs() > all/3 {
		t.Errorf("it asked for %d of %d pairs", server.Pairs(), all)
	}

	joins := func(a, b model.Location) bool {
		there, ok := network.Leg(network.Index(a), network.Index(b))
		_, back := network.Leg(network.Index(b), network.Index(a))
		return ok && back && there == roadstest.Leg(a.Position, b.Position)
	}
	for i := 1; i < len(places); i += 7 {
		place := places[i]
		near := slices.SortedFunc(slices.Values(places), func(a, b model.Location) int {
			return cmp.Compare(roads.StraightKm(place.Position, a.Position), roads.StraightKm(place.Position, b.Position))
		})
		for _, other := range append(near[:25], places[0]) {
			if !joins(place, other) {
				t.Fatalf("%s is not joined to %s", place.ID, other.ID)
			}
		}
	}
	if _, ok := network.Driven(area.Routes[0]); !ok {
		t.Error("a driven route's long leg is missing")
	}
}

func TestStoredAnswersServeANetworkWithoutItsServer(t *testing.T) {
	places := town(20)
	router := mustRouter(t, roadstest.NewOSRM(t, roadstest.Map{}).Config())
	known := newMemoryStore()
	area := areaOf(model.FromRouter, places)
	area.Source.Router = router.Name()
	mustNetwork(t, roads.Resolver{Router: router, Known: known}, area)
	leg, ok := mustNetwork(t, roads.Resolver{Known: known}, area).Leg(3, 17)
	if !ok || leg != roadstest.Leg(places[3].Position, places[17].Position) {
		t.Errorf("got %v, %t", leg, ok)
	}
}

func TestAStopOffTheMapLeavesTheOthersTheirLegs(t *testing.T) {
	places := append(town(5), at("AtSea", 4, 50))
	offTheMap := places[5].Position
	snap := func(p model.Position) model.Position {
		if p == offTheMap {
			return model.LatLon(50, 4)
		}
		return p
	}
	resolver := roads.Resolver{Router: mustRouter(t, roadstest.NewOSRM(t, roadstest.Map{Snap: snap}).Config())}
	network := mustNetwork(t, resolver, areaOf(model.FromRouter, places))
	if _, ok := network.Leg(1, 2); !ok || !strings.Contains(network.Fault(5), "swapped") {
		t.Errorf("got no leg, or the fault %q", network.Fault(5))
	}
	slices.Reverse(places)
	if _, err := resolver.Network(t.Context(), areaOf(model.FromRouter, places)); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("with the depot off the map: got %v", err)
	}
}

func TestOwnLegsAreKeptAndTheOthersEstimated(t *testing.T) {
	places := []model.Location{{ID: "DC", Position: model.XY(0, 0)}, {ID: "A", Position: model.XY(3, 0)}, {ID: "B", Position: model.XY(3, 4)}}
	area := areaOf(model.FromOwnLegs, places)
	for i, km := range []float64{7, 9} {
		route := open(trip(model.FromOwnLegs, places[0], places[i+1]))
		route.OwnLegs = []model.OwnLeg{{From: "DC", To: places[i+1].ID, Km: km}}
		area.Routes = append(area.Routes, route)
	}
	network := mustNetwork(t, roads.Resolver{}, area)
	back, _ := network.Leg(1, 0)
	across, _ := network.Leg(1, 2) // 16 km were driven for 8 in a straight line.
	if back.Km != 7 || across.Km != 8 {
		t.Errorf("got %v and %v", back, across)
	}
}

func TestAnAreaGetsTheSourceThatServesMostOrders(t *testing.T) {
	places := town(4)
	matrixOf := func(id int64, among []model.Location) roads.StoredMatrix {
		m := &model.Matrix{}
		for _, from := range among {
			for _, to := range among {
				m.Set(from.ID, to.ID, model.Untimed(1))
			}
		}
		return roads.StoredMatrix{ID: id, Matrix: m}
	}
	partial := matrixOf(2, places[:3])
	whole := matrixOf(1, places)
	oneLost := append(slices.Clone(places), named("Lost")...)
	for name, c := range map[string]struct {
		chooser roads.Chooser
		places  []model.Location
		want    string
	}{
		"coordinates":              {roads.Chooser{}, oneLost, "great-circle (estimate)"},
		"a router":                 {roads.Chooser{Router: "osrm"}, places, "router osrm"},
		"no router on a plane":     {roads.Chooser{Router: "osrm"}, onAPlane(places), "euclidean"},
		"a given matrix":           {roads.Chooser{Given: partial, Router: "osrm"}, places, "matrix 2"},
		"an older, whole matrix":   {roads.Chooser{Stored: []roads.StoredMatrix{partial, whole}}, oneLost, "matrix 1"},
		"a matrix that lacks one":  {roads.Chooser{Stored: []roads.StoredMatrix{partial}}, places, "great-circle (estimate)"},
		"the same, when demanded":  {roads.Chooser{Stored: []roads.StoredMatrix{partial}, Prefer: roads.OnlyMatrix}, places, "matrix 2"},
		"the same, for bare names": {roads.Chooser{Stored: []roads.StoredMatrix{partial}}, named("P000", "P001", "P003"), "matrix 2"},
	} {
		area := areaOf("", c.places)
		if _, err := c.chooser.BindArea(&area); err != nil || area.Source.String() != c.want {
			t.Errorf("%s: got %s, %v", name, area.Source, err)
		}
	}
}

func BenchmarkNetworkLeg(b *testing.B) {
	const n = 20_000
	region := town(n)
	for i := range region {
		region[i].Position.X /= 10
	}
	for kind, places := range map[model.SourceKind][]model.Location{model.GreatCircle: region, model.TSPLIBEuc2D: onAPlane(region)} {
		network := mustNetwork(b, roads.Resolver{Circuity: 1.3}, areaOf(kind, places))
		b.Run(string(kind), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				network.Leg(i%n, i*7%n)
			}
		})
	}
}
