package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/whatif"
)

const (
	// tasksQueue takes one task at a time, so that tasks can't crowd out the weekly run.
	tasksQueue = "tasks"
	// keepTasks is how long a result can be fetched.
	keepTasks = 7 * 24 * time.Hour
)

// TaskKind is a use that takes too long for a client to wait on, with its request and its result.
type TaskKind[Request, Result any] struct {
	name string
	use  func(ctx context.Context, c *runs.Computer, req Request, progress func(done, total int)) (Result, error)
}

// The kinds of task.
var (
	Verification = TaskKind[audit.VerifyRequest, audit.Verification]{"verification", audit.Verify}
	Ranking      = TaskKind[whatif.RankRequest, whatif.Ranking]{"ranking", whatif.Rank}
	Report       = TaskKind[report.Request, report.Report]{"report", buildReport}
)

func buildReport(ctx context.Context, c *runs.Computer, req report.Request, progress func(done, total int)) (report.Report, error) {
	return report.Build(ctx, &whatif.Analyst{Computer: c, Fleet: req.Fleet}, req, progress)
}

// taskRunner is a TaskKind with its types left behind in JSON.
type taskRunner func(ctx context.Context, c *runs.Computer, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error)

var taskRunners = map[string]taskRunner{Verification.name: Verification.run, Ranking.name: Ranking.run, Report.name: Report.run}

func (k TaskKind[Request, Result]) run(ctx context.Context, c *runs.Computer, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error) {
	var req Request
	if err := json.Unmarshal(request, &req); err != nil {
		return nil, err
	}
	result, err := k.use(ctx, c, req, progress)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}

// Task is a task with its result, once it has finished.
type Task[Result any] struct {
	store.Task
	Result *Result `json:"result,omitempty"`
}

// Start queues a request.
func (k TaskKind[Request, Result]) Start(ctx context.Context, q *Queue, req Request, actor string) (task Task[Result], err error) {
	request, err := json.Marshal(req)
	if err != nil {
		return task, err
	}
	err = q.store.InTx(ctx, func(tx store.Tx) (err error) {
		if task.Task, err = tx.AddTask(ctx, k.name, request, actor); err != nil {
			return err
		}
		return q.insert(ctx, tx, []river.InsertManyParams{{Args: taskArgs{k.name, task.ID}}})
	})
	return task, err
}

// Get returns a task's progress or result.
func (k TaskKind[Request, Result]) Get(ctx context.Context, q *Queue, id int64) (task Task[Result], err error) {
	if task.Task, err = q.store.Task(ctx, k.name, id); err != nil || task.Task.Result == nil {
		return task, err
	}
	err = json.Unmarshal(task.Task.Result, &task.Result)
	return task, err
}

// Cancel stops a task, if it is still running.
func (k TaskKind[Request, Result]) Cancel(ctx context.Context, q *Queue, id int64) (Task[Result], error) {
	if err := q.store.CancelTask(ctx, k.name, id); err != nil {
		return Task[Result]{}, err
	}
	return k.Get(ctx, q, id)
}

type taskArgs struct {
	Name string `json:"name"`
	ID   int64  `json:"id"`
}

func (taskArgs) Kind() string { return "task" }

func (taskArgs) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: tasksQueue} }

func (w *Worker) workTask(ctx context.Context, job *river.Job[taskArgs]) error {
	run, known := taskRunners[job.Args.Name]
	if !known {
		return river.JobSnooze(waitForOthers) // for a worker that has been upgraded
	}
	task, err := w.store.Task(ctx, job.Args.Name, job.Args.ID)
	if err != nil || !task.Running() {
		return err
	}
	if giveUp := exhausted(job.JobRow); giveUp != nil {
		return w.store.EndTask(ctx, task.ID, nil, giveUp.Error())
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var done, total atomic.Int64
	tell := func(ctx context.Context) error {
		wanted, err := w.store.ReportTask(ctx, task.ID, int(done.Load()), int(total.Load()))
		if err == nil && !wanted {
			cancel(errCancelled)
		}
		return err
	}
	var result json.RawMessage
	err = w.during(ctx, watchEvery, "report a task's progress", tell, func() (err error) {
		result, err = run(ctx, w.Computer, task.Request, func(d, t int) { done.Store(int64(d)); total.Store(int64(t)) })
		return err
	})
	switch {
	case errors.Is(context.Cause(ctx), errCancelled):
		return nil
	case model.IsUsersToMend(err), errors.Is(err, roads.ErrUnavailable):
		return w.store.EndTask(ctx, task.ID, nil, err.Error())
	case err != nil:
		return err
	}
	return errors.Join(tell(ctx), w.store.EndTask(ctx, task.ID, result, ""))
}
