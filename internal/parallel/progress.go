package parallel

import "sync"

// Progress counts the steps that several goroutines have done.
type Progress struct {
	mu     sync.Mutex
	done   int
	total  int
	report func(done, total int)
}

// NewProgress counts up to total. It calls report, unless that is nil, from one goroutine at a time.
func NewProgress(total int, report func(done, total int)) *Progress {
	return &Progress{total: total, report: report}
}

// Add records that some more steps are done.
func (p *Progress) Add(steps int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += steps
	if p.report != nil {
		p.report(p.done, p.total)
	}
}
