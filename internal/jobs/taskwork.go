package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

func (w *Worker) workTask(ctx context.Context, job *river.Job[taskArgs]) error {
	kind, known := taskKinds[job.Args.Name]
	if !known {
		return river.JobSnooze(postponeFor) // for a worker that has been upgraded
	}
	task, err := w.store.Task(ctx, kind.TaskKind, job.Args.ID)
	if errors.Is(err, model.ErrNotFound) {
		return nil // It was cancelled, and has since been forgotten.
	}
	if err != nil || !task.Running() {
		return err
	}
	if giveUp := exhausted(job.JobRow); giveUp != nil {
		return w.failTask(ctx, task, giveUp)
	}

	result, err := w.runTask(ctx, kind, task)
	switch {
	case errors.Is(err, errCancelled):
		return nil
	case model.IsUsersToMend(err), errors.Is(err, roads.ErrUnavailable):
		return w.failTask(ctx, task, err)
	case err != nil:
		return err
	}
	if err := w.finishTask(ctx, w.store, task, result); !errors.Is(err, errCancelled) {
		return err
	}
	return nil
}

// finishTask ends a task with its result. It fails with errCancelled if the task has ended already.
func (w *Worker) finishTask(ctx context.Context, s *store.Store, task store.Task, result json.RawMessage) error {
	return w.endTask(ctx, s, task, func(b store.Backlog) error {
		finished, err := b.Finish(ctx, taskKinds[task.Kind].TaskKind, task.ID, result)
		if err == nil && !finished {
			return errCancelled
		}
		return err
	})
}

// runTask calls a task's use as its owner. It fails with errCancelled if the task ends meanwhile:
// someone cancelled it, or it finished along with its change.
func (w *Worker) runTask(ctx context.Context, kind anyTaskKind, task store.Task) (result json.RawMessage, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watch := &taskWatch{store: w.store, id: task.ID, cancel: cancel}
	if err := watch.check(ctx); err != nil {
		return nil, err
	}

	hooks := taskHooks{
		progress: func(done, total int) {
			watch.note(store.TaskProgress{Done: done, Total: total})
			watch.giveWay(ctx)
		},
		finish: func(tx store.Tx, result json.RawMessage) error {
			if err := watch.check(ctx); err != nil { // It stores the last of the progress.
				return err
			}
			return w.finishTask(ctx, tx.Store, task, result)
		},
	}
	err = w.during(ctx, watchEvery, "report a task's progress", watch.check, func() (err error) {
		watch.giveWay(ctx)
		result, err = kind.run(ctx, w.Uses(task.Principal()), task.Request, hooks)
		return err
	})
	if err == nil {
		err = watch.check(ctx)
	}
	if errors.Is(context.Cause(ctx), errCancelled) {
		return nil, errCancelled
	}
	return result, err
}

func (w *Worker) failTask(ctx context.Context, task store.Task, failure error) error {
	return w.endTask(ctx, w.store, task, func(b store.Backlog) error { return b.Fail(ctx, task.ID, failure) })
}

// taskWatch stands between a task at work and the database, so that the task's own steps never wait for a query.
type taskWatch struct {
	store  *store.Store
	id     int64
	cancel context.CancelCauseFunc

	// runUnfinished is what the last check found.
	runUnfinished atomic.Bool

	mu       sync.Mutex
	progress store.TaskProgress
}

// check stores the task's progress, stops it if it was cancelled, and looks for a run to give way to.
func (t *taskWatch) check(ctx context.Context) error {
	t.mu.Lock()
	progress := t.progress
	t.mu.Unlock()
	wanted, err := t.store.ReportTask(ctx, t.id, progress)
	if err != nil {
		return err
	}
	if !wanted {
		t.cancel(errCancelled)
		return nil
	}
	unfinished, err := t.store.AnyRunning(ctx)
	if err != nil {
		return err
	}
	t.runUnfinished.Store(unfinished)
	return nil
}

func (t *taskWatch) note(progress store.TaskProgress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress = progress
}

func (t *taskWatch) setPaused(paused bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.Paused = paused
}

// giveWay holds the task until no run is unfinished. A task comes here before it starts and between its steps,
// where it holds no transaction and none of the solver's memory, so a run gets the whole worker and no work is lost.
func (t *taskWatch) giveWay(ctx context.Context) {
	defer t.setPaused(false)
	for t.runUnfinished.Load() {
		t.setPaused(true)
		select {
		case <-time.After(watchEvery):
		case <-ctx.Done():
			return
		}
	}
}
