package api

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

// InFormat is the query that picks a report's format.
type InFormat struct {
	Format report.Format `query:"format" enum:"json,pdf,xlsx,html" default:"json"`
}

// ReportScope is the query of both reports.
type ReportScope struct {
	From         model.Week `query:"from" example:"2026-W01" doc:"The default is a year before the last week."`
	To           model.Week `query:"to" example:"2026-W51" doc:"The default is the latest computed week."`
	TargetMargin float64    `query:"target_margin" exclusiveMinimum:"0" maximum:"99" doc:"In percent of revenue. The default is the configured one."`
	AsKnownOn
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

func (s *server) reportRoutes() {
	handleReport(s, operation{route: "GET /customers/{id}/report", action: model.TakeReports, id: "report-on-customer", summary: "Get a customer's renegotiation report"},
		func(ctx context.Context, u app.Uses, in *reportFileQuery) (report.Report, error) {
			req, err := s.reportRequest(ctx, u, in.ReportQuery)
			if err != nil {
				return report.Report{}, err
			}
			build := func(ctx context.Context, req report.Request) (report.Report, error) {
				return u.Reporter.Build(ctx, req, nil)
			}
			return gate.InTurn(ctx, s.app.Gate, build, req)
		})

	register(s, operation{route: "POST /customers/{id}/reports", action: model.TakeReports, id: "start-report", summary: "Start a long report", status: http.StatusAccepted},
		func(ctx context.Context, u app.Uses, in *ReportQuery) (*created[jobs.Task[report.Report]], error) {
			req, err := s.reportRequest(ctx, u, *in)
			if err != nil {
				return nil, err
			}
			task, err := jobs.Report.Start(ctx, u.Tasks, req)
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/reports/", task.ID), task), err
		})
	taskRoutes(s, jobs.Report)

	handleReport(s, operation{route: "GET /reports/{id}/file", action: model.Read, id: "download-report", summary: "Download a report that has finished"},
		func(ctx context.Context, u app.Uses, in *taskFileQuery) (report.Report, error) {
			task, err := jobs.Report.Get(ctx, u.Tasks, in.ID)
			if err != nil {
				return report.Report{}, err
			}
			if task.Result == nil {
				return report.Report{}, model.Errorf(model.ErrConflict, "report %d is %s, and only a finished one has a file", in.ID, task.Status)
			}
			return *task.Result, nil
		})

	handleReport(s, operation{route: "GET /portfolio", action: model.TakeReports, id: "get-portfolio", summary: "Rank all customers as candidates for renegotiation"},
		func(ctx context.Context, u app.Uses, in *portfolioQuery) (report.Portfolio, error) {
			req, err := s.portfolioRequest(in.ReportScope)
			if err != nil {
				return report.Portfolio{}, err
			}
			return u.Reporter.Portfolio(ctx, req)
		})
}

func (s *server) portfolioRequest(in ReportScope) (report.PortfolioRequest, error) {
	knownAt, err := in.moment(s)
	return report.PortfolioRequest{Period: model.Period{First: in.From, Last: in.To}, KnownAt: knownAt, TargetMargin: in.TargetMargin}, err
}

func (s *server) reportRequest(ctx context.Context, u app.Uses, in ReportQuery) (report.Request, error) {
	scope, err := s.portfolioRequest(in.ReportScope)
	if err != nil {
		return report.Request{}, err
	}
	return u.Reporter.Prepare(ctx, report.Request{
		Customer:     in.ID,
		Period:       scope.Period,
		KnownAt:      scope.KnownAt,
		TargetMargin: scope.TargetMargin,
		ForCustomer:  in.ForCustomer,
		RuleOfThumb:  in.RuleOfThumb,
	})
}

// printable is a report, which can be written in any format.
type printable interface {
	Write(io.Writer, report.Format) error
	FileName(report.Format) string
}

func (q InFormat) format() report.Format { return q.Format }

// handleReport registers a route that answers with a report, as JSON or as a file.
func handleReport[In interface{ format() report.Format }, Model printable](s *server, op operation, build func(context.Context, app.Uses, *In) (Model, error)) {
	content := map[string]*huma.MediaType{"application/json": {Schema: s.api.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[Model](), true, "")}}
	for _, format := range []report.Format{report.PDF, report.XLSX, report.HTML} {
		content[format.ContentType()] = &huma.MediaType{}
	}
	op.responses = map[string]*huma.Response{"200": {Description: "The model, or a file made from it.", Content: content}}

	register(s, op, func(ctx context.Context, u app.Uses, in *In) (*download, error) {
		built, err := build(ctx, u, in)
		if err != nil {
			return nil, err
		}
		format := (*in).format()
		if format == "json" {
			body, err := json.Marshal(built)
			return &download{ContentType: "application/json", Body: body}, err
		}
		var body bytes.Buffer
		err = built.Write(&body, format)
		return newDownload(built.FileName(format), format.ContentType(), body.Bytes()), err
	})
}

// schemaName tells a customer's report from an import's.
func schemaName(t reflect.Type, hint string) string {
	if t == reflect.TypeFor[report.Report]() || t == reflect.TypeFor[*report.Report]() {
		return "CustomerReport"
	}
	return huma.DefaultSchemaNamer(t, hint)
}
