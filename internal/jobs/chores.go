package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"
)

// every does a chore now and at each interval, until ctx ends.
func (w *Worker) every(ctx context.Context, interval time.Duration, what string, chore func(context.Context) error) {
	for {
		if err := recovering(ctx, chore); err != nil && ctx.Err() == nil {
			w.log.WarnContext(ctx, "couldn't "+what, "error", err)
		}
		select {
		case <-time.After(interval):
		case <-ctx.Done():
			return
		}
	}
}

// recovering turns a chore's panic into an error, since no request or job stands behind it to recover.
func recovering(ctx context.Context, chore func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return chore(ctx)
}

// during does a chore at each interval for as long as work takes.
func (w *Worker) during(ctx context.Context, interval time.Duration, what string, chore func(context.Context) error, work func() error) error {
	ctx, cancel := context.WithCancel(ctx)
	var background sync.WaitGroup
	defer background.Wait()
	defer cancel()
	background.Go(func() {
		select {
		case <-time.After(interval):
			w.every(ctx, interval, what, chore)
		case <-ctx.Done():
		}
	})
	return work()
}

func (w *Worker) rescue(ctx context.Context) error {
	const missedBeats = 6
	rescued, err := w.db.RescueJobs(ctx, missedBeats*w.Heartbeat)
	if rescued > 0 {
		w.log.WarnContext(ctx, "took back the jobs of a worker that stopped answering", "jobs", rescued)
	}
	return err
}

func (w *Worker) tidy(ctx context.Context) error {
	if err := errors.Join(w.store.ForgetTasks(ctx, keepTasks), w.store.ForgetExpired(ctx)); err != nil {
		return err
	}
	// A worker with its cache off leaves the others' alone.
	if w.Computer.CacheBytes == 0 {
		return nil
	}
	_, err := w.store.EvictCache(ctx, w.Computer.CacheBytes)
	return err
}
