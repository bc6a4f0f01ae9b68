package app

import (
	"cmp"
	"context"

	"fairmile/internal/app/telemetry"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/runs"
)

// StartWorker starts a worker on the queue. The caller says which kinds of job it takes, and the app supplies the rest.
// stop hands its jobs back to the queue, and waits for that.
func (a *App) StartWorker(ctx context.Context, worker jobs.WorkerConfig) (stop func(), err error) {
	worker.Heartbeat = cmp.Or(worker.Heartbeat, a.Config.Heartbeat)
	worker.Computer = runs.Computer{
		Store:      a.DB.As(model.Operator("worker")),
		Solver:     a.Solver,
		Router:     a.Router,
		RouterWait: a.Config.RouterWait,
		CacheBytes: a.Config.CacheMB << 20,
	}
	worker.Uses = func(who model.Principal) jobs.Uses {
		uses := a.For(who)
		return jobs.Uses{
			Runner:   uses.Runner,
			Auditor:  uses.Auditor,
			Analyst:  uses.Analyst,
			Savings:  uses.Savings,
			Reporter: uses.Reporter,
			Importer: uses.Importer,
		}
	}
	return a.queue.StartWorker(ctx, worker)
}

// StartService starts all that a long-running process does in the background, and returns the monitor of it.
// The schedule may be nil.
func (a *App) StartService(ctx context.Context, schedule *jobs.Schedule) (monitor *telemetry.Monitor, stop func(), err error) {
	monitor = telemetry.NewMonitor(a.DB, a.Log, a.Version, a.Solver.CacheHits)
	stop, err = a.StartWorker(ctx, jobs.WorkerConfig{Alternatives: true, Tasks: true, Schedule: schedule, Observe: monitor.CountJob})
	return monitor, stop, err
}
