package whatif

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// Analyst answers what-ifs, and keeps saved scenarios.
type Analyst struct {
	Store  *store.Store
	Solver *runs.Solver
	// Router is the configured road server, or nil.
	Router *roads.Router
	// Fleet is the configured limits. They apply only where the run that is asked about has none of its own.
	Fleet     model.Fleet
	Baselines *Baselines
}

func (a Analyst) distances() runs.Distances { return runs.Distances{Store: a.Store, Router: a.Router} }

// Baselines keeps the last run that was loaded, since people ask many questions of one week.
// A process has one. The zero value is ready to use.
type Baselines struct {
	mu   sync.Mutex
	last *baseline
}

// baseline is a finished run in memory. Nothing changes it, so any number of scenarios share it.
type baseline struct {
	run store.Run
	// lines are the allocated routes, by date and id.
	lines  []*line
	failed []*store.Record
	// customerOf has the location of every stop, and totals every customer.
	customerOf     map[string]string
	totals         map[string]model.Money
	storedWarnings model.WarnedRoutes
}

func (a Analyst) baseline(ctx context.Context, query store.RunQuery) (*baseline, error) {
	// This read is the principal's own, so nobody gets a kept run that they may not load.
	run, err := a.Store.FinishedRun(ctx, query)
	if err != nil {
		return nil, err
	}
	kept := a.Baselines
	kept.mu.Lock()
	defer kept.mu.Unlock()
	if kept.last == nil || kept.last.run.ID != run.ID {
		loaded, err := loadBaseline(ctx, a.Store.Reader, run)
		if err != nil {
			return nil, err
		}
		kept.last = loaded
	}
	return kept.last, nil
}

// fleet returns the run's own limits, with the configured ones for any that it lacks.
// If that passes over a configured limit, a note says so.
func (b *baseline) fleet(configured model.Fleet) (fleet model.Fleet, notes []string) {
	if b.run.Fleet == nil {
		return configured, nil
	}
	fleet = b.run.Fleet.Or(configured)
	if !fleet.Equal(configured.Or(*b.run.Fleet)) {
		notes = append(notes, fmt.Sprintf(
			"The vehicles' limits have changed since run %d, and this answer keeps the run's own; run the week again to use the new ones.", b.run.ID))
	}
	return fleet, notes
}

func loadBaseline(ctx context.Context, s *store.Reader, run store.Run) (*baseline, error) {
	records, err := s.Records(ctx, run.ID, nil)
	if err != nil {
		return nil, err
	}
	b := &baseline{run: run, customerOf: make(map[string]string, run.Stops), totals: make(map[string]model.Money, run.Stops)}
	for _, record := range records {
		b.storedWarnings.Add(record.Route.Date, record.Route.ID, record.Warnings)
		for _, stop := range record.Route.Stops {
			b.customerOf[stop.ID] = stop.Customer
			b.totals[stop.Customer] += 0
		}
		if record.Failure != "" {
			b.failed = append(b.failed, record)
			continue
		}
		for i, allocation := range record.Split.Allocations {
			b.totals[record.Route.Stops[i].Customer] += allocation.Total()
		}
		b.lines = append(b.lines, storedLine(record))
	}
	if len(b.lines) == 0 {
		return nil, model.Errorf(model.ErrConflict, "run %d allocated no route, so there is nothing to change", run.ID)
	}
	return b, nil
}

func (b *baseline) lineOf(record *store.Record) *line {
	return b.lines[slices.IndexFunc(b.lines, func(l *line) bool { return l.record == record })]
}
