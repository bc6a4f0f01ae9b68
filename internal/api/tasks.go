package api

import (
	"context"
	"net/http"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
)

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
		summary: "Cancel a " + kind.Name,
		action:  model.CancelTasks,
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
