package whatif

import (
	"context"
	"slices"
	"sync"
)

// The bounds of what [Baselines] keeps. The run that was last asked about stays, however large it is.
const (
	maxKeptRuns  = 16
	maxKeptStops = 100_000
)

// Baselines keeps the runs that were last asked about in memory, since people ask many questions of one week.
// It holds only what a finished run can never change, so nothing in it goes stale. A process has one,
// and the zero value is ready to use.
type Baselines struct {
	mu sync.Mutex
	// kept is in order of use, the latest first.
	kept []*keptRun
}

// keptRun is a place for one run.
type keptRun struct {
	id    int64
	stops int
	// turn guards week. Unlike a mutex, it lets a request stop waiting.
	turn chan struct{}
	// week is nil until someone has loaded it.
	week *storedWeek
}

// get returns a run's week, and loads it unless it is kept. Those who want the same run wait for one of them to load it,
// and if that one fails or gives up, the next tries. Nobody waits for another run.
func (c *Baselines) get(ctx context.Context, id int64, stops int, load func() (*storedWeek, error)) (*storedWeek, error) {
	run := c.use(id, stops)
	select {
	case run.turn <- struct{}{}:
		defer func() { <-run.turn }()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	if run.week == nil {
		week, err := load()
		if err != nil {
			return nil, err
		}
		run.week = week
	}
	return run.week, nil
}

// use puts a run's place first, and drops the places that are then beyond the bounds.
func (c *Baselines) use(id int64, stops int) *keptRun {
	c.mu.Lock()
	defer c.mu.Unlock()
	run := &keptRun{id: id, stops: stops, turn: make(chan struct{}, 1)}
	if i := slices.IndexFunc(c.kept, func(kept *keptRun) bool { return kept.id == id }); i >= 0 {
		run = c.kept[i]
	}

	kept := []*keptRun{run}
	keptStops := run.stops
	for _, older := range c.kept {
		if older != run && len(kept) < maxKeptRuns && keptStops+older.stops <= maxKeptStops {
			kept = append(kept, older)
			keptStops += older.stops
		}
	}
	c.kept = kept
	return run
}
