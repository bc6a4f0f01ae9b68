package runs

import (
	"context"
	"errors"
	"time"

	"fairmile/internal/plan"
)

// patience bounds work that a client waits for. Longer work belongs in a run or a task.
const patience = time.Minute

// ErrBusy means that a request ran out of its time, waiting or working.
var ErrBusy = errors.New("busy")

// WhileWaiting runs work that a client waits for, and that keeps a processor busy. Such work
// takes turns on half of the threads and has a time limit, so that reads and the weekly run go on beside it.
func WhileWaiting[T any](ctx context.Context, c *Computer, work func(context.Context) (T, error)) (result T, err error) {
	c.turnsOnce.Do(func() { c.turns = make(chan struct{}, max(1, c.Threads/2)) })
	tooLong := plan.Errorf(ErrBusy, "no answer within %s; try again, or ask for less at a time", patience)
	ctx, cancel := context.WithTimeoutCause(ctx, patience, tooLong)
	defer cancel()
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
