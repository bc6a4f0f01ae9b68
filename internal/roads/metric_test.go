package roads_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/solve/tsp"
	"fairmile/internal/testkit/refdata"
)

func onPlane(id string, x, y float64) model.Location {
	return model.Location{ID: id, Position: model.XY(x, y)}
}

func TestPlanarKindsRoundAsDefined(t *testing.T) {
	for _, c := range []struct {
		kind       model.SourceKind
		x, y, want float64
	}{
		{model.Euclidean, 1.5, -2, 2.5},
		{model.Euclidean, 1, 1, math.Sqrt2},
		{model.TSPLIBEuc2D, 1.5, -2, 3},
		{model.TSPLIBEuc2D, 1, 1, 1},
		{model.TSPLIBCeil2D, 1, 1, 2},
		{model.TSPLIBCeil2D, 3, 4, 5},
		{model.TSPLIBMan2D, 1.3, -2.3, 4},
		{model.TSPLIBMax2D, 1.3, -2.5, 3},
		{model.TSPLIBAtt, 30, 10, 10},
		{model.TSPLIBAtt, 10, 0, 4},
		{model.TSPLIBGeo, 0, -0.30, 56}, // half a degree is 55.66 km
		{model.TSPLIBGeo, 0, 0, 1},
	} {
		legs, _ := mustLegs(t, roads.Resolver{}, trip(c.kind, onPlane("A", 0, 0), onPlane("B", c.x, c.y)))
		if legs[0][1].Km != c.want || legs[1][2].Km != c.want || legs[0][2].Km != 0 || legs[0][1].Timed() {
			t.Errorf("%s to %g,%g: got %v, want %g", c.kind, c.x, c.y, legs, c.want)
		}
	}
}

// A wrong rounding anywhere in an instance would move its optimum.
func TestTSPLIBInstancesHaveTheirPublishedOptima(t *testing.T) {
	optima := string(refdata.Read(t, "tsplib/optima.csv"))
	for _, name := range []string{"burma14.tsp", "ulysses16.tsp", "ulysses22.tsp", "att48.tsp", "berlin52.tsp", "gr17.tsp", "ftv33.atsp"} {
		file := ingest.File{Name: name, Data: refdata.Read(t, "tsplib/"+name)}
		batch, err := ingest.ReadRoutes(t.Context(), ingest.Input{Routes: file}, ingest.Options{})
		if err != nil {
			t.Fatal(err)
		}
		legs, _ := mustLegs(t, roads.Resolver{Matrix: batch.Matrix}, batch.Routes[0])
		if got := shortestRoundTrip(t, legs); !strings.Contains(optima, fmt.Sprintf("%s,%g\n", name, got)) {
			t.Errorf("%s has an optimum of %g", name, got)
		}
	}
}

func shortestRoundTrip(t *testing.T, legs model.Legs) (km float64) {
	t.Helper()
	n := len(legs) - 1
	cells := make([][]float64, n)
	nodes := make([]int, n)
	for i := range n {
		nodes[i] = i
		for _, leg := range legs[i][:n] {
			cells[i] = append(cells[i], leg.Km)
		}
	}
	matrix, err := tsp.NewMatrix(cells)
	if err != nil {
		t.Fatal(err)
	}
	tour := tsp.NewSolver(matrix).Solve(nodes, nil, 1e9).Tour
	for i, from := range tour {
		km += cells[from][tour[(i+1)%len(tour)]]
	}
	return km
}

// chordKm finds the great circle by another formula: from the angle between two unit vectors.
func chordKm(a, b model.Position) float64 {
	vector := func(p model.Position) (x, y, z float64) {
		lat, lon := p.Y*math.Pi/180, p.X*math.Pi/180
		return math.Cos(lat) * math.Cos(lon), math.Cos(lat) * math.Sin(lon), math.Sin(lat)
	}
	ax, ay, az := vector(a)
	bx, by, bz := vector(b)
	apart := math.Hypot(math.Hypot(ax-bx, ay-by), az-bz)
	together := math.Hypot(math.Hypot(ax+bx, ay+by), az+bz)
	return 2 * 6371.0088 * math.Atan2(apart, together)
}

func TestGreatCircleIsSymmetricAndInWholeMillimetres(t *testing.T) {
	places := append(town(6),
		at("pole", 90, 0),
		at("west", -16.8, 179.9),
		at("east", -16.8, -179.9),
		at("null", 0, 0),
		at("antipode", 0, 180),
	)
	legs, _ := mustLegs(t, roads.Resolver{Circuity: 1.3}, trip(model.GreatCircle, places...))
	for i, from := range places {
		for j, to := range places {
			got, want := legs[i][j].Km, 1.3*chordKm(from.Position, to.Position)
			if math.Abs(got-want) > 2e-6 || got != legs[j][i].Km || got != math.Round(got*1e6)/1e6 {
				t.Errorf("%s to %s is %v and back %v, want %v", from.ID, to.ID, got, legs[j][i].Km, want)
			}
		}
	}
}

func TestPlacesThatCannotBeLocatedAreNamed(t *testing.T) {
	depot := at("DC", 50, 4)
	for want, route := range map[string]model.Route{
		`row 3: location "S1" has no position`:      trip(model.GreatCircle, depot, model.Location{ID: "S1"}),
		`row 3: location "S1" has x and y, but`:     trip(model.FromRouter, depot, onPlane("S1", 1, 1)),
		`row 2: location "DC" has lat and lon, but`: trip(model.Euclidean, depot, onPlane("S1", 1, 1)),
		`row 3: location "S1" is not on the globe`:  trip(model.GreatCircle, depot, at("S1", 151.2, -33.9)),
		`row 3: location "S1" has a coordinate too`: trip(model.Euclidean, onPlane("DC", 0, 0), onPlane("S1", math.NaN(), 0)),
		`row 2: the route needs a matrix`:           trip(model.FromMatrix, depot, at("S1", 50, 5)),
		`row 2: "" is not a source of distances`:    trip("", depot, at("S1", 50, 5)),
	} {
		message := wantFailure(t, roads.Resolver{}, route, model.ErrInvalid, "stops.csv "+want)
		if _, problems := roads.Check(route, nil); len(problems) != 1 || problems[0].String() != message {
			t.Errorf("Check says %v, and Legs %s", problems, message)
		}
	}
}
