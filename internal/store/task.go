package store

import (
	"context"
	"encoding/json"
	"time"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// TaskKind names a kind of task, and says what it takes to start one and to see one.
type TaskKind struct {
	Name           string
	ToStart, ToSee model.Action
}

// Task is a request that is answered in the background.
type Task struct {
	ID        int64      `json:"id"`
	Status    string     `json:"status" enum:"running,finished,failed,cancelled"`
	Done      int        `json:"done"`
	Total     int        `json:"total" doc:"0 until the work has been sized up."`
	Failure   string     `json:"failure,omitempty"`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	EndedAt   *time.Time `json:"ended_at,omitempty"`

	Role    model.Role      `json:"-"`
	Kind    string          `json:"-"`
	Request json.RawMessage `json:"-"`
	Result  json.RawMessage `json:"-"`
}

// Running reports whether the task is still to end.
func (t Task) Running() bool { return t.EndedAt == nil }

// Principal is who asked for the task. It is done as them.
func (t Task) Principal() model.Principal {
	return model.Principal{Name: t.CreatedBy, Actor: t.CreatedBy, Role: t.Role}
}

// AddTask stores a task that is yet to be done.
func (tx Tx) AddTask(ctx context.Context, kind TaskKind, request json.RawMessage) (Task, error) {
	return one(ctx, tx.to(kind.ToStart), pgx.RowToStructByName[Task],
		`INSERT INTO tasks (kind, request, created_by, role) VALUES ($1, $2, $3, $4) RETURNING *`,
		kind.Name, request, tx.who.Actor, string(tx.who.Role))
}

// Task returns a task of a kind.
func (s *Reader) Task(ctx context.Context, kind TaskKind, id int64) (Task, error) {
	task, err := one(ctx, s.to(kind.ToSee), pgx.RowToStructByName[Task], `SELECT * FROM tasks WHERE id = $1 AND kind = $2`, id, kind.Name)
	return task, ifNotFound(err, "there is no %s %d", kind.Name, id)
}

// ReportTask stores a task's progress, and reports whether it is still wanted.
func (s *Store) ReportTask(ctx context.Context, id int64, done, total int) (wanted bool, err error) {
	rows, err := s.to(model.Operate).execCount(ctx, `UPDATE tasks SET done = $2, total = $3 WHERE id = $1 AND status = 'running'`, id, done, total)
	return rows == 1, err
}

// EndTask ends a running task with its result, or with a failure if that isn't empty.
func (s *Store) EndTask(ctx context.Context, id int64, result json.RawMessage, failure string) error {
	return s.to(model.Operate).exec(ctx, `
		UPDATE tasks SET status = CASE $3 WHEN '' THEN 'finished' ELSE 'failed' END, result = $2, failure = $3, ended_at = now()
		WHERE id = $1 AND status = 'running'`, id, result, failure)
}

// CancelTask ends a task of a kind if it is running.
func (s *Store) CancelTask(ctx context.Context, kind TaskKind, id int64) error {
	return s.to(model.CancelTasks).exec(ctx,
		`UPDATE tasks SET status = 'cancelled', ended_at = now() WHERE id = $1 AND kind = $2 AND status = 'running'`, id, kind.Name)
}

// ForgetTasks deletes the tasks that ended longer ago than age.
func (s *Store) ForgetTasks(ctx context.Context, age time.Duration) error {
	return s.to(model.Operate).exec(ctx, `DELETE FROM tasks WHERE ended_at < now() - $1::interval`, age)
}
