package game

// These let the tests, which import packages that import this one, look inside a cache.

const (
	BlockHeader    = blockHeader
	MinBlockWork   = minBlockWork
	MinCachedStops = minCachedStops
)

var ErrDamagedBlock = errDamagedBlock

// Costs returns the cache's costs, by kind.
func (c *Cache) Costs() [costKinds]map[Coalition]CachedCost { return c.costs }
