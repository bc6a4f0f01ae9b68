package api

import (
	"context"
	"fmt"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"fairmile/internal/app"
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
)

// operation describes a route.
type operation struct {
	// route is a method and a path below the prefix: "GET /runs/{id}".
	route string
	// id and summary name the route in the OpenAPI document.
	id, summary string
	// action decides who may call it.
	action model.Action
	// status is the status of a success, where that isn't 200.
	status int
	// files is set where the body is an upload.
	files bool
	// maxBytes bounds any other body, where 1 MiB is too little.
	maxBytes int64
	// responses describes the responses that Huma can't derive from the method's type.
	responses map[string]*huma.Response
}

// handler answers one request. Each route is a method of it.
type handler struct {
	// Uses are those of the principal who asks.
	app.Uses
	app *app.App
}

// handlerFunc is a method of handler, which takes the decoded request.
type handlerFunc[In, Out any] = func(handler, context.Context, *In) (Out, error)

// handle registers a route whose method returns the response's body.
func handle[In, Body any](s *server, answer handlerFunc[In, Body], op operation) {
	withBody := func(h handler, ctx context.Context, in *In) (*reply[Body], error) {
		body, err := answer(h, ctx, in)
		return &reply[Body]{Body: body}, err
	}
	handleResponse(s, withBody, op)
}

// handleResponse registers a route whose method returns the whole response, with its status and headers.
// Every route is registered through it, so that each is guarded and has its errors mapped.
func handleResponse[In, Response any](s *server, answer handlerFunc[In, *Response], op operation) {
	huma.Register(s.api, s.humaOperation(op), func(ctx context.Context, in *In) (*Response, error) {
		principal := tokenOf(ctx).Principal()
		h := handler{Uses: s.app.For(principal), app: s.app}
		response, err := answer(h, ctx, in)
		if err != nil {
			p := s.problem(ctx, err)
			return nil, huma.ErrorWithHeaders(p.StatusError, p.header)
		}
		return response, nil
	})
}

func (s *server) humaOperation(op operation) huma.Operation {
	method, path, _ := strings.Cut(op.route, " ")
	resource, _, _ := strings.Cut(path[1:], "/")
	rule := gate.Rule{Action: op.action, Files: op.files, MaxBytes: op.maxBytes}
	guard := s.guard(method+" "+prefix+path, rule)

	described := huma.Operation{
		Method:        method,
		Path:          prefix + path,
		OperationID:   op.id,
		Summary:       op.summary,
		Description:   fmt.Sprintf("Needs the %s role.", op.action.LeastRole()),
		Tags:          []string{resource},
		DefaultStatus: op.status,
		MaxBodyBytes:  op.maxBytes,
		Responses:     op.responses,
		Security:      []map[string][]string{{bearerScheme: {}}},
		Middlewares:   huma.Middlewares{guard},
	}
	if op.files {
		// The gate has already read the upload, within its own limits.
		described.MaxBodyBytes = -1
		described.BodyReadTimeout = -1
	}
	return described
}
