package roads_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"sync"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/roads/roadstest"
)

func onOSRM(t *testing.T, world roadstest.Map) (*roadstest.OSRM, roads.Resolver) {
	t.Helper()
	server := roadstest.NewOSRM(t, world)
	return server, roads.Resolver{Router: mustRouter(t, server.Config()), Known: newMemoryStore()}
}

// wantServersLegs checks every leg from the start or a stop to a stop or the end.
func wantServersLegs(t *testing.T, r roads.Resolver, route model.Route) {
	t.Helper()
	legs, notes := mustLegs(t, r, route)
	places := route.Places()
	for i, from := range places[:len(route.Stops)+1] {
		for j, to := range places {
			want := roadstest.Leg(from.Position, to.Position)
			if (j > 0 && legs[i][j] != want) || notes != nil {
				t.Fatalf("%s to %s is %v, want %v; notes %q", from.ID, to.ID, legs[i][j], want, notes)
			}
		}
	}
}

func TestOnlyNeededPairsAreAskedInOneRequest(t *testing.T) {
	round := trip(model.FromRouter, town(6)...)
	twins := trip(model.FromRouter, at("DC", 50, 4), at("yard", 50, 4), at("A", 50.1, 4), at("B", 50.1, 4))
	for name, c := range map[string]struct {
		route           model.Route
		requests, pairs int
	}{
		"round trip":       {round, 1, 6 * 5},
		"open":             {open(round), 1, 5 * 5},
		"to another depot": {oneWay(round), 1, 5 + 4*4},
		"one open stop":    {open(trip(model.FromRouter, town(2)...)), 1, 1},
		"shared positions": {twins, 1, 2},
		"all at the depot": {trip(model.FromRouter, at("DC", 50, 4), at("yard", 50, 4)), 0, 0},
	} {
		server, r := onOSRM(t, roadstest.Map{})
		r.Known = nil
		wantServersLegs(t, r, c.route)
		if server.Requests() != c.requests || server.Pairs() != c.pairs {
			t.Errorf("%s: %d requests for %d pairs, want %d for %d", name, server.Requests(), server.Pairs(), c.requests, c.pairs)
		}
	}
}

func TestNoPairIsAskedTwice(t *testing.T) {
	server, r := onOSRM(t, roadstest.Map{})
	places := town(30)
	wantServersLegs(t, r, trip(model.FromRouter, places[:10]...))
	wantServersLegs(t, r, trip(model.FromRouter, places[:12]...))
	if server.Requests() != 3 {
		t.Errorf("a route and then two more stops took %d requests", server.Requests())
	}

	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		rng.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
		route := trip(model.FromRouter, places[:3+rng.IntN(10)]...)
		wantServersLegs(t, r, []model.Route{route, open(route), oneWay(route)}[i%3])
	}
	if stored := len(r.Known.(*memoryStore).roads); server.Pairs() != stored {
		t.Errorf("%d pairs were asked for, and %d are different", server.Pairs(), stored)
	}
}

func TestBlocksStayWithinTheServersLimit(t *testing.T) {
	server, r := onOSRM(t, roadstest.Map{})
	wantServersLegs(t, r, trip(model.FromRouter, town(120)...))
	if server.Requests() != 2 || server.Pairs() != 120*119 {
		t.Errorf("%d requests for %d pairs", server.Requests(), server.Pairs())
	}
}

func TestALowerLimitIsLearnt(t *testing.T) {
	server, r := onOSRM(t, roadstest.Map{MaxTableSize: 5})
	r.Known = nil
	route := trip(model.FromRouter, town(20)...)
	wantServersLegs(t, r, route)
	first := server.Requests()
	wantServersLegs(t, r, route)
	if second := server.Requests() - first; second != 16 {
		t.Errorf("16 blocks of 5 by 5 took %d requests, then %d", first, second)
	}
}

func TestANullIsUnreachableAndIsRemembered(t *testing.T) {
	places := town(4)
	a := places[1].Position
	b := places[2].Position
	island := places[3].Position
	closed := func(from, to model.Position) bool { return (from == a && to == b) || to == island }
	server, r := onOSRM(t, roadstest.Map{Closed: closed})
	for range 2 {
		legs, notes := mustLegs(t, r, trip(model.FromRouter, places[:3]...))
		if want := legs[1][0].Km + legs[0][2].Km; legs[1][2].Km != want || len(notes) != 1 || server.Requests() != 1 {
			t.Errorf("got %v, want %g; notes %q after %d requests", legs[1][2], want, notes, server.Requests())
		}
	}
	wantFailure(t, r, trip(model.FromRouter, places...), model.ErrInvalid, `the road server has no way from "P000" to "P003"`)
}

