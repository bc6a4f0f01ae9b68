// Package gametest makes seeded games, and runs and measures methods on them, for the tests of alloc and its packages.
package gametest

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fairmile/internal/alloc/game"
	"fairmile/internal/solve/tsp"
)

// Stops lists n stops in order of id. Stop i has the quantity i+1.
func Stops(n int) []game.Stop {
	stops := make([]game.Stop, n)
	for i := range stops {
		stops[i] = game.Stop{ID: fmt.Sprintf("%03d", i), Quantity: float64(i + 1)}
	}
	return stops
}

// New makes the game on some legs, with the usual Stops.
func New(tb testing.TB, legs [][]float64) *game.Game {
	tb.Helper()
	return NewWithStops(tb, Stops(len(legs)-1), legs)
}

// NewWithStops makes the game on some legs, with stops of the test's own.
func NewWithStops(tb testing.TB, stops []game.Stop, legs [][]float64) *game.Game {
	tb.Helper()
	g, err := game.New(stops, legs)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// BestTour is the game's cheapest trip through all stops.
func BestTour(tb testing.TB, g *game.Game) tsp.Solution {
	tb.Helper()
	best, err := g.BestTour(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return best
}

// AllCosts is a copy of the table of every coalition's cost, which shares no code with the tour solver.
func AllCosts(tb testing.TB, g *game.Game) []tsp.Cost {
	tb.Helper()
	costs, release, err := g.AllCosts(tb.Context(), game.Resources{})
	if err != nil {
		tb.Fatal(err)
	}
	defer release()
	return slices.Clone(costs)
}

// WithSamples returns the default options but for the number of samples.
func WithSamples(samples int) game.Options {
	opts := game.DefaultOptions()
	opts.Samples = samples
	return opts
}

// WithTolerance returns the default options but for the tolerance.
func WithTolerance(tolerance float64) game.Options {
	opts := game.DefaultOptions()
	opts.Tolerance = tolerance
	return opts
}

// Split runs a method on one thread, with no cache.
func Split(tb testing.TB, g *game.Game, method game.Allocator, opts game.Options) game.Allocation {
	tb.Helper()
	return SplitWith(tb, g, method, opts, game.Resources{})
}

// SplitWith runs a method. As in package alloc, the answer counts as proven only if the game's best tour is too.
func SplitWith(tb testing.TB, g *game.Game, method game.Allocator, opts game.Options, res game.Resources) game.Allocation {
	tb.Helper()
	a, err := method(tb.Context(), g, opts, res)
	if err != nil {
		tb.Fatal(err)
	}
	best := BestTour(tb, g)
	a.Proven = a.Proven && best.Proven
	return a
}

// Shares are a method's shares under the default options.
func Shares(tb testing.TB, g *game.Game, method game.Allocator) []float64 {
	tb.Helper()
	return Split(tb, g, method, game.DefaultOptions()).Shares
}

// Agree reports whether two lists are the same to six decimals.
func Agree(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 })
}

// HasNote reports whether the notes hold some words.
func HasNote(notes []string, words string) bool {
	return strings.Contains(strings.Join(notes, " "), words)
}

// Seconds times a function.
func Seconds(do func()) float64 {
	start := time.Now()
	do()
	return time.Since(start).Seconds()
}

// Countdown is a context that is cancelled once its Err has been called a given number of times.
type Countdown struct {
	context.Context
	// Left is the number of calls to go. It is negative after the cancellation.
	Left atomic.Int64
}

// NewCountdown returns a context whose first so many calls of Err return nil.
func NewCountdown(ctx context.Context, calls int64) *Countdown {
	c := &Countdown{Context: ctx}
	c.Left.Store(calls)
	return c
}

// Err counts a call.
func (c *Countdown) Err() error {
	if c.Left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}
