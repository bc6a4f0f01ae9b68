package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"reflect"

	"github.com/danielgtaylor/huma/v2"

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

func (s *Server) reportRoutes() {
	handleReport(s, operation{route: "GET /customers/{id}/report", role: viewer, id: "report-on-customer", summary: "Get a customer's renegotiation report"},
		func(ctx context.Context, in *reportFileQuery) (report.Report, error) {
			req, err := s.reportRequest(ctx, in.ReportQuery)
			if err != nil {
				return report.Report{}, err
			}
			return solve(ctx, s, func(ctx context.Context) (report.Report, error) { return report.Build(ctx, s.Analyst, req, nil) })
		})

	register(s, operation{route: "POST /customers/{id}/reports", role: viewer, id: "start-report", summary: "Start a long report", status: http.StatusAccepted},
		func(ctx context.Context, in *ReportQuery) (*created[jobs.Task[report.Report]], error) {
			req, err := s.reportRequest(ctx, *in)
			if err != nil {
				return nil, err
			}
			task, err := jobs.Report.Start(ctx, s.Queue, req, actor(ctx))
			return createdIf(true, http.StatusAccepted, fmt.Sprint("/reports/", task.ID), task), err
		})
	taskRoutes(s, "report", viewer, jobs.Report)

	handleReport(s, operation{route: "GET /reports/{id}/file", role: viewer, id: "download-report", summary: "Download a report that has finished"},
		func(ctx context.Context, in *taskFileQuery) (report.Report, error) {
			task, err := jobs.Report.Get(ctx, s.Queue, in.ID)
			if err != nil {
				return report.Report{}, err
			}
			if task.Result == nil {
				return report.Report{}, model.Errorf(model.ErrConflict, "report %d is %s, and only a finished one has a file", in.ID, task.Status)
			}
			return *task.Result, nil
		})

	handleReport(s, operation{route: "GET /portfolio", role: viewer, id: "get-portfolio", summary: "Rank all customers as candidates for renegotiation"},
		func(ctx context.Context, in *portfolioQuery) (report.Portfolio, error) {
			req, err := s.portfolioRequest(in.ReportScope)
			if err != nil {
				return report.Portfolio{}, err
			}
			return report.BuildPortfolio(ctx, s.Store, req)
		})
}

func (s *Server) portfolioRequest(in ReportScope) (report.PortfolioRequest, error) {
	knownAt, err := in.moment(s)
	return report.PortfolioRequest{Period: model.Period{First: in.From, Last: in.To}, KnownAt: knownAt, TargetMargin: cmp.Or(in.TargetMargin, s.TargetMargin)}, err
}

func (s *Server) reportRequest(ctx context.Context, in ReportQuery) (report.Request, error) {
	scope, err := s.portfolioRequest(in.ReportScope)
	if err != nil {
		return report.Request{}, err
	}
	return report.Request{
		Customer: in.ID, Period: scope.Period, KnownAt: scope.KnownAt, TargetMargin: scope.TargetMargin,
		ForCustomer: in.ForCustomer, RuleOfThumb: cmp.Or(in.RuleOfThumb, s.RuleOfThumb), Fleet: s.Analyst.Fleet,
	}.Settle(ctx, s.Store)
}

// printable is the built of a report.
type printable interface {
	Write(io.Writer, report.Format) error
	FileName(report.Format) string
}

func (q InFormat) format() report.Format { return q.Format }

// handleReport registers a route that answers with a built, as JSON or as a file.
func handleReport[In interface{ format() report.Format }, Model printable](s *Server, op operation, build func(context.Context, *In) (Model, error)) {
	content := map[string]*huma.MediaType{"application/json": {Schema: s.api.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[Model](), true, "")}}
	for _, format := range []report.Format{report.PDF, report.XLSX, report.HTML} {
		content[format.ContentType()] = &huma.MediaType{}
	}
	op.responses = map[string]*huma.Response{"200": {Description: "The model, or a file made from it.", Content: content}}

	register(s, op, func(ctx context.Context, in *In) (*download, error) {
		built, err := build(ctx, in)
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
	if built := reflect.TypeFor[report.Report](); t == built || t == reflect.PointerTo(built) {
		return "CustomerReport"
	}
	return huma.DefaultSchemaNamer(t, hint)
}
