package api

import (
	"context"
	"fmt"
	"net/http"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// RunOptions change the configured settings for one run.
type RunOptions struct {
	model.Overrides
	Force bool `json:"force,omitempty" doc:"Run even if the latest run had the same inputs and settings."`
}

type startRunRequest struct {
	ByWeek
	Body *RunOptions
}

type runRoutesQuery struct {
	ByNumber
	Status string `query:"status" enum:"pending,allocated,failed"`
	Paging
}

func (s *server) runRoutes() {
	register(s, operation{route: "POST /weeks/{week}/runs", action: model.Compute, id: "start-run", summary: "Start a run, or get the one that would be the same", status: http.StatusAccepted},
		func(ctx context.Context, u app.Uses, in *startRunRequest) (*created[store.Run], error) {
			req := runs.Request{Week: in.Week}
			if in.Body != nil {
				req.Overrides = in.Body.Overrides
				if in.Body.Force {
					req.Policy = runs.Always
				}
			}
			run, isNew, err := u.Runner.Start(ctx, req)
			return createdIf(isNew || run.Status == store.Running, http.StatusAccepted, fmt.Sprint("/runs/", run.ID), run), err
		})

	handle(s, operation{route: "GET /weeks/{week}/runs", action: model.Read, id: "list-week-runs", summary: "List a week's runs, newest first"},
		func(ctx context.Context, u app.Uses, in *weekListQuery) (store.Page[store.Run], error) {
			return u.Store.Runs(ctx, in.Week, in.paging())
		})

	handle(s, operation{route: "GET /runs", action: model.Read, id: "list-runs", summary: "List runs, newest first"},
		func(ctx context.Context, u app.Uses, in *Paging) (store.Page[store.Run], error) {
			return u.Store.Runs(ctx, model.Week{}, in.paging())
		})

	handle(s, operation{route: "GET /runs/{id}", action: model.Read, id: "get-run", summary: "Get a run's progress and totals"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.Run, error) { return u.Store.Run(ctx, in.ID) })

	handle(s, operation{route: "POST /runs/{id}/cancel", action: model.Compute, id: "cancel-run", summary: "Cancel a run that hasn't finished"},
		func(ctx context.Context, u app.Uses, in *ByNumber) (store.Run, error) {
			return u.Runner.Cancel(ctx, in.ID)
		})

	handle(s, operation{route: "GET /runs/{id}/routes", action: model.Read, id: "list-run-routes", summary: "List a run's routes, with their costs or why they failed"},
		func(ctx context.Context, u app.Uses, in *runRoutesQuery) (store.Page[store.RunRoute], error) {
			if _, err := u.Store.RunHead(ctx, in.ID); err != nil {
				return store.Page[store.RunRoute]{}, err
			}
			return u.Store.RunRoutes(ctx, in.ID, in.Status, in.paging())
		})
}
