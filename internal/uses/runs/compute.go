package runs

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// Computer works out routes. One is shared by all of a process's workers.
type Computer struct {
	Store *store.Store
	// Router is the configured road server, or nil.
	Router *roads.Router
	// RouterWait is how long after its start a run waits for a road server that is down.
	RouterWait time.Duration
	Memory     *alloc.Memory
	// Threads are shared among the routes being solved at the time.
	Threads int
	// CacheBytes bounds the coalition cache. 0 turns it off.
	CacheBytes int64
	Log        *slog.Logger

	solving atomic.Int32
	hits    atomic.Int64
	// turns admits work that clients wait for.
	turns     chan struct{}
	turnsOnce sync.Once
}

// CacheHits counts the coalition costs that the cache has saved so far.
func (c *Computer) CacheHits() int64 { return c.hits.Load() }

// Routes splits pending routes by their run's basis and by every alternative
// that is cheap, and stores the outcomes. A route that can't be computed has an
// outcome too; an error means that it is worth trying again.
func (c *Computer) Routes(ctx context.Context, run store.RunHead, tasks []store.RouteTask) error {
	outcomes := make([]store.Outcome, len(tasks))
	for i, task := range tasks {
		var err error
		if outcomes[i], err = c.outcome(ctx, run, task); err != nil {
			return err
		}
	}
	return c.Store.SaveOutcomes(ctx, run.ID, outcomes)
}

// Abandon fails pending routes that the queue has given up on.
func (c *Computer) Abandon(ctx context.Context, run store.RunHead, tasks []store.RouteTask, cause error) error {
	outcomes := make([]store.Outcome, len(tasks))
	for i, task := range tasks {
		outcomes[i] = failed(task, nil, cause)
		outcomes[i].Temporary = true
	}
	return c.Store.SaveOutcomes(ctx, run.ID, outcomes)
}

// outcome computes one route. A panic costs that route, and nothing else.
func (c *Computer) outcome(ctx context.Context, run store.RunHead, task store.RouteTask) (outcome store.Outcome, err error) {
	defer func() {
		if p := recover(); p != nil {
			outcome = failed(task, nil, c.panicked(ctx, "the route", p))
			err = nil
		}
	}()
	recorder := &lateRoadRecorder{Store: c.Store}
	game, notes, err := c.gameFrom(ctx, recorder, task, run.Settings)
	if down := errors.Is(err, roads.ErrUnavailable); errors.Is(err, model.ErrInvalid) || down && time.Since(run.CreatedAt) > c.RouterWait {
		outcome = failed(task, nil, err)
		outcome.Temporary = down
		return outcome, nil
	} else if err != nil {
		return store.Outcome{}, err
	}
	basis := run.Settings.Method
	if err := game.Check(basis, run.Settings.Options(basis)); err != nil {
		return failed(task, game, err), nil
	}

	now, later := methodsFor(game, run.Settings)
	solved, err := c.solve(ctx, game, run.Settings, now)
	if err != nil {
		return store.Outcome{}, err
	}
	first := solved.split(game, basis)
	if first.Failure != "" {
		return failed(task, game, errors.New(first.Failure)), nil
	}
	outcome = store.Outcome{Route: task.Key, Split: first.Split, Reused: solved.reused, CacheHits: solved.hits, Owed: later}
	outcome.LateRoads = recorder.used
	outcome.Notes = append(notes, outcome.Notes...)
	checked := []model.Split{first.Split}
	for _, method := range now[1:] {
		alternative := solved.split(game, method)
		outcome.Alternatives = append(outcome.Alternatives, alternative)
		// A proxy such as an equal split hides what the Shapley value would give away.
		if method.IsShapley() {
			checked = append(checked, alternative.Split)
		}
	}
	outcome.Warnings = slices.Concat(task.Route.Warnings, game.Warnings(checked...))
	return outcome, nil
}

