package audit

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// spiralGame is a game of some stops that lie on a spiral around the depot.
func spiralGame(t *testing.T, stops int) *model.Game {
	t.Helper()
	route := model.Route{Start: model.Location{ID: "DC", Position: model.XY(0, 0)}}
	route.End = &route.Start
	for i := range stops {
		radius, angle := 3+2*float64(i), 2.4*float64(i)
		route.Stops = append(route.Stops, model.Stop{
			Location: model.Location{ID: fmt.Sprint("S", i), Position: model.XY(radius*math.Cos(angle), radius*math.Sin(angle))},
			Quantity: decimal.NewNullDecimal(decimal.NewFromInt(int64(1 + i))),
		})
	}
	var legs model.Legs
	for _, from := range route.Places() {
		var row []model.Leg
		for _, to := range route.Places() {
			row = append(row, model.Leg{Km: math.Hypot(from.Position.X-to.Position.X, from.Position.Y-to.Position.Y), Minutes: math.NaN()})
		}
		legs = append(legs, row)
	}
	game, err := model.NewGame(route, legs, model.RateCard{PerKm: decimal.NewFromInt(1)}, 50)
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func runWith(settings model.Settings, engine int, versions map[alloc.Method]int) store.RunHead {
	return store.RunHead{Settings: settings, Engine: engine, MethodVersions: versions}
}

func keyOf(game *model.Game, run store.RunHead) model.Digest {
	return recipeFor(game, run.Settings, run.Versions()).sharesKey(game)
}

// The methods themselves are the judge: whatever setting moves their shares must change the key, and be named.
func TestEverySettingThatMovesSharesIsKeyedAndNamed(t *testing.T) {
	changes := map[string]func(*model.Settings){
		"Seed":         func(s *model.Settings) { s.Seed++ },
		"Tolerance":    func(s *model.Settings) { s.Tolerance /= 4 },
		"Samples":      func(s *model.Settings) { s.Samples *= 2 },
		"ProxySamples": func(s *model.Settings) { s.ProxySamples *= 2 },
		"ExactLimit":   func(s *model.Settings) { s.ExactLimit = 5 },
		"BlendWeight":  func(s *model.Settings) { s.BlendWeight /= 2 },
		"Circuity":     func(s *model.Settings) { s.Circuity++ },
		"SpeedKmh":     func(s *model.Settings) { s.SpeedKmh++ },
	}
	for field := range reflect.TypeFor[model.Settings]().Fields() {
		if changes[field.Name] == nil && field.Name != "Method" {
			t.Errorf("nothing here changes the setting %s", field.Name)
		}
	}

	game := spiralGame(t, 21)
	shares := func(s model.Settings) []float64 {
		result, err := game.Allocate(t.Context(), s.Method, s.Options(s.Method), alloc.Resources{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		return result.Shares
	}
	moved := map[string]bool{}
	for _, method := range alloc.Methods() {
		base := model.DefaultSettings()
		base.Method = method
		base.Samples = 10
		base.Tolerance = 0.1
		base.ExactLimit = game.Len()
		from := runWith(base, 1, nil)
		baseShares := shares(base)
		for name, change := range changes {
			to := from
			change(&to.Settings)
			if slices.Equal(shares(to.Settings), baseShares) {
				continue
			}
			moved[name] = true
			if details := describeMethod(game, from, to); keyOf(game, from) == keyOf(game, to) || len(details) != 1 {
				t.Errorf("%s moves the shares by %s, but the key is the same or the details are %q", name, method, details)
			}
		}
	}
	if len(moved) != 5 {
		t.Errorf("only these settings moved any shares: %v", moved)
	}
}

func TestOnlyWhatBearsOnAGameIsKeyedAndNamed(t *testing.T) {
	auto := model.DefaultSettings()
	with := func(change func(*model.Settings)) model.Settings {
		settings := auto
		change(&settings)
		return settings
	}
	short, long := spiralGame(t, 5), spiralGame(t, 30)
	for name, c := range map[string]struct {
		game *model.Game
		to   store.RunHead
		want []string
	}{
		"another method's version":   {long, runWith(auto, 1, map[alloc.Method]int{alloc.Moat: 2}), nil},
		"the sampler, where exact":   {short, runWith(auto, 1, map[alloc.Method]int{alloc.Sampled: 2}), nil},
		"the seed, where exact":      {short, runWith(with(func(s *model.Settings) { s.Seed = 7 }), 1, nil), nil},
		"auto for the method itself": {short, runWith(with(func(s *model.Settings) { s.Method = alloc.Exact }), 1, nil), nil},
		"the version and the speed": {
			long, runWith(with(func(s *model.Settings) { s.SpeedKmh = 30 }), 1, map[alloc.Method]int{alloc.Sampled: 2}),
			[]string{"the version of the method sampled went from 1 to 2"},
		},
		"the seed and the engine": {
			long, runWith(with(func(s *model.Settings) { s.Seed = 7 }), 2, nil),
			[]string{"the seed of the sampling went from 1 to 7", "the version of Fairmile's calculation went from 1 to 2"},
		},
		"the method and the engine": {
			short, runWith(with(func(s *model.Settings) { s.Method = alloc.Equal }), 2, nil),
			[]string{"the method went from auto to equal", "the version of Fairmile's calculation went from 1 to 2"},
		},
	} {
		from := runWith(auto, 1, nil)
		if got := describeMethod(c.game, from, c.to); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if same := keyOf(c.game, from) == keyOf(c.game, c.to); same != (c.want == nil) {
			t.Errorf("%s: the keys are the same: %t", name, same)
		}
	}
}
