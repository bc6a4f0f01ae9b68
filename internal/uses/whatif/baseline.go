package whatif

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// baseline is the run that one question is about, as it is read at that moment.
// Only its storedWeek outlives the question, so a new run, a withdrawal or a merge shows in the very next answer.
type baseline struct {
	*storedWeek
	run   store.Run
	store *store.Reader
	// merges tells which customer a stored one is read as. It has no names.
	merges store.CustomerIndex
	// customerCosts are the stored costs, summed by the customers that they are read as.
	customerCosts map[string]model.Money
	// grossMargin stands in for the goods of stops that have none.
	grossMargin model.GrossMargin
}

// baseline reads a finished run. A stated gross margin takes the place of the configured one.
func (a Analyst) baseline(ctx context.Context, query store.RunQuery, stated model.GrossMargin) (*baseline, error) {
	// The run is always looked up as the principal, so nobody is shown a kept run that they may not read.
	run, err := a.Store.FinishedRun(ctx, query)
	if err != nil {
		return nil, err
	}
	load := func() (*storedWeek, error) { return loadWeek(ctx, a.Store.Reader, run) }
	week, err := a.Baselines.get(ctx, run.ID, run.Stops, load)
	if err != nil {
		return nil, err
	}
	merges, err := a.Store.MergeIndex(ctx)
	if err != nil {
		return nil, err
	}
	costs := make(map[string]model.Money, len(week.storedCosts))
	for customer, cost := range week.storedCosts {
		costs[merges.ID(customer)] += cost
	}
	return &baseline{
		storedWeek:    week,
		run:           run,
		store:         a.Store.Reader,
		merges:        merges,
		customerCosts: costs,
		grossMargin:   stated.Or(a.Store.GrossMargin()),
	}, nil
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

// caveats lists the notes that go with any answer that builds on the baseline.
func (b *baseline) caveats() (notes []string) {
	if len(b.failed) > 0 {
		notes = append(notes, fmt.Sprintf("Run %d is incomplete, so these figures leave out %s.", b.run.ID, model.Counted(len(b.failed), "failed route")))
	}
	changedSince := func(r *draftRoute) bool {
		return r.hasPast() && !b.run.Versions().Reproducible(r.record.Split.Method)
	}
	if slices.ContainsFunc(b.storedRoutes, changedSince) {
		notes = append(notes, fmt.Sprintf("Run %d is from another version of Fairmile, which may account for small changes; "+
			"run the week again.", b.run.ID))
	}
	if b.run.Basis != model.Shapley {
		notes = append(notes, fmt.Sprintf("Run %d splits by %s, so the fair costs are by that rule and not by the Shapley value.",
			b.run.ID, b.run.Basis))
	}
	return notes
}
