package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"fairmile/internal/plan"
	"fairmile/internal/roads"
	"fairmile/internal/runs"
)

// statuses maps the vocabulary of failure to HTTP. The first match wins.
var statuses = []struct {
	kind   error
	status int
}{
	{plan.ErrTooLarge, http.StatusRequestEntityTooLarge},
	{plan.ErrInvalid, http.StatusUnprocessableEntity},
	{plan.ErrNotFound, http.StatusNotFound},
	{plan.ErrConflict, http.StatusConflict},
	{roads.ErrUnavailable, http.StatusBadGateway},
	{runs.ErrBusy, http.StatusServiceUnavailable},
}

// StatusOf returns an error's status. It reports false for an error that is no business of the client's.
func StatusOf(err error) (status int, known bool) {
	for _, entry := range statuses {
		if errors.Is(err, entry.kind) {
			return entry.status, true
		}
	}
	return http.StatusInternalServerError, false
}

// problem turns an error into an RFC 9457 reply. What a user can't mend goes to the log instead.
func (s *Server) problem(ctx context.Context, operation string, err error) error {
	if status, known := StatusOf(err); known {
		return huma.NewError(status, err.Error(), details(err)...)
	}
	if ctx.Err() == nil {
		s.Log.ErrorContext(ctx, "a request failed", "operation", operation, "error", err)
	}
	return huma.Error500InternalServerError("the request failed; the server's log says why")
}

// details lists a file's problems one by one.
func details(err error) []error {
	problems, ok := errors.AsType[*plan.Problems](err)
	if !ok {
		return nil
	}
	var list []error
	for _, p := range problems.Capped() {
		list = append(list, &huma.ErrorDetail{Message: p.Message, Location: p.Where(), Value: p})
	}
	return list
}

// routingError answers what never reached a handler, such as an unknown path, in the API's own form.
func (s *Server) routingError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	problem := huma.Error500InternalServerError("the request failed; the server's log says why")
	if routing, ok := errors.AsType[*echo.HTTPError](err); ok {
		problem = huma.NewError(routing.Code, "/openapi.json lists the routes and their methods")
	} else {
		s.Log.ErrorContext(c.Request().Context(), "a request failed", "route", c.Path(), "error", err)
	}
	c.Response().Header().Set("Content-Type", "application/problem+json")
	c.Response().WriteHeader(problem.GetStatus())
	_ = json.NewEncoder(c.Response()).Encode(problem) // nobody is left to tell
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
