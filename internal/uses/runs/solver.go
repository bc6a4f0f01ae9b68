package runs

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync/atomic"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
)

// Solver splits games on a process's threads and within its memory. All of that process's work shares one.
type Solver struct {
	// Threads are shared among the games being solved at the time.
	Threads int
	Memory  *alloc.Memory
	Log     *slog.Logger

	solving   atomic.Int32
	cacheHits atomic.Int64
}

// CacheHits counts the coalition costs that the cache has saved so far.
func (s *Solver) CacheHits() int64 { return s.cacheHits.Load() }

// Result splits a game that no run holds, by the method of some settings. It uses no
// cache, so that a what-if or an explanation leaves the database as it was.
func (s *Solver) Result(ctx context.Context, game *model.Game, settings model.Settings) (alloc.Result, error) {
	result, err := s.allocate(ctx, game, settings.Method, settings, nil)
	switch {
	case ctx.Err() != nil:
		return alloc.Result{}, context.Cause(ctx)
	case err != nil:
		return alloc.Result{}, model.Errorf(model.ErrInvalid, "%w", err)
	}
	return result, nil
}

// oneThread returns a solver within the same memory, for work that is already spread over the threads.
func (s *Solver) oneThread() *Solver {
	return &Solver{Threads: 1, Memory: s.Memory, Log: s.Log}
}

// allocate runs one method. A panic fails that method on that game, and nothing else.
func (s *Solver) allocate(ctx context.Context, game *model.Game, m alloc.Method, settings model.Settings, cache *alloc.Cache) (result alloc.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = s.panicked(ctx, string(m), cause)
		}
	}()
	games := int(s.solving.Add(1))
	defer s.solving.Add(-1)
	resources := alloc.Resources{Threads: max(1, s.Threads/games), Memory: s.Memory, Cache: cache}
	return game.Allocate(ctx, m, settings.Options(m), resources)
}

// panicked logs a recovered panic, and returns what users are told of it.
func (s *Solver) panicked(ctx context.Context, what string, cause any) error {
	s.Log.ErrorContext(ctx, "a computation panicked", "what", what, "panic", cause, "stack", string(debug.Stack()))
	return fmt.Errorf("%s failed with an internal error, which the log describes", what)
}
