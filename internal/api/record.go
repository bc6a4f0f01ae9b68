package api

import (
	"context"
	"net/http"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
)

func (s *server) recordRoutes() {
	handle(s, handler.closeWeek, operation{
		route:   "POST /weeks/{week}/close",
		id:      "close-week",
		summary: "Make a run the week's run of record",
		action:  model.CloseWeeks,
	})
	handle(s, handler.restateWeek, operation{
		route:   "POST /weeks/{week}/restate",
		id:      "restate-week",
		summary: "Put another run in place of a closed week's",
		action:  model.CloseWeeks,
	})
	handle(s, handler.listClosings, operation{
		route:   "GET /weeks/{week}/closings",
		id:      "list-closings",
		summary: "List a week's closing and restatements",
		action:  model.Read,
	})
	handle(s, handler.listAuditEvents, operation{
		route:   "GET /audit-events",
		id:      "list-audit-events",
		summary: "List the audit chain from its start",
		action:  model.Read,
	})
	handle(s, handler.getAuditHead, operation{
		route:   "GET /audit-events/head",
		id:      "get-audit-head",
		summary: "Get the last event, whose hash covers them all",
		action:  model.Read,
	})
	handleResponse(s, handler.startVerification, operation{
		route:   "POST /verifications",
		id:      "start-verification",
		summary: "Start proving that no stored figure was altered",
		action:  model.Verify,
		status:  http.StatusAccepted,
	})
	handleTasks(s, jobs.Verification)
}

// ClosingOptions say which run to put on the record, and why.
type ClosingOptions struct {
	Run    int64  `json:"run,omitempty" minimum:"1" doc:"The default is the week's latest run, if that is of its latest routes and rates."`
	Reason string `json:"reason,omitempty" maxLength:"2000" doc:"Required for a restatement."`
}

type closingRequest struct {
	ByWeek
	Body *ClosingOptions
}

func (in *closingRequest) closeRequest() audit.CloseRequest {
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

func (h handler) closeWeek(ctx context.Context, in *closingRequest) (store.Closing, error) {
	return h.Auditor.Close(ctx, in.closeRequest())
}

func (h handler) restateWeek(ctx context.Context, in *closingRequest) (audit.Restatement, error) {
	return h.Auditor.Restate(ctx, in.closeRequest())
}

func (h handler) listClosings(ctx context.Context, in *weekListQuery) (store.Page[store.Closing], error) {
	return h.Store.Closings(ctx, in.Week, in.paging())
}

func (h handler) listAuditEvents(ctx context.Context, in *eventsQuery) (store.Page[store.Event], error) {
	return h.Store.Events(ctx, in.Kind, in.paging())
}

func (h handler) getAuditHead(ctx context.Context, _ *struct{}) (store.Event, error) {
	return h.Store.Head(ctx)
}

type verifyRequest struct{ Body *audit.VerifyRequest }

func (h handler) startVerification(ctx context.Context, in *verifyRequest) (*created[jobs.Task[audit.Verification]], error) {
	var req audit.VerifyRequest
	if in.Body != nil {
		req = *in.Body
	}
	return startTask(ctx, h.Tasks, jobs.Verification, req)
}
