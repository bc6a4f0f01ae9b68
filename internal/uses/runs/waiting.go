package runs

import "context"

// WhileWaiting runs work that a client waits for, and that keeps a processor busy. Such work
// takes turns on half of the threads, so that reads and the weekly run go on beside it.
func WhileWaiting[T any](ctx context.Context, c *Computer, work func(context.Context) (T, error)) (result T, err error) {
	c.turnsOnce.Do(func() { c.turns = make(chan struct{}, max(1, c.Threads/2)) })
	select {
	case c.turns <- struct{}{}:
		defer func() { <-c.turns }()
		result, err = work(ctx)
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return result, err
}
