// Package alloc splits the cost of a travelling salesperson game among its
// stops: by the Shapley value, exact or sampled, or by one of its proxies.
//
// It is the one entry point to the packages beneath it:
//
//	game     the game, and what all methods share
//	shapley  the methods that compute or estimate the Shapley value
//	proxy    the methods that stand in for it
//	core     whether some group of stops would do better alone
//
// The table in method.go lists every method.
//
// All of them are pure. A result depends on the game, the method and the [Options],
// and never on threads, caches, the CPU, the clock or what was computed before.
package alloc

import (
	"context"

	"fairmile/internal/alloc/core"
	"fairmile/internal/alloc/game"
	"fairmile/internal/alloc/proxy"
)

const (
	// MaxStops is the most stops that a game may have.
	MaxStops = game.MaxStops
	// MaxExactStops is the most stops that Exact, or anything else that needs every coalition's cost, can take.
	MaxExactStops = game.MaxTableStops
)

type (
	// Stop is a player.
	Stop = game.Stop
	// Options are everything besides the game and the method that a result depends on.
	Options = game.Options
	// Resources are what a method may use. They never change a result.
	Resources = game.Resources
	// Memory is a budget that all concurrent work shares.
	Memory = game.Memory
	// Cache holds one game's coalition costs.
	Cache = game.Cache
	// Stability says whether some group of stops would do better on a trip of its own.
	Stability = core.Stability
)

// Game is a travelling salesperson game that any [Method] can split.
// It remembers work that several methods share, so it is not safe for concurrent use.
type Game struct {
	base *game.Game
}

// NewGame makes a game from its stops, in order of ID, and the cost of every leg, the depot first.
func NewGame(stops []Stop, legs [][]float64) (*Game, error) {
	base, err := game.New(stops, legs)
	if err != nil {
		return nil, err
	}
	return &Game{base}, nil
}

// Len is the number of stops.
func (g *Game) Len() int { return g.base.Len() }

// Key is a digest of the stops' ids and every leg: all that a result can depend
// on besides the method, the options and, for the methods that use them, quantities.
func (g *Game) Key() [32]byte { return g.base.Key() }

// Optimal returns the stops in the order of the cheapest trip found through
// them all, and whether it is proven that none is cheaper. Every method's
// Result.Order is this one.
func (g *Game) Optimal(ctx context.Context) (order []int, proven bool, err error) {
	best, err := g.base.BestTour(ctx)
	if err != nil {
		return nil, false, err
	}
	return game.StopsOf(best.Tour), best.Proven, nil
}

// Recall spares the game the search for its optimal tour, by taking it from a
// result of Equal on a game with the same Key. It ignores a result that doesn't fit.
func (g *Game) Recall(r Result) {
	// Only Equal solves no tours of its own, so only its Proven is about the optimal tour alone.
	if r.Method == Equal {
		g.base.RestoreBestTour(r.Order, r.Bound, r.Proven)
	}
}

// Stability tests shares of the cheapest trip against every group of stops.
// The game may have at most MaxExactStops.
func (g *Game) Stability(ctx context.Context, shares []float64, res Resources) (Stability, error) {
	return core.Assess(ctx, g.base, shares, res)
}

// DefaultOptions returns the documented defaults.
func DefaultOptions() Options { return game.DefaultOptions() }

// NewMemory returns a budget of so many bytes.
func NewMemory(bytes int64) *Memory { return game.NewMemory(bytes) }

// NewCache returns an empty cache for g, or for any game with the same Key.
func NewCache(g *Game) *Cache { return game.NewCache(g.base) }

// InOrder is FixedOrder for a tour that is known already: the one that visits
// the nodes of legs in their own order. It solves nothing, and takes microseconds.
func InOrder(legs [][]float64) ([]float64, error) { return proxy.InOrder(legs) }
