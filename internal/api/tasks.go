package api

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
)

// taskRoutes registers the routes that watch and cancel one kind of task.
func taskRoutes[Request, Result any](s *server, kind jobs.TaskKind[Request, Result]) {
	noun := kind.Name
	handle(s, operation{route: "GET /" + noun + "s/{id}", action: kind.ToSee, id: "get-" + noun, summary: "Get a " + noun + "'s progress or result"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (jobs.Task[Result], error) {
			return kind.Get(ctx, u.Tasks, in.ID)
		})

	handle(s, operation{route: "POST /" + noun + "s/{id}/cancel", action: model.CancelTasks, id: "cancel-" + noun, summary: "Cancel a " + noun},
		func(ctx context.Context, u app.Uses, in *ByNumber) (jobs.Task[Result], error) {
			return kind.Cancel(ctx, u.Tasks, in.ID)
		})
}
