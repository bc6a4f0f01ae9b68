package gate

import (
	"context"
	"errors"
	"net/http"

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
	{ErrNoToken, http.StatusUnauthorized},
	{model.ErrForbidden, http.StatusForbidden},
	{ErrStalled, http.StatusRequestTimeout},
	{model.ErrTooMany, http.StatusTooManyRequests},
	{ErrBusy, http.StatusTooManyRequests},
	{ErrStopping, http.StatusServiceUnavailable},
}

// statusClientLeft is nginx's code for a request that nobody waited for. It only ever reaches the log.
const statusClientLeft = 499

// Refusal is what a client is told of an error.
type Refusal struct {
	Status  int
	Message string
	// PageMessage is the message as a page words it.
	PageMessage string
	Header      http.Header
}

// Refuse puts an error in words for the client. What is no business of the client's goes to the log instead.
func (g *Gate) Refuse(ctx context.Context, err error) Refusal {
	r := Refusal{Header: http.Header{}}
	r.Status, r.Message = g.classify(ctx, err)
	r.PageMessage = r.Message
	if r.Message == err.Error() { // Otherwise the error itself is not for the client.
		r.PageMessage = model.ForPages(err)
	}
	switch r.Status {
	case http.StatusUnauthorized:
		r.Header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests:
		r.Header.Set("Retry-After", "1")
	case http.StatusServiceUnavailable:
		r.Header.Set("Retry-After", "5")
	}
	return r
}

func (g *Gate) classify(ctx context.Context, err error) (status int, message string) {
	// Work that is cut short fails in many ways, and the reason for the cut is the one to give.
	if ctx.Err() != nil && !errors.Is(err, ErrStalled) {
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
	g.log.ErrorContext(ctx, "a request failed", "error", err)
	if outage, ok := errors.AsType[*store.Outage](err); ok {
		return http.StatusServiceUnavailable, outage.Summary + "; try again later"
	}
	return http.StatusInternalServerError, "something went wrong on the server; its log says what, under request " + telemetry.RequestOf(ctx).ID
}
