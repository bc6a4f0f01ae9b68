package api

import (
	"context"
	"net/http"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

func (s *server) runRoutes() {
	handleResponse(s, handler.startRun, operation{
		route:   "POST /weeks/{week}/runs",
		id:      "start-run",
		summary: "Start a run, or get the one that would be the same",
		action:  model.Compute,
		status:  http.StatusAccepted,
	})
	handle(s, handler.listWeekRuns, operation{
		route:   "GET /weeks/{week}/runs",
		id:      "list-week-runs",
		summary: "List a week's runs, newest first",
		action:  model.Read,
	})
	handle(s, handler.listRuns, operation{
		route:   "GET /runs",
		id:      "list-runs",
		summary: "List runs, newest first",
		action:  model.Read,
	})
	handle(s, handler.getRun, operation{
		route:   "GET /runs/{id}",
		id:      "get-run",
		summary: "Get a run's progress and totals",
		action:  model.Read,
	})
	handle(s, handler.cancelRun, operation{
		route:   "POST /runs/{id}/cancel",
		id:      "cancel-run",
		summary: "Cancel a run that hasn't finished",
		action:  model.Compute,
	})
	handle(s, handler.listRunRoutes, operation{
		route:   "GET /runs/{id}/routes",
		id:      "list-run-routes",
		summary: "List a run's routes, with their costs or why they failed",
		action:  model.Read,
	})
}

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

func (h handler) startRun(ctx context.Context, in *startRunRequest) (*created[store.Run], error) {
	req := runs.Request{Week: in.Week}
	if in.Body != nil {
		req.Overrides = in.Body.Overrides
		if in.Body.Force {
			req.Policy = runs.Always
		}
	}
	run, isNew, err := h.Runner.Start(ctx, req)
	if err != nil {
		return nil, err
	}
	if !isNew && run.Status != store.Running {
		return nothingCreated(run), nil
	}
	return createdAt(http.StatusAccepted, "runs", run.ID, run), nil
}

func (h handler) listWeekRuns(ctx context.Context, in *weekListQuery) (store.Page[store.Run], error) {
	return h.Store.Runs(ctx, in.Week, in.paging())
}

func (h handler) listRuns(ctx context.Context, in *Paging) (store.Page[store.Run], error) {
	return h.Store.Runs(ctx, model.Week{}, in.paging())
}

func (h handler) getRun(ctx context.Context, in *ByNumber) (store.Run, error) {
	return h.Store.Run(ctx, in.ID)
}

func (h handler) cancelRun(ctx context.Context, in *ByNumber) (store.Run, error) {
	return h.Runner.Cancel(ctx, in.ID)
}

func (h handler) listRunRoutes(ctx context.Context, in *runRoutesQuery) (store.Page[store.RunRoute], error) {
	if _, err := h.Store.RunHead(ctx, in.ID); err != nil {
		return store.Page[store.RunRoute]{}, err
	}
	return h.Store.RunRoutes(ctx, in.ID, in.Status, in.paging())
}
