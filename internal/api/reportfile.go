package api

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/uses/report"
)

// InFormat is the query that picks a report's format.
type InFormat struct {
	Format report.Format `query:"format" enum:"json,pdf,xlsx,html" default:"json"`
}

func (q InFormat) format() report.Format { return q.Format }

// formatQuery is any query that embeds InFormat.
type formatQuery interface{ format() report.Format }

// printable is a report, which can be written in any format.
type printable interface {
	Write(io.Writer, report.Format) error
	FileName(report.Format) string
}

// handleReport registers a route that answers with a report, as JSON or as a file.
func handleReport[In formatQuery, Model printable](s *server, build handlerFunc[In, Model], op operation) {
	answer := func(h handler, ctx context.Context, in *In) (*download, error) {
		built, err := build(h, ctx, in)
		if err != nil {
			return nil, err
		}
		return reportFile(built, (*in).format())
	}
	op.responses = s.reportResponses(reflect.TypeFor[Model]())
	handleResponse(s, answer, op)
}

func reportFile(built printable, format report.Format) (*download, error) {
	if format == "json" {
		body, err := json.Marshal(built)
		return &download{ContentType: "application/json", Body: body}, err
	}
	var body bytes.Buffer
	if err := built.Write(&body, format); err != nil {
		return nil, err
	}
	return newDownload(built.FileName(format), format.ContentType(), body.Bytes()), nil
}

// reportResponses lists a report's formats for the OpenAPI document, with the schema of its JSON.
func (s *server) reportResponses(reportType reflect.Type) map[string]*huma.Response {
	schema := s.api.OpenAPI().Components.Schemas.Schema(reportType, true, "")
	content := map[string]*huma.MediaType{"application/json": {Schema: schema}}
	for _, format := range []report.Format{report.PDF, report.XLSX, report.HTML} {
		content[format.ContentType()] = &huma.MediaType{}
	}
	return map[string]*huma.Response{
		"200": {Description: "The model, or a file made from it.", Content: content},
	}
}
