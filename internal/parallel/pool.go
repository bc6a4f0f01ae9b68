// Package parallel runs work on several goroutines for a caller who waits for it.
//
// A panic on a goroutine of its own ends the process. Here it is raised again in the caller
// instead, where a server can recover from it and fail just that request or job.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Pool runs work that returns no error. The zero Pool is ready to use.
type Pool struct {
	running    sync.WaitGroup
	firstPanic atomic.Pointer[string]
}

// Go starts work on a goroutine of its own.
func (p *Pool) Go(work func()) {
	p.running.Go(func() { p.Do(work) })
}

// Do runs work on the calling goroutine, and keeps any panic for Wait. After a panic it does nothing.
func (p *Pool) Do(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			report := fmt.Sprintf("%v\n%s", cause, debug.Stack())
			p.firstPanic.CompareAndSwap(nil, &report)
		}
	}()
	if p.firstPanic.Load() == nil {
		work()
	}
}

// Wait waits for all of the work, and then raises the first panic, with the stack on which it happened.
func (p *Pool) Wait() {
	p.running.Wait()
	if report := p.firstPanic.Load(); report != nil {
		panic(*report)
	}
}
