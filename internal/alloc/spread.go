package alloc

import (
	"context"
	"sync/atomic"

	"fairmile/internal/parallel"
)

// spread does numbered jobs on some workers, each of which does one at a time.
// It returns ctx's error, in which case some jobs may be undone.
func spread[W any](ctx context.Context, workers []W, jobs int, do func(worker W, job int)) error {
	var next atomic.Int64
	var running parallel.Pool
	for _, worker := range workers {
		running.Go(func() {
			for job := int(next.Add(1)) - 1; job < jobs && ctx.Err() == nil; job = int(next.Add(1)) - 1 {
				do(worker, job)
			}
		})
	}
	running.Wait()
	return ctx.Err()
}

// hire makes a worker for each thread, and no more than there are jobs.
func hire[W any](res Resources, jobs int, newWorker func() W) []W {
	workers := make([]W, max(1, min(res.Threads, jobs)))
	for i := range workers {
		workers[i] = newWorker()
	}
	return workers
}
