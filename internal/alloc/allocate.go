package alloc

import (
	"context"

	"fairmile/internal/alloc/proxy"
)

// Allocate splits the game by one method.
func (g *Game) Allocate(ctx context.Context, m Method, opts Options, res Resources) (Result, error) {
	if err := g.Check(m, opts); err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	m = g.Resolve(m, opts)
	allocation, err := m.definition().run(ctx, g.base, opts, res)
	if err != nil {
		return Result{}, err
	}
	best, err := g.base.BestTour(ctx)
	if err != nil {
		return Result{}, err
	}
	return g.newResult(m, allocation, best), nil
}

// Resolve returns the method that Auto chooses for this game, and any other method as it is.
func (g *Game) Resolve(m Method, opts Options) Method {
	switch {
	case m != Auto:
		return m
	case g.Len() <= opts.ExactLimit:
		return Exact
	default:
		return Sampled
	}
}

// Check reports, without doing any work, why Allocate would refuse a method.
func (g *Game) Check(m Method, opts Options) error {
	if err := m.validate(); err != nil {
		return err
	}
	if err := opts.Validate(); err != nil {
		return err
	}
	def := m.definition()
	if def.usesQuantities {
		if err := proxy.CheckQuantities(g.base, string(m)); err != nil {
			return err
		}
	}
	if def.check != nil {
		return def.check(g.base)
	}
	return nil
}

// Costly reports whether a proxy takes so long on this game that the Shapley
// value shouldn't wait for it.
func (g *Game) Costly(m Method, _ Options) bool {
	costly := m.definition().costly
	return costly != nil && costly(g.base)
}

// UsesCache reports whether a method would look for coalition costs in a Cache.
func (g *Game) UsesCache(m Method, opts Options) bool {
	usesCache := g.Resolve(m, opts).definition().usesCache
	return usesCache != nil && usesCache(g.base)
}
