package alloc

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"reflect"
	"slices"
	"testing"
)

func loadedCache(tb testing.TB, g *Game, blocks ...[]byte) *Cache {
	tb.Helper()
	cache := NewCache(g)
	for _, block := range blocks {
		if err := cache.Load(block); err != nil {
			tb.Fatal(err)
		}
	}
	return cache
}

func blockOf(tb testing.TB, g *Game, m Method, opts Options) []byte {
	tb.Helper()
	cache := NewCache(g)
	splitWith(tb, g, m, opts, Resources{Cache: cache})
	return cache.Block()
}

// without is the game on the same legs less one stop. The others keep their ids.
func without(tb testing.TB, legs [][]float64, stop int) *Game {
	tb.Helper()
	g := gameOn(tb, renumbered(legs, len(legs)-1, func(node int) int { return node + min(node/(stop+1), 1) }))
	g.stops = slices.Delete(gameOn(tb, legs).stops, stop, stop+1)
	return g
}

func shortened(legs [][]float64, from, to int) [][]float64 {
	legs = renumbered(legs, len(legs), func(node int) int { return node })
	legs[from][to] /= 4
	return legs
}

func TestWarmEqualsCold(t *testing.T) {
	legs := scatteredLegs(22, 4)
	opts := withTolerance(0.012)
	opts.Samples = 8
	if testing.Short() {
		opts.Tolerance = 0.025
	}
	tighter := opts
	tighter.Tolerance = 0.8 * opts.Tolerance
	tighter.Samples = 2 * opts.Samples
	route := gameOn(t, legs)
	shorter := without(t, legs, 7)
	for _, m := range []Method{Sampled, ApproShapley, SubsetShapley} {
		block := blockOf(t, route, m, opts)
		for _, c := range []struct {
			name  string
			game  *Game
			opts  Options
			block []byte
		}{
			{"the same route", gameOn(t, legs), opts, block},
			{"more precision", route, tighter, block},
			{"a stop lost", shorter, opts, block},
			{"a stop gained", route, opts, blockOf(t, shorter, m, opts)},
			{"a leg changed", gameOn(t, shortened(legs, 3, 9)), opts, block},
		} {
			cache := loadedCache(t, c.game, c.block)
			warm := splitWith(t, c.game, m, c.opts, Resources{Cache: cache, Threads: 2})
			cold := split(t, c.game, m, c.opts)
			if !reflect.DeepEqual(warm, cold) || cache.Hits() == 0 || !c.game.UsesCache(m, c.opts) {
				t.Errorf("%s, %s, %d hits: warm %+v, cold %+v", m, c.name, cache.Hits(), warm, cold)
			}
			if c.name == "the same route" && cache.Block() != nil {
				t.Errorf("%s: the same route has new costs to store", m)
			}
		}
	}
}

func TestACancelledRunResumes(t *testing.T) {
	g := gameOn(t, scatteredLegs(19, 1))
	opts := withTolerance(0.015)
	counter := newFuse(t.Context(), 1<<40)
	want, err := g.Allocate(counter, Sampled, opts, Resources{})
	if err != nil {
		t.Fatal(err)
	}
	cache := NewCache(g)
	// Blocks are taken while the run goes on, as well as after it.
	ended := make(chan error)
	go func() {
		_, err := g.Allocate(newFuse(t.Context(), (1<<40-counter.left.Load())/2), Sampled, opts, Resources{Cache: cache, Threads: 2})
		ended <- err
	}()
	blocks := [][]byte{cache.Block()}
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Fatalf("the run ended with %v", err)
	}
	blocks = slices.DeleteFunc(append(blocks, cache.Block()), func(b []byte) bool { return b == nil })
	resumed := loadedCache(t, g, blocks...)
	if got := splitWith(t, g, Sampled, opts, Resources{Cache: resumed}); !reflect.DeepEqual(got, want) || resumed.Hits() == 0 {
		t.Errorf("after %d hits %+v, want %+v", resumed.Hits(), got, want)
	}
}

// fullBlock holds every coalition that a cache takes, as proved and as searched.
func fullBlock(tb testing.TB, g *Game) []byte {
	tb.Helper()
	cache := NewCache(g)
	for mask, cost := range groupCosts(tb, g) {
		for _, kind := range []costKind{proved, searched} {
			cache.put(kind, stopSet{uint64(mask)}, knownCost{cost: cost, work: minBlockWork, proven: true})
		}
	}
	return cache.Block()
}

