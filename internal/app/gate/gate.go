// Package gate decides whether a request may go ahead, and for how long. The API and the pages share one.
package gate

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"fairmile/internal/app/telemetry"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

var (
	// ErrNoToken means that a request came without a live token.
	ErrNoToken = errors.New("no live token")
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
	// Action is what the route does. The store checks it again, but only after the request has been read.
	Action model.Action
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
	waiting   *waitingRoom
	// computing has a place for each request that may keep a processor busy.
	computing chan struct{}
	log       *slog.Logger
	// stopping ends when the server gives up the requests that read files.
	stopping context.Context
	stop     context.CancelFunc
}

// New returns the gate of a process that computes on so many threads.
func New(limits Limits, threads int, log *slog.Logger) *Gate {
	g := &Gate{
		limits:    limits,
		tokens:    newAllowances[int64](limits.Rate),
		strangers: newAllowances[string](strangersRate),
		uploads:   make(chan struct{}, uploadsAtOnce),
		waiting:   newWaitingRoom(limits.UploadRoom()),
		computing: make(chan struct{}, max(1, threads/2)),
		log:       log,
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

// Stranger counts a request that has no live token, and fails if its address sends too many of those.
// Requests with a token are never held up by this, even from the same address.
func (g *Gate) Stranger(ctx context.Context) error {
	if !g.strangers.allow(telemetry.RequestOf(ctx).Client, time.Now()) {
		return model.Errorf(ErrBusy, "too many requests without a live token; wait a second")
	}
	return nil
}

// Admit checks a token's request against its route's rule, and only then reads any files in it.
// Unless it fails, call leave once the request has been answered.
func (g *Gate) Admit(w http.ResponseWriter, r *http.Request, token store.Token, rule Rule) (leave func(), err error) {
	who := token.Principal()
	telemetry.RequestOf(r.Context()).Actor = who.Actor
	if !g.tokens.allow(token.ID, time.Now()) {
		return nil, model.Errorf(ErrBusy, "a token may make %d requests a second; wait a second", g.limits.Rate)
	}
	if err := who.May(rule.Action); err != nil {
		return nil, err
	}
	if rule.Files {
		return g.admitFiles(w, r, token.ID)
	}
	return func() {}, limitBody(w, r, max(rule.MaxBytes, MaxBodyBytes))
}

// InTurn runs work that a client waits for, and that keeps a processor busy. Such work
// takes turns on half of the threads, so that reads and the weekly run go on beside it.
func InTurn[Query, Answer any](ctx context.Context, g *Gate, work func(context.Context, Query) (Answer, error), query Query) (answer Answer, err error) {
	select {
	case g.computing <- struct{}{}:
		defer func() { <-g.computing }()
		answer, err = work(ctx, query)
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return answer, err
}
