package roads_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// matrixOf takes legs keyed like "AB", with twice as many minutes as km.
func matrixOf(km map[string]float64) *model.Matrix {
	m := &model.Matrix{Name: "km.csv"}
	for pair, length := range km {
		m.Set(pair[:1], pair[1:], model.Leg{Km: length, Minutes: 2 * length})
	}
	return m
}

func TestAGapIsRoutedRoundAndAGivenLegIsKept(t *testing.T) {
	// D to B breaks the triangle inequality. X would be a short cut, but isn't on the route.
	m := matrixOf(map[string]float64{"DA": 1, "AD": 2, "AB": 3, "DB": 100, "BD": 5, "BX": 1, "XA": 1})
	route := trip(model.FromMatrix, named("D", "A", "B")...)
	legs, notes := mustLegs(t, roads.Resolver{Matrix: m}, route)
	if want := (model.Leg{Km: 6, Minutes: 12}); legs[2][1] != want || legs[0][2].Km != 100 {
		t.Errorf("B to A is %v and D to B %v", legs[2][1], legs[0][2])
	}
	if len(notes) != 1 || !strings.Contains(notes[0], `km.csv has no way from "B" to "A";`) {
		t.Errorf("the notes are %q", notes)
	}
	if notices, problems := roads.Check(route, m); len(notices) != 1 || notices[0].Message != notes[0] || problems != nil {
		t.Errorf("Check says %v and %v", notices, problems)
	}

	m.Set("B", "D", model.Untimed(5))
	if legs, _ = mustLegs(t, roads.Resolver{Matrix: m}, route); legs[2][1].Timed() {
		t.Errorf("a way over an untimed leg takes %v minutes", legs[2][1].Minutes)
	}
}

func TestAPairWithNoWayRoundIsNamedOnce(t *testing.T) {
	r := roads.Resolver{Matrix: matrixOf(map[string]float64{"DA": 1, "AD": 2, "AB": 3, "DB": 4})}
	got := wantFailure(t, r, trip(model.FromMatrix, named("D", "A", "B")...), model.ErrInvalid)
	want := `stops.csv row 4: the matrix km.csv has no way from "B" to "A", "D", not even through the route's other places; add the missing distances (a number such as 999999 counts as missing)`
	if got != want {
		t.Errorf("got %s", got)
	}
	wantFailure(t, r, trip(model.FromMatrix, named("D", "A", "7")...), model.ErrInvalid, `row 4: location "7" is not in the matrix km.csv`)
}

func TestLegsThatNoTripDrivesMayBeMissing(t *testing.T) {
	r := roads.Resolver{Matrix: matrixOf(map[string]float64{"SA": 1, "SB": 2, "AB": 3, "BA": 4, "AE": 5, "BE": 6})}
	openRoute := open(trip(model.FromMatrix, named("S", "A", "B")...))
	oneWayRoute := oneWay(trip(model.FromMatrix, named("S", "A", "B", "E")...))
	for _, route := range []model.Route{openRoute, oneWayRoute} {
		if legs, notes := mustLegs(t, r, route); notes != nil || legs[1][0] != (model.Leg{}) || legs[2][1].Km != 4 {
			t.Errorf("got %v with notes %q", legs, notes)
		}
	}
}

// floydWarshall has the shortest ways between the places, and +Inf where there is none.
func floydWarshall(m *model.Matrix, places []model.Location) [][]float64 {
	km := make([][]float64, len(places))
	for i, from := range places {
		for _, to := range places {
			leg, ok := m.Leg(from.ID, to.ID)
			if !ok {
				leg.Km = math.Inf(1)
			}
			km[i] = append(km[i], leg.Km)
		}
	}
	for k := range km {
		for i := range km {
			for j := range km {
				km[i][j] = min(km[i][j], km[i][k]+km[k][j])
			}
		}
	}
	return km
}

// drawSparse has whole, small lengths, so that there are many ties between ways with different durations.
func drawSparse(rng *rand.Rand, ids []string) *model.Matrix {
	m := &model.Matrix{}
	for _, from := range ids {
		m.Add(from)
		for _, to := range ids {
			if rng.IntN(3) > 0 {
				m.Set(from, to, model.Leg{Km: float64(rng.IntN(4)), Minutes: float64(rng.IntN(100))})
			}
		}
	}
	return m
}

func TestGapsMatchFloydWarshallInAnyOrderOfStops(t *testing.T) {
	const (
		roundTrip = iota
		openEnded
		toAnotherDepot
	)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		ids := []string{"S", "A", "B", "C", "D", "E"}[:3+rng.IntN(4)]
		r := roads.Resolver{Matrix: drawSparse(rng, ids)}
		round := trip(model.FromMatrix, named(ids...)...)
		shapes := []model.Route{roundTrip: round, openEnded: open(round), toAnotherDepot: oneWay(round)}
		shape := rng.IntN(len(shapes))
		route := shapes[shape]
		places := route.Places()

		legs, _, err := r.Legs(t.Context(), route)
		stranded := false
		for i, row := range floydWarshall(r.Matrix, places) {
			for j, want := range row {
				if given, ok := r.Matrix.Leg(places[i].ID, places[j].ID); ok {
					want = given.Km
				}
				backToStart := shape != roundTrip && j == 0
				onFromEnd := shape == toAnotherDepot && i == len(places)-1
				if backToStart || onFromEnd {
					want = 0
				}
				stranded = stranded || math.IsInf(want, 1)
				if err == nil && legs[i][j].Km != want {
					t.Fatalf("%s to %s is %g, want %g", places[i].ID, places[j].ID, legs[i][j].Km, want)
				}
			}
		}
		if stranded != errors.Is(err, model.ErrInvalid) {
			t.Fatalf("stranded is %v, but the error %v", stranded, err)
		}
		if !stranded {
			slices.Reverse(route.Stops)
			reversed, _, _ := r.Legs(t.Context(), route)
			if !reflect.DeepEqual(byID(places, legs), byID(route.Places(), reversed)) {
				t.Fatalf("the order of stops changes %v to %v", legs, reversed)
			}
		}
	}
}

func byID(places []model.Location, legs model.Legs) map[string]model.Leg {
	keyed := map[string]model.Leg{}
	for i, from := range places {
		for j, to := range places {
			keyed[from.ID+to.ID] = legs[i][j]
		}
	}
	return keyed
}
