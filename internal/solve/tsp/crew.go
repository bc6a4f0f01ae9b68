package tsp

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Crew runs goroutines for a caller who waits for them. A panic in one is raised
// again in the caller, who can recover from it, where it would otherwise end the process.
type Crew struct {
	running sync.WaitGroup
	first   atomic.Pointer[string]
}

// Go starts work in a goroutine of its own.
func (c *Crew) Go(work func()) { c.running.Go(func() { c.Do(work) }) }

// Do does work here and now, unless there has been a panic. It keeps any panic for Wait.
func (c *Crew) Do(work func()) {
	defer func() {
		if p := recover(); p != nil {
			c.first.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", p, debug.Stack())))
		}
	}()
	if c.first.Load() == nil {
		work()
	}
}

// Wait waits for all of the work, and raises the first panic in it.
func (c *Crew) Wait() {
	c.running.Wait()
	if p := c.first.Load(); p != nil {
		panic(*p)
	}
}
