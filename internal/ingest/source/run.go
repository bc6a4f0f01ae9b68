// Package source holds what every reader starts from: a user's file decoded into
// text, the options that settle what it leaves open, and the problems and notices
// that reading it gives.
package source

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Run runs a reader, and returns its result with its notices, or else the error alone.
//
// It returns as soon as ctx is done. The reader has a goroutine of its own,
// which then ends at its next [Reading.Checkpoint].
func Run[T any](ctx context.Context, opts Options, reader func(*Reading) T) (T, []model.Problem, error) {
	var nothing, result T
	if err := opts.Validate(); err != nil {
		return nothing, nil, err
	}
	opts.Depot = value.Tidy(opts.Depot)
	r := &Reading{Options: opts, noticed: map[noticeKind]int{}, Warnings: Warnings{ofPlace: map[string][]placeWarning{}}}

	var crash string
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		defer func() {
			if cause := recover(); cause != nil {
				crash = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		result = reader(r)
	}()
	select {
	case <-ctx.Done():
	case <-finished:
	}

	switch {
	case ctx.Err() != nil:
		r.cancelled.Store(true)
		return nothing, nil, ctx.Err()
	case crash != "":
		panic(crash) // in the caller's goroutine, where a server recovers from it
	case r.overLimit != nil:
		return nothing, nil, r.overLimit
	case r.Failed():
		problems := r.problems // a copy, so that the error doesn't keep the reading alive
		return nothing, nil, &problems
	}
	return result, r.notices.Capped(), nil
}

// Checkpoint ends the reader if nobody waits for it any more. Every loop over a
// file's rows or values passes one, and it costs about a nanosecond.
func (r *Reading) Checkpoint() {
	if r.cancelled.Load() {
		runtime.Goexit()
	}
}

// Interruptible returns a reader that passes a checkpoint at each read.
func (r *Reading) Interruptible(from io.Reader) io.Reader { return interruptible{r, from} }

type interruptible struct {
	reading *Reading
	from    io.Reader
}

func (i interruptible) Read(p []byte) (int, error) {
	i.reading.Checkpoint()
	return i.from.Read(p)
}
