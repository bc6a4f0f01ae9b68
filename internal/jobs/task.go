package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// keepTasks is how long a result can be fetched.
const keepTasks = 7 * 24 * time.Hour

// Task is a task with its result, once it has finished.
type Task[Result any] struct {
	store.Task
	Result *Result `json:"result,omitempty"`
}

// Tasks is the queue as one principal starts and watches tasks on it.
type Tasks struct {
	queue *Queue
	store *store.Store
	// limit is how many unfinished tasks an owner may have.
	limit int
}

// Tasks returns the queue for the principal of a store, who may have up to limit unfinished tasks.
func (q *Queue) Tasks(s *store.Store, limit int) Tasks {
	return Tasks{queue: q, store: s, limit: limit}
}

// Start queues a request. The task's owner is the principal's name, which outlasts a renewed token or a new sign-in link.
func (k TaskKind[Request, Result]) Start(ctx context.Context, t Tasks, req Request) (task Task[Result], err error) {
	request, err := json.Marshal(req)
	if err != nil {
		return task, err
	}
	about, err := k.about(ctx, t.store.Reader, req)
	if err != nil {
		return task, err
	}
	err = t.queue.changeBacklog(ctx, t.store, t.store.Principal().Name, func(backlog store.Backlog) (err error) {
		if err := t.checkRoom(ctx, backlog); err != nil {
			return err
		}
		task.Task, err = backlog.Add(ctx, k.TaskKind, about, request)
		return err
	})
	if err != nil && k.upload != nil {
		err = errors.Join(err, t.store.DeleteUploads(ctx, k.upload(req)))
	}
	return task, err
}

func (t Tasks) checkRoom(ctx context.Context, backlog store.Backlog) error {
	unfinished, err := backlog.Len(ctx)
	if err != nil || unfinished < t.limit {
		return err
	}
	remedy := model.Wording{
		Commands: "cancel one that GET /api/v1/tasks lists (the limit is the setting max_tasks)",
		Pages:    "cancel one on the Tasks page",
	}
	return model.Errorf(model.ErrTooMany, "you have %s, and may have %d at a time; wait for one to end, or %s",
		model.Counted(unfinished, "unfinished task"), t.limit, remedy)
}

// Get returns a task's progress or result.
func (k TaskKind[Request, Result]) Get(ctx context.Context, t Tasks, id int64) (task Task[Result], err error) {
	if task.Task, err = t.store.Task(ctx, k.TaskKind, id); err != nil || task.Task.Result == nil {
		return task, err
	}
	err = json.Unmarshal(task.Task.Result, &task.Result)
	if err != nil || k.recheck == nil {
		return task, err
	}
	err = k.recheck(task.Result, ctx, t.store.Reader)
	return task, err
}

// Cancel stops a task of this kind, if it is still running. Only its owner or an admin may.
func (k TaskKind[Request, Result]) Cancel(ctx context.Context, t Tasks, id int64) (Task[Result], error) {
	task, err := t.store.Task(ctx, k.TaskKind, id)
	if err != nil {
		return Task[Result]{}, err
	}
	if err := t.cancel(ctx, task); err != nil {
		return Task[Result]{}, err
	}
	return k.Get(ctx, t, id)
}

// List lists everyone's tasks of the kinds that the principal may see, the newest first.
func (t Tasks) List(ctx context.Context, q store.TaskQuery, p store.Paging) (store.Page[store.Task], error) {
	var kinds []store.TaskKind
	for _, kind := range taskKinds {
		kinds = append(kinds, kind.TaskKind)
	}
	return t.store.Tasks(ctx, kinds, q, p)
}

// Cancel stops a task of any kind, if it is still running. Only its owner or an admin may.
func (t Tasks) Cancel(ctx context.Context, id int64) (store.Task, error) {
	task, err := t.find(ctx, id)
	if err != nil {
		return store.Task{}, err
	}
	if err := t.cancel(ctx, task); err != nil {
		return store.Task{}, err
	}
	return t.find(ctx, id)
}

// CanCancel reports whether a task is running and the principal may stop it.
func (t Tasks) CanCancel(task store.Task) bool {
	who := t.store.Principal()
	return task.Running() && who.May(taskKinds[task.Kind].ToStart) == nil && who.MayCancelTaskOf(task.Owner) == nil
}

func (t Tasks) find(ctx context.Context, id int64) (store.Task, error) {
	found, err := t.List(ctx, store.TaskQuery{ID: &id}, store.Paging{})
	if err != nil {
		return store.Task{}, err
	}
	if len(found.Items) == 0 {
		return store.Task{}, model.Errorf(model.ErrNotFound, "there is no task %d", id)
	}
	return found.Items[0], nil
}

func (t Tasks) cancel(ctx context.Context, task store.Task) error {
	return t.queue.endTask(ctx, t.store, task, func(backlog store.Backlog) error {
		return backlog.Cancel(ctx, taskKinds[task.Kind].TaskKind, task.ID)
	})
}
