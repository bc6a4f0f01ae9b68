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

	"fairmile/internal/model"
)

// problem is an RFC 9457 reply, with its headers.
type problem struct {
	huma.StatusError
	header http.Header
}

func (s *server) problem(ctx context.Context, err error) problem {
	refusal := s.app.Gate.Refuse(ctx, err)
	return problem{
		StatusError: huma.NewError(refusal.Status, refusal.Message, details(err)...),
		header:      refusal.Header,
	}
}

// writeProblem answers a request that never reached its handler.
func writeProblem(w http.ResponseWriter, p problem) {
	maps.Copy(w.Header(), p.header)
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(p.GetStatus())
	_ = json.NewEncoder(w).Encode(p.StatusError) // This fails only if the client has gone.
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
func (s *server) routingError(err error, c echo.Context) {
	if routing, ok := errors.AsType[*echo.HTTPError](err); ok {
		unknown := huma.NewError(routing.Code, "/openapi.json lists the routes and their methods")
		writeProblem(c.Response(), problem{StatusError: unknown})
		return
	}
	// The error is logged here, even if it is too late to send it.
	p := s.problem(context.WithoutCancel(c.Request().Context()), err)
	if !c.Response().Committed {
		writeProblem(c.Response(), p)
	}
}

func recoverPanic(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if p := recover(); p != nil {
				err = fmt.Errorf("panic: %v\n%s", p, debug.Stack())
			}
		}()
		return next(c)
	}
}
