package runs

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// solution is a game's results by several methods.
type solution struct {
	results  results
	failures map[alloc.Method]error
	// reused is set when the first method's result came whole from the cache.
	reused bool
	hits   int
}

type results map[alloc.Method]alloc.Result

// split turns one method's result into money.
func (s solution) split(game *model.Game, m alloc.Method) store.Alternative {
	alternative := store.Alternative{Asked: m}
	err := s.failures[m]
	if err == nil {
		alternative.Split, err = game.Split(s.results[m])
	}
	if err != nil {
		alternative.Failure = err.Error()
	}
	return alternative
}

// solve runs methods on a game through two caches: whole results, for a game
// seen before, and coalition costs, for a game that is much like one.
func (c *Computer) solve(ctx context.Context, game *model.Game, settings model.Settings, methods []alloc.Method) (solution, error) {
	first := methods[0]
	cache := gameCache{store: c.Store, log: c.Log, game: game, settings: settings, methods: methods}
	cache.off = c.CacheBytes == 0 || game.Len() < minCachedStops && !game.Costly(first, settings.Options(first))
	known, err := cache.results(ctx)
	if err != nil {
		return solution{}, err
	}
	s := solution{results: known, failures: map[alloc.Method]error{}}
	if result, ok := known[first]; ok {
		s.reused = true
		s.hits = result.Evaluations
	}
	if tour, ok := known[alloc.Equal]; ok {
		game.Recall(tour)
	}

	missing := slices.DeleteFunc(slices.Clone(methods), func(m alloc.Method) bool { _, ok := known[m]; return ok })
	coalitions, release, err := cache.coalitions(ctx, missing)
	if err != nil {
		return solution{}, err
	}
	defer release()
	c.solving.Add(1)
	defer c.solving.Add(-1)
	learned := false
	for _, m := range missing {
		result, err := c.allocate(ctx, game, m, settings, coalitions)
		switch {
		case ctx.Err() != nil:
			return solution{}, context.Cause(ctx)
		case err != nil:
			s.failures[m] = err
		default:
			s.results[m] = result
			learned = learned || !m.UsesQuantities()
		}
	}
	s.hits += coalitions.Hits()
	c.hits.Add(int64(s.hits))
	if !learned {
		return s, nil
	}
	return s, cache.saveResults(ctx, s.results)
}

// allocate runs one method. A panic costs that method on that route, and nothing else.
func (c *Computer) allocate(ctx context.Context, game *model.Game, m alloc.Method, settings model.Settings, cache *alloc.Cache) (result alloc.Result, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = c.panicked(ctx, string(m), p)
		}
	}()
	threads := max(1, c.Threads/int(c.solving.Load()))
	return game.Allocate(ctx, m, settings.Options(m), alloc.Resources{Threads: threads, Memory: c.Memory, Cache: cache})
}

func (c *Computer) panicked(ctx context.Context, what string, p any) error {
	c.Log.ErrorContext(ctx, "a computation panicked", "what", what, "panic", p, "stack", string(debug.Stack()))
	return fmt.Errorf("%s failed with an internal error, which the log describes", what)
}

// Result splits a game that no run holds, by the method of some settings. It goes past the
// cache, so that questions about what might be leave the database as it was.
func (c *Computer) Result(ctx context.Context, game *model.Game, settings model.Settings) (alloc.Result, error) {
	c.solving.Add(1)
	defer c.solving.Add(-1)
	result, err := c.allocate(ctx, game, settings.Method, settings, nil)
	switch {
	case ctx.Err() != nil:
		return alloc.Result{}, context.Cause(ctx)
	case err != nil:
		return alloc.Result{}, model.Errorf(model.ErrInvalid, "%w", err)
	}
	return result, nil
}
