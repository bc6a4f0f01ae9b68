package study

import (
	"context"
	"math"
	"slices"

	"fairmile/internal/alloc"
)

// The paper compares its samplers on games of 10 stops. Games of 4 to 12 stops will do.
const (
	samplerStops                     = 10
	minSamplerStops, maxSamplerStops = 4, 12
)

var (
	samplers    = []alloc.Method{alloc.ApproShapley, alloc.SubsetShapley}
	checkpoints = []int{10, 30, 100, 300, 1000, 2000, 5000}
)

// Convergence is a sampler's relative error after some iterations: the least,
// mean and greatest among a game's stops, each averaged over games.
type Convergence struct {
	Method     alloc.Method `json:"method"`
	Iterations int          `json:"iterations"`
	Least      float64      `json:"least"`
	Mean       float64      `json:"mean"`
	Greatest   float64      `json:"greatest"`
}

// samplerGames picks the games on which to compare the samplers, and describes
// them. Uniform ones stand in if the study has none of a suitable size.
func samplerGames(games []Game, seed uint64) (chosen []Game, corpus string, err error) {
	size := func(g Game) int { return g.Game.Len() }
	suitable := slices.DeleteFunc(slices.Clone(games), func(g Game) bool {
		return size(g) < minSamplerStops || size(g) > maxSamplerStops
	})
	standIn := ""
	if len(suitable) == 0 {
		standIn = ", uniform at random"
		count := min(len(games), figureGames)
		suitable, err = Uniform(seed, samplerStops, samplerStops, count)
		if err != nil {
			return nil, "", err
		}
	}
	chosen, corpus = nearest(suitable, size, samplerStops)
	return chosen, corpus + standIn, nil
}

// converge measures each sampler at each checkpoint. The seed stays the same,
// so a longer run begins with the same iterations as a shorter one.
func (r *runner) converge(ctx context.Context, game *alloc.Game, res alloc.Resources) ([]Convergence, error) {
	exact, err := game.Allocate(ctx, alloc.Exact, r.Options, res)
	if err != nil {
		return nil, err
	}
	var curve []Convergence
	opts := r.Options
	for _, method := range samplers {
		for _, iterations := range checkpoints {
			opts.Samples = iterations
			estimate, err := game.Allocate(ctx, method, opts, res)
			if err != nil {
				return nil, err
			}
			errs := relativeErrors(exact.Shares, estimate.Shares)
			curve = append(curve, Convergence{
				Method:     method,
				Iterations: iterations,
				Least:      slices.Min(errs),
				Mean:       mean(errs),
				Greatest:   slices.Max(errs),
			})
		}
	}
	return curve, nil
}

// relativeErrors leaves out the stops whose share is zero. Shares sum to 1, so some stop remains.
func relativeErrors(exact, estimate []float64) []float64 {
	var errs []float64
	for i, share := range exact {
		if math.Abs(share) > 1e-7 {
			errs = append(errs, math.Abs((estimate[i]-share)/share))
		}
	}
	return errs
}

// meanCurve averages the games' curves, point by point.
func meanCurve(curves [][]Convergence) []Convergence {
	games := float64(len(curves))
	average := make([]Convergence, len(curves[0]))
	for _, curve := range curves {
		for i, point := range curve {
			a := &average[i]
			a.Method = point.Method
			a.Iterations = point.Iterations
			a.Least += point.Least / games
			a.Mean += point.Mean / games
			a.Greatest += point.Greatest / games
		}
	}
	return average
}