func TestAPositionFarFromAnyRoadIsAnErrorAndIsNotStored(t *testing.T) {
	// The map ends at 50.5 north and 5 east.
	server, r := onOSRM(t, roadstest.Map{Snap: func(p model.Position) model.Position {
		return model.LatLon(min(max(p.Y, 49.5), 50.5), min(p.X, 5))
	}})
	depot := at("DC", 50, 4)
	wantFailure(t, r, trip(model.FromRouter, depot, at("swapped", 4.1, 50.1), at("zero", 0, 0)), model.ErrInvalid,
		`row 3: location "swapped" (lat 4.1, lon 50.1) is `, `row 4: location "zero"`, "are lat and lon swapped?")
	farm := trip(model.FromRouter, depot, at("farm", 50.51, 4))
	wantFailure(t, r, farm, model.ErrInvalid, "1.112 km", "router.max_snap_metres")
	if stored := r.Known.(*memoryStore).roads; len(stored) > 0 {
		t.Errorf("stored %v", stored)
	}

	config := server.Config()
	config.MaxSnapMetres = 1200
	mustLegs(t, roads.Resolver{Router: mustRouter(t, config)}, farm)
}

func TestAnOldRouteNeedsItsOwnRouterOnlyForWhatIsNotStored(t *testing.T) {
	server, r := onOSRM(t, roadstest.Map{})
	stored := trip(model.FromRouter, town(4)...)
	longer := trip(model.FromRouter, town(5)...)
	stored.Distances.Router = r.Router.Name()
	longer.Distances.Router = r.Router.Name()
	wantServersLegs(t, r, stored)

	config := server.Config()
	config.Map = "2027-01"
	for _, router := range []*roads.Router{mustRouter(t, config), nil} {
		r.Router = router
		wantServersLegs(t, r, stored)
		wantFailure(t, r, longer, model.ErrInvalid, "road server osrm/driving,", "import the route again")
	}
	wantFailure(t, r, trip(model.FromRouter, town(2)...), model.ErrInvalid, "router.url")
	if server.Requests() != 1 {
		t.Errorf("%d requests", server.Requests())
	}
}

// racedStore is a store to which another worker always gets first, with longer legs.
type racedStore struct{ *memoryStore }

func (s racedStore) AddRoads(ctx context.Context, router string, answers []model.Road) error {
	for _, road := range answers {
		road.Km = 999
		if err := s.memoryStore.AddRoads(ctx, router, []model.Road{road}); err != nil {
			return err
		}
	}
	return nil
}

func TestTheFirstStoredAnswerWins(t *testing.T) {
	_, r := onOSRM(t, roadstest.Map{})
	r.Known = racedStore{newMemoryStore()}
	if legs, _ := mustLegs(t, r, trip(model.FromRouter, town(3)...)); legs[1][2].Km != 999 {
		t.Errorf("got %v, which a second run wouldn't", legs[1][2])
	}
}

type fullStore struct{ *memoryStore }

var errFull = errors.New("the disk is full")

func (fullStore) AddRoads(context.Context, string, []model.Road) error { return errFull }

func TestAFailingStoreIsNotTheRoutesFault(t *testing.T) {
	_, r := onOSRM(t, roadstest.Map{})
	r.Known = fullStore{newMemoryStore()}
	_, _, err := r.Legs(t.Context(), trip(model.FromRouter, town(3)...))
	if !errors.Is(err, errFull) || errors.Is(err, model.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestWorkersShareARouter(t *testing.T) {
	_, r := onOSRM(t, roadstest.Map{MaxTableSize: 4})
	route := trip(model.FromRouter, town(12)...)
	results := make([]model.Legs, 8)
	var workers sync.WaitGroup
	for i := range results {
		workers.Go(func() { results[i], _, _ = r.Legs(t.Context(), route) })
	}
	workers.Wait()
	_, alone := onOSRM(t, roadstest.Map{})
	want, _ := mustLegs(t, alone, route)
	for _, got := range results {
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
