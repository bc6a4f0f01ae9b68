package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"fairmile/internal/app"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

// ClosingOptions say which run to put on the record, and why.
type ClosingOptions struct {
	Run    int64  `json:"run,omitempty" minimum:"1" doc:"The default is the week's latest run, if that is of its latest routes and rates."`
	Reason string `json:"reason,omitempty" maxLength:"2000" doc:"Required for a restatement."`
}

type closingRequest struct {
	ByWeek
	Body *ClosingOptions
}

func (in *closingRequest) request() audit.CloseRequest {
	req := audit.CloseRequest{Week: in.Week}
	if in.Body != nil {
		req.Run = in.Body.Run
		req.Reason = in.Body.Reason
	}
	return req
}

type eventsQuery struct {
	Kind string `query:"kind" example:"week.closed"`
	Paging
}

func (s *server) recordRoutes() {
	handle(s, operation{route: "POST /weeks/{week}/close", action: model.CloseWeeks, id: "close-week", summary: "Make a run the week's run of record"},
		func(ctx context.Context, u app.Uses, in *closingRequest) (store.Closing, error) {
			return u.Auditor.Close(ctx, in.request())
		})

	handle(s, operation{route: "POST /weeks/{week}/restate", action: model.CloseWeeks, id: "restate-week", summary: "Put another run in place of a closed week's"},
		func(ctx context.Context, u app.Uses, in *closingRequest) (audit.Restatement, error) {
			return u.Auditor.Restate(ctx, in.request())
		})

	handle(s, operation{route: "GET /weeks/{week}/closings", action: model.Read, id: "list-closings", summary: "List a week's closing and restatements"},
		func(ctx context.Context, u app.Uses, in *weekListQuery) (store.Page[store.Closing], error) {
			return u.Store.Closings(ctx, in.Week, in.paging())
		})

	handle(s, operation{route: "GET /audit-events", action: model.Read, id: "list-audit-events", summary: "List the audit chain from its start"},
		func(ctx context.Context, u app.Uses, in *eventsQuery) (store.Page[store.Event], error) {
			return u.Store.Events(ctx, in.Kind, in.paging())
		})

	handle(s, operation{route: "GET /audit-events/head", action: model.Read, id: "get-audit-head", summary: "Get the last event, whose hash covers them all"},
		func(ctx context.Context, u app.Uses, _ *struct{}) (store.Event, error) { return u.Store.Head(ctx) })

	register(s, operation{route: "POST /verifications", action: model.Verify, id: "start-verification", summary: "Start proving that no stored figure was altered", status: http.StatusAccepted},
		func(ctx context.Context, u app.Uses, in *struct{ Body *audit.VerifyRequest }) (*created[jobs.Task[audit.Verification]], error) {
			task, err := jobs.Verification.Start(ctx, u.Tasks, *cmp.Or(in.Body, &audit.VerifyRequest{}))
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/verifications/", task.ID), task), err
		})
	taskRoutes(s, jobs.Verification)
}
