package roads_test

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/testkit/refdata"
)

// startValhalla runs the real engine on an OpenStreetMap file, and returns its address.
func startValhalla(t *testing.T, mapFile string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("builds a map")
	}
	probe := exec.Command("node", "--eval", `require("@valhallajs/valhallajs")`)
	probe.Dir = "testdata/valhalla"
	if out, err := probe.CombinedOutput(); err != nil {
		refdata.Unavailable(t, "Valhalla (make valhalla installs it)", fmt.Errorf("%w\n%s", err, out))
	}

	cmd := exec.Command("node", "testdata/valhalla/server.js", mapFile, t.TempDir())
	var log strings.Builder
	cmd.Stderr = &log
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(stdin.Close(), cmd.Wait()); err != nil {
			t.Errorf("Valhalla: %v\n%s", err, &log)
		}
	})
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "http://") {
			return lines.Text()
		}
	}
	t.Fatal("Valhalla didn't start")
	return ""
}

func TestValhalla(t *testing.T) {
	config := roads.RouterConfig{Engine: "valhalla", URL: startValhalla(t, refdata.Path(t, "routing/monaco.osm.pbf"))}
	r := roads.Resolver{Router: mustRouter(t, config)}
	harbour := at("harbour", 43.7311, 7.4197)
	casino := at("casino", 43.7396, 7.4275)

	t.Run("roads are directed, in km and minutes", func(t *testing.T) {
		places := []model.Location{harbour, casino, at("beach", 43.7463, 7.4338), at("stadium", 43.7276, 7.4156)}
		legs, _ := mustLegs(t, r, trip(model.FromRouter, places...))
		for i, from := range places {
			for j, to := range places {
				leg := legs[i][j]
				straight := roads.StraightKm(from.Position, to.Position)
				if speed := 60 * leg.Km / leg.Minutes; i != j && !(straight < leg.Km && leg.Km < 5*straight && 10 < speed && speed < 90) {
					t.Errorf("%s to %s is %v, and %g km in a straight line", from.ID, to.ID, leg, straight)
				}
			}
		}
		if math.Abs(legs[0][1].Km-legs[1][0].Km) < 0.1 {
			t.Errorf("one-way streets make no difference: %v and %v", legs[0][1], legs[1][0])
		}
	})

	t.Run("a block over the server's limit is split", func(t *testing.T) {
		var places []model.Location
		for i := range 52 {
			places = append(places, at(fmt.Sprint(i), 43.7311+float64(i)*0.00016, 7.4197+float64(i)*0.00015))
		}
		config := config
		config.MaxPairs = 10_000
		known := newMemoryStore()
		mustLegs(t, roads.Resolver{Router: mustRouter(t, config), Known: known}, trip(model.FromRouter, places...))
		if len(known.roads) != 52*51 {
			t.Errorf("%d answers", len(known.roads))
		}
	})

	t.Run("a road that the matrix misses is found", func(t *testing.T) {
		known := newMemoryStore()
		route := trip(model.FromRouter, harbour, casino, at("quay", 43.7245, 7.4191))
		route.Distances.Router = r.Router.Name()
		legs, notes := mustLegs(t, roads.Resolver{Router: r.Router, Known: known}, route)
		quay := route.Stops[1].Position
		if first, ok := known.roads[roadKey{r.Router.Name(), harbour.Position, quay}]; !ok || first.Reachable {
			t.Fatalf("the matrix answered %v, so this needs another place", first)
		}
		if leg := legs[0][2]; leg.Km < 1.5 || leg.Km > 2.5 || leg.Minutes < 2 || leg.Minutes > 5 || notes != nil {
			t.Errorf("the way to the quay is %v, with notes %q", leg, notes)
		}
		if stored, _ := mustLegs(t, roads.Resolver{Known: known}, route); !reflect.DeepEqual(stored, legs) {
			t.Errorf("without the server the legs are %v, not %v", stored, legs)
		}
	})

	t.Run("the place at fault is named", func(t *testing.T) {
		for remedy, place := range map[string]model.Location{
			"router.max_snap_metres": at("at sea", 43.70, 7.46),
			"the server's map":       at("Marseille", 43.30, 5.37),
			"max_matrix_distance":    at("swapped", 7.4275, 43.7396),
		} {
			t.Log(wantFailure(t, r, trip(model.FromRouter, harbour, casino, place), model.ErrInvalid, `"`+place.ID+`"`, remedy))
		}
	})

	t.Run("an unknown costing", func(t *testing.T) {
		config := config
		config.Profile = "lorry"
		wantFailure(t, roads.Resolver{Router: mustRouter(t, config)}, trip(model.FromRouter, harbour, casino), model.ErrInvalid, "No costing method")
	})
}

func TestValhallaSendsATallTruckRoundALowBridge(t *testing.T) {
	config := roads.RouterConfig{Engine: "valhalla", URL: startValhalla(t, "testdata/valhalla/bridge.osm")}
	route := trip(model.FromRouter, at("west", 50, 4.005), at("east", 50, 4.025))
	// The trucks share a store, in which each must find only its own answers.
	known := newMemoryStore()
	for height, want := range map[float64]float64{3.4: 1.43, 3.6: 3.66} {
		config.CostingOptions.Height = &height
		legs, _ := mustLegs(t, roads.Resolver{Router: mustRouter(t, config), Known: known}, route)
		if math.Abs(legs[0][1].Km-want) > 0.02 {
			t.Errorf("a truck of %g m drives %g km, want %g", height, legs[0][1].Km, want)
		}

		// The route service must be told of the truck too.
		gaps := newMemoryStore()
		router := mustRouter(t, config)
		gap := model.Road{From: route.Start.Position, To: route.Stops[0].Position}
		gaps.roads[roadKey{router.Name(), gap.From, gap.To}] = gap
		legs, _ = mustLegs(t, roads.Resolver{Router: router, Known: gaps}, route)
		if math.Abs(legs[0][1].Km-want) > 0.02 {
			t.Errorf("after a stored null, a truck of %g m drives %g km, want %g", height, legs[0][1].Km, want)
		}
	}
}
