// Package study repeats the experiment of Aziz, Cahan, Gretton, Kilby, Mattei and
// Walsh: it measures each proxy against the Shapley value on many games, and
// draws the counterparts of their three figures.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/parallel"
)

// Game is a game and what to call it in messages.
type Game struct {
	Name string
	Game *alloc.Game
}

// Config is how to run a study.
type Config struct {
	// Options apply to every method. The Shapley value is computed by alloc.Auto.
	Options alloc.Options
	// Resources are shared among the games. Their Cache isn't used.
	Resources alloc.Resources
	// Progress, if set, is called after each step, one call at a time.
	Progress func(done, total int)
}

// Report is the outcome of a study.
type Report struct {
	// Rows has each size and method, by size. Overall has each method over all sizes.
	Rows    []Row `json:"rows"`
	Overall []Row `json:"overall"`
	// Convergence compares the paper's two samplers on a few small games.
	Convergence []Convergence `json:"convergence"`
	// Notes tell a reader what to know about the figures, a sentence each.
	Notes []string `json:"notes"`

	outcomes      []outcome
	samplerCorpus string // what Convergence was measured on
}

// outcome is every method's split of one game.
type outcome struct {
	shapley          []float64
	proxies          map[alloc.Method][]float64
	estimate, proven bool
}

func (o outcome) stops() int { return len(o.shapley) }

// Run measures every proxy that applies on every game. No game may be in use elsewhere.
func Run(ctx context.Context, games []Game, cfg Config) (Report, error) {
	if len(games) == 0 {
		return Report{}, errors.New("there are no routes to study")
	}
	if err := cfg.Options.Validate(); err != nil {
		return Report{}, err
	}
	small, corpus, err := samplerGames(games, cfg.Options.Seed)
	if err != nil {
		return Report{}, err
	}
	r := &runner{Config: cfg, progress: parallel.NewProgress(len(games)+len(small), cfg.Progress)}
	outcomes, err := measureAll(ctx, r, games, r.split)
	if err != nil {
		return Report{}, err
	}
	curves, err := measureAll(ctx, r, small, r.converge)
	if err != nil {
		return Report{}, err
	}
	report := Report{
		Convergence:   meanCurve(curves),
		Notes:         notes(outcomes),
		outcomes:      outcomes,
		samplerCorpus: corpus,
	}
	report.Rows, report.Overall = tabulate(outcomes)
	return report, nil
}

type runner struct {
	Config
	progress *parallel.Progress
}

// measurement is one step of a study: something to find out about a game.
type measurement[T any] func(context.Context, *alloc.Game, alloc.Resources) (T, error)

// measureAll measures every game in parallel, and returns the results in the games' order.
func measureAll[T any](ctx context.Context, r *runner, games []Game, measure measurement[T]) ([]T, error) {
	threads := max(1, r.Resources.Threads)
	res := alloc.Resources{Threads: max(1, threads/len(games)), Memory: r.Resources.Memory}
	results := make([]T, len(games))
	err := parallel.Each(ctx, threads, len(games), func(ctx context.Context, i int) (err error) {
		results[i], err = measure(ctx, games[i].Game, res)
		if err != nil {
			return fmt.Errorf("route %s: %w", games[i].Name, err)
		}
		r.progress.Add(1)
		return nil
	})
	return results, err
}

// split splits a game by the Shapley value, and by every proxy that applies to it.
func (r *runner) split(ctx context.Context, game *alloc.Game, res alloc.Resources) (outcome, error) {
	fair, err := game.Allocate(ctx, alloc.Auto, r.Options, res)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{
		shapley:  fair.Shares,
		proxies:  map[alloc.Method][]float64{},
		estimate: fair.Estimate,
		proven:   fair.Proven,
	}
	for _, method := range alloc.Proxies() {
		if game.Check(method, r.Options) != nil {
			continue // It needs quantities, and the game has none.
		}
		proxy, err := game.Allocate(ctx, method, r.Options, res)
		if err != nil {
			return outcome{}, fmt.Errorf("%s: %w", method, err)
		}
		o.proxies[method] = proxy.Shares
		o.proven = o.proven && proxy.Proven
	}
	return o, nil
}

func notes(outcomes []outcome) []string {
	var estimated, unproven int
	for _, o := range outcomes {
		if o.estimate {
			estimated++
		}
		if !o.proven {
			unproven++
		}
	}
	notes := []string{}
	if estimated > 0 {
		notes = append(notes, fmt.Sprintf("In %d of the %d games the Shapley value is a sampled estimate.", estimated, len(outcomes)))
	}
	if unproven > 0 {
		notes = append(notes, fmt.Sprintf("In %d of the %d games a method rests on a trip that is not proven optimal.", unproven, len(outcomes)))
	}
	return notes
}

// figureGames is how many games a figure of one size shows, as in the paper's corpus.
const figureGames = 20

// nearest returns the figureGames items whose size is closest to a target, and their sizes in words.
func nearest[T any](items []T, size func(T) int, target int) (chosen []T, sizes string) {
	gap := func(item T) int { return max(size(item)-target, target-size(item)) }
	chosen = slices.SortedStableFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(gap(a), gap(b)) })
	chosen = chosen[:min(len(chosen), figureGames)]
	least, most := size(chosen[0]), size(chosen[0])
	for _, item := range chosen {
		least = min(least, size(item))
		most = max(most, size(item))
	}
	games := fmt.Sprintf("%d games", len(chosen))
	if len(chosen) == 1 {
		games = "one game"
	}
	if least == most {
		return chosen, fmt.Sprintf("%s of %d stops", games, most)
	}
	return chosen, fmt.Sprintf("%s of %d to %d stops", games, least, most)
}
