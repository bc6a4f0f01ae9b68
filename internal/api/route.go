package api

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// operation describes a route.
type operation struct {
	// route is a method and a path below the prefix: "GET /runs/{id}".
	route, id, summary string
	// action decides who may call it.
	action model.Action
	// status is that of success, where it isn't 200.
	status int
	// files is set where the body is an upload.
	files bool
	// maxBytes bounds any other body, where 1 MiB is too little.
	maxBytes int64
	// responses describes those that the handler's type can't.
	responses map[string]*huma.Response
}

// reply is a response with only a body.
type reply[T any] struct{ Body T }

// handle registers a route that answers with a body.
func handle[In, Body any](s *server, op operation, handler func(context.Context, app.Uses, *In) (Body, error)) {
	register(s, op, func(ctx context.Context, u app.Uses, in *In) (*reply[Body], error) {
		body, err := handler(ctx, u, in)
		return &reply[Body]{body}, err
	})
}

// register is the only way into the API, so every route has its rule kept and its errors mapped.
func register[In, Out any](s *server, op operation, handler func(context.Context, app.Uses, *In) (*Out, error)) {
	method, path, _ := strings.Cut(op.route, " ")
	resource, _, _ := strings.Cut(path[1:], "/")
	described := huma.Operation{
		Method: method, Path: prefix + path, OperationID: op.id, Summary: op.summary, Tags: []string{resource},
		DefaultStatus: op.status, MaxBodyBytes: op.maxBytes, Responses: op.responses,
		Description: fmt.Sprintf("Needs the %s role.", op.action.LeastRole()),
		Security:    []map[string][]string{{bearerScheme: {}}},
		Middlewares: huma.Middlewares{s.guard(method+" "+prefix+path, gate.Rule{Action: op.action, Files: op.files, MaxBytes: op.maxBytes})},
	}
	if op.files {
		described.MaxBodyBytes = -1
		described.BodyReadTimeout = -1 // the gate has read them by then
	}
	huma.Register(s.api, described, func(ctx context.Context, in *In) (*Out, error) {
		uses := s.app.For(tokenOf(ctx).Principal())
		out, err := handler(ctx, uses, in)
		if err != nil {
			p := s.problem(ctx, err)
			return nil, huma.ErrorWithHeaders(p.StatusError, p.header)
		}
		return out, nil
	})
}

// created is a response that says where to find what was made.
type created[T any] struct {
	Status   int
	Location string `header:"Location"`
	Body     T
}

// createdIf answers with status and the new thing's path if one was made, and otherwise with 200.
func createdIf[T any](isNew bool, status int, path string, body T) *created[T] {
	if !isNew {
		return &created[T]{Status: http.StatusOK, Body: body}
	}
	return &created[T]{Status: status, Location: prefix + path, Body: body}
}

// Paging is the query of every list. Huma reads only exported embedded types.
type Paging struct {
	Cursor string `query:"cursor" doc:"The next_cursor of the page before."`
	Limit  int    `query:"limit" default:"100" minimum:"1" maximum:"5000"`
}

func (p Paging) paging() store.Paging { return store.Paging(p) }

// AsKnownOn is the query that turns the clock back.
type AsKnownOn struct {
	AsKnownOn string `query:"as_known_on" example:"2026-12-14" doc:"Answer as one would have at this time, or at the end of this day."`
}

func (q AsKnownOn) moment(s *server) (time.Time, error) {
	return model.ParseMoment(q.AsKnownOn, s.app.Zone())
}

// unescapeParams lets an id hold a slash or a percent sign. Echo routes by the
// escaped path when that differs from the plain one, and then leaves parameters escaped.
func unescapeParams(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if c.Request().URL.RawPath == "" {
			return next(c)
		}
		values := c.ParamValues()
		for i, value := range values {
			if plain, err := url.PathUnescape(value); err == nil {
				values[i] = plain
			}
		}
		return next(c)
	}
}
