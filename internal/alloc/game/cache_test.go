package game_test

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"reflect"
	"slices"
	"testing"

	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/gametest"
	"fairmile/internal/alloc/shapley"
)

func loadedCache(tb testing.TB, g *game.Game, blocks ...[]byte) *game.Cache {
	tb.Helper()
	cache := game.NewCache(g)
	for _, block := range blocks {
		if err := cache.Load(block); err != nil {
			tb.Fatal(err)
		}
	}
	return cache
}

func blockOf(tb testing.TB, g *game.Game, method game.Allocator, opts game.Options) []byte {
	tb.Helper()
	cache := game.NewCache(g)
	gametest.SplitWith(tb, g, method, opts, game.Resources{Cache: cache})
	return cache.Block()
}

// without is the game on the same legs less one stop. The others keep their ids.
func without(tb testing.TB, legs [][]float64, stop int) *game.Game {
	tb.Helper()
	stops := slices.Delete(gametest.Stops(len(legs)-1), stop, stop+1)
	fewer := gametest.Renumbered(legs, len(legs)-1, func(node int) int {
		if node > stop {
			return node + 1
		}
		return node
	})
	return gametest.NewWithStops(tb, stops, fewer)
}

func shortened(legs [][]float64, from, to int) [][]float64 {
	legs = gametest.Clone(legs)
	legs[from][to] /= 4
	return legs
}

func TestWarmEqualsCold(t *testing.T) {
	legs := gametest.Scattered(22, 4)
	opts := gametest.WithTolerance(0.012)
	opts.Samples = 8
	if testing.Short() {
		opts.Tolerance = 0.025
	}
	tighter := opts
	tighter.Tolerance = 0.8 * opts.Tolerance
	tighter.Samples = 2 * opts.Samples
	route := gametest.New(t, legs)
	shorter := without(t, legs, 7)
	for _, m := range []struct {
		name      string
		run       game.Allocator
		usesCache func(*game.Game) bool
	}{
		{"Sampled", shapley.Sampled, shapley.SampledUsesCache},
		{"Appro", shapley.Appro, shapley.MonteCarloUsesCache},
		{"Subset", shapley.Subset, shapley.MonteCarloUsesCache},
	} {
		block := blockOf(t, route, m.run, opts)
		for _, c := range []struct {
			name  string
			game  *game.Game
			opts  game.Options
			block []byte
		}{
			{"the same route", gametest.New(t, legs), opts, block},
			{"more precision", route, tighter, block},
			{"a stop lost", shorter, opts, block},
			{"a stop gained", route, opts, blockOf(t, shorter, m.run, opts)},
			{"a leg changed", gametest.New(t, shortened(legs, 3, 9)), opts, block},
		} {
			cache := loadedCache(t, c.game, c.block)
			warm := gametest.SplitWith(t, c.game, m.run, c.opts, game.Resources{Cache: cache, Threads: 2})
			cold := gametest.Split(t, c.game, m.run, c.opts)
			if !reflect.DeepEqual(warm, cold) || cache.Hits() == 0 || !m.usesCache(c.game) {
				t.Errorf("%s, %s, %d hits: warm %+v, cold %+v", m.name, c.name, cache.Hits(), warm, cold)
			}
			if c.name == "the same route" && cache.Block() != nil {
				t.Errorf("%s: the same route has new costs to store", m.name)
			}
		}
	}
}

func TestACancelledRunResumes(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(19, 1))
	opts := gametest.WithTolerance(0.015)
	const plenty = 1 << 40
	counter := gametest.NewCountdown(t.Context(), plenty)
	want, err := shapley.Sampled(counter, g, opts, game.Resources{})
	if err != nil {
		t.Fatal(err)
	}
	checks := plenty - counter.Left.Load()
	halfway := gametest.NewCountdown(t.Context(), checks/2)
	cache := game.NewCache(g)
	// Blocks are taken while the run goes on, as well as after it.
	ended := make(chan error)
	go func() {
		_, err := shapley.Sampled(halfway, g, opts, game.Resources{Cache: cache, Threads: 2})
		ended <- err
	}()
	blocks := [][]byte{cache.Block()}
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Fatalf("the run ended with %v", err)
	}
	blocks = append(blocks, cache.Block())
	blocks = slices.DeleteFunc(blocks, func(b []byte) bool { return b == nil })
	resumed := loadedCache(t, g, blocks...)
	got := gametest.SplitWith(t, g, shapley.Sampled, opts, game.Resources{Cache: resumed})
	if !reflect.DeepEqual(got, want) || resumed.Hits() == 0 {
		t.Errorf("after %d hits %+v, want %+v", resumed.Hits(), got, want)
	}
}

