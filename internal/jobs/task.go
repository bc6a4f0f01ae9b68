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
	store.TaskKind
	// use picks the use out of those of whoever asked.
	use func(Uses) longUse[Request, Result]
}

type longUse[Request, Result any] = func(ctx context.Context, req Request, progress func(done, total int)) (Result, error)

// The kinds of task.
var (
	Verification = TaskKind[audit.VerifyRequest, audit.Verification]{
		store.TaskKind{Name: "verification", ToStart: model.Verify, ToSee: model.Read},
		func(u Uses) longUse[audit.VerifyRequest, audit.Verification] { return u.Auditor.Verify },
	}
	Ranking = TaskKind[whatif.RankRequest, whatif.Ranking]{
		store.TaskKind{Name: "ranking", ToStart: model.AskWhatIf, ToSee: model.AskWhatIf},
		func(u Uses) longUse[whatif.RankRequest, whatif.Ranking] { return u.Analyst.Rank },
	}
	Report = TaskKind[report.Request, report.Report]{
		store.TaskKind{Name: "report", ToStart: model.TakeReports, ToSee: model.Read},
		func(u Uses) longUse[report.Request, report.Report] { return u.Reporter.Build },
	}
)

// anyTaskKind is a TaskKind whose request and result are JSON.
type anyTaskKind struct {
	store.TaskKind
	run func(ctx context.Context, uses Uses, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error)
}

var taskKinds = map[string]anyTaskKind{
	Verification.Name: {Verification.TaskKind, Verification.run},
	Ranking.Name:      {Ranking.TaskKind, Ranking.run},
	Report.Name:       {Report.TaskKind, Report.run},
}

func (k TaskKind[Request, Result]) run(ctx context.Context, uses Uses, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error) {
	var req Request
	if err := json.Unmarshal(request, &req); err != nil {
		return nil, err
	}
	result, err := k.use(uses)(ctx, req, progress)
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

// Tasks is the queue as one principal starts and watches tasks on it.
type Tasks struct {
	queue *Queue
	store *store.Store
}

// Tasks returns the queue for the principal of a store.
func (q *Queue) Tasks(s *store.Store) Tasks { return Tasks{queue: q, store: s} }

// Start queues a request.
func (k TaskKind[Request, Result]) Start(ctx context.Context, t Tasks, req Request) (task Task[Result], err error) {
	request, err := json.Marshal(req)
	if err != nil {
		return task, err
	}
	err = t.store.InTx(ctx, func(tx store.Tx) (err error) {
		if task.Task, err = tx.AddTask(ctx, k.TaskKind, request); err != nil {
			return err
		}
		return t.queue.insert(ctx, tx, taskArgs{Name: k.Name, ID: task.ID})
	})
	return task, err
}

// Get returns a task's progress or result.
func (k TaskKind[Request, Result]) Get(ctx context.Context, t Tasks, id int64) (task Task[Result], err error) {
	if task.Task, err = t.store.Task(ctx, k.TaskKind, id); err != nil || task.Task.Result == nil {
		return task, err
	}
	err = json.Unmarshal(task.Task.Result, &task.Result)
	return task, err
}

// Cancel stops a task, if it is still running.
func (k TaskKind[Request, Result]) Cancel(ctx context.Context, t Tasks, id int64) (Task[Result], error) {
	if err := t.store.CancelTask(ctx, k.TaskKind, id); err != nil {
		return Task[Result]{}, err
	}
	return k.Get(ctx, t, id)
}

type taskArgs struct {
	Name string `json:"name"`
	ID   int64  `json:"id"`
}

func (taskArgs) Kind() string { return "task" }

func (taskArgs) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: tasksQueue} }

func (w *Worker) workTask(ctx context.Context, job *river.Job[taskArgs]) error {
	kind, known := taskKinds[job.Args.Name]
	if !known {
		return river.JobSnooze(postponeFor) // for a worker that has been upgraded
	}
	task, err := w.store.Task(ctx, kind.TaskKind, job.Args.ID)
	if err != nil || !task.Running() {
		return err
	}
	if giveUp := exhausted(job.JobRow); giveUp != nil {
		return w.store.EndTask(ctx, task.ID, nil, giveUp.Error())
	}

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var done, total atomic.Int64
	noteProgress := func(doneNow, totalNow int) {
		done.Store(int64(doneNow))
		total.Store(int64(totalNow))
	}
	storeProgress := func(ctx context.Context) error {
		wanted, err := w.store.ReportTask(ctx, task.ID, int(done.Load()), int(total.Load()))
		if err == nil && !wanted {
			cancel(errCancelled)
		}
		return err
	}
	var result json.RawMessage
	err = w.during(ctx, watchEvery, "report a task's progress", storeProgress, func() (err error) {
		result, err = kind.run(ctx, w.Uses(task.Principal()), task.Request, noteProgress)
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
	return errors.Join(storeProgress(ctx), w.store.EndTask(ctx, task.ID, result, ""))
}
