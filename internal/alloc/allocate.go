package alloc

import (
	"context"
	"fmt"
	"slices"
)

// cheapRerouteStops is the most stops for which Reroute's tour per stop is quick.
const cheapRerouteStops = 20

// Allocate splits the game by one method.
func (g *Game) Allocate(ctx context.Context, m Method, opts Options, res Resources) (Result, error) {
	if err := g.Check(m, opts); err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	m = g.resolve(m, opts)
	r, err := g.dispatch(ctx, m, opts, res)
	if err != nil {
		return Result{}, err
	}
	best, err := g.best(ctx)
	if err != nil {
		return Result{}, err
	}
	r.Method = m
	r.Order = stopsOf(best.Tour)
	r.Bound = g.matrix.Real(float64(best.Bound))
	if r.Low == nil {
		r.Low, r.High = slices.Clone(r.Shares), slices.Clone(r.Shares)
	}
	if !best.Proven {
		r.Proven = false
		r.Notes = append(r.Notes, fmt.Sprintf(
			"The cheapest trip found is not proven optimal: one up to %.2g%% cheaper may exist.",
			100*float64(best.Cost-best.Bound)/float64(best.Cost)))
	}
	return r, nil
}

// dispatch runs a method. Its result's Proven speaks only for the method's own
// tours, and it may leave Low and High nil; Allocate adds what all methods share.
func (g *Game) dispatch(ctx context.Context, m Method, opts Options, res Resources) (Result, error) {
	switch m {
	case Exact:
		return g.exact(ctx, res)
	case Sampled:
		return g.sampled(ctx, opts, res)
	case FixedOrder:
		return g.fixedOrder(ctx)
	case ApproShapley:
		return g.approShapley(ctx, opts, res)
	case SubsetShapley:
		return g.subsetShapley(ctx, opts, res)
	case Depot:
		return g.depot(), nil
	case Reroute:
		return g.reroute(ctx, res)
	case Christofides:
		return g.christofides(ctx, opts, res)
	case Moat:
		return g.moat(ctx)
	case Blend:
		return g.blend(ctx, opts)
	case Shortcut:
		return g.shortcut(ctx)
	case Equal:
		return Result{Shares: evenShares(g.Len()), Proven: true}, nil
	case Quantity:
		return g.quantity(), nil
	case QuantityDistance:
		return g.quantityDistance(), nil
	default:
		return Result{}, fmt.Errorf("%q is not a method", m)
	}
}

// resolve makes Auto's choice.
func (g *Game) resolve(m Method, opts Options) Method {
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
	if err := new(Method).UnmarshalText([]byte(m)); err != nil {
		return err
	}
	if err := opts.Validate(); err != nil {
		return err
	}
	if m == Exact && g.Len() > MaxExactStops {
		return fmt.Errorf("%d stops are more than the %d that %s can take; use %s", g.Len(), MaxExactStops, Exact, Sampled)
	}
	if m.UsesQuantities() {
		return g.checkQuantities(m)
	}
	return nil
}

// Costly reports whether a proxy takes so long on this game that the Shapley
// value shouldn't wait for it.
func (g *Game) Costly(m Method, _ Options) bool {
	return m == Christofides || m == Reroute && g.Len() > cheapRerouteStops
}
