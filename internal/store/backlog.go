package store

import (
	"context"
	"encoding/json"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Backlog is one owner's unfinished tasks. No other transaction can add to them or end one while it is held.
type Backlog struct {
	tx    Tx
	owner string
}

// LockBacklog takes hold of an owner's backlog until the transaction ends.
func (tx Tx) LockBacklog(ctx context.Context, owner string) (Backlog, error) {
	return Backlog{tx: tx, owner: owner}, tx.lock(ctx, model.QueueTasks, "tasks of "+owner)
}

// Len counts the tasks.
func (b Backlog) Len(ctx context.Context) (int, error) {
	return one(ctx, b.tx, pgx.RowTo[int], `SELECT count(*) FROM tasks WHERE owner = $1 AND status = 'running'`, b.owner)
}

// Add stores a task that is yet to be done.
func (b Backlog) Add(ctx context.Context, kind TaskKind, about string, request json.RawMessage) (Task, error) {
	return one(ctx, b.tx.to(kind.ToStart), pgx.RowToStructByNameLax[Task],
		`INSERT INTO tasks (kind, about, request, owner, created_by, role) VALUES ($1, $2, $3, $4, $5, $6) RETURNING `+taskColumns,
		kind.Name, about, request, b.owner, b.tx.who.Actor, string(b.tx.who.Role))
}

// Finish ends a task of a kind with its result, and reports whether it was still running.
// Its owner may do that, so that a task which changes something can end in the transaction that makes the change.
func (b Backlog) Finish(ctx context.Context, kind TaskKind, id int64, result json.RawMessage) (finished bool, err error) {
	if err := b.tx.who.MayCancelTaskOf(b.owner); err != nil {
		return false, err
	}
	rows, err := b.tx.to(kind.ToStart).execCount(ctx, `
		UPDATE tasks SET status = 'finished', result = $4, ended_at = now()
		WHERE id = $1 AND owner = $2 AND kind = $3 AND status = 'running'`, id, b.owner, kind.Name, result)
	return rows == 1, err
}

// Fail ends a running task with an error.
func (b Backlog) Fail(ctx context.Context, id int64, failure error) error {
	return b.tx.to(model.Operate).exec(ctx, `
		UPDATE tasks SET status = 'failed', failure = $3, page_failure = $4, ended_at = now()
		WHERE id = $1 AND owner = $2 AND status = 'running'`, id, b.owner, failure.Error(), model.ForPages(failure))
}

// Cancel ends a task of a kind if it is running.
func (b Backlog) Cancel(ctx context.Context, kind TaskKind, id int64) error {
	if err := b.tx.who.MayCancelTaskOf(b.owner); err != nil {
		return err
	}
	return b.tx.to(kind.ToStart).exec(ctx, `
		UPDATE tasks SET status = 'cancelled', cancelled_by = $4, ended_at = now()
		WHERE id = $1 AND owner = $2 AND kind = $3 AND status = 'running'`, id, b.owner, kind.Name, b.tx.who.Name)
}

// Next returns the oldest task, and reports whether it is due a job. It isn't if there is none, or if any task has a job already.
func (b Backlog) Next(ctx context.Context) (task Task, due bool, err error) {
	next, err := all(ctx, b.tx, pgx.RowToStructByNameLax[Task], `
		SELECT id, kind FROM tasks
		WHERE owner = $1 AND status = 'running'
			AND NOT EXISTS (SELECT FROM tasks WHERE owner = $1 AND status = 'running' AND job_id IS NOT NULL)
		ORDER BY id LIMIT 1`, b.owner)
	if len(next) == 0 {
		return Task{}, false, err
	}
	return next[0], true, err
}

// SetJob records the job that will do a task.
func (b Backlog) SetJob(ctx context.Context, id, job int64) error {
	return b.tx.to(model.QueueTasks).exec(ctx, `UPDATE tasks SET job_id = $3 WHERE id = $1 AND owner = $2`, id, b.owner, job)
}
