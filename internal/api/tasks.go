package api

import (
	"context"
	"net/http"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

func (s *server) taskRoutes() {
	handle(s, handler.listTasks, operation{
		route:   "GET /tasks",
		id:      "list-tasks",
		summary: "List tasks with their owners, the newest first",
		action:  model.Read,
	})
	handle(s, handler.cancelTask, operation{
		route:   "POST /tasks/{id}/cancel",
		id:      "cancel-task",
		summary: "Cancel a task of any kind, as its owner or an admin",
		action:  model.QueueTasks,
	})
}

type tasksQuery struct {
	Owner  string `query:"owner" doc:"Only those started with a token of this name."`
	Status string `query:"status" enum:"running,finished,failed,cancelled"`
	Paging
}

func (h handler) listTasks(ctx context.Context, in *tasksQuery) (store.Page[store.Task], error) {
	return h.Tasks.List(ctx, store.TaskQuery{Owner: in.Owner, Status: in.Status}, in.paging())
}

func (h handler) cancelTask(ctx context.Context, in *ByNumber) (store.Task, error) {
	return h.Tasks.Cancel(ctx, in.ID)
}

// handleTasks registers the routes that watch and cancel one kind of task.
func handleTasks[Request, Result any](s *server, kind jobs.TaskKind[Request, Result]) {
	get := func(h handler, ctx context.Context, in *ByNumber) (jobs.Task[Result], error) {
		return kind.Get(ctx, h.Tasks, in.ID)
	}
	cancel := func(h handler, ctx context.Context, in *ByNumber) (jobs.Task[Result], error) {
		return kind.Cancel(ctx, h.Tasks, in.ID)
	}
	handle(s, get, operation{
		route:   "GET /" + kind.Name + "s/{id}",
		id:      "get-" + kind.Name,
		summary: "Get a " + kind.Name + "'s progress or result",
		action:  kind.ToSee,
	})
	handle(s, cancel, operation{
		route:   "POST /" + kind.Name + "s/{id}/cancel",
		id:      "cancel-" + kind.Name,
		summary: "Cancel a " + kind.Name + ", as its owner or an admin",
		action:  kind.ToStart,
	})
}

// startTask starts a task, and answers with the path at which to watch it.
func startTask[Request, Result any](
	ctx context.Context, tasks jobs.Tasks, kind jobs.TaskKind[Request, Result], req Request,
) (*created[jobs.Task[Result]], error) {
	task, err := kind.Start(ctx, tasks, req)
	if err != nil {
		return nil, err
	}
	return createdAt(http.StatusAccepted, kind.Name+"s", task.ID, task), nil
}
