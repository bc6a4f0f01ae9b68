package api

import (
	"context"
	"net/http"

	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

func (s *server) reportRoutes() {
	handleReport(s, handler.reportOnCustomer, operation{
		route:   "GET /customers/{id}/report",
		id:      "report-on-customer",
		summary: "Get a customer's renegotiation report",
		action:  model.TakeReports,
	})
	handleResponse(s, handler.startReport, operation{
		route:   "POST /customers/{id}/reports",
		id:      "start-report",
		summary: "Start a long report",
		action:  model.TakeReports,
		status:  http.StatusAccepted,
	})
	handleTasks(s, jobs.Report)

	handleReport(s, handler.downloadReport, operation{
		route:   "GET /reports/{id}/file",
		id:      "download-report",
		summary: "Download a report that has finished",
		action:  model.Read,
	})
	handleReport(s, handler.getPortfolio, operation{
		route:   "GET /portfolio",
		id:      "get-portfolio",
		summary: "Rank all customers as candidates for renegotiation",
		action:  model.TakeReports,
	})
}

// ReportScope is the query of both reports.
type ReportScope struct {
	From         model.Week `query:"from" example:"2026-W01" doc:"The default is a year before the last week."`
	To           model.Week `query:"to" example:"2026-W51" doc:"The default is the latest computed week."`
	TargetMargin float64    `query:"target_margin" exclusiveMinimum:"0" maximum:"99" doc:"In percent of revenue. The default is the configured one."`
	AsKnownOn
	StatedGrossMargin
}

// ReportQuery asks for one customer's report.
type ReportQuery struct {
	ByID
	ReportScope
	ForCustomer bool        `query:"for_customer" doc:"The edition to hand over: no other customers, no margins, no negotiating range."`
	RuleOfThumb model.Basis `query:"rule_of_thumb" doc:"The proxy by which cost is split today. The default is the configured one."`
}

type reportFileQuery struct {
	ReportQuery
	InFormat
}

type taskFileQuery struct {
	ByNumber
	InFormat
}

type portfolioQuery struct {
	ReportScope
	InFormat
}

func (h handler) reportOnCustomer(ctx context.Context, in *reportFileQuery) (report.Report, error) {
	req, err := h.reportRequest(ctx, in.ReportQuery)
	if err != nil {
		return report.Report{}, err
	}
	build := func(ctx context.Context, req report.Request) (report.Report, error) {
		return h.Reporter.Build(ctx, req, nil)
	}
	return gate.InTurn(ctx, h.app.Gate, build, req)
}

func (h handler) startReport(ctx context.Context, in *ReportQuery) (*created[jobs.Task[report.Report]], error) {
	req, err := h.reportRequest(ctx, *in)
	if err != nil {
		return nil, err
	}
	return startTask(ctx, h.Tasks, jobs.Report, req)
}

func (h handler) downloadReport(ctx context.Context, in *taskFileQuery) (report.Report, error) {
	task, err := jobs.Report.Get(ctx, h.Tasks, in.ID)
	if err != nil {
		return report.Report{}, err
	}
	if task.Result == nil {
		err := model.Errorf(model.ErrConflict, "report %d is %s, and only a finished one has a file", in.ID, task.Status)
		return report.Report{}, err
	}
	return h.Reporter.OnLetterhead(*task.Result), nil
}

func (h handler) getPortfolio(ctx context.Context, in *portfolioQuery) (report.Portfolio, error) {
	req, err := h.portfolioRequest(in.ReportScope)
	if err != nil {
		return report.Portfolio{}, err
	}
	return h.Reporter.Portfolio(ctx, req)
}

func (h handler) portfolioRequest(in ReportScope) (report.PortfolioRequest, error) {
	knownAt, err := in.knownAt(h.app.Zone())
	return report.PortfolioRequest{
		Period:       model.Period{First: in.From, Last: in.To},
		KnownAt:      knownAt,
		TargetMargin: in.TargetMargin,
		GrossMargin:  in.GrossMargin,
	}, err
}

func (h handler) reportRequest(ctx context.Context, in ReportQuery) (report.Request, error) {
	scope, err := h.portfolioRequest(in.ReportScope)
	if err != nil {
		return report.Request{}, err
	}
	return h.Reporter.Prepare(ctx, report.Request{
		Customer:     in.ID,
		Period:       scope.Period,
		KnownAt:      scope.KnownAt,
		TargetMargin: scope.TargetMargin,
		GrossMargin:  scope.GrossMargin,
		ForCustomer:  in.ForCustomer,
		RuleOfThumb:  in.RuleOfThumb,
	})
}
