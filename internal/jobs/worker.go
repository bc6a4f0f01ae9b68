package jobs

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/saving"
	"fairmile/internal/uses/whatif"
)

const (
	// alternativesQueue holds the costly proxies, which wait for every Shapley value.
	alternativesQueue = "alternatives"
	// scheduleQueue keeps a tick from waiting behind a long run.
	scheduleQueue = "schedule"

	// maxAttempts outlasts any outage: jobs give up by themselves, and say so in the run.
	maxAttempts = 10_000
	maxBackoff  = 30 * time.Second
	tidyEvery   = time.Hour
	// watchEvery is how often long work looks whether it has been cancelled.
	watchEvery = 500 * time.Millisecond
)

// Uses are those that jobs call on behalf of a principal.
type Uses struct {
	Runner   runs.Runner
	Auditor  audit.Auditor
	Analyst  whatif.Analyst
	Savings  saving.Finder
	Reporter report.Reporter
	Importer importing.Importer
}

// WorkerConfig says what a worker does.
type WorkerConfig struct {
	// Computer solves games. The worker keeps up the queue as the principal of its store.
	Computer runs.Computer
	// Uses returns the uses of whoever asked for a task, or of the schedule.
	Uses func(model.Principal) Uses

	// Alternatives makes it add the costly proxies to finished runs.
	Alternatives bool
	// Tasks makes it take the long requests of the API.
	Tasks bool
	// Schedule makes it keep the schedule. It may be nil.
	Schedule *Schedule
	// Heartbeat is how often it says that its jobs are alive and looks for dead
	// workers' jobs, which it takes after six missed beats.
	Heartbeat time.Duration
	// Observe is told of each attempt at a job. It may be nil.
	Observe func(Attempt)
}

// Attempt is one try at a job.
type Attempt struct {
	Kind string
	// Outcome is done, postponed or failed.
	Outcome string
	Took    time.Duration
}

// Queues names the queues.
func Queues() []string {
	return []string{river.QueueDefault, alternativesQueue, tasksQueue, scheduleQueue}
}

// Worker works the queue in the background.
type Worker struct {
	WorkerConfig
	*Queue
	store *store.Store
}

// StartWorker starts a worker. stop hands its jobs back to the queue, and waits for that.
func (q *Queue) StartWorker(ctx context.Context, config WorkerConfig) (stop func(), err error) {
	w := &Worker{WorkerConfig: config, Queue: q, store: config.Computer.Store}
	threads := config.Computer.Solver.Threads
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(w.workGames))
	river.AddWorker(workers, river.WorkFunc(w.workAlternatives))
	river.AddWorker(workers, river.WorkFunc(w.workTick))
	river.AddWorker(workers, river.WorkFunc(w.workTask))
	queues := map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: threads}}
	if config.Alternatives {
		queues[alternativesQueue] = river.QueueConfig{MaxWorkers: threads}
	}
	if config.Tasks {
		queues[tasksQueue] = river.QueueConfig{MaxWorkers: 1}
	}
	if config.Schedule != nil {
		queues[scheduleQueue] = river.QueueConfig{MaxWorkers: 1}
		if err := w.resumeSchedule(ctx); err != nil {
			return nil, err
		}
	}
	client, err := river.NewClient(riverpgxv5.New(q.db.Pool()), &river.Config{
		Workers:       workers,
		Queues:        queues,
		FetchCooldown: river.FetchCooldownMin,
		PollOnly:      q.db.Pooled(), // a pooler loses what LISTEN hears
		JobTimeout:    -1,            // the heartbeat stands in for it
		Middleware:    []rivertype.Middleware{river.WorkerMiddlewareFunc(w.observe), river.WorkerMiddlewareFunc(w.keepAlive)},
		RetryPolicy:   backoff{},
		Logger:        queueLog(q.log),
	})
	if err != nil {
		return nil, err
	}

	ctx, cancel := context.WithCancel(ctx)
	if err := client.Start(ctx); err != nil {
		cancel()
		return nil, err
	}
	var chores sync.WaitGroup
	chores.Go(func() { w.every(ctx, config.Heartbeat, "rescue dead workers' jobs", w.rescue) })
	chores.Go(func() { w.every(ctx, tidyEvery, "trim the cache and what has expired", w.tidy) })
	if config.Schedule != nil {
		chores.Go(func() { w.every(ctx, tickPoll, "keep the schedule", w.tick) })
	}
	return func() {
		cancel()
		chores.Wait()
		<-client.Stopped()
	}, nil
}

// keepAlive wraps every job, and sends heartbeats while it runs. If the worker stops or
// the database fails, the job isn't at fault, so it goes back without using up an attempt.
func (w *Worker) keepAlive(ctx context.Context, job *rivertype.JobRow, work func(context.Context) error) error {
	err := w.during(ctx, w.Heartbeat, "keep a job alive",
		func(ctx context.Context) error { return w.db.KeepJobAlive(ctx, job.ID) },
		func() error { return work(ctx) })
	switch {
	case err != nil && ctx.Err() != nil:
		return river.JobSnooze(0)
	case store.IsOutage(err):
		w.log.WarnContext(ctx, "a job waits for the database", "job", job.ID, "error", err)
		return river.JobSnooze(w.Heartbeat)
	case outcomeOf(err) == "failed":
		w.log.ErrorContext(ctx, "a job failed, and will be tried again", "job", job.ID, "kind", job.Kind, "attempt", job.Attempt, "error", err)
	}
	return err
}

func (w *Worker) observe(ctx context.Context, job *rivertype.JobRow, work func(context.Context) error) error {
	began := time.Now()
	err := work(ctx)
	if w.Observe != nil {
		w.Observe(Attempt{job.Kind, outcomeOf(err), time.Since(began)})
	}
	return err
}

func outcomeOf(err error) string {
	switch {
	case err == nil:
		return "done"
	case errors.As(err, new(*river.JobSnoozeError)):
		return "postponed"
	}
	return "failed"
}

// backoff retries within half a minute, where River's own policy would wait for hours.
type backoff struct{}

func (backoff) NextRetry(job *rivertype.JobRow) time.Time {
	return time.Now().Add(min(time.Duration(job.Attempt)*time.Second, maxBackoff))
}

// queueLog passes on only River's warnings and errors.
func queueLog(log *slog.Logger) *slog.Logger { return slog.New(warningsOnly{log.Handler()}) }

type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