func TestLoadKeepsExactlyWhatIsStillValid(t *testing.T) {
	legs := nonMetric.legs(9, 1)
	block := fullBlock(t, gameOn(t, legs))
	stored := gameOn(t, legs)
	renamed := gameOn(t, legs)
	renamed.stops[8].ID = "new"
	for name, c := range map[string]struct {
		game  *Game
		stale func(stopSet) bool
	}{
		"unchanged":     {stored, func(stopSet) bool { return false }},
		"a stop lost":   {without(t, legs, 2), func(stopSet) bool { return false }},
		"a new id":      {renamed, func(s stopSet) bool { return s.has(8) }},
		"one direction": {gameOn(t, shortened(legs, 5, 2)), func(s stopSet) bool { return s.has(4) && s.has(1) }},
		"a leg out":     {gameOn(t, shortened(legs, 0, 3)), func(s stopSet) bool { return s.has(2) }},
		"a leg back":    {gameOn(t, shortened(legs, 3, 0)), func(s stopSet) bool { return s.has(2) }},
		"other places":  {nonMetric.game(t, 9, 2), func(stopSet) bool { return true }},
	} {
		cache := loadedCache(t, c.game, block)
		same := c.game == stored
		hits := 0
		for mask, cost := range groupCosts(t, c.game) {
			set := stopSet{uint64(mask)}
			known, ok := cache.get(proved, set)
			if want := set.size() >= minCachedStops && !c.stale(set); ok != want || ok && known.cost != cost {
				t.Fatalf("%s: coalition %b is %+v, %v; it costs %d", name, mask, known, ok, cost)
			}
			if ok {
				hits++
				cache.get(proved, set)
			}
		}
		if cache.Hits() != hits || (len(cache.costs[searched]) > 0) != same || (c.game.Key() == stored.Key()) != same {
			t.Errorf("%s: %d hits of %d, %d searched costs, key %x", name, cache.Hits(), hits, len(cache.costs[searched]), c.game.Key())
		}
	}
}

func TestBlocksHoldTheLongestRoutes(t *testing.T) {
	g := gameOn(t, scatteredLegs(MaxStops, 1))
	cache := NewCache(g)
	set := stopSet{}.with(0).with(63).with(64).with(130).with(MaxStops - 1)
	want := knownCost{cost: 1<<30 - 1, work: 1<<32 - 1}
	cache.put(audited, set, want)
	if got, _ := loadedCache(t, g, cache.Block()).get(audited, set); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestKeyIgnoresQuantitiesButNotScale(t *testing.T) {
	g := gameOn(t, [][]float64{{0, 1}, {3, 0}})
	key := g.Key()
	g.stops[0].Quantity++
	if g.Key() != key || gameOn(t, [][]float64{{0, 2}, {6, 0}}).Key() == key {
		t.Error("the key must change with the legs, and only with them")
	}
}

func TestAnotherGamesCacheIsNotUsed(t *testing.T) {
	g := gameOn(t, scatteredLegs(14, 1))
	other := gameOn(t, scatteredLegs(14, 2))
	opts := withTolerance(0.05)
	res := Resources{Cache: NewCache(other)}
	splitWith(t, other, Sampled, opts, res)
	if got, want := splitWith(t, g, Sampled, opts, res), split(t, g, Sampled, opts); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCheapCostsAreNotStored(t *testing.T) {
	if block := blockOf(t, gameOn(t, scatteredLegs(11, 1)), Sampled, withTolerance(0.1)); block != nil {
		t.Errorf("a block of %d bytes", len(block))
	}
}

func sealed(contents []byte) []byte {
	return binary.LittleEndian.AppendUint32(slices.Clone(contents), crc32.ChecksumIEEE(contents))
}

func isEmpty(c *Cache) bool {
	return len(c.costs[proved])+len(c.costs[audited])+len(c.costs[searched]) == 0
}

func TestLoadRefusesDamageAndSkipsOtherVersions(t *testing.T) {
	g := gameOn(t, scatteredLegs(5, 1))
	block := fullBlock(t, g)
	cache := NewCache(g)
	contents := block[:len(block)-crc32.Size]
	for at := range contents {
		flipped := slices.Clone(block)
		flipped[at] ^= 0x10
		for _, damaged := range [][]byte{flipped, block[:at], sealed(contents[:at])} {
			if err := cache.Load(damaged); !errors.Is(err, errDamagedBlock) || !isEmpty(cache) {
				t.Fatalf("damage at byte %d: %v", at, err)
			}
		}
	}
	contents[len(blockHeader)-1]++
	if err := cache.Load(sealed(contents)); err != nil || !isEmpty(cache) {
		t.Errorf("another version: %v", err)
	}
}

// FuzzLoad seals each input, since the checksum would otherwise stop nearly all.
func FuzzLoad(f *testing.F) {
	legs := scatteredLegs(6, 1)
	g := gameOn(f, legs)
	for _, stored := range []*Game{g, without(f, legs, 1)} {
		block := fullBlock(f, stored)
		f.Add(block[:len(block)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, contents []byte) {
		cache := NewCache(g)
		if err := cache.Load(sealed(contents)); err != nil && !isEmpty(cache) {
			t.Fatalf("%v, yet costs were kept", err)
		}
		for _, costs := range cache.costs {
			for set, known := range costs {
				if set != (stopSet{set[0] & (1<<g.Len() - 1)}) || known.cost < 0 {
					t.Fatalf("kept %x at %+v", set, known)
				}
			}
		}
	})
}
