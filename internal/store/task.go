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

// TaskStage says where a running task stands.
type TaskStage string

// The stages.
const (
	// TaskWaiting is a task whose turn hasn't come.
	TaskWaiting TaskStage = "waiting"
	// TaskPaused is a task whose turn has come, and that gives way to a run.
	TaskPaused  TaskStage = "paused"
	TaskWorking TaskStage = "working"
)

// Task is a request that is answered in the background.
type Task struct {
	ID        int64      `json:"id"`
	Status    string     `json:"status" enum:"running,finished,failed,cancelled"`
	Done      int        `json:"done"`
	Total     int        `json:"total" doc:"0 until the work has been sized up."`
	Failure   string     `json:"failure,omitempty" table:"-"`
	CreatedBy string     `json:"created_by" table:"-"`
	CreatedAt time.Time  `json:"created_at"`
	EndedAt   *time.Time `json:"ended_at,omitempty" table:"-"`

	Stage       TaskStage `json:"stage,omitempty" enum:"waiting,paused,working" doc:"Only while it is running. It is paused while a run is unfinished."`
	Owner       string    `json:"owner" doc:"The name of the token that started it."`
	Kind        string    `json:"kind" doc:"A report, a ranking, a verification, a replan, a saving, a plan, a planned-import or a draft-plan."`
	About       string    `json:"about" doc:"What was asked for, in a few words."`
	CancelledBy string    `json:"cancelled_by,omitempty"`

	Role model.Role `json:"-"`
	// PageFailure is Failure as the pages word it.
	PageFailure string `json:"-"`
	// Request and Result are left out of lists.
	Request json.RawMessage `json:"-"`
	Result  json.RawMessage `json:"-"`
}

const taskColumns = `id, status, done, total, failure, created_by, created_at, ended_at, owner, kind, about, cancelled_by, role,
	coalesce(nullif(page_failure, ''), failure) AS page_failure,
	CASE
		WHEN status <> 'running' THEN ''
		WHEN NOT EXISTS (SELECT FROM river_job job WHERE job.id = tasks.job_id AND job.state = 'running') THEN 'waiting'
		WHEN paused THEN 'paused'
		ELSE 'working'
	END AS stage`

// Running reports whether the task is still to end.
func (t Task) Running() bool { return t.EndedAt == nil }

// Principal is who asked for the task. It is done as them.
func (t Task) Principal() model.Principal {
	return model.Principal{Name: t.Owner, Actor: t.CreatedBy, Role: t.Role}
}

// Task returns a task of a kind, with its request and its result.
func (s *Reader) Task(ctx context.Context, kind TaskKind, id int64) (Task, error) {
	task, err := one(ctx, s.to(kind.ToSee), pgx.RowToStructByName[Task],
		`SELECT `+taskColumns+`, request, result FROM tasks WHERE id = $1 AND kind = $2`, id, kind.Name)
	return task, ifNotFound(err, "there is no %s %d; results are kept for a week", kind.Name, id)
}

// TaskQuery picks some tasks. An empty field picks all.
type TaskQuery struct {
	ID     *int64
	Owner  string
	Status string
}

// Tasks lists the tasks of those of some kinds that the principal may see, the newest first.
func (s *Reader) Tasks(ctx context.Context, kinds []TaskKind, q TaskQuery, p Paging) (Page[Task], error) {
	var visible []string
	for _, kind := range kinds {
		if s.who.May(kind.ToSee) == nil {
			visible = append(visible, kind.Name)
		}
	}
	return paginate(p, func(t Task) int64 { return t.ID }, func(before int64, limit *int) ([]Task, error) {
		return all(ctx, s, pgx.RowToStructByNameLax[Task], `
			SELECT `+taskColumns+` FROM tasks
			WHERE kind = ANY(@kinds) AND id = coalesce(@id, id) AND @owner IN ('', owner) AND @status IN ('', status)
				AND (@before::bigint = 0 OR id < @before)
			ORDER BY id DESC LIMIT @limit`,
			pgx.NamedArgs{"kinds": visible, "id": q.ID, "owner": q.Owner, "status": q.Status, "before": before, "limit": limit})
	})
}

// TaskProgress is how far a running task has come.
type TaskProgress struct {
	Done, Total int
	Paused      bool
}

// ReportTask stores a task's progress, and reports whether it is still wanted.
func (s *Store) ReportTask(ctx context.Context, id int64, p TaskProgress) (wanted bool, err error) {
	rows, err := s.to(model.Operate).execCount(ctx,
		`UPDATE tasks SET done = $2, total = $3, paused = $4 WHERE id = $1 AND status = 'running'`, id, p.Done, p.Total, p.Paused)
	return rows == 1, err
}

// ForgetTasks deletes the tasks that ended longer ago than age.
func (s *Store) ForgetTasks(ctx context.Context, age time.Duration) error {
	return s.to(model.Operate).exec(ctx, `DELETE FROM tasks WHERE ended_at < now() - $1::interval`, age)
}
