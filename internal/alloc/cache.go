package alloc

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"fairmile/internal/solve/tsp"
)

const (
	// minCachedStops is the size below which solving is about as quick as loading and looking up.
	minCachedStops = 4
	// maxCachedCosts bounds a cache's costs of each kind, and so its block.
	maxCachedCosts = 1 << 18
)

// Key is a digest of the stops' ids and every leg: all that a result can depend
// on besides the method, the options and, for the rules that use them, quantities.
func (g *Game) Key() [32]byte {
	data := binary.AppendVarint(nil, int64(g.matrix.Shift()))
	data = binary.AppendUvarint(data, uint64(g.Len()))
	for _, stop := range g.stops {
		data = append(binary.AppendUvarint(data, uint64(len(stop.ID))), stop.ID...)
	}
	return sha256.Sum256(appendLegs(data, g.matrix))
}

// UsesCache reports whether a method would look for coalition costs in a Cache.
func (g *Game) UsesCache(m Method, opts Options) bool {
	switch g.resolve(m, opts) {
	case Sampled:
		return g.Len() > maxEnumeratedStops
	case ApproShapley, SubsetShapley:
		return g.Len() > tabledSamplerStops && g.Len() <= provenSamplerStops
	default:
		return false
	}
}

// Cache holds one game's coalition costs. It only ever returns what would have
// been computed, so it never changes a result. It is safe for concurrent use.
type Cache struct {
	game *Game

	mu    sync.Mutex
	costs [costKinds]map[stopSet]knownCost
	hits  int
	// unsaved is the work behind the costs that no block holds yet.
	unsaved int64
}

// costKind says how a cost was found, and so where else it is valid.
type costKind int

const (
	// proved costs are optimal, so they serve any game in which the coalition's own legs are the same.
	proved costKind = iota
	// audited costs are what the solver finds with no hint and within auditWork.
	// Proven or not, they and their work also depend only on the coalition's own legs.
	audited
	// searched costs come from local search that starts from tours of the whole
	// game, so they serve only the same game.
	searched
	costKinds
)

// knownCost is the cost of a tour of a coalition.
type knownCost struct {
	cost tsp.Cost
	// work is kept so that a work limit runs out at the same point, cached or not.
	work   uint32
	proven bool
	// loaded marks a cost from a block, until it first serves.
	loaded bool
}

// NewCache returns an empty cache for g, or for any game with the same Key.
func NewCache(g *Game) *Cache {
	return &Cache{game: g, costs: [costKinds]map[stopSet]knownCost{{}, {}, {}}}
}

// Hits counts the distinct costs from loaded blocks that have served.
func (c *Cache) Hits() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.hits
}

// cacheIn returns the cache in res, or nil if it was made for a different game.
func (g *Game) cacheIn(res Resources) *Cache {
	if c := res.Cache; c != nil && (c.game == g || c.game.Key() == g.Key()) {
		return c
	}
	return nil
}

// get looks a cost up. A nil cache holds nothing.
func (c *Cache) get(kind costKind, set stopSet) (knownCost, bool) {
	if c == nil {
		return knownCost{}, false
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

func (c *Cache) put(kind costKind, set stopSet, known knownCost) {
	if c == nil || set.size() < minCachedStops {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.costs[kind]) < maxCachedCosts {
		c.costs[kind][set] = known
		c.unsaved += int64(known.work)
	}
}