// fullBlock holds every coalition that a cache takes, as proved and as searched.
func fullBlock(tb testing.TB, g *game.Game) []byte {
	tb.Helper()
	cache := game.NewCache(g)
	for mask, cost := range gametest.AllCosts(tb, g) {
		for _, kind := range []game.CostKind{game.Proved, game.Searched} {
			cache.Put(kind, game.Coalition{uint64(mask)}, game.CachedCost{Cost: cost, Work: game.MinBlockWork, Proven: true})
		}
	}
	return cache.Block()
}

func TestLoadKeepsExactlyWhatIsStillValid(t *testing.T) {
	legs := gametest.NonMetric.Legs(9, 1)
	block := fullBlock(t, gametest.New(t, legs))
	stored := gametest.New(t, legs)
	renamedStops := gametest.Stops(9)
	renamedStops[8].ID = "new"
	renamed := gametest.NewWithStops(t, renamedStops, legs)
	for name, c := range map[string]struct {
		game  *game.Game
		stale func(game.Coalition) bool
	}{
		"unchanged":     {stored, func(game.Coalition) bool { return false }},
		"a stop lost":   {without(t, legs, 2), func(game.Coalition) bool { return false }},
		"a new id":      {renamed, func(s game.Coalition) bool { return s.Has(8) }},
		"one direction": {gametest.New(t, shortened(legs, 5, 2)), func(s game.Coalition) bool { return s.Has(4) && s.Has(1) }},
		"a leg out":     {gametest.New(t, shortened(legs, 0, 3)), func(s game.Coalition) bool { return s.Has(2) }},
		"a leg back":    {gametest.New(t, shortened(legs, 3, 0)), func(s game.Coalition) bool { return s.Has(2) }},
		"other places":  {gametest.NonMetric.Game(t, 9, 2), func(game.Coalition) bool { return true }},
	} {
		cache := loadedCache(t, c.game, block)
		same := c.game == stored
		hits := 0
		for mask, cost := range gametest.AllCosts(t, c.game) {
			set := game.Coalition{uint64(mask)}
			known, ok := cache.Get(game.Proved, set)
			want := set.Size() >= game.MinCachedStops && !c.stale(set)
			if ok != want || ok && known.Cost != cost {
				t.Fatalf("%s: coalition %b is %+v, %v; it costs %d", name, mask, known, ok, cost)
			}
			if ok {
				hits++
				cache.Get(game.Proved, set)
			}
		}
		searched := len(cache.Costs()[game.Searched])
		sameKey := c.game.Key() == stored.Key()
		if cache.Hits() != hits || (searched > 0) != same || sameKey != same {
			t.Errorf("%s: %d hits of %d, %d searched costs, key %x", name, cache.Hits(), hits, searched, c.game.Key())
		}
	}
}

func TestBlocksHoldTheLongestRoutes(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(game.MaxStops, 1))
	cache := game.NewCache(g)
	set := game.Coalition{}.With(0).With(63).With(64).With(130).With(game.MaxStops - 1)
	want := game.CachedCost{Cost: 1<<30 - 1, Work: 1<<32 - 1}
	cache.Put(game.Audited, set, want)
	if got, _ := loadedCache(t, g, cache.Block()).Get(game.Audited, set); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestKeyIgnoresQuantitiesButNotScale(t *testing.T) {
	legs := [][]float64{{0, 1}, {3, 0}}
	key := gametest.New(t, legs).Key()
	heavier := gametest.Stops(1)
	heavier[0].Quantity++
	if gametest.NewWithStops(t, heavier, legs).Key() != key {
		t.Error("the key changed with a quantity")
	}
	doubled := [][]float64{{0, 2}, {6, 0}}
	if gametest.New(t, doubled).Key() == key {
		t.Error("the key didn't change with the legs")
	}
}

