package api

import (
	"context"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
)

// taskRoutes registers the routes that watch and cancel one kind of task. reader is who may see its result.
func taskRoutes[Request, Result any](s *Server, noun string, reader store.Role, kind jobs.TaskKind[Request, Result]) {
	handle(s, operation{route: "GET /" + noun + "s/{id}", role: reader, id: "get-" + noun, summary: "Get a " + noun + "'s progress or result"},
		func(ctx context.Context, in *ByNumber) (jobs.Task[Result], error) {
			return kind.Get(ctx, s.Queue, in.ID)
		})

	handle(s, operation{route: "POST /" + noun + "s/{id}/cancel", role: analyst, id: "cancel-" + noun, summary: "Cancel a " + noun},
		func(ctx context.Context, in *ByNumber) (jobs.Task[Result], error) {
			return kind.Cancel(ctx, s.Queue, in.ID)
		})
}
