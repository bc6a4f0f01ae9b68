package whatif

import (
	"context"
	"slices"
	"sync"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// Analyst answers what-ifs. It keeps the last run that it loaded, since people ask many questions of one week.
type Analyst struct {
	Computer *runs.Computer
	Fleet    model.Fleet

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

func (a *Analyst) baseline(ctx context.Context, query store.RunQuery) (*baseline, error) {
	run, err := a.Computer.Store.FinishedRun(ctx, query)
	if err != nil {
		return nil, err
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.last != nil && a.last.run.ID == run.ID {
		return a.last, nil
	}

	records, err := a.Computer.Store.Records(ctx, run.ID, nil)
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
	a.last = b
	return b, nil
}

func (b *baseline) lineOf(record *store.Record) *line {
	return b.lines[slices.IndexFunc(b.lines, func(l *line) bool { return l.record == record })]
}
