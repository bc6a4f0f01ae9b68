package planning

import (
	"cmp"
	"context"
	"sync"

	"fairmile/internal/model"
	"fairmile/internal/parallel"
)

// NewSearch makes the search that some options ask for. The settings give what those leave out.
func NewSearch(options Options, settings model.Settings, threads int) Search {
	return Search{Effort: options.EffortOrDefault(), Seed: *cmp.Or(options.Seed, &settings.Seed), Threads: threads, SpeedKmh: settings.SpeedKmh}
}

// EachDay calls work for each day's index, with a search of that day's own. The days share
// the given search's threads, and its Progress is told of them all together.
func EachDay(ctx context.Context, days []Day, search Search, work func(ctx context.Context, day int, search Search) error) error {
	progress := &progress{days: days, states: make([]Progress, len(days)), report: search.Progress}
	return parallel.Each(ctx, search.Threads, len(days), func(ctx context.Context, day int) error {
		own := search
		// The last days get the threads that there are no other days for.
		own.Threads = max(1, search.Threads/(len(days)-day))
		own.Progress = func(state Progress) { progress.set(day, state) }
		own.Progress(Progress{}) // A road server may take a while.
		return work(ctx, day, own)
	})
}

// progress adds up the states of several days' searches.
type progress struct {
	mu     sync.Mutex
	days   []Day
	states []Progress
	// report may be nil.
	report func(Progress)
}

// set records one day's state. A day counts by its number of orders, and a search that starts over doesn't set it back.
func (p *progress) set(day int, state Progress) {
	if p.report == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	state.Done = max(state.Done, p.states[day].Done)
	p.states[day] = state
	var sum Progress
	orders := 0
	for i, state := range p.states {
		orders += len(p.days[i].Orders)
		sum.Done += state.Done * float64(len(p.days[i].Orders))
		sum.Cost += state.Cost
		sum.Routes += state.Routes
	}
	sum.Done /= float64(orders)
	p.report(sum)
}