func TestAnotherGamesCacheIsNotUsed(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(14, 1))
	other := gametest.New(t, gametest.Scattered(14, 2))
	opts := gametest.WithTolerance(0.05)
	res := game.Resources{Cache: game.NewCache(other)}
	gametest.SplitWith(t, other, shapley.Sampled, opts, res)
	got := gametest.SplitWith(t, g, shapley.Sampled, opts, res)
	want := gametest.Split(t, g, shapley.Sampled, opts)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCheapCostsAreNotStored(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(11, 1))
	if block := blockOf(t, g, shapley.Sampled, gametest.WithTolerance(0.1)); block != nil {
		t.Errorf("a block of %d bytes", len(block))
	}
}

func withChecksum(contents []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(contents), crc32.ChecksumIEEE(contents))
}

func isEmpty(c *game.Cache) bool {
	return len(c.Costs()[game.Proved])+len(c.Costs()[game.Audited])+len(c.Costs()[game.Searched]) == 0
}

func TestLoadRefusesDamageAndSkipsOtherVersions(t *testing.T) {
	g := gametest.New(t, gametest.Scattered(5, 1))
	block := fullBlock(t, g)
	cache := game.NewCache(g)
	contents := block[:len(block)-crc32.Size]
	for at := range contents {
		flipped := slices.Clone(block)
		flipped[at] ^= 0x10
		for _, damaged := range [][]byte{flipped, block[:at], withChecksum(contents[:at])} {
			if err := cache.Load(damaged); !errors.Is(err, game.ErrDamagedBlock) || !isEmpty(cache) {
				t.Fatalf("damage at byte %d: %v", at, err)
			}
		}
	}
	contents[len(game.BlockHeader)-1]++
	if err := cache.Load(withChecksum(contents)); err != nil || !isEmpty(cache) {
		t.Errorf("another version: %v", err)
	}
}

// FuzzLoad gives each input its checksum, which would otherwise stop nearly all.
func FuzzLoad(f *testing.F) {
	legs := gametest.Scattered(6, 1)
	g := gametest.New(f, legs)
	for _, stored := range []*game.Game{g, without(f, legs, 1)} {
		block := fullBlock(f, stored)
		f.Add(block[:len(block)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, contents []byte) {
		cache := game.NewCache(g)
		if err := cache.Load(withChecksum(contents)); err != nil && !isEmpty(cache) {
			t.Fatalf("%v, yet costs were kept", err)
		}
		for _, costs := range cache.Costs() {
			for set, known := range costs {
				if set != (game.Coalition{set[0] & (1<<g.Len() - 1)}) || known.Cost < 0 {
					t.Fatalf("kept %x at %+v", set, known)
				}
			}
		}
	})
}

// BenchmarkCache runs Sampled on 35 uniform stops and one thread: cold, and
// after loading the block of an earlier run. Loading counts toward the time.
func BenchmarkCache(b *testing.B) {
	legs := gametest.Scattered(35, 1)
	opts := game.DefaultOptions()
	route := gametest.New(b, legs)
	block := blockOf(b, route, shapley.Sampled, opts)
	for _, c := range []struct {
		name  string
		game  *game.Game
		block []byte
	}{
		{"resumed", route, block},
		{"tighter", route, blockOf(b, route, shapley.Sampled, gametest.WithTolerance(0.0125))},
		{"stop-lost", without(b, legs, 17), block},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var cache *game.Cache
				cold := gametest.Seconds(func() { gametest.Split(b, c.game, shapley.Sampled, opts) })
				warm := gametest.Seconds(func() {
					cache = loadedCache(b, c.game, c.block)
					gametest.SplitWith(b, c.game, shapley.Sampled, opts, game.Resources{Cache: cache})
				})
				b.ReportMetric(1000*cold, "ms-cold")
				b.ReportMetric(1000*warm, "ms-warm")
				b.ReportMetric(float64(cache.Hits()), "hits")
			}
		})
	}
	b.Run("load", func(b *testing.B) {
		var cache *game.Cache
		for b.Loop() {
			cache = loadedCache(b, route, block)
		}
		costs := float64(len(cache.Costs()[game.Audited]) + len(cache.Costs()[game.Searched]))
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/costs, "ns/cost")
		b.ReportMetric(float64(len(block))/costs, "B/cost")
	})
}
