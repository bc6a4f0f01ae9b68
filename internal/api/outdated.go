package api

import (
	"context"
	"net/http"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

func (s *server) outdatedRoutes() {
	handle(s, handler.listOutdatedWeeks, operation{
		route:   "GET /outdated-weeks",
		id:      "list-outdated-weeks",
		summary: "List the weeks whose figures are outdated, with the progress of their new runs",
		action:  model.Read,
	})
	handle(s, handler.computeOutdatedWeeks, operation{
		route:   "POST /outdated-weeks/runs",
		id:      "compute-outdated-weeks",
		summary: "Start a run of every outdated week",
		action:  model.Compute,
		status:  http.StatusAccepted,
	})
	handle(s, handler.restateOutdatedWeeks, operation{
		route:   "POST /outdated-weeks/restatements",
		id:      "restate-outdated-weeks",
		summary: "Restate every closed week that is outdated and has been computed again",
		action:  model.CloseWeeks,
	})
}

// Batch is what was done for each of several weeks, and why nothing could be for the rest.
type Batch[T any] struct {
	Items    []T      `json:"items" nullable:"false"`
	Problems []string `json:"problems,omitempty"`
}

// batchOf answers with what was done, if anything was. Otherwise the error is the answer.
func batchOf[T any](done []T, err error) (Batch[T], error) {
	if len(done) > 0 && model.IsUsersToMend(err) {
		return Batch[T]{Items: done, Problems: strings.Split(err.Error(), "\n")}, nil
	}
	return Batch[T]{Items: done}, err
}

// Reason says why something is done.
type Reason struct {
	Reason string `json:"reason" maxLength:"2000" doc:"It goes on the record."`
}

type restateOutdatedRequest struct{ Body Reason }

func (h handler) listOutdatedWeeks(ctx context.Context, _ *struct{}) (store.Page[runs.OutdatedWeek], error) {
	weeks, err := runs.OutdatedWeeks(ctx, h.Store)
	return store.Page[runs.OutdatedWeek]{Items: weeks}, err
}

func (h handler) computeOutdatedWeeks(ctx context.Context, _ *struct{}) (Batch[store.Run], error) {
	return batchOf(h.Runner.StartOutdated(ctx, model.Overrides{}))
}

func (h handler) restateOutdatedWeeks(ctx context.Context, in *restateOutdatedRequest) (Batch[store.Closing], error) {
	return batchOf(h.Auditor.RestateOutdated(ctx, in.Body.Reason))
}
