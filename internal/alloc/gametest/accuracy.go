package gametest

import (
	"math"
	"testing"

	"fairmile/internal/alloc/game"
)

// Accuracy compares estimates with true shares, stop by stop. The zero value is ready to use.
type Accuracy struct{ stops, errors, covered float64 }

// Add compares one game's estimate with its true shares.
func (a *Accuracy) Add(estimate game.Allocation, truth []float64) {
	for i, share := range truth {
		a.stops++
		a.errors += math.Abs(estimate.Shares[i]/share - 1)
		if estimate.Low[i] <= share && share <= estimate.High[i] {
			a.covered++
		}
	}
}

// ErrorPercent is the mean relative error.
func (a *Accuracy) ErrorPercent() float64 { return 100 * a.errors / a.stops }

// CoveredPercent is the part of the intervals that hold the true share.
func (a *Accuracy) CoveredPercent() float64 { return 100 * a.covered / a.stops }

// Trial is a series of uniform games on which to measure a Monte Carlo method.
type Trial struct{ Games, Stops, Samples int }

// CoveredPercent is the part of a method's intervals that hold the true share. Each game has a seed of its own.
func (trial Trial) CoveredPercent(tb testing.TB, method game.Allocator, truth func(*game.Game) []float64) float64 {
	tb.Helper()
	var all Accuracy
	for seed := range trial.Games {
		g := New(tb, Scattered(trial.Stops, seed))
		opts := WithSamples(trial.Samples)
		opts.Seed = uint64(seed)
		all.Add(Split(tb, g, method, opts), truth(g))
	}
	return all.CoveredPercent()
}
