package whatif

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Baselines keeps the last run that was loaded, since people ask many questions of one week.
// A process has one. The zero value is ready to use.
type Baselines struct {
	mu   sync.Mutex
	last *baseline
}

// baseline is a finished run in memory. Nothing changes it, so any number of scenarios can share it.
type baseline struct {
	run store.Run
	// storedRoutes are the routes that the run allocated, by date and id.
	storedRoutes []*draftRoute
	// failed are the routes that the run left unallocated.
	failed []*store.Record
	// customerOf gives the customer of every location that the week served.
	customerOf map[string]string
	// customerCosts gives the cost of every customer that the week served. Stops on failed routes count as 0.
	customerCosts  map[string]model.Money
	storedWarnings model.WarnedRoutes
}

// baseline loads a finished run, unless it is the one that was loaded last.
func (a Analyst) baseline(ctx context.Context, query store.RunQuery) (*baseline, error) {
	// The run is always looked up as the principal, so the cache never shows anyone a run that they may not read.
	run, err := a.Store.FinishedRun(ctx, query)
	if err != nil {
		return nil, err
	}
	cache := a.Baselines
	cache.mu.Lock()
	defer cache.mu.Unlock()
	if cache.last == nil || cache.last.run.ID != run.ID {
		loaded, err := loadBaseline(ctx, a.Store.Reader, run)
		if err != nil {
			return nil, err
		}
		cache.last = loaded
	}
	return cache.last, nil
}

// fleet returns the run's own limits, with the configured ones for any that it lacks.
// If the result differs from the configured limits, it also returns a note that says so.
func (b *baseline) fleet(configured model.Fleet) (fleet model.Fleet, notes []string) {
	if b.run.Fleet == nil {
		return configured, nil
	}
	fleet = b.run.Fleet.Or(configured)
	if !fleet.Equal(configured) {
		notes = append(notes, fmt.Sprintf("The vehicles' limits have changed since run %d, and a what-if keeps the run's own; "+
			"run the week again to use the new ones.", b.run.ID))
	}
	return fleet, notes
}

func loadBaseline(ctx context.Context, s *store.Reader, run store.Run) (*baseline, error) {
	records, err := s.Records(ctx, run.ID, nil)
	if err != nil {
		return nil, err
	}
	b := &baseline{
		run:           run,
		customerOf:    make(map[string]string, run.Stops),
		customerCosts: make(map[string]model.Money, run.Stops),
	}
	for _, record := range records {
		b.storedWarnings.Add(record.Route.Date, record.Route.ID, record.Warnings)
		for _, stop := range record.Route.Stops {
			b.customerOf[stop.ID] = stop.Customer
			b.customerCosts[stop.Customer] += 0 // Lists the customer even if all its routes failed.
		}
		if record.Failure != "" {
			b.failed = append(b.failed, record)
			continue
		}
		for i, allocation := range record.Split.Allocations {
			b.customerCosts[record.Route.Stops[i].Customer] += allocation.Total()
		}
		b.storedRoutes = append(b.storedRoutes, storedRoute(record))
	}
	if len(b.storedRoutes) == 0 {
		return nil, model.Errorf(model.ErrConflict, "run %d allocated no route, so there is nothing to change", run.ID)
	}
	return b, nil
}

// original returns a route as the run has it. The route must not be a new one.
func (b *baseline) original(r *draftRoute) *draftRoute {
	i := slices.IndexFunc(b.storedRoutes, func(stored *draftRoute) bool { return stored.record == r.record })
	return b.storedRoutes[i]
}

// caveats lists the notes that go with any answer that builds on the baseline.
func (b *baseline) caveats() (notes []string) {
	if len(b.failed) > 0 {
		notes = append(notes, fmt.Sprintf("Run %d is incomplete, and its %d failed routes play no part.", b.run.ID, len(b.failed)))
	}
	changedSince := func(r *draftRoute) bool { return !b.run.Versions().Reproducible(r.record.Split.Method) }
	if slices.ContainsFunc(b.storedRoutes, changedSince) {
		notes = append(notes, fmt.Sprintf("Run %d is from another version of the engine, which may account for small changes; "+
			"run the week again.", b.run.ID))
	}
	if b.run.Basis != model.Shapley {
		notes = append(notes, fmt.Sprintf("Run %d splits by %s, so the fair costs are by that rule and not by the Shapley value.",
			b.run.ID, b.run.Basis))
	}
	return notes
}
