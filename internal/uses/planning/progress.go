package planning

import "sync"

// progress adds up the states of several days' searches.
type progress struct {
	mu     sync.Mutex
	days   []Day
	states []Progress
	report func(Progress)
}

// newProgress calls report, unless that is nil, from one goroutine at a time.
func newProgress(days []Day, report func(Progress)) *progress {
	return &progress{days: days, states: make([]Progress, len(days)), report: report}
}

// set records one day's state. A day counts by its number of orders.
func (p *progress) set(day int, state Progress) {
	if p.report == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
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
