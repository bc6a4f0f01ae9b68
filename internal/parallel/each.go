package parallel

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"
)

// errPanicked cancels the other steps after one has panicked. It never reaches the caller, who gets the panic.
var errPanicked = errors.New("another step panicked")

// Each calls step for 0 to n-1, starting them in that order, with at most threads running at a time.
// The first step to fail or panic cancels the context of the others. Each waits for all of them,
// and then returns that error or raises that panic.
func Each(ctx context.Context, threads, n int, step func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, threads))
	var pool Pool
	for i := range n {
		group.Go(func() error {
			err := errPanicked
			pool.Do(func() { err = step(ctx, i) })
			return err
		})
	}
	err := group.Wait()
	pool.Wait()
	return err
}

// All runs the steps at the same time, and ends as Each does.
func All(ctx context.Context, steps ...func(context.Context) error) error {
	return Each(ctx, len(steps), len(steps), func(ctx context.Context, i int) error { return steps[i](ctx) })
}
