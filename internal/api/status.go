package api

import (
	"context"
	"errors"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Status describes the server.
type Status struct {
	Version   string          `json:"version"`
	Engine    int             `json:"engine" doc:"The version of the mathematics."`
	Synthetic bool            `json:"synthetic" doc:"The data is the demo's invention."`
	Settings  model.Settings  `json:"settings" doc:"What a run gets unless told otherwise."`
	Schedule  *store.Schedule `json:"schedule,omitempty"`
	Token     store.Token     `json:"token" doc:"The token that is asking."`
}

func (s *server) statusRoutes() {
	handle(s, operation{route: "GET /status", action: model.Read, id: "get-status", summary: "Describe the server, its settings and its schedule"},
		func(ctx context.Context, u app.Uses, _ *struct{}) (Status, error) {
			status := Status{
				Version:   s.app.Version,
				Engine:    model.Engine,
				Synthetic: s.app.Demo,
				Settings:  s.app.Config.Settings,
				Token:     tokenOf(ctx),
			}
			schedule, err := u.Store.Schedule(ctx)
			if errors.Is(err, model.ErrNotFound) {
				return status, nil
			}
			status.Schedule = &schedule
			return status, err
		})
}
