package api

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"fairmile/internal/plan"
	"fairmile/internal/store"
)

const readyTimeout = 2 * time.Second

// Status describes the server.
type Status struct {
	Version   string          `json:"version"`
	Engine    int             `json:"engine" doc:"The version of the mathematics."`
	Synthetic bool            `json:"synthetic" doc:"The data is the demo's invention."`
	Settings  plan.Settings   `json:"settings" doc:"What a run gets unless told otherwise."`
	Schedule  *store.Schedule `json:"schedule,omitempty"`
}

func (s *Server) healthRoutes(e *echo.Echo) {
	e.GET("/healthz", func(c echo.Context) error { return c.String(http.StatusOK, "ok\n") })
	e.GET("/readyz", func(c echo.Context) error {
		ctx, cancel := context.WithTimeout(c.Request().Context(), readyTimeout)
		defer cancel()
		if s.Store.Ping(ctx) != nil {
			return c.String(http.StatusServiceUnavailable, "the database doesn't answer\n")
		}
		return c.String(http.StatusOK, "ok\n")
	})

	handle(s, operation{route: "GET /status", id: "get-status", summary: "Describe the server, its settings and its schedule"},
		func(ctx context.Context, _ *struct{}) (Status, error) {
			status := Status{Version: s.Version, Engine: plan.Engine, Synthetic: s.Synthetic, Settings: s.Settings}
			schedule, err := s.Store.Schedule(ctx)
			if errors.Is(err, plan.ErrNotFound) {
				return status, nil
			}
			status.Schedule = &schedule
			return status, err
		})
}
