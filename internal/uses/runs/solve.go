package runs

import (
	"context"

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
func (c Computer) solve(ctx context.Context, game *model.Game, settings model.Settings, methods []alloc.Method) (solution, error) {
	first := methods[0]
	cache := gameCache{store: c.Store, log: c.Solver.Log, game: game, settings: settings, methods: methods}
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
	// Every result holds the cheapest trip, which need not be searched for again.
	if tour, ok := known[alloc.Equal]; ok {
		game.Recall(tour)
	}

	var missing []alloc.Method
	for _, m := range methods {
		if _, ok := known[m]; !ok {
			missing = append(missing, m)
		}
	}
	coalitions, release, err := cache.coalitions(ctx, missing)
	if err != nil {
		return solution{}, err
	}
	defer release()
	learned := false
	for _, m := range missing {
		result, err := c.Solver.allocate(ctx, game, m, settings, coalitions)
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
	c.Solver.cacheHits.Add(int64(s.hits))
	if !learned {
		return s, nil
	}
	return s, cache.saveResults(ctx, s.results)
}
