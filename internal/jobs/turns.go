package jobs

import (
	"context"

	"github.com/riverqueue/river"

	"fairmile/internal/store"
)

// tasksQueue takes one task at a time on each worker.
const tasksQueue = "tasks"

type taskArgs struct {
	Name string `json:"name"`
	ID   int64  `json:"id"`
}

func (taskArgs) Kind() string { return "task" }

func (taskArgs) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: tasksQueue} }

// changeBacklog adds to or ends an owner's tasks, and then puts the next of them in the queue if none is there.
//
// Only an owner's oldest unfinished task has a job, and the next one joins the back of the queue when that ends.
// So owners take turns: however long another's backlog is, a task that has a job waits for at most one task of it.
func (q *Queue) changeBacklog(ctx context.Context, s *store.Store, owner string, change func(store.Backlog) error) error {
	return s.InTx(ctx, func(tx store.Tx) error {
		backlog, err := tx.LockBacklog(ctx, owner)
		if err != nil {
			return err
		}
		if err := change(backlog); err != nil {
			return err
		}
		next, due, err := backlog.Next(ctx)
		if err != nil || !due {
			return err
		}
		inserted, err := q.client.InsertTx(ctx, tx.Conn, taskArgs{Name: next.Kind, ID: next.ID}, nil)
		if err != nil {
			return err
		}
		return backlog.SetJob(ctx, next.ID, inserted.Job.ID)
	})
}

// endTask changes a backlog so that one of its tasks ends, and with that forgets the files that only the task needed.
func (q *Queue) endTask(ctx context.Context, s *store.Store, task store.Task, end func(store.Backlog) error) error {
	return s.InTx(ctx, func(tx store.Tx) error {
		if err := q.changeBacklog(ctx, tx.Store, task.Owner, end); err != nil {
			return err
		}
		return taskKinds[task.Kind].forgetUpload(ctx, tx.Store, task.ID)
	})
}