// methodsFor lists the methods by which a route is split at once, the run's own
// first, and the costly ones that wait until the run has finished.
func methodsFor(game *model.Game, settings model.Settings) (now, later []alloc.Method) {
	now = []alloc.Method{settings.Method}
	if !settings.Method.IsShapley() {
		now = append(now, alloc.Auto)
	}
	for _, proxy := range alloc.Proxies() {
		switch {
		case proxy == settings.Method:
		case game.Costly(proxy, settings.Options(proxy)):
			later = append(later, proxy)
		default:
			now = append(now, proxy)
		}
	}
	return now, later
}

// Owed computes and stores the costly alternatives that a run still owes for a route.
func (c *Computer) Owed(ctx context.Context, run store.RunHead, task store.RouteTask) error {
	game, _, err := c.Game(ctx, task, run.Settings)
	if err != nil {
		return err
	}
	for _, method := range task.Owed {
		solved, err := c.solve(ctx, game, run.Settings, []alloc.Method{method})
		if err != nil {
			return err
		}
		if err := c.Store.AddLateAlternative(ctx, run.ID, task.Key, solved.split(game, method)); err != nil {
			return err
		}
	}
	return nil
}

// AbandonOwed records that the alternatives still owed for a route won't come.
func (c *Computer) AbandonOwed(ctx context.Context, run store.RunHead, task store.RouteTask, cause error) error {
	for _, method := range task.Owed {
		if err := c.Store.AddLateAlternative(ctx, run.ID, task.Key, store.Alternative{Asked: method, Failure: cause.Error()}); err != nil {
			return err
		}
	}
	return nil
}

// cold returns a computer with no cache and no road server.
func (c *Computer) cold() *Computer {
	return &Computer{Store: c.Store, Memory: c.Memory, Threads: 1, Log: c.Log}
}

// Game makes a task's game, with any notes on its distances. A route
// that has been allocated gets the legs that it was allocated with.
func (c *Computer) Game(ctx context.Context, task store.RouteTask, settings model.Settings) (*model.Game, []string, error) {
	if task.Allocated {
		return c.cold().gameFrom(ctx, asComputed{c.Store, []store.RouteTask{task}}, task, settings)
	}
	return c.gameFrom(ctx, c.Store, task, settings)
}

func (c *Computer) gameFrom(ctx context.Context, known roads.LegStore, task store.RouteTask, settings model.Settings) (*model.Game, []string, error) {
	legs, notes, err := c.legsFrom(ctx, known, task.Route, settings)
	if err != nil {
		return nil, nil, err
	}
	game, err := model.NewGame(task.Route, legs, task.Card, settings.SpeedKmh)
	return game, notes, err
}

// Recompute splits a stored route by some methods as its run did, but from the
// stored inputs alone: it reads no cache, asks no road server and stores nothing.
func (c *Computer) Recompute(ctx context.Context, run store.RunHead, task store.RouteTask, methods []alloc.Method) ([]store.Alternative, error) {
	cold := c.cold()
	game, _, err := cold.Game(ctx, task, run.Settings)
	if err != nil {
		return nil, err
	}
	solved, err := cold.solve(ctx, game, run.Settings, methods)
	if err != nil {
		return nil, err
	}
	splits := make([]store.Alternative, len(methods))
	for i, method := range methods {
		splits[i] = solved.split(game, method)
	}
	return splits, nil
}

// failed is the outcome of a route that can't be split. game is nil if its distances are unknown.
func failed(task store.RouteTask, game *model.Game, cause error) store.Outcome {
	outcome := store.Outcome{Route: task.Key, Failure: task.Route.Problem(cause.Error()).String()}
	var cost model.Components
	var err error
	if game != nil {
		cost, err = game.UnallocatedCost()
		outcome.Warnings = slices.Concat(task.Route.Warnings, game.Warnings())
	} else {
		outcome.Warnings = task.Route.Warnings
		cost, err = task.Card.CostWithoutDistances(task.Route)
		outcome.Notes = []string{"Without distances, the cost leaves out the driving unless the route's actual cost was given."}
	}
	if err != nil {
		outcome.Notes = []string{"The route's cost is unknown: " + err.Error() + "."}
		return outcome
	}
	outcome.Cost = cost
	return outcome
}
