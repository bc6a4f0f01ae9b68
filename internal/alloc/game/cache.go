package game

import (
	"sync"

	"fairmile/internal/solve/tsp"
)

const (
	// minCachedStops is the size below which solving is about as quick as loading and looking up.
	minCachedStops = 4
	// maxCachedCosts bounds a cache's costs of each kind, and so its block.
	maxCachedCosts = 1 << 18
)

// Cache holds one game's coalition costs. It only ever returns what would have
// been computed, so it never changes a result. It is safe for concurrent use.
type Cache struct {
	game *Game

	mu    sync.Mutex
	costs [costKinds]map[Coalition]CachedCost
	hits  int
	// unsaved is the work behind the costs that no block holds yet.
	unsaved int64
}

// CostKind says how a cost was found, and so where else it is valid.
type CostKind int

const (
	// Proved costs are optimal, so they serve any game in which the coalition's own legs are the same.
	Proved CostKind = iota
	// Audited costs are what the solver finds with no hint and a fixed limit on its work.
	// Proven or not, they and their work also depend only on the coalition's own legs.
	Audited
	// Searched costs come from local search that starts from tours of the whole
	// game, so they serve only the same game.
	Searched
	costKinds
)

// CachedCost is the cost of a tour of a coalition.
type CachedCost struct {
	Cost tsp.Cost
	// Work is kept so that a work limit runs out at the same point, cached or not.
	Work   uint32
	Proven bool
	// loaded is set on a cost that came from a block and has not been used yet.
	loaded bool
}

// NewCache returns an empty cache for g, or for any game with the same Key.
func NewCache(g *Game) *Cache {
	return &Cache{game: g, costs: [costKinds]map[Coalition]CachedCost{{}, {}, {}}}
}

// Hits counts the distinct costs from loaded blocks that have been used.
func (c *Cache) Hits() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.hits
}

// CacheIn returns the cache in res, or nil if it was made for a different game.
func (g *Game) CacheIn(res Resources) *Cache {
	if c := res.Cache; c != nil && (c.game == g || c.game.Key() == g.Key()) {
		return c
	}
	return nil
}

// Get looks a cost up. A nil cache holds nothing.
func (c *Cache) Get(kind CostKind, set Coalition) (CachedCost, bool) {
	if c == nil {
		return CachedCost{}, false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	known, ok := c.costs[kind][set]
	if known.loaded {
		known.loaded = false
		c.costs[kind][set] = known
		c.hits++
	}
	return known, ok
}

// Put stores a cost, unless the cache is nil or full, or the coalition is too small to be worth it.
func (c *Cache) Put(kind CostKind, set Coalition, known CachedCost) {
	if c == nil || set.Size() < minCachedStops {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.costs[kind]) < maxCachedCosts {
		c.costs[kind][set] = known
		c.unsaved += int64(known.Work)
	}
}
