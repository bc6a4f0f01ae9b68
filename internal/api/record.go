package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"

	"fairmile/internal/jobs"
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

func (in *closingRequest) request(ctx context.Context) audit.CloseRequest {
	req := audit.CloseRequest{Week: in.Week, Actor: actor(ctx)}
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

func (s *Server) recordRoutes() {
	handle(s, operation{route: "POST /weeks/{week}/close", role: admin, id: "close-week", summary: "Make a run the week's run of record"},
		func(ctx context.Context, in *closingRequest) (store.Closing, error) {
			return audit.Close(ctx, s.Store, in.request(ctx))
		})

	handle(s, operation{route: "POST /weeks/{week}/restate", role: admin, id: "restate-week", summary: "Put another run in place of a closed week's"},
		func(ctx context.Context, in *closingRequest) (audit.Restatement, error) {
			return audit.Restate(ctx, s.Store, in.request(ctx))
		})

	handle(s, operation{route: "GET /weeks/{week}/closings", role: viewer, id: "list-closings", summary: "List a week's closing and restatements"},
		func(ctx context.Context, in *weekListQuery) (store.Page[store.Closing], error) {
			return s.Store.Closings(ctx, in.Week, in.paging())
		})

	handle(s, operation{route: "GET /audit-events", role: viewer, id: "list-audit-events", summary: "List the audit chain from its start"},
		func(ctx context.Context, in *eventsQuery) (store.Page[store.Event], error) {
			return s.Store.Events(ctx, in.Kind, in.paging())
		})

	handle(s, operation{route: "GET /audit-events/head", role: viewer, id: "get-audit-head", summary: "Get the last event, whose hash covers them all"},
		func(ctx context.Context, _ *struct{}) (store.Event, error) { return s.Store.Head(ctx) })

	register(s, operation{route: "POST /verifications", role: analyst, id: "start-verification", summary: "Start proving that no stored figure was altered", status: http.StatusAccepted},
		func(ctx context.Context, in *struct{ Body *audit.VerifyRequest }) (*created[jobs.Task[audit.Verification]], error) {
			task, err := jobs.Verification.Start(ctx, s.Queue, *cmp.Or(in.Body, &audit.VerifyRequest{}), actor(ctx))
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/verifications/", task.ID), task), err
		})
	taskRoutes(s, "verification", viewer, jobs.Verification)
}
