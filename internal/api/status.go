package api

import (
	"context"
	"errors"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

func (s *server) statusRoutes() {
	handle(s, handler.getStatus, operation{
		route:   "GET /status",
		id:      "get-status",
		summary: "Describe the server, its settings and its schedule",
		action:  model.Read,
	})
}

// Status describes the server.
type Status struct {
	Version   string          `json:"version"`
	Engine    int             `json:"engine" doc:"The version of the mathematics."`
	Synthetic bool            `json:"synthetic" doc:"The data is the demo's invention."`
	Settings  model.Settings  `json:"settings" doc:"What a run gets unless told otherwise."`
	Schedule  *store.Schedule `json:"schedule,omitempty"`
	Token     store.Token     `json:"token" doc:"The token that is asking."`
}

func (h handler) getStatus(ctx context.Context, _ *struct{}) (Status, error) {
	status := Status{
		Version:   h.app.Version,
		Engine:    model.Engine,
		Synthetic: h.app.Demo,
		Settings:  h.app.Config.Settings,
		Token:     tokenOf(ctx),
	}
	schedule, err := h.Store.Schedule(ctx)
	if errors.Is(err, model.ErrNotFound) {
		return status, nil
	}
	status.Schedule = &schedule
	return status, err
}
