package game

import (
	"context"
	"fmt"

	"golang.org/x/sync/semaphore"
)

// Resources are what a method may use. They never change a result. The zero
// value is one thread, the default memory budget and no cache.
type Resources struct {
	// Threads is the most goroutines that work on one game at a time.
	Threads int
	// Memory is shared by all concurrent work.
	Memory *Memory
	// Cache is this game's, from NewCache.
	Cache *Cache
}

// Memory is a budget for subset tables, the only structures that grow
// exponentially. It is safe for concurrent use.
type Memory struct {
	bytes int64
	free  *semaphore.Weighted
}

// defaultMemory serves all Resources that name no budget.
var defaultMemory = NewMemory(1 << 30)

// NewMemory returns a budget. Work waits its turn for a part of it, and work
// that could never fit is refused before anything is allocated.
func NewMemory(bytes int64) *Memory {
	return &Memory{bytes: bytes, free: semaphore.NewWeighted(bytes)}
}

func (r Resources) memory() *Memory {
	if r.Memory == nil {
		return defaultMemory
	}
	return r.Memory
}

// reserve waits until so many bytes are free. The purpose names the work in an error.
func (m *Memory) reserve(ctx context.Context, bytes int64, purpose string) (release func(), err error) {
	if bytes > m.bytes {
		const mib = 1 << 20
		return nil, fmt.Errorf("%s needs %.4g MiB, more than the memory budget of %.4g MiB; raise the budget",
			purpose, float64(bytes)/mib, float64(m.bytes)/mib)
	}
	if err := m.free.Acquire(ctx, bytes); err != nil {
		return nil, err
	}
	return func() { m.free.Release(bytes) }, nil
}
