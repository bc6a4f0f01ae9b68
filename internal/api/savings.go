package api

import (
	"context"
	"net/http"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/saving"
)

func (s *server) savingRoutes() {
	handleResponse(s, handler.startSaving, operation{
		route:   "POST /weeks/{week}/savings",
		id:      "start-saving",
		summary: "Start planning a week's driven days afresh, to see what that would save",
		action:  model.AskWhatIf,
		status:  http.StatusAccepted,
	})
	handleTasks(s, jobs.Saving)
}

type savingRequest struct {
	OnRun
	Body *savingBody
}

type savingBody struct {
	Date model.Date `json:"date,omitzero" required:"false" doc:"Only this day. The default is every day of the week."`
	planning.Options
}

func (h handler) startSaving(ctx context.Context, in *savingRequest) (*created[jobs.Task[saving.Saving]], error) {
	var req saving.Request
	if in.Body != nil {
		req = saving.Request{Date: in.Body.Date, Options: in.Body.Options}
	}
	req, err := h.Savings.PrepareTask(ctx, in.runQuery(), req)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.Saving, req)
}
