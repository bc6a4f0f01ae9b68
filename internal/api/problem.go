package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"runtime/debug"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"fairmile/internal/app/gate"
	"fairmile/internal/app/telemetry"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
)

// statuses maps the vocabulary of failure to HTTP. The first match wins.
var statuses = []struct {
	kind   error
	status int
}{
	{model.ErrTooLarge, http.StatusRequestEntityTooLarge},
	{model.ErrInvalid, http.StatusUnprocessableEntity},
	{model.ErrNotFound, http.StatusNotFound},
	{model.ErrConflict, http.StatusConflict},
	{roads.ErrUnavailable, http.StatusBadGateway},
	{errNoToken, http.StatusUnauthorized},
	{gate.ErrForbidden, http.StatusForbidden},
	{gate.ErrStalled, http.StatusRequestTimeout},
	{gate.ErrBusy, http.StatusTooManyRequests},
	{gate.ErrStopping, http.StatusServiceUnavailable},
}

// statusClientLeft is nginx's code for a request that nobody waited for. It only ever reaches the log.
const statusClientLeft = 499

// Refusal is what a client is told of an error.
type Refusal struct {
	Status  int
	Message string
	Header  http.Header
}

// Refuse puts an error in words for the client. What is no business of the client's goes to the log instead.
func (s *Server) Refuse(ctx context.Context, err error) Refusal {
	r := Refusal{Header: http.Header{}}
	switch r.Status, r.Message = s.classify(ctx, err); r.Status {
	case http.StatusUnauthorized:
		r.Header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests:
		r.Header.Set("Retry-After", "1")
	case http.StatusServiceUnavailable:
		r.Header.Set("Retry-After", "5")
	}
	return r
}

func (s *Server) classify(ctx context.Context, err error) (status int, message string) {
	// Work that is cut short fails in many ways, and the reason for the cut is the one to give.
	if ctx.Err() != nil && !errors.Is(err, gate.ErrStalled) {
		err = context.Cause(ctx)
	}
	for _, entry := range statuses {
		if errors.Is(err, entry.kind) {
			return entry.status, err.Error()
		}
	}
	if ctx.Err() != nil {
		return statusClientLeft, "the client has left"
	}
	s.Log.ErrorContext(ctx, "a request failed", "error", err)
	if outage, ok := errors.AsType[*store.Outage](err); ok {
		return http.StatusServiceUnavailable, outage.Summary + "; try again later"
	}
	return http.StatusInternalServerError, "something went wrong on the server; its log says what, under request " + telemetry.RequestOf(ctx).ID
}

// problem is an RFC 9457 reply, with its headers.
type problem struct {
	huma.StatusError
	header http.Header
}

func (s *Server) problem(ctx context.Context, err error) problem {
	r := s.Refuse(ctx, err)
	return problem{huma.NewError(r.Status, r.Message, details(err)...), r.Header}
}

// writeProblem answers a request that never reached its handler.
func writeProblem(w http.ResponseWriter, p problem) {
	maps.Copy(w.Header(), p.header)
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(p.GetStatus())
	_ = json.NewEncoder(w).Encode(p.StatusError) // nobody is left to tell
}

// details lists a file's problems one by one.
func details(err error) []error {
	problems, ok := errors.AsType[*model.Problems](err)
	if !ok {
		return nil
	}
	var list []error
	for _, p := range problems.Capped() {
		list = append(list, &huma.ErrorDetail{Message: p.Message, Location: p.Where(), Value: p})
	}
	return list
}

// routingError answers an unknown path or method, or a panic, in the API's own form.
func (s *Server) routingError(err error, c echo.Context) {
	if routing, ok := errors.AsType[*echo.HTTPError](err); ok {
		writeProblem(c.Response(), problem{StatusError: huma.NewError(routing.Code, "/openapi.json lists the routes and their methods")})
	} else if p := s.problem(context.WithoutCancel(c.Request().Context()), err); !c.Response().Committed {
		writeProblem(c.Response(), p)
	}
}

func (s *Server) recoverPanic(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if p := recover(); p != nil {
				err = fmt.Errorf("panic: %v\n%s", p, debug.Stack())
			}
		}()
		return next(c)
	}
}
