// Package gate decides whether a request may go ahead, and for how long. The API and the pages share one.
package gate

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"fairmile/internal/app/telemetry"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

var (
	// ErrForbidden means that the token's role is too low.
	ErrForbidden = errors.New("forbidden")
	// ErrBusy means that a request came too soon or took too long.
	ErrBusy = errors.New("busy")
	// ErrStalled means that the client didn't finish sending in time.
	ErrStalled = errors.New("stalled")
	// ErrStopping means that the server is shutting down, and gave the request up.
	ErrStopping = errors.New("the server is stopping; send the request again once it is back")
)

const (
	// MaxBodyBytes bounds any body that isn't an upload, unless its rule says otherwise.
	MaxBodyBytes = 1 << 20
	// ReplyTime is how long a client has to take its reply, after the request's own time is up.
	ReplyTime = 30 * time.Second
	// uploadsAtOnce bounds memory: reading a large matrix takes a gigabyte.
	uploadsAtOnce = 2
	// uploadMemory is how much of an upload is held in memory rather than in a temporary file.
	uploadMemory = 8 << 20
	// strangersRate is the requests a second, without a live token, that one address is answered.
	strangersRate = 20
)

// Rule is what a route asks of a request. The zero rule admits nobody.
type Rule struct {
	Role store.Role
	// Files is set where the route reads a user's files, which takes more bytes, time and memory.
	Files bool
	// MaxBytes replaces MaxBodyBytes.
	MaxBytes int64
}

// Gate holds one process's count of who has asked for what.
type Gate struct {
	limits    Limits
	tokens    *allowances[int64]
	strangers *allowances[string]
	uploads   chan struct{}
	// stopping ends when the server gives up the requests that read files.
	stopping context.Context
	stop     context.CancelFunc
}

// New returns a gate that nobody has been through.
func New(limits Limits) *Gate {
	g := &Gate{
		limits:    limits,
		tokens:    newAllowances[int64](limits.Rate),
		strangers: newAllowances[string](strangersRate),
		uploads:   make(chan struct{}, uploadsAtOnce),
	}
	g.stopping, g.stop = context.WithCancel(context.Background())
	return g
}

// StopUploads ends every request that reads files, now and from now on, with ErrStopping.
// Those may go on for minutes, which a server that is shutting down doesn't have.
func (g *Gate) StopUploads() { g.stop() }

// Begin starts the clock on a request that has matched a route. Call end once it has been answered.
func (g *Gate) Begin(r *http.Request, route string, rule Rule) (_ *http.Request, end func()) {
	telemetry.RequestOf(r.Context()).Route = route
	limit := g.limits.RequestTimeout
	if rule.Files {
		limit = g.limits.UploadTimeout
	}
	tooLong := model.Errorf(ErrBusy, "no answer within %s; try again, or ask for less at a time", limit)
	ctx, cancel := context.WithTimeoutCause(r.Context(), limit, tooLong)
	if !rule.Files {
		return r.WithContext(ctx), cancel
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	unwatch := context.AfterFunc(g.stopping, func() { giveUp(ErrStopping) })
	return r.WithContext(ctx), func() {
		unwatch()
		giveUp(nil)
		cancel()
	}
}

// Stranger counts a request that has no live token, and fails if its address sends too many.
// Those with a token are never held up by it, even at the same address.
func (g *Gate) Stranger(ctx context.Context) error {
	if !g.strangers.allow(telemetry.RequestOf(ctx).Client, time.Now()) {
		return model.Errorf(ErrBusy, "too many requests without a live token; wait a second")
	}
	return nil
}

// Admit holds a token's request to its route's rule, and only then reads any files in it.
// Unless it fails, call leave once the request has been answered.
func (g *Gate) Admit(w http.ResponseWriter, r *http.Request, token store.Token, rule Rule) (leave func(), err error) {
	telemetry.RequestOf(r.Context()).Actor = token.Actor()
	switch {
	case !g.tokens.allow(token.ID, time.Now()):
		return nil, model.Errorf(ErrBusy, "a token may make %d requests a second; wait a second", g.limits.Rate)
	case !token.Role.Covers(rule.Role):
		return nil, model.Errorf(ErrForbidden, "this needs the %s role, and %q has the %s role", rule.Role, token.Name, token.Role)
	case rule.Files:
		return g.admitFiles(w, r)
	}
	return func() {}, limitBody(w, r, max(rule.MaxBytes, MaxBodyBytes))
}

func (g *Gate) admitFiles(w http.ResponseWriter, r *http.Request) (leave func(), err error) {
	if err := limitBody(w, r, g.limits.MaxUploadMB<<20); err != nil {
		return nil, err
	}
	// A connection that can't take a deadline keeps the server's own, which is shorter.
	deadline, _ := r.Context().Deadline()
	if connection := http.NewResponseController(w); connection.SetWriteDeadline(deadline.Add(ReplyTime)) == nil && r.ContentLength != 0 {
		_ = connection.SetReadDeadline(deadline)
	}
	if err := r.ParseMultipartForm(uploadMemory); err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return nil, BodyError(err)
	}
	// net/http would remove these only from the request that it made, of which r is a copy.
	removeFiles := func() {
		if r.MultipartForm != nil {
			_ = r.MultipartForm.RemoveAll()
		}
	}
	// net/http notices that a client has left only once the body has been read to its end, and a form ends before that.
	if _, err := io.Copy(io.Discard, r.Body); err != nil {
		removeFiles()
		return nil, BodyError(err)
	}
	select {
	case g.uploads <- struct{}{}:
		return func() { <-g.uploads; removeFiles() }, nil
	case <-r.Context().Done():
		removeFiles()
		return nil, context.Cause(r.Context())
	}
}

// limitBody refuses a body that says it is too long, and cuts off one that turns out to be.
func limitBody(w http.ResponseWriter, r *http.Request, limit int64) error {
	if r.ContentLength > limit {
		return BodyError(&http.MaxBytesError{Limit: limit})
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	return nil
}

// BodyError says why a request's form couldn't be read.
func BodyError(err error) error {
	if tooLong, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return model.Errorf(model.ErrTooLarge, "the request is too large; this one may have %d MiB", tooLong.Limit>>20)
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return model.Errorf(ErrStalled, "the request took too long to arrive")
	case errors.As(err, new(*os.PathError)): // our temporary file, so no fault of the client's
		return err
	}
	return model.Errorf(model.ErrInvalid, "the address or the form is malformed, or was cut short")
}
