package game

import (
	"context"
	"sync/atomic"

	"fairmile/internal/parallel"
)

// NewWorkers makes the state of one worker for each thread, but no more of them than there are jobs.
func NewWorkers[W any](res Resources, jobs int, newWorker func() W) []W {
	workers := make([]W, max(1, min(res.Threads, jobs)))
	for i := range workers {
		workers[i] = newWorker()
	}
	return workers
}

// RunJobs does jobs 0 to jobs−1, with a goroutine for each worker. A worker takes the next
// job whenever it is free. RunJobs returns ctx's error, in which case some jobs may be undone.
func RunJobs[W any](ctx context.Context, workers []W, jobs int, do func(worker W, job int)) error {
	var taken atomic.Int64
	var pool parallel.Pool
	for _, worker := range workers {
		pool.Go(func() {
			for {
				job := int(taken.Add(1)) - 1
				if job >= jobs || ctx.Err() != nil {
					return
				}
				do(worker, job)
			}
		})
	}
	pool.Wait()
	return ctx.Err()
}
